package main

import (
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

func (sources *sources) ownersOf(listings []types.Object, from *types.Package) []owner {
	owners := []owner{}
	for _, listing := range listings {
		name, position := sources.ownerName(listing)
		if name == "" {
			continue
		}
		if listing.Pkg() != nil && listing.Pkg() != from {
			name = listing.Pkg().Name() + "." + name
		}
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
