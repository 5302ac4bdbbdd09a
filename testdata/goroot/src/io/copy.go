package io

type ReadWriter interface {
	Reader
	Writer
}

type StringWriter interface {
	WriteString(s string) (n int, err error)
}

type ReaderFrom interface {
	ReadFrom(r Reader) (n int64, err error)
}

type WriterTo interface {
	WriteTo(w Writer) (n int64, err error)
}

func Copy(dst Writer, src Reader) (written int64, err error) {
	if fast, ok := src.(WriterTo); ok {
		return fast.WriteTo(dst)
	}
	if fast, ok := dst.(ReaderFrom); ok {
		return fast.ReadFrom(src)
	}
	return 0, nil
}

func WriteString(w Writer, s string) (n int, err error)
