package encoding

type BinaryMarshaler interface {
	MarshalBinary() (data []byte, err error)
}

type TextMarshaler interface {
	MarshalText() (text []byte, err error)
}
