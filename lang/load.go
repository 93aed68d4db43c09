// Package lang reads .ato files: it parses them, evaluates their params,
// generators, imports and tables, and checks the system that they describe.
package lang

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

// Place has the fields File, Line and Column, which count from 1, in characters.
type Place = diag.Place

// Diagnostic is an error or a warning. Its fields are those of a [Place],
// Severity ("error" or "warning"), Message and Hint.
// Its Error method shows the line and marks the place.
type Diagnostic = diag.Diagnostic

// Diagnostics is a list of [Diagnostic], and the error that Load returns.
type Diagnostics = diag.List

// Options changes how a model is read.
type Options struct {
	// Set overrides params and fields by name, as --set does. Values are written as in a model.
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
	// Notes says how days and histories were turned into periods.
	Notes []string
	// Files holds every file that was read, by path, other than the standard library's.
	Files map[string][]byte
}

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
	return nil, fmt.Errorf("the model has no commonality %q; it has %s", name, diag.Names(names))
}

func (m *Model) configurationNames() []string {
	names := []string{"full", "none"}
	for _, c := range m.Configurations {
		names = append(names, c.Name)
	}
	return names
}
