package table

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
)

// bind finds the header, and the schema's columns in it.
func (t *Table) bind() *diag.Diagnostic {
	m := t.matcher
	if len(t.grid.rows) == 0 {
		return diag.Errorf(diag.Place{File: t.File}, "the file is empty").
			Hintf("a %s table starts with a row of headings", m.Kind)
	}
	t.headerRow, _ = m.findHeader(t.grid)
	for column := range int(t.grid.rows[t.headerRow].width) {
		heading := t.Cell(-1, column).Text()
		t.Header = append(t.Header, heading)
		t.byHeading[heading] = append(t.byHeading[heading], column)
		t.byLooseHeading[Loose(heading)] = append(t.byLooseHeading[Loose(heading)], column)
	}
	for i, positions := range m.assign(t.Header) {
		column := &m.Columns[i]
		switch {
		case len(positions) > 1 && !column.Label:
			return t.describeTie(column, positions[0], positions[1])
		case len(positions) > 0:
			t.columns[column.Name] = positions[0]
			if column.Numeric {
				t.expectNumbers(positions[0])
			}
		case column.Required:
			return t.NoColumn(column.Name).
				Hintf("a %s table needs %s; this one has %s", m.Kind, diag.Names(m.required), diag.Names(t.Header))
		}
	}
	if fit := m.countHeadings(t.Header); fit.required+fit.known > 0 {
		t.dropRepeatedHeaders()
	}
	t.warnOfNearMisses()
	return nil
}

// ErrNoColumn is the cause of every error from [Table.NoColumn].
var ErrNoColumn = errors.New("there is no such column")

// NoColumn returns the error for a table that has none of some columns, any of which would do.
func (t *Table) NoColumn(names ...string) *diag.Diagnostic {
	problem := t.Cell(-1, -1).Errorf(`there is no column "%s"`, strings.Join(names, `" or "`))
	problem.Cause = ErrNoColumn
	problem.Message += t.HeaderLimit()
	return problem
}

// HeaderLimit ends a message about a missing column, if the reason is that the header stands too far down.
// Otherwise it is "".
func (t *Table) HeaderLimit() string {
	const mostRows = 10_000 // far more than any report has above its header
	taken := t.matcher.countHeadings(t.Header)
	for k := headerSearchRows; k < min(len(t.grid.rows), mostRows) && taken.required == 0; k++ {
		texts := t.grid.texts(t.grid.rows[k])
		if t.grid.delimiter != 0 { // The rows above may not have shown the right delimiter.
			texts = strings.FieldsFunc(strings.Join(texts, ","), func(r rune) bool {
				return strings.ContainsRune(usualDelimiters+`"`, r)
			})
		}
		if t.matcher.countHeadings(texts).required > 0 {
			return fmt.Sprintf(": the limit for a header is the first %d rows, so delete those above row %d",
				headerSearchRows, t.grid.rows[k].line)
		}
	}
	return ""
}

func (t *Table) describeTie(column *Column, first, second int) *diag.Diagnostic {
	problem := t.Cell(-1, second).Errorf("this column and %q could both be the %s", t.Header[first], column.Name).
		Hintf("head the right one %q, and the other something else", column.Name)
	if t.matcher.InModel && Loose(t.Header[first]) != Loose(t.Header[second]) {
		problem.Fix = []string{Line(column.Name, t.Header[first])}
		problem.Hint += ", or choose one in the model, as with " + problem.Fix[0]
	}
	return problem
}

// dropRepeatedHeaders is for a report that has its header on every page, and for exports that were joined.
// It also drops lines of dashes.
func (t *Table) dropRepeatedHeaders() {
	g := t.grid
	header := g.rows[t.headerRow]
	below := slices.DeleteFunc(g.rows[t.headerRow+1:], func(row gridRow) bool {
		return g.equalRows(row, header) || g.isRule(row)
	})
	g.rows = g.rows[:t.headerRow+1+len(below)]
}

// schemaPositions returns the set of positions at which the schema's columns were found.
func (t *Table) schemaPositions() map[int]bool {
	positions := map[int]bool{}
	for _, position := range t.columns {
		positions[position] = true
	}
	return positions
}

// Find returns the position of each name's column, or -1. A heading that differs
// only in case and spacing will do, unless that could mean another name too.
func (t *Table) Find(names []string) ([]int, *diag.Diagnostic) {
	inSchema := t.schemaPositions()
	free := func(positions []int) []int {
		return slices.DeleteFunc(slices.Clone(positions), func(position int) bool { return inSchema[position] })
	}
	namesAlike := map[string]int{} // how many distinct names have each loose form
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		namesAlike[Loose(name)]++
	}
	positions := make([]int, len(names))
	for k, name := range names {
		matches := free(t.byHeading[name])
		if len(matches) == 0 && namesAlike[Loose(name)] == 1 {
			matches = free(t.byLooseHeading[Loose(name)])
		}
		switch len(matches) {
		case 0:
			positions[k] = -1
		case 1:
			positions[k] = matches[0]
			t.found[matches[0]] = true
			t.expectNumbers(matches[0])
		default:
			return nil, t.Cell(-1, matches[1]).Errorf("there are two columns for %q", name).
				Hintf("remove or rename one")
		}
	}
	return positions, nil
}

