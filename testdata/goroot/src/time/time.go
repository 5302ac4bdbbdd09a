package time

type Time struct {
	wall uint64
	ext  int64
}

func Now() Time
func (t Time) AppendBinary(b []byte) ([]byte, error)
func (t Time) AppendText(b []byte) ([]byte, error)
func (t Time) Format(layout string) string
func (t Time) GobEncode() ([]byte, error)
func (t Time) IsZero() bool
func (t Time) MarshalBinary() ([]byte, error)
func (t Time) MarshalJSON() ([]byte, error)
func (t Time) MarshalText() ([]byte, error)
func (t Time) String() string
func (t *Time) GobDecode(data []byte) error
func (t *Time) UnmarshalBinary(data []byte) error
func (t *Time) UnmarshalJSON(data []byte) error
func (t *Time) UnmarshalText(data []byte) error
