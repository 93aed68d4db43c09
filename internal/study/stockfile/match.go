package stockfile

import (
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

// This file fits the entries of a file to a system's components.

// byComponent puts the entries in the order of a system's stocks, and checks that they fit the system.
func byComponent(path string, entries []entry, system *model.System, allowsNew bool) (*File, error) {
	var unknown []entry
	var warnings diag.List
	stocked := system.Stocked()
	names := make([]string, len(stocked))
	positions := map[string]int{}
	for i := range names {
		names[i] = stocked[i].Name
		positions[names[i]] = i
	}
	stock := system.MinimumStocks()
	given := make([]bool, len(names))
	for _, e := range entries {
		i, known := positions[e.name]
		if !known {
			unknown = append(unknown, e)
			continue
		}
		counted, problem := e.counted(&stocked[i])
		if problem != nil && problem.Severity == diag.Error {
			return nil, problem
		}
		if problem != nil {
			warnings = append(warnings, problem)
		}
		if given[i] {
			return nil, e.errorf("%q has two base stocks", e.name).Hintf("keep one")
		}
		stock[i] = counted
		given[i] = true
	}
	var missing []string
	users := system.Users()
	for i := range names {
		if isUnused := i < len(users) && len(users[i]) == 0; !given[i] && !isUnused {
			missing, stock[i] = append(missing, names[i]), 0
		}
	}
	// A file without any of the model's parts, or with other pools, is for another system.
	isOther := len(unknown) == len(entries) || slices.ContainsFunc(append(namesOf(unknown), missing...), isPool)
	if missing != nil && (!allowsNew || isOther) {
		return nil, missingStocks(path, missing, unknown, names, kindOfStocked(system))
	}
	if len(unknown) > 0 {
		warnings = append(warnings, unknownPartsWarning(unknown, kindOfStocked(system)))
	}
	return &File{Stock: stock, Warnings: warnings, New: missing}, nil
}

func isPool(name string) bool { return strings.Contains(name, "@") }

// kindOfStocked is the word for what has a base stock in a system.
func kindOfStocked(system *model.System) string {
	if system.HasStages() {
		return "stockable item"
	}
	return "component"
}

// counted returns an entry's stock as the system counts it. A remainder that no product could use is left out, and then
// the diagnostic is a warning.
func (e entry) counted(c *model.Component) (int64, *diag.Diagnostic) {
	if c.Subunits <= 1 || math.IsNaN(e.units) || e.units < 0 {
		return int64(e.units), e.problem
	}
	const roundingError = 1e-14
	exact := e.units * float64(c.Subunits)
	if exact > model.MaxStock {
		return 0, e.errorf("the base stock of %q must be at most %v", e.name, c.InUnits(model.MaxStock))
	}
	if math.Abs(exact-math.Round(exact)) <= roundingError*exact {
		return int64(math.Round(exact)), nil
	}
	warning := e.errorf("%q is used in multiples of %v, so its base stock of %v is taken as %v",
		e.name, c.InUnits(1), e.units, c.InUnits(math.Floor(exact)))
	warning.Severity = diag.Warning
	return int64(exact), warning
}

// missingStocks is the error for components without an entry. If an unknown entry seems to be meant for one of them, it
// points at that entry.
func missingStocks(path string, missing []string, unknown []entry, names []string, kind string) error {
	const notInModel = "%q is not a %s of the model"
	// If either side has a pool, such as "cpu@office", the stocks are probably for another configuration.
	lacksPool := slices.ContainsFunc(missing, isPool)
	for _, e := range unknown {
		if lacksPool || isPool(e.name) {
			return e.errorf(notInModel, e.name, kind).
				Hintf("give the --commonality that these stocks are for; this one has %s", diag.Names(names))
		}
	}
	for _, e := range unknown[:min(len(unknown), maxComparedForSlips)] {
		slip := e.errorf(notInModel, e.name, kind).Suggest(e.name, missing)
		if slip.Hint != "" {
			return slip
		}
	}
	problem := errorIn(path, "there is no base stock for %s", diag.Names(missing))
	if len(unknown) > 0 {
		return problem.Hintf("give each %s one, if only 0; the file has %s, which the model has not",
			kind, diag.Names(namesOf(unknown)))
	}
	return problem.Hintf("give each %s one, if only 0", kind)
}

// unknownPartsWarning points at the first of the entries that name no component.
func unknownPartsWarning(unknown []entry, kind string) *diag.Diagnostic {
	warning := unknown[0].errorf("%q is not a %s of the model, so its stock is left out", unknown[0].name, kind)
	if len(unknown) > 1 {
		warning = unknown[0].errorf("%d parts are not %ss of the model, so their stocks are left out: %s",
			len(unknown), kind, diag.Names(namesOf(unknown)))
	}
	warning.Severity = diag.Warning
	return warning
}

func namesOf(entries []entry) []string {
	names := make([]string, len(entries))
	for k, e := range entries {
		names[k] = e.name
	}
	return names
}
