// Command embedders prints, for each file of some packages, the types that it declares and what each of
// its structs and interfaces embeds. It is built together with the oracle's loader.
package main

import (
	"encoding/json"
	"go/ast"
	"go/types"
	"log"
	"os"
)

type verdict struct {
	File     string  `json:"file"`
	Declared []place `json:"declared"`
	Edges    []edge  `json:"edges"`
}

// An edge starts at a type's name, or at the keyword of an unnamed one.
type edge struct {
	From int    `json:"from"`
	To   place  `json:"to"`
	Name string `json:"name"`
}

func main() {
	packages, err := listPackages(".", false, os.Args[1:])
	if err != nil {
		log.Fatal(err)
	}
	encoder := json.NewEncoder(os.Stdout)
	if err := newChecker(packages, func(verdict verdict) error { return encoder.Encode(verdict) }).reportAll(); err != nil {
		log.Fatal(err)
	}
}

func verdictOn(sources *sources, _ *types.Package, info *types.Info, file *ast.File) verdict {
	verdict := verdict{sources.placeOf(file.Package).File, []place{}, []edge{}}
	record := func(from ast.Node, body ast.Expr) {
		for _, embedded := range embeddedIn(info.TypeOf(body)) {
			if name := nameOf(embedded); name != nil {
				verdict.Edges = append(verdict.Edges, edge{sources.placeOf(from.Pos()).Offset, sources.placeOf(name.Pos()), name.Name()})
			}
		}
	}
	named := map[ast.Node]bool{}
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.TypeSpec:
			body := ast.Unparen(node.Type)
			named[body] = true
			if !node.Assign.IsValid() || isBody(body) {
				verdict.Declared = append(verdict.Declared, sources.placeOf(node.Name.Pos()))
				record(node.Name, body)
			}
		case ast.Expr:
			if isBody(node) && !named[node] {
				record(node, node)
			}
		}
	}
	return verdict
}

func isBody(expr ast.Expr) bool {
	switch expr.(type) {
	case *ast.StructType, *ast.InterfaceType:
		return true
	}
	return false
}

func embeddedIn(typ types.Type) (embedded []types.Type) {
	if typ == nil {
		return nil
	}
	switch typ := typ.Underlying().(type) {
	case *types.Struct:
		for field := range typ.Fields() {
			if field.Embedded() {
				embedded = append(embedded, field.Type())
			}
		}
	case *types.Interface:
		for element := range typ.EmbeddedTypes() {
			// In a constraint, *T is a type of the set, and embeds nothing.
			if _, isPointer := element.(*types.Pointer); !isPointer {
				embedded = append(embedded, element)
			}
		}
	}
	return embedded
}

// nameOf looks through pointers and aliases. An unnamed type goes by the last alias on the way.
func nameOf(typ types.Type) *types.TypeName {
	switch typ := typ.(type) {
	case *types.Named:
		return typ.Obj()
	case *types.Pointer:
		return nameOf(typ.Elem())
	case *types.Alias:
		if name := nameOf(typ.Rhs()); name != nil {
			return name
		}
		return typ.Obj()
	case *types.Basic:
		name, _ := types.Universe.Lookup(typ.Name()).(*types.TypeName)
		return name
	}
	return nil
}
