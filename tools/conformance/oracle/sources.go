package main

import (
	"go/ast"
	"go/token"
)

// A place is where a name starts, in bytes, whatever a //line directive says.
type place struct {
	File   string `json:"file"`
	Offset int    `json:"offset"`
}

// sources holds what go/types forgets of how members are written.
type sources struct {
	fileSet *token.FileSet
	// typeDeclarations are those of each file, an outer one before those within it.
	typeDeclarations map[*token.File][]*ast.TypeSpec
	// embeddedBefore counts the elements that an interface embeds above one of its methods.
	embeddedBefore map[token.Pos]int
}

func newSources() *sources {
	return &sources{token.NewFileSet(), map[*token.File][]*ast.TypeSpec{}, map[token.Pos]int{}}
}

func (sources *sources) add(file *ast.File) {
	key := sources.fileSet.File(file.Package)
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.TypeSpec:
			sources.typeDeclarations[key] = append(sources.typeDeclarations[key], node)
		case *ast.InterfaceType:
			embedded := 0
			for _, element := range node.Methods.List {
				if len(element.Names) == 0 {
					embedded++
				} else {
					sources.embeddedBefore[element.Pos()] = embedded
				}
			}
		}
	}
}

// placeOf gives the zero place for what is predeclared.
func (sources *sources) placeOf(position token.Pos) place {
	file := sources.fileSet.File(position)
	if file == nil {
		return place{}
	}
	return place{file.Name(), file.Offset(position)}
}

// enclosingTypeName is the name in the nearest type declaration around the position, if any.
func (sources *sources) enclosingTypeName(position token.Pos) (name *ast.Ident) {
	for _, declaration := range sources.typeDeclarations[sources.fileSet.File(position)] {
		if declaration.Pos() <= position && position < declaration.End() {
			name = declaration.Name
		}
	}
	return name
}
