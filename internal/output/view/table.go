package view

import (
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/output/plain"
)

// List is some items, such as the names of components, of which tables can be made.
type List[Item any] struct {
	// Noun says what an item is, as in "component".
	Noun  string
	Items []Item
	// Ranking has the items from the one that matters most, unless they are in that order already.
	// RankedBy says how, as in "with the most spend".
	Ranking  []Item
	RankedBy string
}

// Table has a row for each item of a list. A cell is worked out only when it is drawn, so a summary of a large table
// costs little.
type Table struct {
	Noun, RankedBy string
	Columns        []Field
	// Caption stands under the table on a page. In a workbook it takes the place of the rows, if there are none.
	Caption string
	// DescribedAs, if set, heads the descriptions on a terminal, and keeps them however narrow that is.
	DescribedAs string
	// Unfolded keeps a long table in view on a page.
	Unfolded bool
	// Excerpt says which rows Top has kept, if not all, as in "8 of 20 components with the most spend".
	Excerpt string

	// rows and ranking hold places in the list's items, which are followed by its ranked items.
	rows, ranking []int
}

// Field is a column of a table.
type Field struct {
	Head
	cell        func(place int) Cell
	description func(place int) string
}

// Table makes a table of the items.
func (l List[Item]) Table(columns ...Column[Item]) Table {
	items := slices.Concat(l.Items, l.Ranking)
	places := arith.Indices(len(items))
	t := Table{Noun: l.Noun, RankedBy: l.RankedBy, rows: places[:len(l.Items)], ranking: places}
	if l.Ranking != nil {
		t.ranking = places[len(l.Items):]
	}
	for _, c := range columns {
		isFilled := func(item Item) bool { cell := c.cell(item); return cell.IsNumber() || cell.Words != "" }
		if c.isLeftOut || c.isOptional && !slices.ContainsFunc(l.Items, isFilled) {
			continue
		}
		field := Field{Head: c.head, cell: func(place int) Cell { return c.cell(items[place]) }}
		if c.description != nil {
			field.description = func(place int) string { return c.description(items[place]) }
		}
		t.Columns = append(t.Columns, field)
	}
	return t
}

// FromRows makes a table of an answer's Rows. Numbers get the format of their heading, if it has one.
func FromRows(header []string, rows [][]any, formats map[string]Format) Table {
	var columns []Column[[]any]
	for c, heading := range header {
		format := formats[heading].Writing(plain.Quantity)
		columns = append(columns, Cells(heading, func(row []any) Cell {
			switch value := row[c].(type) {
			case float64:
				return Of(value, format)
			case int64:
				return Of(value, format)
			case string:
				return Cell{Words: value}
			}
			return Cell{}
		}))
	}
	return List[[]any]{Noun: "row", Items: rows}.Table(columns...)
}

// Len is the number of rows.
func (t Table) Len() int { return len(t.rows) }

// Cell returns one cell.
func (t Table) Cell(row, column int) Cell { return t.Columns[column].cell(t.rows[row]) }

// Description returns that of the name in a cell, or "".
func (t Table) Description(row, column int) string {
	if t.Columns[column].description == nil {
		return ""
	}
	return t.Columns[column].description(t.rows[row])
}

// Texts returns the headings, and then each row as it is written.
func (t Table) Texts() [][]string {
	texts := make([][]string, t.Len()+1)
	for c, column := range t.Columns {
		texts[0] = append(texts[0], column.Heading)
		for r := range t.Len() {
			texts[r+1] = append(texts[r+1], t.Cell(r, c).String())
		}
	}
	return texts
}

// Ranked returns the table with the rows that matter most first.
func (t Table) Ranked() Table { return t.Top(t.Len()) }

// Top returns up to so many of the rows that matter most, in that order.
func (t Table) Top(count int) Table {
	if count < t.Len() {
		t.Excerpt = Join(plain.Count(count), "of", plain.Counted(t.Len(), t.Noun), t.RankedBy)
	}
	t.ranking = t.ranking[:min(count, t.Len())]
	t.rows = t.ranking
	return t
}

// Captioned returns the table with a caption of some sentences.
func (t Table) Captioned(sentences ...string) Table {
	t.Caption = Join(sentences...)
	return t
}

// Undescribed returns the column without the descriptions of its names.
func (f Field) Undescribed() Field {
	f.description = nil
	return f
}
