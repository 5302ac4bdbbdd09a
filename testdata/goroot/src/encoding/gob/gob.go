package gob

import "io"

type Encoder struct{ w io.Writer }

type Decoder struct{ r io.Reader }

func NewEncoder(w io.Writer) *Encoder
func NewDecoder(r io.Reader) *Decoder
func Register(value any)
func (enc *Encoder) Encode(e any) error
func (dec *Decoder) Decode(e any) error
