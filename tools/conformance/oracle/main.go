// Command oracle asks go/types what every selector and struct literal key in some packages means.
//
//	oracle [-dir DIR] [-deps] PATTERN...
//
// It prints one line of JSON, a verdict, for each file. It compiles nothing.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime/debug"
)

func main() {
	directory := flag.String("dir", ".", "the folder in which the patterns are read")
	dependencies := flag.Bool("deps", false, "also report on their dependencies outside the standard library")
	flag.Parse()
	// Most of what is allocated stays alive, so that collecting often is wasted time.
	debug.SetGCPercent(300)
	if err := run(*directory, *dependencies, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "oracle:", err)
		os.Exit(2)
	}
}

func run(directory string, dependencies bool, patterns []string) error {
	packages, err := listPackages(directory, dependencies, patterns)
	if err != nil {
		return err
	}
	output := bufio.NewWriter(os.Stdout)
	encoder := json.NewEncoder(output)
	checker := newChecker(packages, func(verdict verdict) error { return encoder.Encode(verdict) })
	return errors.Join(checker.reportAll(), output.Flush())
}
