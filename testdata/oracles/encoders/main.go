// Prints what each library does with each type of `subjects`, which another file declares.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"time"
	"unsafe"
)

// A library is driven through top-level keys whose values are numbers.
type library struct {
	// Each key that is written, with its number, or 0 where the value is something else.
	encode func(value any) ([]entry, error)
	// Decodes a document with that one key set to `probe`, or an empty one.
	decode func(key string, into any) error
	// How it spells the key of an untagged field.
	spell func(name string) string
}

type entry struct {
	key    string
	number int
}

const probe = 77

// An outcome is "error", "panic", "hook Type.Method", or a sorted list of `key=Path.To.Field`.
type verdict struct {
	Encode string            `json:"encode,omitempty"`
	Decode map[string]string `json:"decode,omitempty"`
}

var (
	subjects []any
	// The hook that ran first. Hooks of the subjects set it through `ran`.
	firstHook string
	errHook   = errors.New("a hook ran")
)

func ran(hook string) {
	if firstHook == "" {
		firstHook = hook
	}
}

// numbers visits each number in a value. With `allocate`, it sets nil pointers on the way.
func numbers(v reflect.Value, path string, allocate bool, visit func(v reflect.Value, path string)) {
	v = reflect.NewAt(v.Type(), unsafe.Pointer(v.UnsafeAddr())).Elem()
	switch v.Kind() {
	case reflect.Pointer:
		if allocate {
			v.Set(reflect.New(v.Type().Elem()))
		}
		if !v.IsNil() {
			numbers(v.Elem(), path, allocate, visit)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			numbers(v.Field(i), strings.TrimPrefix(path+"."+v.Type().Field(i).Name, "."), allocate, visit)
		}
	case reflect.Int:
		visit(v, path)
	}
}

func outcome(work func() ([]string, error)) (result string) {
	firstHook = ""
	defer func() {
		if recover() != nil {
			result = "panic"
		}
		if firstHook != "" {
			result = "hook " + firstHook
		}
	}()
	list, err := work()
	if err != nil {
		return "error"
	}
	slices.Sort(list)
	return "[" + strings.Join(list, " ") + "]"
}

// written gives each number a serial of its own, by which a key is traced to its field.
func written(lib library, t reflect.Type) ([]string, error) {
	var paths []string
	value := reflect.New(t).Elem()
	numbers(value, "", true, func(v reflect.Value, path string) {
		paths = append(paths, path)
		v.SetInt(int64(len(paths)))
	})
	entries, err := lib.encode(value.Interface())
	var list []string
	for _, each := range entries {
		if each.number > 0 {
			each.key += "=" + paths[each.number-1]
		}
		list = append(list, each.key)
	}
	return list, err
}

func read(lib library, t reflect.Type, key string) (paths []string, err error) {
	value := reflect.New(t)
	err = lib.decode(key, value.Interface())
	numbers(value.Elem(), "", false, func(v reflect.Value, path string) {
		if v.Int() == probe {
			paths = append(paths, path)
		}
	})
	return paths, err
}

func judge(lib library, t reflect.Type) (result verdict) {
	if lib.encode != nil {
		result.Encode = outcome(func() ([]string, error) { return written(lib, t) })
	}
	if lib.decode != nil {
		result.Decode = map[string]string{}
		for _, key := range []string{lib.spell("A"), lib.spell("B"), lib.spell("Number"), "k", "unknown"} {
			result.Decode[key] = outcome(func() ([]string, error) { return read(lib, t, key) })
		}
	}
	return result
}

func main() {
	time.AfterFunc(time.Minute, func() { panic("a library hangs") })
	verdicts := map[string][]verdict{}
	for name, lib := range libraries {
		for _, subject := range subjects {
			verdicts[name] = append(verdicts[name], judge(lib, reflect.TypeOf(subject)))
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(verdicts); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
