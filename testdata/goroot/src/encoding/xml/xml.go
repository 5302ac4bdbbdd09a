package xml

type Name struct{ Space, Local string }

type StartElement struct{ Name Name }

type Encoder struct{ depth int }

type Decoder struct{ depth int }

func Marshal(v any) ([]byte, error)
func Unmarshal(data []byte, v any) error
func (enc *Encoder) Encode(v any) error
func (enc *Encoder) EncodeElement(v any, start StartElement) error
func (d *Decoder) DecodeElement(v any, start *StartElement) error
