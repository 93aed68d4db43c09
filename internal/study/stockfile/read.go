// Package stockfile reads and writes base stocks as users keep them: a table, or the JSON of solve.
package stockfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ato-lang/ato/internal/backend/label"
	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// entry is one base stock as a file gives it.
type entry struct {
	name  string
	units float64
	// start names the period, if the file is a dated plan.
	start answer.Start
	// problem says why the units are no whole base stock. That matters only if the name is one of the model's, and its
	// component is counted in whole units. The units are NaN if they are no number at all.
	problem *diag.Diagnostic
	// errorf makes an error that points at the entry's place in the file.
	errorf func(format string, args ...any) *diag.Diagnostic
}

// File is what a stock file holds.
type File struct {
	// Stock has a base stock for each of the system's components.
	Stock    []int64
	Warnings diag.List
	// Draws is nil unless the file is an answer that says on which scenarios the stocks were scored.
	Draws *answer.Draws
	// Records is nil unless the file is an answer that says on which facts they were chosen.
	Records map[string]answer.Record
	// New names the parts that today's stocks lack.
	New []string
	// Plan is nil unless the file is a dated plan. Stock is then that of its first period.
	Plan *Plan
}

// Source says where some base stocks are.
type Source struct {
	Path    string
	Options table.Options
	// Stated, if not nil, holds the rows of the file as a model's "stock from" has read them.
	Stated []lang.BaseStock
}

// Read reads the base stocks of a system. The file may leave out a component that no product uses, which then gets its
// minimum stock. Parts that the model lacks get a warning.
func Read(source Source, system *model.System) (*File, error) { return read(source, system, false) }

// ReadToday is Read for stocks that are about to be replaced. A part that they lack is new, and counts as 0.
func ReadToday(source Source, system *model.System) (*File, error) { return read(source, system, true) }

func read(source Source, system *model.System, allowsNew bool) (*File, error) {
	path := source.Path
	data, err := textfile.Read(path, table.MaxBytes)
	if err != nil {
		return nil, fmt.Errorf("cannot read the stocks %s: %w", path, err)
	}
	entries, warnings, problem := parse(source, data)
	if problem != nil && looksLikeSolution(path, data) {
		return nil, errorIn(path, "this looks like a solver's solution, not a table of base stocks").
			Hintf("give it to ato evaluate with --solution")
	}
	if problem != nil {
		return nil, problem
	}
	match := byComponent
	if len(entries) > 0 && entries[0].start != "" {
		match = byPeriod
	}
	file, err := match(path, entries, system, allowsNew)
	if err != nil {
		return nil, err
	}
	file.Warnings = append(warnings, file.Warnings...)
	file.Draws, file.Records = recorded(path, data)
	// An answer of ato's own holds base stocks, however low they are.
	if file.Draws == nil && file.Plan == nil {
		if low := belowPipeline(path, system, file.Stock); low != nil {
			file.Warnings = append(file.Warnings, low)
		}
	}
	return file, nil
}

// errorIn makes an error about a file as a whole.
func errorIn(path, format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Place{File: path}, format, args...)
}

// parse reads a file as JSON if its text or its name says that it is JSON, and otherwise as a table.
func parse(source Source, data []byte) ([]entry, diag.List, *diag.Diagnostic) {
	if source.Stated != nil {
		return fromModel(source.Stated), nil, nil
	}
	path, options := source.Path, source.Options
	text, _ := textfile.Decode(path, data, "")
	if strings.HasPrefix(strings.TrimSpace(text), "{") || strings.EqualFold(filepath.Ext(path), ".json") {
		entries, problem := fromJSON(path, text)
		return entries, nil, problem
	}
	entries, sheet, warnings, problem := fromTable(path, data, options)
	if sheet == StockSheet && len(entries) > 0 && entries[0].start == "" {
		warnings = append(warnings, editedElsewhere(path, data, options, entries)...)
	}
	return entries, warnings, problem
}

// looksLikeSolution reports whether a file seems to be a solver's solution to a program that ato compiled.
func looksLikeSolution(path string, data []byte) bool {
	if strings.EqualFold(filepath.Ext(path), ".sol") {
		return true
	}
	return namesColumn(data, label.MarkerPrefix) && namesColumn(data, label.StockPrefix)
}

// namesColumn reports whether a solution could have a column whose name starts with a prefix. In every solver's
// format, such a name follows a space, a line end or a quote.
func namesColumn(data []byte, prefix string) bool {
	return slices.ContainsFunc([]string{" ", "\n", `"`}, func(before string) bool {
		return bytes.Contains(data, []byte(before+prefix))
	})
}

