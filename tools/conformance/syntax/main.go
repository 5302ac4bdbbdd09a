// Command syntaxcheck prints what go/parser makes of each file that is named on its standard
// input, as one line of JSON a file, in the notation of server/test/syntax/outline.ts.
package main

import (
	"bufio"
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"strconv"
)

type report struct {
	Path string `json:"path"`
	// Declarations is null for a file with a syntax error.
	Declarations []string `json:"declarations"`
	Imports      []string `json:"imports"`
	Generated    bool     `json:"generated"`
}

func main() {
	encoder := json.NewEncoder(os.Stdout)
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
		if err := encoder.Encode(examine(paths.Text())); err != nil {
			panic(err)
		}
	}
}

func examine(path string) report {
	source, err := os.ReadFile(path)
	if err != nil {
		panic(err)
	}
	file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.SkipObjectResolution|parser.ParseComments)
	if err != nil {
		return report{Path: path}
	}
	result := report{path, []string{}, []string{}, ast.IsGenerated(file)}
	for _, spec := range file.Imports {
		value, _ := strconv.Unquote(spec.Path.Value)
		result.Imports = append(result.Imports, value)
	}
	for _, declaration := range file.Decls {
		switch declaration := declaration.(type) {
		case *ast.FuncDecl:
			result.Declarations = append(result.Declarations, outlineOf(declaration))
		case *ast.GenDecl:
			for _, spec := range declaration.Specs {
				if declaration.Tok != token.IMPORT {
					result.Declarations = append(result.Declarations, outlineOf(spec))
				}
			}
		}
	}
	return result
}
