package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"os/exec"
	"strings"
)

// loadSubjects reads the compiler's own description of the subjects.
func loadSubjects() func(number int) types.Type {
	const path = "example.com/m/subjects"
	listed, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
	if err != nil {
		log.Fatal(err)
	}
	open := func(string) (io.ReadCloser, error) { return os.Open(strings.TrimSpace(string(listed))) }
	pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
	if err != nil {
		log.Fatal(err)
	}
	return func(number int) types.Type {
		return pkg.Scope().Lookup(fmt.Sprint("V", number)).Type().(*types.Pointer).Elem()
	}
}

// tellSelectors follows every path, and asks go/types whether the member's name leads along it.
func tellSelectors(tell teller, root types.Type) {
	values, pointers := types.NewMethodSet(root), types.NewMethodSet(types.NewPointer(root))
	open := map[string]bool{}
	var visit func(typ types.Type, path []string, index []int)
	visit = func(typ types.Type, path []string, index []int) {
		if pointer, ok := types.Unalias(typ).(*types.Pointer); ok {
			typ = pointer.Elem()
		}
		typ = types.Unalias(typ)
		if open[typ.String()] {
			return
		}
		open[typ.String()] = true
		defer delete(open, typ.String())
		for position, member := range membersOf(typ) {
			if member.Name() == "_" {
				continue
			}
			found, way, _ := types.LookupFieldOrMethod(root, true, member.Pkg(), member.Name())
			status := "visible"
			if len(way) <= len(index) {
				status = "shadowed"
			} else if found == nil {
				status = "ambiguous"
			}
			selector := strings.Join(append(path, member.Name()), ".")
			if field, ok := member.(*types.Var); ok {
				tell("selects field %s %s", selector, status)
				if field.Embedded() {
					visit(field.Type(), append(path, field.Name()), append(index, position))
				}
				continue
			}
			tell("selects method %s %s", selector, status)
			if status == "visible" {
				inValues := values.Lookup(member.Pkg(), member.Name()) != nil
				inEither := inValues || pointers.Lookup(member.Pkg(), member.Name()) != nil
				tell("method sets %s %t %t", selector, inValues, inEither)
			}
		}
	}
	visit(root, nil, nil)
}

// membersOf gives the fields first, so that their positions are their indices.
func membersOf(typ types.Type) (members []types.Object) {
	switch inner := typ.Underlying().(type) {
	case *types.Interface:
		for method := range inner.Methods() {
			members = append(members, method)
		}
		return members
	case *types.Struct:
		for field := range inner.Fields() {
			members = append(members, field)
		}
	}
	if named, ok := typ.(*types.Named); ok {
		for method := range named.Methods() {
			members = append(members, method)
		}
	}
	return members
}
