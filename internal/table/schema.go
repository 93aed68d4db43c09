package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ato-lang/ato/internal/diag"
)

// The header must be among this many rows at the top, blank ones aside.
const headerSearchRows = 50

// Schema describes the columns of a kind of table.
type Schema struct {
	Kind    string // as in "a components table"
	Columns []Column
	// Named lists headings that are data, such as products, and help to recognise the header.
	// They are numeric, and the caller finds them with Table.Find.
	Named []string
}

// Column is a column that a schema looks for, in any case and spacing.
type Column struct {
	Name     string
	Synonyms []string
	// LastResort lists vaguer headings, which count only where no better one is found.
	LastResort []string
	Required   bool
	Numeric    bool
	// Money lets the heading end in a currency, as in "Cost (EUR)".
	Money bool
}

// Headings that ERP exports give to a column of parts, and to one of products.
var (
	PartHeadings = append([]string{
		"part", "part number", "part no", "part id", "part name", "component id", "component name", "component number", "material", "material number",
	}, itemHeadings...)
	ProductHeadings = append([]string{"product id", "product name", "product code", "product number"}, itemHeadings...)
	itemHeadings    = []string{"item", "item number", "item no", "item code", "item id", "sku", "article"}
)

// Fold reduces a heading to its letters and digits, in lower case.
func Fold(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// matches returns the positions headed by the column's name or, failing that, by its synonyms.
func (c *Column) matches(header []string, taken map[int]bool) []int {
	for _, names := range [][]string{{c.Name}, c.Synonyms, c.LastResort} {
		var found []int
		for at, heading := range header {
			if c.Money {
				heading = currencyInHeading().ReplaceAllString(heading, "")
			}
			folded := Fold(heading)
			if !taken[at] && slices.ContainsFunc(names, func(name string) bool { return Fold(name) == folded }) {
				found = append(found, at)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// fit says how well a row would serve as a schema's header.
type fit struct{ required, known, width int }

func (f fit) better(than fit) bool {
	return slices.Compare([]int{f.required, f.known, f.width}, []int{than.required, than.known, than.width}) > 0
}

// findHeader returns the first of the rows that look most like the header.
func (s Schema) findHeader(g *grid) (row int, best fit) {
	named := map[string]bool{}
	for _, name := range s.Named {
		named[Fold(name)] = true
	}
	for candidate := range min(len(g.rows), headerSearchRows) {
		header := g.cells(candidate)
		var found fit
		for i := range s.Columns {
			if s.Columns[i].matches(header, nil) != nil {
				found.known++
				if s.Columns[i].Required {
					found.required++
				}
			}
		}
		seen := map[string]bool{}
		for _, heading := range header {
			if folded := Fold(heading); named[folded] && !seen[folded] && heading != "" {
				seen[folded] = true
				found.known++
			}
		}
		if found.better(fit{best.required, best.known, 0}) || candidate == 0 {
			found.width = len(header)
			row, best = candidate, found
		}
		if s.complete(found) {
			break
		}
	}
	return row, best
}

// complete reports whether no later row could be the header instead.
func (s Schema) complete(f fit) bool {
	required := 0
	for _, column := range s.Columns {
		if column.Required {
			required++
		}
	}
	return required >= 2 && f.required == required
}

// bind finds the header and the schema's columns in it.
func (t *Table) bind(schema Schema) *diag.Diagnostic {
	var wanted []string
	for _, column := range schema.Columns {
		if column.Required {
			wanted = append(wanted, column.Name)
		}
	}
	if len(t.grid.rows) == 0 {
		return diag.Errorf(diag.Place{File: t.File}, "the file is empty").Hintf("a %s table starts with a row of headings", schema.Kind)
	}
	t.headerRow, _ = schema.findHeader(t.grid)
	for column := range t.grid.width(t.headerRow) {
		t.Header = append(t.Header, t.Cell(-1, column).Text())
	}
	t.columns = map[string]int{}
	taken := map[int]bool{}
	for i := range schema.Columns {
		column := &schema.Columns[i]
		found := column.matches(t.Header, taken)
		// A product may be called "period": the first such heading is the key, and the others are data.
		isData := func(at int) bool { return slices.Contains(schema.Named, t.Header[at]) }
		switch {
		case len(found) > 1 && !slices.ContainsFunc(found, isData):
			return t.Cell(-1, found[1]).Errorf("this column and %q could both be the %s", t.Header[found[0]], column.Name).
				Hintf("head the right one %q, and the other something else", column.Name)
		case len(found) > 0:
			t.columns[column.Name], taken[found[0]] = found[0], true
			if column.Numeric {
				t.ExpectNumbers(found[0])
			}
		case column.Required:
			return t.Cell(-1, -1).Errorf("there is no column %q", column.Name).
				Hintf("a %s table needs %s; this one has %s", schema.Kind, diag.Names(wanted), diag.Names(t.Header))
		}
	}
	return nil
}

// Find returns the position of each name's column, or -1. A heading that differs
// only in case and spacing will do, unless that could mean another name too.
func (t *Table) Find(names []string) ([]int, *diag.Diagnostic) {
	key := map[int]bool{}
	for _, at := range t.columns {
		key[at] = true
	}
	exact, loose, rivals := map[string][]int{}, map[string][]int{}, map[string]int{}
	for at, heading := range t.Header {
		if !key[at] {
			exact[heading] = append(exact[heading], at)
			loose[Loose(heading)] = append(loose[Loose(heading)], at)
		}
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		rivals[Loose(name)]++
	}
	positions := make([]int, len(names))
	for k, name := range names {
		found := exact[name]
		if found == nil && rivals[Loose(name)] == 1 {
			found = loose[Loose(name)]
		}
		if len(found) > 1 {
			return nil, t.Cell(-1, found[1]).Errorf("there are two columns for %q", name).Hintf("remove or rename one")
		}
		positions[k] = -1
		if found != nil {
			positions[k] = found[0]
			t.ExpectNumbers(found[0])
		}
	}
	return positions, nil
}

// Loose reduces a name to what survives a change of case and spacing.
func Loose(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
