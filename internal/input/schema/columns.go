package schema

import "github.com/ato-lang/ato/internal/input/table"

// Cell says what a field's column holds in a table.
type Cell int

// The kinds of cell.
const (
	// NoCell is for a field that has no column of its own.
	NoCell Cell = iota
	TextCell
	NumberCell
	// MoneyCell is a number whose heading may end in a currency, as in "Cost (EUR)".
	MoneyCell
	// ListCell is a list of numbers, as in [1, 2, 5].
	ListCell
	// DurationCell is a time in one of three columns: in periods, in days or in weeks.
	DurationCell
	// ShareCell is a number from 0 to 1, which may be written as a percentage.
	ShareCell
	// UsesCell stands for a column for each limit, headed UsesPrefix and the limit's name.
	UsesCell
	// FlagCell is yes or no.
	FlagCell
)

// The columns of a duration in days and in weeks have the field's name with these endings.
const (
	DaysSuffix  = "_days"
	WeeksSuffix = "_weeks"
)

// UsesPrefix starts the heading of a column that says how much of a limit each component takes.
const UsesPrefix = "uses:"

// Headings lists the headings that ERP exports use for a column.
type Headings struct {
	Synonyms []string
	// LastResort lists vaguer headings, which count only where no better one is found.
	LastResort []string
	// Likely lists headings that are never taken unasked, but that an error may propose.
	Likely []string
}

func (h Headings) column(name string) table.Column {
	return table.Column{Name: name, Synonyms: h.Synonyms, LastResort: h.LastResort, Likely: h.Likely}
}

// Columns returns the columns that can give the field.
func (f *Field[T]) Columns() []table.Column {
	if f.OnlyStated {
		return nil
	}
	switch f.Cell {
	case NoCell, UsesCell:
		return nil
	case DurationCell:
		// None of the three is required by itself, since any one of them will do.
		columns := []table.Column{
			f.Headings.column(f.Name),
			f.InDays.column(f.Name + DaysSuffix),
			f.InWeeks.column(f.Name + WeeksSuffix),
		}
		for k := range columns {
			columns[k].Numeric = true
			columns[k].Exact = f.Exact
		}
		return columns
	}
	column := f.Headings.column(f.Name)
	column.Expected = f.Required
	column.Exact = f.Exact
	column.Label = f.Lenient && f.Cell == TextCell
	column.Numeric = f.Cell == NumberCell || f.Cell == MoneyCell || f.Cell == ShareCell
	column.Money = f.Cell == MoneyCell
	return []table.Column{column}
}

// Columns returns the columns of all the fields.
func (fields Fields[T]) Columns() []table.Column {
	var columns []table.Column
	for _, f := range fields {
		columns = append(columns, f.Columns()...)
	}
	return columns
}