// Position finds the column with a heading: exactly, or else in another case and spacing. It also returns how many
// columns have that heading. The position is -1 if none has.
func (t *Table) Position(heading string) (position, count int) {
	matches := t.byHeading[heading]
	if matches == nil {
		matches = t.byLooseHeading[Loose(heading)]
	}
	if matches == nil {
		return -1, 0
	}
	return matches[0], len(matches)
}

// Guess returns the position of an ignored column with one of the Likely headings of a column of the schema, or -1.
// Earlier headings in that list are preferred.
func (t *Table) Guess(name string) int {
	k := slices.IndexFunc(t.matcher.Columns, func(column Column) bool { return column.Name == name })
	if k < 0 {
		return -1
	}
	byFolded := map[string]int{}
	for _, position := range slices.Backward(t.Ignored()) {
		if !t.IsReserved(position) {
			byFolded[Fold(t.Header[position])] = position
		}
	}
	for _, heading := range t.matcher.Columns[k].Likely {
		if position, found := byFolded[Fold(heading)]; found {
			return position
		}
	}
	return -1
}

// ProposeGuess adds to an error about a missing column the line that would use its [Table.Guess], if there is one.
func (t *Table) ProposeGuess(problem *diag.Diagnostic, name string) *diag.Diagnostic {
	position := t.Guess(name)
	if position < 0 {
		return problem.Hintf(`%s; name its column with %s = column("…")`, problem.Hint, name)
	}
	fix := t.Line(name, position)
	return problem.Hintf("if that is %q, write %s", t.Header[position], fix).Propose(fix)
}

// Line is like the function [Line], but fills down a column that needs it.
func (t *Table) Line(name string, position int) string {
	return strings.Replace(Line(name, t.Header[position]), Reference(t.Header[position]), t.Reference(position), 1)
}

// Match says, for each column of another schema, which position its heading would give it, and which have one of its
// Likely headings, the best first.
func (t *Table) Match(schema Schema) (byHeading map[string]int, likely map[string][]int) {
	byHeading, likely = map[string]int{}, map[string][]int{}
	for i, positions := range newMatcher(schema).assign(t.Header) {
		column := schema.Columns[i]
		if len(positions) > 0 {
			byHeading[column.Name] = positions[0]
		}
		for _, heading := range column.Likely {
			folded := Fold(heading)
			if position := slices.IndexFunc(t.Header, func(h string) bool { return Fold(h) == folded }); position >= 0 {
				likely[column.Name] = append(likely[column.Name], position)
			}
		}
	}
	return byHeading, likely
}

// Checkpoint returns a function that forgets which columns have been found or claimed since.
func (t *Table) Checkpoint() (restore func()) {
	found := maps.Clone(t.found)
	return func() { t.found = maps.Clone(found) }
}

// Knows reports whether a column is one of the schema's or a defined one, whether or not the file has it.
func (t *Table) Knows(name string) bool {
	return t.Column(name) >= 0 || slices.ContainsFunc(t.matcher.Columns, func(c Column) bool { return c.Name == name })
}

// IsClaimed reports whether a column of the file is read.
func (t *Table) IsClaimed(position int) bool {
	return t.found[position] || t.schemaPositions()[position]
}

// IsReserved reports whether the schema has set a column aside.
func (t *Table) IsReserved(position int) bool { return t.matcher.isReserved[Loose(t.Header[position])] }

// Bindings lists the columns of the schema that were found by their headings, in the schema's order.
func (t *Table) Bindings() []string {
	var names []string
	for _, column := range t.matcher.Columns {
		if t.Column(column.Name) >= 0 && !t.IsDefined(column.Name) {
			names = append(names, column.Name)
		}
	}
	return names
}

// Unbind makes a column that was found by its heading one of the ignored ones.
func (t *Table) Unbind(name string) { delete(t.columns, name) }

// ColumnWithMost returns the ignored column in which the most cells have a wanted text, or -1 if none has.
func (t *Table) ColumnWithMost(isWanted func(text string) bool) int {
	// This many rows are enough for a guess, however long the table is.
	const mostRows = 20_000
	best, most := -1, 0
	for _, position := range t.Ignored() {
		count := 0
		for row := range min(t.Len(), mostRows) {
			if isWanted(t.Cell(row, position).Text()) {
				count++
			}
		}
		if count > most && !t.IsReserved(position) {
			best, most = position, count
		}
	}
	return best
}
