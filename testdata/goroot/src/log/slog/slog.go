package slog

type Value struct{ any any }

func IntValue(v int) Value { return Value{v} }

func Info(msg string, args ...any) {}
