// Package solution reads base stocks from the solution files that solvers write for a compiled program.
package solution

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"github.com/ato-lang/ato/internal/backend/label"
	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

const (
	// maxBytes is above the size of a solution of the largest program that is compiled.
	maxBytes = 1 << 30
	// gzipMagic starts the file that a solver writes if its name ends in .gz.
	gzipMagic = "\x1f\x8b"
	// CBC prints eight digits, so it rounds any value from cbcRoundsFrom on.
	cbcRoundsFrom = 1e8
	// wholeTolerance is ten times the integer tolerance of the most lenient solver.
	wholeTolerance = 1e-4
)

// Solution is what is taken from a solver's file.
type Solution struct {
	Stock []int64 // by component
	// Objective and Bound are what the solver claims, without their sign, or NaN.
	Objective, Bound float64
}

// Read reads a solution for a system, and checks it against the stock limits, the budget and the limits.
func Read(path string, system *model.System) (*Solution, error) {
	data, err := textfile.Read(path, maxBytes)
	if err != nil {
		return nil, fmt.Errorf("cannot read the solution %s: %w", path, err)
	}
	solution, problem := Parse(path, data, system)
	if problem != nil {
		return nil, problem
	}
	return solution, nil
}

// Parse is [Read] for a file that is in memory.
func Parse(path string, data []byte, system *model.System) (*Solution, *diag.Diagnostic) {
	if bytes.HasPrefix(data, []byte(gzipMagic)) {
		return nil, diag.Errorf(diag.Place{File: path}, "the file is compressed with gzip").Hintf("unpack it first")
	}
	// The names that matter are ASCII, so a guess at the code page is harmless.
	text, problem := textfile.Decode(path, data, "")
	if problem != nil && problem.Severity == diag.Error {
		return nil, problem
	}
	f := &file{path: path, text: text, objective: math.NaN(), bound: math.NaN(), stocks: map[string]entry{}}
	if problem := f.read(); problem != nil {
		return nil, problem
	}
	labels := label.Components(system)
	if problem := f.checkWhole(system, labels); problem != nil {
		return nil, problem
	}
	stock, stocked := make([]int64, len(labels)), system.Stocked()
	for i := range stock {
		// Several solvers leave out zeros, so a stock that is missing is 0.
		stock[i], problem = f.units(f.stocks[labels[i]], &stocked[i])
		if problem != nil {
			return nil, problem
		}
	}
	overspend := goal.Overspend(system, stock)
	if overspend != "" {
		return nil, f.errorf("its stocks %s", overspend).Hintf("give the same --set flags as to ato compile")
	}
	return &Solution{Stock: stock, Objective: math.Abs(f.objective), Bound: math.Abs(f.bound)}, nil
}

// units rounds a value to a base stock, and checks it against the component's limits.
func (f *file) units(e entry, component *model.Component) (int64, *diag.Diagnostic) {
	fail := func(format string, args ...any) *diag.Diagnostic {
		cause := fmt.Sprintf(format, args...)
		return diag.Errorf(f.place(e), "the base stock of %q is %.15g, %s", component.Name, e.value, cause)
	}
	whole := math.Round(e.value)
	switch {
	case !(whole >= 0 && whole <= model.MaxStock):
		return 0, fail("which is out of range")
	case math.Abs(e.value-whole) > wholeTolerance:
		return 0, fail("which is not a whole number").Hintf("solve the integer program, not its relaxation")
	case f.isCBC && whole >= cbcRoundsFrom && strings.Contains(e.text, "e"):
		return 0, fail("of which CBC writes only eight digits").Hintf("use ato solve --solver cbc, which gets them all")
	case int64(whole) < component.MinStock:
		return 0, fail("below its min_stock of %d", component.MinStock).
			Hintf("compile and solve the model as it is now")
	case component.MaxStock != nil && int64(whole) > *component.MaxStock:
		return 0, fail("above its max_stock of %d", *component.MaxStock).
			Hintf("compile and solve the model as it is now")
	}
	return int64(whole), nil
}
