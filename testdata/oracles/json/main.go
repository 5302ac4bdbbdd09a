// Prints what encoding/json does with each type of `subjects`, which another file declares.
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"strings"
	"unsafe"
)

type verdict struct {
	Name string
	// The methods that ran, as `Type.Method`.
	Value, Pointer, Decode string
	// The keys in the order of writing, each as `key=Path.To.Field` where the value is a number.
	Keys []string
	// The keys that cannot be decoded into a zero value.
	Undecodable []string
}

// fill gives each number in a value a serial of its own, and notes its path.
func fill(v reflect.Value, path []string, paths *[]string) {
	v = reflect.NewAt(v.Type(), unsafe.Pointer(v.UnsafeAddr())).Elem()
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), path, paths)
	case reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), append(path, v.Type().Field(i).Name), paths)
		}
	default:
		*paths = append(*paths, strings.Join(path, "."))
		v.SetInt(int64(len(*paths)))
	}
}

func encode(v any) (method string, object []byte) {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err)
	}
	if json.Unmarshal(data, &method) == nil {
		return method, nil
	}
	return "", data
}

// decode reports a panic as an error.
func decode(t reflect.Type, text string) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return json.Unmarshal([]byte(text), reflect.New(t).Interface())
}

func judge(t reflect.Type) (result verdict) {
	defer func() {
		if recover() != nil {
			result = verdict{Name: t.Name(), Value: "panic", Undecodable: []string{}}
		}
	}()
	result = verdict{Name: t.Name(), Keys: []string{}, Undecodable: []string{}}
	var paths []string
	pointer := reflect.New(t)
	fill(pointer.Elem(), nil, &paths)
	var object []byte
	result.Value, object = encode(pointer.Elem().Interface())
	result.Pointer, _ = encode(pointer.Interface())
	if err := json.Unmarshal([]byte(`"text"`), pointer.Interface()); !strings.HasPrefix(err.Error(), "json:") {
		result.Decode = err.Error()
	}
	decoder := json.NewDecoder(bytes.NewReader(object))
	for decoder.Token(); decoder.More(); {
		key, _ := decoder.Token()
		var value any
		decoder.Decode(&value)
		entry := key.(string)
		if serial, ok := value.(float64); ok {
			entry += "=" + paths[int(serial)-1]
		}
		result.Keys = append(result.Keys, entry)
		sample := "1"
		if _, ok := value.(float64); !ok {
			sample = "{}"
		}
		err := decode(t, fmt.Sprintf("{%q:%s}", key, sample))
		if result.Decode == "" && err != nil && strings.Contains(err.Error(), "unexported") {
			result.Undecodable = append(result.Undecodable, key.(string))
		}
	}
	return result
}

func main() {
	var verdicts []verdict
	for _, subject := range subjects {
		verdicts = append(verdicts, judge(reflect.TypeOf(subject)))
	}
	json.NewEncoder(os.Stdout).Encode(verdicts)
}