func fromModel(stocks []lang.BaseStock) []entry {
	entries := make([]entry, len(stocks))
	for k, stock := range stocks {
		errorf := func(format string, args ...any) *diag.Diagnostic { return diag.Errorf(stock.At, format, args...) }
		entries[k] = entry{name: stock.Name, units: stock.Units, errorf: errorf}
		if !isBaseStock(stock.Units) {
			entries[k].problem = errorf("%q is used in whole units, so its base stock cannot be %v", stock.Name,
				stock.Units).
				Hintf("round its column with ceil(…) or floor(…)")
		}
	}
	return entries
}

// fromJSON reads the JSON of ato solve or ato plan, or the best configuration in that of ato commonality.
func fromJSON(path, text string) ([]entry, *diag.Diagnostic) {
	errorf := func(format string, args ...any) *diag.Diagnostic { return errorIn(path, format, args...) }
	type stocks struct {
		BaseStock map[string]*float64 `json:"base_stock"`
	}
	var file struct {
		stocks
		Best stocks `json:"best"`
		// Periods is a list in a plan, and a count in a simulation.
		Periods json.RawMessage `json:"periods"`
	}
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		return nil, errorf("this is not the JSON of ato solve: %v", err).
			Hintf(`it needs "base_stock" with a number for each component`)
	}
	if file.BaseStock == nil {
		file.stocks = file.Best
	}
	if file.BaseStock == nil {
		return nil, errorf(`this JSON has no "base_stock"`).
			Hintf("give the JSON of ato solve, or read a solver's file with --solution")
	}
	if !bytes.HasPrefix(file.Periods, []byte("[")) {
		return entriesOf(path, file.BaseStock, ""), nil
	}
	var periods []struct {
		stocks
		Start answer.Start `json:"start"`
	}
	err := json.Unmarshal(file.Periods, &periods)
	var entries []entry
	for _, period := range periods {
		if period.Start == "" {
			err = cmp.Or(err, errors.New("a period has no start"))
		}
		entries = append(entries, entriesOf(path, period.BaseStock, period.Start)...)
	}
	if err != nil {
		return nil, errorf("this is not the JSON of ato plan: %v", err).
			Hintf(`each of its "periods" needs "start" and "base_stock"`)
	}
	return entries, nil
}

func entriesOf(path string, stocks map[string]*float64, start answer.Start) (entries []entry) {
	errorf := func(format string, args ...any) *diag.Diagnostic { return errorIn(path, format, args...) }
	for _, name := range slices.Sorted(maps.Keys(stocks)) {
		units := stocks[name]
		e := entry{name: norm.NFC.String(name), units: math.NaN(), start: start, errorf: errorf}
		if units != nil {
			e.units = *units
		}
		if !isBaseStock(e.units) {
			e.problem = errorf(
				"the base stock of %q must be a whole number between 0 and %d",
				name,
				int64(model.MaxStock),
			)
		}
		entries = append(entries, e)
	}
	return entries
}

func isBaseStock(units float64) bool {
	return units >= 0 && units <= model.MaxStock && units == math.Trunc(units)
}

var schema = table.Schema{Kind: "stock", Columns: []table.Column{
	{
		Name:       "component",
		Synonyms:   table.PartHeadings,
		LastResort: []string{"name"},
		Required:   true,
	},
	{
		Name:       "base_stock",
		Synonyms:   []string{"base stock level", "order up to", "order up to level"},
		LastResort: []string{"stock", "quantity", "qty"},
		Expected:   true,
		Numeric:    true,
	},
}}

// fromTable also returns the name of the sheet that it has read, if the file is a workbook.
func fromTable(path string, data []byte, options table.Options) ([]entry, string, diag.List, *diag.Diagnostic) {
	t, problem := table.Read(path, data, schema, options)
	if problem != nil {
		return nil, "", nil, problem
	}
	if t.Column("base_stock") < 0 {
		return nil, "", nil, t.NoColumn("base_stock").
			Hintf("%s; give it that heading; this table has %s", whatABaseStockIs, diag.Names(t.Header))
	}
	entries, starts := make([]entry, t.Len()), startColumn(t)
	for row := range entries {
		name := t.Get(row, "component")
		cell := t.Get(row, "base_stock")
		whole, problem := cell.Whole(0, model.MaxStock)
		units := float64(whole)
		if problem != nil {
			units = numberIn(cell)
		}
		entries[row] = entry{name: name.Text(), units: units, problem: problem, errorf: name.Errorf}
		if starts >= 0 {
			if entries[row].start, problem = startIn(t.Cell(row, starts)); problem != nil {
				return nil, "", nil, problem
			}
		}
	}
	return entries, t.Sheet(), t.Warnings, nil
}

func numberIn(cell table.Cell) float64 {
	number, problem := cell.Number()
	if problem != nil {
		return math.NaN()
	}
	return number
}

// maxComparedForSlips keeps the search for a mistyped name quick in the export of a whole item master.
const maxComparedForSlips = 200
