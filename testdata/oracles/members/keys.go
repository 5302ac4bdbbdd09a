package main

import (
	"bytes"
	"encoding"
	"encoding/json"
	"encoding/json/jsontext"
	jsonv2 "encoding/json/v2"
	"errors"
	"log"
	"reflect"
	"slices"
)

var marshalers = []reflect.Type{
	reflect.TypeFor[json.Marshaler](), reflect.TypeFor[jsonv2.MarshalerTo](),
	reflect.TypeFor[encoding.TextMarshaler](), reflect.TypeFor[encoding.TextAppender](),
}

func tellKeys(tell teller, typ reflect.Type) {
	if slices.ContainsFunc(marshalers, typ.Implements) {
		tell("json taken over")
		return
	}
	value := reflect.New(typ).Elem()
	if refusesType(value.Interface()) {
		tell("json refuses the type")
	}
	fill(value, nil)
	decoder := json.NewDecoder(bytes.NewReader(encode(value.Interface())))
	decoder.Token()
	for order := 0; decoder.More(); order++ {
		key, _ := decoder.Token()
		decoder.Decode(new(json.RawMessage))
		tell("json key %d %s", order, key)
	}
}

// encode uses json.Marshal. Where the value of a field defeats it, as a channel does, the same encoder
// runs with a number in the place of each field's value.
func encode(value any) []byte {
	if encoded := marshal(value); encoded != nil {
		return encoded
	}
	number := jsonv2.MarshalToFunc(func(encoder *jsontext.Encoder, _ any) error {
		if encoder.StackDepth() == 0 {
			return errors.ErrUnsupported
		}
		return encoder.WriteToken(jsontext.Int(1))
	})
	encoded, err := jsonv2.Marshal(value, json.DefaultOptionsV1(), jsonv2.WithMarshalers(number))
	if err != nil {
		log.Fatalf("%T: %v", value, err)
	}
	return encoded
}

func refusesType(value any) bool {
	defer func() { _ = recover() }()
	_, err := json.Marshal(value)
	_, refuses := errors.AsType[*json.UnsupportedTypeError](err)
	return refuses
}

func marshal(value any) (encoded []byte) {
	defer func() { _ = recover() }()
	encoded, _ = json.Marshal(value)
	return encoded
}

// fill leaves nothing empty, so that neither a nil pointer nor omitempty costs a key.
func fill(value reflect.Value, outer []reflect.Type) {
	typ := value.Type()
	switch {
	case value.CanInt():
		value.SetInt(1)
	case value.CanUint():
		value.SetUint(1)
	case value.CanFloat():
		value.SetFloat(1)
	case typ.Kind() == reflect.Bool:
		value.SetBool(true)
	case typ.Kind() == reflect.String:
		value.SetString("1")
	case typ.Kind() == reflect.Slice:
		value.Set(reflect.MakeSlice(typ, 1, 1))
	case typ.Kind() == reflect.Map:
		value.Set(reflect.MakeMap(typ))
		value.SetMapIndex(reflect.Zero(typ.Key()), reflect.Zero(typ.Elem()))
	case typ.Kind() == reflect.Interface && typ.NumMethod() == 0:
		value.Set(reflect.ValueOf(1))
	case typ.Kind() == reflect.Pointer:
		value.Set(reflect.New(typ.Elem()).Convert(typ))
	case typ.Kind() == reflect.Struct && !slices.Contains(outer, typ):
		for field, part := range value.Fields() {
			// These give no key, and may lead to types of the runtime that cannot be allocated.
			if !field.IsExported() && !field.Anonymous && (part.Kind() == reflect.Pointer || part.Kind() == reflect.Struct) {
				continue
			}
			part = reflect.NewAt(part.Type(), part.Addr().UnsafePointer()).Elem()
			fill(part, append(outer, typ))
			if field.Anonymous && part.Kind() == reflect.Pointer {
				fill(part.Elem(), append(outer, typ))
			}
		}
	}
}
