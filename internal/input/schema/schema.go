// Package schema lists the fields of components, products, distributions and the other blocks of a model.
//
// A field has one entry here, and everything else follows from it: a block accepts the field, a table has a column
// for it, --set and sweeps can change it, and the language server offers and explains it.
package schema

import (
	"iter"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/model"
)

// Field describes one field of a block from which a T is built.
type Field[T any] struct {
	// Name is the field's name in a block, and the heading of its column in a table.
	Name string
	// Usage and Meaning are what an editor shows.
	Usage, Meaning string
	// Required makes it an error to leave the field out.
	Required bool
	// Fixed keeps --set and sweeps from changing the field.
	Fixed bool

	// Cell says what the field's column holds. The zero value means that it has no column.
	Cell Cell
	// Headings are other headings for that column.
	Headings Headings
	// InDays and InWeeks are other headings for the two further columns that a duration has.
	InDays, InWeeks Headings

	// Exact is set for a field that tables gained after the first release, and that changes figures. So that a table
	// keeps its result, only the field's own name is then its heading, and the other Headings are merely offered.
	Exact bool
	// OnlyStated is set for a field that no heading gives. A table has it only if its block does.
	OnlyStated bool
	// Lenient makes a cell that cannot be read a warning, and leaves the field at its default.
	Lenient bool

	// Store reads the field's value into the model. It is called only if the field is given, in the order of the list.
	// It is nil for a field that is built together with others, such as a product's reward with its window.
	Store func(into *T, v Value)
	// PerProduct is set for a component's field that has a value for each product that uses the component.
	// Store is then called later, once the BOMs are known.
	PerProduct bool
}

// Value is what a block, a table or --set gives for a field.
// If it is not of the kind that a method asks for, the method reports an error at the value's place.
type Value interface {
	// Number returns a number from low to high.
	Number(low, high float64) float64
	// Whole returns a whole number from low to high.
	Whole(low, high int64) int64
	// Money returns a cost or a reward.
	Money() float64
	// DemandUnits returns a whole number of units that customers order.
	DemandUnits() int64
	// Label returns text, which may be written as a number.
	Label() string
	// Share returns a number from 0 to 1.
	Share() float64
	// Flag returns true or false.
	Flag() bool
	// Periods returns whole periods. A time in days is rounded up.
	Periods() int
	// LeadTime returns whole periods, as Periods does, or else a distribution of them.
	LeadTime() (fixed int, random *model.RandomLeadTime)
	// Uses returns a number for each of some limits, by name.
	Uses() map[string]float64
	// Demand returns a distribution.
	Demand() model.Demand
	// Items returns the elements of a list.
	Items() iter.Seq[Value]
	// ByProduct returns the values of a PerProduct field, each with the names of the products that it is for.
	ByProduct() iter.Seq2[[]string, Value]

	// Valid reports whether the methods above have found nothing wrong so far.
	Valid() bool
	// Reject reports an error at the value's place.
	Reject(message, remedy string)
}

// Fields is the fields of one kind of block, in the order in which messages and editors list them.
type Fields[T any] []Field[T]

// Find returns the field of that name, or nil.
func (fields Fields[T]) Find(name string) *Field[T] {
	for k := range fields {
		if fields[k].Name == name {
			return &fields[k]
		}
	}
	return nil
}

// Words returns the fields as an editor presents them.
func (fields Fields[T]) Words() syntax.Words {
	words := make(syntax.Words, len(fields))
	for k, f := range fields {
		words[k] = syntax.Word{Name: f.Name, Usage: f.Usage, Meaning: f.Meaning}
	}
	return words
}

// Names lists the names of the fields.
func (fields Fields[T]) Names() []string { return fields.Words().Names() }

// Required returns the fields that cannot be left out.
func (fields Fields[T]) Required() Fields[T] {
	return slices.DeleteFunc(slices.Clone(fields), func(f Field[T]) bool { return !f.Required })
}

// settable returns the fields that --set and sweeps can change.
func (fields Fields[T]) settable() syntax.Words {
	return slices.DeleteFunc(slices.Clone(fields), func(f Field[T]) bool { return f.Fixed }).Words()
}

// Settable lists the fields that --set and sweeps can change, by the keyword of their block.
var Settable = map[string]syntax.Words{
	"component": Component.settable(), "product": Product.settable(), "assembly": Assembly.settable(),
	"limit": Limit.settable(), "saa": SAA.settable(), "plan": Plan.settable(),
}

// FieldOf returns the field that a column gives: lead_time for lead_time_days.
func FieldOf(column string) string {
	return strings.TrimSuffix(strings.TrimSuffix(column, DaysSuffix), WeeksSuffix)
}
