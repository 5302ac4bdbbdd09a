// Command members prints what reflect, go/types and encoding/json say of each type in package subjects,
// one fact to a line. It is copied into the module that holds that package.
package main

import (
	"bufio"
	"fmt"
	"os"
	"reflect"

	"example.com/m/subjects"
)

var output = bufio.NewWriter(os.Stdout)

type teller func(format string, values ...any)

func main() {
	defer output.Flush()
	checked := loadSubjects()
	for number, pointer := range subjects.All {
		tell := func(format string, values ...any) {
			fmt.Fprintf(output, "%d %s\n", number, fmt.Sprintf(format, values...))
		}
		typ := reflect.TypeOf(pointer).Elem()
		tell("size %d %d", typ.Size(), typ.Align())
		tellSelectors(tell, checked(number))
		if typ.Kind() == reflect.Struct {
			tellFields(tell, typ)
			tellKeys(tell, typ)
		}
	}
}

func tellFields(tell teller, typ reflect.Type) {
	for order, field := range reflect.VisibleFields(typ) {
		tell("field %d %s %v at %s size %d tag %x", order, field.Name, field.Index, offsetOf(typ, field.Index), field.Type.Size(), string(field.Tag))
	}
}

func offsetOf(typ reflect.Type, index []int) string {
	var offset uintptr
	for _, step := range index {
		if typ.Kind() == reflect.Pointer {
			return "none"
		}
		offset += typ.Field(step).Offset
		typ = typ.Field(step).Type
	}
	return fmt.Sprint(offset)
}
