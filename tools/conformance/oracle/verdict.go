package main

import (
	"go/ast"
	"go/types"
	"strings"
)

// A verdict holds every member that one file selects or sets.
type verdict struct {
	File    string    `json:"file"`
	Members []*member `json:"members"`
}

// A member is a field or a method, as reached by one path.
type member struct {
	Name        string   `json:"name"`
	Kind        string   `json:"kind"`
	Path        []string `json:"path"`
	Depth       int      `json:"depth"`
	Declaration place    `json:"declaration,omitzero"`
	// Listings are all the places where overlapping interfaces list this method.
	Listings []place `json:"listings,omitempty"`
	Owners   []owner `json:"owners"`
	Uses     []use   `json:"uses"`
}

type use struct {
	Offset int    `json:"offset"`
	Form   string `json:"form"`
	// Through holds the embedded fields that the use leaves out.
	Through []place `json:"through,omitempty"`
}

var selectionForms = map[types.SelectionKind]string{
	types.FieldVal:   "field",
	types.MethodVal:  "method value",
	types.MethodExpr: "method expression",
}

// A reach is what makes two uses share one member.
type reach struct {
	object types.Object
	holder types.Type
	path   string
}

type fileRecorder struct {
	sources *sources
	from    *types.Package
	qualify qualifier
	members map[reach]*member
	verdict verdict
}

func verdictOn(sources *sources, from *types.Package, info *types.Info, file *ast.File) verdict {
	recorder := fileRecorder{sources, from, fileQualifier(from, info, file), map[reach]*member{}, verdict{sources.placeOf(file.Package).File, []*member{}}}
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			if selection := info.Selections[node]; selection != nil {
				recorder.record(node.Sel, selectionForms[selection.Kind()], selection.Recv(), selection.Obj(), selection.Index())
			}
		case *ast.CompositeLit:
			if structure := literalStruct(info.Types[node].Type); structure != nil {
				recorder.recordKeys(node, structure)
			}
		}
	}
	return recorder.verdict
}

func (recorder *fileRecorder) recordKeys(literal *ast.CompositeLit, structure *types.Struct) {
	for _, element := range literal.Elts {
		pair, ok := element.(*ast.KeyValueExpr)
		if !ok {
			continue
		}
		if key, ok := pair.Key.(*ast.Ident); ok {
			if field, index, _ := types.LookupFieldOrMethod(structure, false, recorder.from, key.Name); field != nil {
				recorder.record(key, "key", structure, field, index)
			}
		}
	}
}

func (recorder *fileRecorder) record(name *ast.Ident, form string, holder types.Type, object types.Object, index []int) {
	path := []string{}
	var through []place
	for _, step := range index[:len(index)-1] {
		field := pointee(holder).Underlying().(*types.Struct).Field(step)
		path = append(path, field.Name())
		through = append(through, recorder.sources.placeOf(field.Pos()))
		holder = field.Type()
	}
	key := reach{object, pointee(holder), strings.Join(path, ".")}
	found := recorder.members[key]
	if found == nil {
		found = recorder.describe(object, key.holder, path)
		recorder.members[key] = found
		recorder.verdict.Members = append(recorder.verdict.Members, found)
	}
	found.Uses = append(found.Uses, use{recorder.sources.placeOf(name.Pos()).Offset, form, through})
}

func (recorder *fileRecorder) describe(object types.Object, holder types.Type, path []string) *member {
	described := &member{Name: object.Name(), Kind: "field", Path: path, Depth: len(path)}
	described.Declaration = recorder.sources.placeOf(object.Pos())
	listings := []types.Object{object}
	if method, ok := object.(*types.Func); ok {
		described.Kind = "method"
		if listing, ok := holder.Underlying().(*types.Interface); ok {
			listings = recorder.sources.listingsOf(method, listing, nil)
		}
	}
	for _, listing := range listings {
		if len(listings) > 1 && listing.Pos().IsValid() {
			described.Listings = append(described.Listings, recorder.sources.placeOf(listing.Pos()))
		}
	}
	described.Owners = recorder.sources.ownersOf(listings, recorder.qualify)
	return described
}

func pointee(of types.Type) types.Type {
	if pointer, ok := of.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return of
}

// literalStruct is the struct that a literal of this type builds, or nil.
func literalStruct(of types.Type) *types.Struct {
	if of == nil {
		return nil
	}
	switch underlying := of.Underlying().(type) {
	case *types.Struct:
		return underlying
	case *types.Pointer:
		return literalStruct(underlying.Elem())
	case *types.Union:
		return literalStruct(underlying.Term(0).Type())
	case *types.Interface:
		// The literal is of a type parameter, whose types all have the same underlying one.
		for embedded := range underlying.EmbeddedTypes() {
			if structure := literalStruct(embedded); structure != nil {
				return structure
			}
		}
	}
	return nil
}
