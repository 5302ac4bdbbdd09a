package jsontext

type Value []byte

type Encoder struct{ depth int }

type Decoder struct{ depth int }
