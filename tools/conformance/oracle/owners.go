package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// An owner is the type declaration beneath which a member is written.
type owner struct {
	Name  string `json:"name"`
	Place place  `json:"place,omitzero"`
}

// listingsOf appends each listing of the method, reading the interface from the top and depth first.
func (sources *sources) listingsOf(method *types.Func, within *types.Interface, found []types.Object) []types.Object {
	var own *types.Func
	for explicit := range within.ExplicitMethods() {
		if explicit.Id() == method.Id() {
			own = explicit.Origin()
		}
	}
	for index := 0; index <= within.NumEmbeddeds(); index++ {
		if own != nil && sources.embeddedBefore[own.Pos()] == index && !slices.Contains(found, types.Object(own)) {
			found = append(found, own)
		}
		if index < within.NumEmbeddeds() {
			if embedded, ok := within.EmbeddedType(index).Underlying().(*types.Interface); ok {
				found = sources.listingsOf(method, embedded, found)
			}
		}
	}
	return found
}

// A qualifier gives a type's name as one file would write it.
type qualifier func(of *types.Package, name string) string

// fileQualifier names each package as the file's first import of it does, or else by its own name.
func fileQualifier(from *types.Package, info *types.Info, file *ast.File) qualifier {
	names := map[*types.Package]string{}
	for _, spec := range slices.Backward(file.Imports) {
		if imported := info.PkgNameOf(spec); imported != nil && imported.Name() != "_" {
			names[imported.Imported()] = imported.Name()
		}
	}
	return func(of *types.Package, name string) string {
		switch imported := names[of]; {
		case of == nil || of == from || imported == "." && token.IsExported(name):
			return name
		case imported == "" || imported == ".":
			return of.Name() + "." + name
		default:
			return imported + "." + name
		}
	}
}

func (sources *sources) ownersOf(listings []types.Object, qualify qualifier) []owner {
	owners := []owner{}
	for _, listing := range listings {
		name, position := sources.ownerName(listing)
		if name == "" {
			continue
		}
		name = qualify(listing.Pkg(), name)
		if next := (owner{name, sources.placeOf(position)}); !slices.Contains(owners, next) {
			owners = append(owners, next)
		}
	}
	return owners
}

// ownerName is empty for a member that is written beneath no type declaration.
func (sources *sources) ownerName(member types.Object) (string, token.Pos) {
	if !member.Pos().IsValid() {
		return "error", token.NoPos
	}
	if method, ok := member.(*types.Func); ok {
		receiver := pointee(method.Signature().Recv().Type())
		if named, ok := types.Unalias(receiver).(*types.Named); ok && !types.IsInterface(named) {
			return named.Obj().Name(), named.Obj().Pos()
		}
	}
	if name := sources.enclosingTypeName(member.Pos()); name != nil {
		return name.Name, name.Pos()
	}
	return "", token.NoPos
}
