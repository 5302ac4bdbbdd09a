package context

type Context interface {
	Err() error
	Value(key any) any
}

func WithValue(parent Context, key, val any) Context
