package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/types"
	"slices"
)

// A checker type-checks packages from source. It reads each function's body at most once.
type checker struct {
	packages []*listedPackage
	byPath   map[string]*listedPackage
	checked  map[*listedPackage]*types.Package
	parsed   map[string]*ast.File
	sources  *sources
	emit     func(verdict) error
}

func newChecker(packages []*listedPackage, emit func(verdict) error) *checker {
	byPath := map[string]*listedPackage{}
	for _, listed := range packages {
		byPath[listed.ImportPath] = listed
	}
	return &checker{packages, byPath, map[*listedPackage]*types.Package{}, map[string]*ast.File{}, newSources(), emit}
}

func (checker *checker) reportAll() error {
	for _, listed := range checker.packages {
		if slices.ContainsFunc(listed.files(), listed.reportsOn) {
			if _, err := checker.load(listed); err != nil {
				return err
			}
		}
	}
	return nil
}

func (checker *checker) load(listed *listedPackage) (*types.Package, error) {
	if listed.ImportPath == "unsafe" {
		return types.Unsafe, nil
	}
	if done, ok := checker.checked[listed]; ok {
		return done, nil
	}
	// A variant drops the bodies of the files that it shares with the package proper, so that goes first.
	if proper := checker.byPath[listed.path()]; proper != nil && proper != listed && proper.wanted {
		if _, err := checker.load(proper); err != nil {
			return nil, err
		}
	}
	var files, reported []*ast.File
	for _, path := range listed.files() {
		file, err := checker.parse(path)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
		if listed.reportsOn(path) {
			reported = append(reported, file)
		} else {
			dropBodies(file)
		}
	}
	checked, info, err := checker.check(listed, files, len(reported) > 0)
	if err != nil {
		return nil, err
	}
	for _, file := range reported {
		if err := checker.emit(verdictOn(checker.sources, checked, info, file)); err != nil {
			return nil, err
		}
		dropBodies(file)
	}
	checker.checked[listed] = checked
	return checked, nil
}

func (checker *checker) check(listed *listedPackage, files []*ast.File, reported bool) (*types.Package, *types.Info, error) {
	var failures []error
	config := types.Config{
		FakeImportC:      true,
		IgnoreFuncBodies: !reported,
		Sizes:            types.SizesFor("gc", build.Default.GOARCH),
		Importer: importer(func(path string) (*types.Package, error) {
			if mapped, ok := listed.ImportMap[path]; ok {
				path = mapped
			}
			imported, ok := checker.byPath[path]
			if !ok {
				return nil, fmt.Errorf("go list left out %s", path)
			}
			checked, err := checker.load(imported)
			failures = append(failures, err)
			return checked, err
		}),
		Error: func(err error) {
			// A file without its bodies has errors, and so has one that uses the unknown types of C.
			path := checker.sources.placeOf(err.(types.Error).Pos).File
			if listed.reportsOn(path) && len(listed.CgoFiles) == 0 {
				failures = append(failures, err)
			}
		},
	}
	info := &types.Info{}
	if reported {
		info.Types = map[ast.Expr]types.TypeAndValue{}
		info.Defs = map[*ast.Ident]types.Object{}
		info.Implicits = map[ast.Node]types.Object{}
		info.Selections = map[*ast.SelectorExpr]*types.Selection{}
	}
	checked, _ := config.Check(listed.path(), checker.sources.fileSet, files, info)
	return checked, info, errors.Join(failures...)
}

func (checker *checker) parse(path string) (*ast.File, error) {
	if file, ok := checker.parsed[path]; ok {
		return file, nil
	}
	file, err := parser.ParseFile(checker.sources.fileSet, path, nil, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	checker.sources.add(file)
	checker.parsed[path] = file
	return file, nil
}

func dropBodies(file *ast.File) {
	for _, declaration := range file.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok {
			function.Body = nil
		}
	}
}

type importer func(path string) (*types.Package, error)

func (load importer) Import(path string) (*types.Package, error) { return load(path) }
