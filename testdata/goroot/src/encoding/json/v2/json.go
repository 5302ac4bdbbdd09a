package json

func Marshal(in any) ([]byte, error)
func Unmarshal(in []byte, out any) error
