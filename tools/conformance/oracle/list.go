package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A listedPackage is a package, or its variant within one test, as "go list" prints it.
type listedPackage struct {
	ImportPath string // A variant's ends in " [tested.test]".
	Name       string
	Dir        string
	ForTest    string
	Standard   bool
	DepOnly    bool
	GoFiles    []string
	CgoFiles   []string
	ImportMap  map[string]string

	wanted bool
}

const listedFields = "ImportPath,Name,Dir,ForTest,Standard,DepOnly,GoFiles,CgoFiles,ImportMap"

func listPackages(directory string, dependencies bool, patterns []string) ([]*listedPackage, error) {
	arguments := []string{"list", "-deps", "-test", "-pgo=off", "-json=" + listedFields, "--"}
	command := exec.Command("go", append(arguments, patterns...)...)
	command.Dir = directory
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	var packages []*listedPackage
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		listed := new(listedPackage)
		if err := decoder.Decode(listed); err != nil {
			return nil, err
		}
		isGeneratedTestMain := listed.Name == "main" && strings.HasSuffix(listed.ImportPath, ".test")
		if !isGeneratedTestMain {
			listed.wanted = !listed.DepOnly || dependencies && !listed.Standard
			packages = append(packages, listed)
		}
	}
	return packages, nil
}

// files are the package's sources as they are written, before cgo rewrites any.
func (listed *listedPackage) files() []string {
	paths := slices.Concat(listed.GoFiles, listed.CgoFiles)
	for index, name := range paths {
		paths[index] = filepath.Join(listed.Dir, name)
	}
	return paths
}

// reportsOn tells whether this is the narrowest package that holds the file.
func (listed *listedPackage) reportsOn(path string) bool {
	if listed.ForTest != "" {
		return strings.HasSuffix(path, "_test.go")
	}
	return listed.wanted
}

// path is the import path without the mark of a variant.
func (listed *listedPackage) path() string {
	path, _, _ := strings.Cut(listed.ImportPath, " ")
	return path
}
