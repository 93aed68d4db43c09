package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
)

const (
	// maxHeadingsInNote is enough to name every column of a usual ERP export.
	maxHeadingsInNote = 50
	// minNearMissLength leaves out short names such as "cost", which many unrelated headings resemble.
	minNearMissLength = 6
)

// NearMiss is an ignored column whose heading is close to that of a column which the table lacks.
type NearMiss struct {
	Position int
	Column   string
	Warning  *diag.Diagnostic
}

// Ignored lists the columns with a heading that neither the schema nor Find has claimed.
func (t *Table) Ignored() []int {
	inSchema := t.schemaPositions()
	var ignored []int
	for position, heading := range t.Header {
		if heading != "" && !inSchema[position] && !t.found[position] {
			ignored = append(ignored, position)
		}
	}
	return ignored
}

// Resembling returns the position of an ignored column that could be an Exact column which the table lacks, or -1.
// Its heading is a synonym, or the name in another spelling.
func (t *Table) Resembling(name string) int {
	if t.Column(name) >= 0 {
		return -1
	}
	for _, position := range t.Ignored() {
		heading := strings.Trim(t.Header[position], "%() ")
		isColumn := func(candidate meaning) bool { return t.matcher.Columns[candidate.column].Name == name }
		_, mistyped := diag.Closest(Fold(heading), []string{Fold(name)})
		if mistyped || slices.ContainsFunc(t.matcher.meaningsOf(heading), isColumn) {
			return position
		}
	}
	return -1
}

// Claim marks a column as used, and as one of numbers if it is.
func (t *Table) Claim(position int, numeric bool) {
	t.found[position] = true
	if numeric && !slices.Contains(t.numbers.columns, position) {
		t.expectNumbers(position)
	}
}

// NoteIgnored returns one note that names the columns as ignored, or no note if there are no columns.
func (t *Table) NoteIgnored(columns []int) []string {
	headings := make([]string, len(columns))
	for k, position := range columns {
		headings[k] = t.Header[position]
	}
	switch len(columns) {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf("%s: the column %q is ignored", t.Title(), headings[0])}
	}
	names := diag.NamesUpTo(headings, maxHeadingsInNote)
	return []string{fmt.Sprintf("%s: the columns %s are ignored", t.Title(), names)}
}

// warnOfNearMisses points out an ignored heading that was probably meant for a numeric column which the table lacks.
// It may be a misspelling, such as "Windw", or the name with more after it, such as "Max stock (pallets)".
func (t *Table) warnOfNearMisses() {
	m := t.matcher
	var names []string // folded
	columnNamed := map[string]*Column{}
	for i, column := range m.Columns {
		name := Fold(column.Name)
		if column.Numeric && !column.Exact && len(name) >= minNearMissLength {
			names = append(names, name)
			columnNamed[name] = &m.Columns[i]
		}
	}
	for _, position := range t.Ignored() {
		loose := Loose(t.Header[position])
		if m.isNamed[t.Header[position]] || m.isStated[loose] || m.isReserved[loose] {
			continue
		}
		heading := Fold(t.Header[position])
		meant, found := diag.Closest(heading, names)
		prefix := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(heading, name) })
		if prefix >= 0 {
			meant, found = names[prefix], true
		}
		// A table that has "lead_time_days" does not lack a lead time, so its "lead time risk" is no near miss.
		isPresent := func(name string) bool {
			return strings.HasPrefix(name, meant) && t.Column(columnNamed[name].Name) >= 0
		}
		if !found || slices.ContainsFunc(names, isPresent) {
			continue
		}
		hint := fmt.Sprintf("head it %q if that is what it holds", columnNamed[meant].Name)
		if prefix >= 0 {
			hint = conversionHint(heading, columnNamed[meant], columnNamed[meant+"days"])
		}
		warning := t.Cell(-1, position).Warningf("this column is ignored").Hintf("%s", hint)
		t.NearMisses = append(t.NearMisses, NearMiss{position, columnNamed[meant].Name, warning})
		if !m.InModel {
			t.warn(warning)
		}
	}
}

// conversionHint is for a folded heading that goes on after a column's name. The rest may be another unit, so the hint
// asks for the values to be converted, and not only for a new heading. inDays is the column's twin in days, or nil.
func conversionHint(heading string, column, inDays *Column) string {
	switch {
	case inDays != nil && (strings.Contains(heading, "work") || strings.Contains(heading, "business")):
		return fmt.Sprintf("convert it to calendar days (5 working days make 7), and head it %q", inDays.Name)
	case inDays != nil:
		return fmt.Sprintf("if it holds the %s, give that in calendar days and head it %q", column.Name, inDays.Name)
	case column.Money:
		return fmt.Sprintf("if it holds the %s, give that as money for one unit and head it %[1]q", column.Name)
	}
	return fmt.Sprintf("if it holds the %s, give that in single units and head it %[1]q", column.Name)
}
