// Package lang reads .ato files: it parses them, evaluates their params,
// generators, imports and tables, and checks the system that they describe.
package lang

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

// Place is where something stands in a file. Its API is the fields File, Line and Column, and the
// method String. Line and Column count from 1, in characters, and are 0 when the whole file is meant.
//
// It is an alias of an internal type. Its other fields are not API, and may change in any release.
type Place = diag.Place

// Diagnostic is an error or a warning. Its API is the embedded [Place], the fields Severity ("error"
// or "warning"), Message and Hint, and the methods Error, which shows the line and marks the place,
// and Unwrap, which serves [errors.Is].
//
// It is an alias of an internal type. Its other fields and methods, such as Cause, Hintf, Suggest
// and Sentence, are not API, and may change in any release.
type Diagnostic = diag.Diagnostic

// Diagnostics is a slice of pointers to [Diagnostic], and the error that Load returns. Its API is its
// elements and the methods Error and Unwrap.
//
// It is an alias of an internal type. Its other methods, such as Sorted, are not API, and may change
// in any release.
type Diagnostics = diag.List

// Options changes how a model is read.
type Options struct {
	// Set overrides params and fields by name, as --set does. Values are written as in a model.
	// It cannot hold both "budget" and "target.service".
	Set map[string]string
	// Files holds contents, by path, to use instead of those on disk.
	Files map[string][]byte
	// Declared, if set, is told of each "component", "product", "assembly", "commonality"
	// and "experiment", whether a block, a generator or a table declares it, and despite errors.
	Declared func(kind, name string, at Place)
}

// Model is everything that a .ato file declares.
type Model struct {
	System         *model.System // with full commonality
	SAA            model.SAA
	Period         string          // "day", "week", "month", or "" if the model does not say
	Configurations []Configuration // the declared ones, by name
	Experiments    []Experiment    // by name

	Warnings Diagnostics
	// Notes says how tables were read, and how days and histories were turned into periods.
	Notes []string
	// Files holds every file that was read, by path, other than the standard library's.
	Files map[string][]byte
}

// foundConfiguration names the winner of a search, which a sweep may ask for without a block.
const foundConfiguration = "found"

// Configuration is a commonality block.
type Configuration struct {
	Name   string
	Splits model.Splits
}

// Load reads the model at path. Its error is a [Diagnostics] with every error and warning found.
func Load(path string, options Options) (*Model, error) {
	l := newLoader(options)
	root := l.loadRoot(path)
	var loaded *Model
	if root != nil {
		l.applyOverrides(root)
		l.run(root)
		loaded = l.build(root)
	}
	if l.problems.Failed() {
		return nil, l.problems.List()
	}
	loaded.Warnings, loaded.Notes, loaded.Files = l.problems.List(), l.notes, l.files
	return loaded, nil
}

// Splits returns the configuration "full", "none" or a declared one, for [model.System.Split].
func (m *Model) Splits(name string) (model.Splits, error) {
	switch name {
	case "full":
		return model.Splits{}, nil
	case "none":
		return m.System.NoCommonality(), nil
	}
	names := m.configurationNames()
	if at := slices.Index(names[2:], normalName(name)); at >= 0 {
		return m.Configurations[at].Splits, nil
	}
	if name == foundConfiguration {
		return nil, fmt.Errorf("the model has no commonality %q; paste the block that ato commonality prints into the model", name)
	}
	return nil, fmt.Errorf("the model has no commonality %q; it has %s", name, diag.Names(names))
}

func (m *Model) configurationNames() []string {
	names := []string{"full", "none"}
	for _, c := range m.Configurations {
		names = append(names, c.Name)
	}
	return names
}
