// Package value holds the values of the language, each with the place where it was written, and checks their types.
// Blocks, tables and --set all produce these values, so the later passes need not know where one came from.
package value

import (
	"slices"

	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/model"
)

// Value is a float64, a string, a bool, a calendar.Day, a List, a *Record, Days or a *Distribution. In the block of
// a table it may also be a formula, or a table.Cell, which is read as whatever is needed.
// It is nil where an error has been reported, and nothing more is then said about it.
type Value any

// List is a list of values.
type List []Value

// Days is a duration. It becomes whole periods once it is known what it is for, and so which way to round it.
type Days float64

// Distribution is a distribution as it was written, in a call or in a table's row.
type Distribution struct {
	Kind      model.Distribution
	Arguments *Record
	// InDays is set by days(…), for a lead time.
	InDays bool
	At     report.Site
	// WrittenIn is the file to which the path of a history is relative.
	WrittenIn string
	// Otherwise, if not nil, is the lead time of a part that a history of deliveries does not have.
	Otherwise *Field
}

// IsHistory reports whether the values come from a table.
func (d *Distribution) IsHistory() bool { return d.Kind == model.History }

// Field is a value with its place, and with the name that messages call it by.
type Field struct {
	Name   string
	Value  Value
	NameAt report.Site
	At     report.Site
	// Lenient makes an error in the value a warning, after which the field keeps its default.
	Lenient bool
}

// Named returns the field under another name.
func (f Field) Named(name string) Field {
	f.Name = name
	return f
}

// WithoutUnit returns the field with a plain number in the place of any days.
func (f Field) WithoutUnit() Field {
	if days, inDays := f.Value.(Days); inDays {
		f.Value = float64(days)
	}
	return f
}

// Record is the fields of a block, of a table's row or of a call, in their written order.
type Record struct {
	Fields []Field
}

// Find returns the field of that name, if there is one.
func (r *Record) Find(name string) (Field, bool) {
	for _, f := range r.Fields {
		if f.Name == name {
			return f, true
		}
	}
	return Field{}, false
}

// Has reports whether there is a field of that name.
func (r *Record) Has(name string) bool {
	_, found := r.Find(name)
	return found
}

// Add appends a field whose name is new.
func (r *Record) Add(f Field) { r.Fields = append(r.Fields, f) }

// Remove takes out the field of that name, if there is one. A copy of the record is not affected.
func (r *Record) Remove(name string) {
	r.Fields = slices.DeleteFunc(slices.Clone(r.Fields), func(f Field) bool { return f.Name == name })
}

// Set adds a field, and removes any other of its name. A copy of the record is not affected.
func (r *Record) Set(f Field) {
	r.Remove(f.Name)
	r.Add(f)
}
