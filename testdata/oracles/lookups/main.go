// Command lookups prints what go/types finds for each given name on the type of each variable
// of the packages g*/upper in a folder.
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"path/filepath"
	"strings"
)

type onlyImport struct{ pkg *types.Package }

func (i onlyImport) Import(string) (*types.Package, error) { return i.pkg, nil }

var fileSet = token.NewFileSet()

func main() {
	graphs, _ := filepath.Glob(filepath.Join(os.Args[1], "g*[0-9]"))
	for _, graph := range graphs {
		upper := check(graph, "upper", check(graph, "lower", nil))
		for _, variable := range upper.Scope().Names() {
			if object, ok := upper.Scope().Lookup(variable).(*types.Var); ok {
				for _, name := range os.Args[2:] {
					fmt.Println(filepath.Base(graph), variable+"."+name, describe(object.Type(), upper, name))
				}
			}
		}
	}
}

func check(graph, name string, imported *types.Package) *types.Package {
	file, err := parser.ParseFile(fileSet, filepath.Join(graph, name, name+".go"), nil, 0)
	if err != nil {
		log.Fatal(err)
	}
	config := types.Config{Importer: onlyImport{imported}}
	pkg, err := config.Check(name, fileSet, []*ast.File{file}, nil)
	if err != nil {
		log.Fatal(err)
	}
	return pkg
}

func describe(receiver types.Type, from *types.Package, name string) string {
	member, index, _ := types.LookupFieldOrMethod(receiver, true, from, name)
	if member == nil && index == nil {
		return "absent"
	}
	if member == nil {
		return fmt.Sprint("ambiguous ", len(index)-1)
	}
	var path []string
	holder := receiver
	for _, step := range index[:len(index)-1] {
		if pointer, ok := holder.Underlying().(*types.Pointer); ok {
			holder = pointer.Elem()
		}
		field := holder.Underlying().(*types.Struct).Field(step)
		path, holder = append(path, field.Name()), field.Type()
	}
	_, isField := member.(*types.Var)
	inMethodSet := types.NewMethodSet(receiver).Lookup(from, name) != nil
	return fmt.Sprintf("found %s field=%t methodSet=%t", strings.Join(append(path, name), "."), isField, inMethodSet)
}
