// Package doubt looks at the columns of a table that a model does not use, for any that could change its figures.
//
// A doubt goes by the fields that a table gives, and not by its statement (role.go). So whatever has amounts gets the
// doubts about units, factors and shares, whatever has costs those about money, and every table those about rows that
// may not count.
//
// A column is suspect if its heading has certain words, and its cells would make a difference in the rows that count.
// Its warning says what was assumed, and proposes the line of the table's block that would settle it. Beside amounts,
// any other column of numbers or dates is suspect unless it is known to be harmless (content.go). No doubt ever changes
// how a table is read, so a wrong one costs a line with ignore, and a missing one is the worse fault.
package doubt

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
)

const (
	// mostColumns is far more than an ERP system exports, and bounds the work on a very wide table.
	mostColumns = 1000
	// mostDoubts is how many are reported of one table. The others come to light as these are settled.
	mostDoubts = 20
)

// Reading is a table as a model reads it.
type Reading struct {
	Table *table.Table
	// Rows lists those that give figures, and Others the rest of those that the model's block keeps.
	Rows, Others []int
	// Stated holds the fields that the model gives.
	Stated map[string]Formula
	// Parent names each row's parent, and is set for a BOM only.
	Parent func(row int) string
	// IsUndated is set for a history whose periods have numbers and no years.
	IsUndated bool
	// IsItemMaster is set if the model takes its components from the same table.
	IsItemMaster bool
	// IsUsedElsewhere, if set, reports whether another statement of the model reads a column of this table.
	IsUsedElsewhere func(position int) bool
	Setting

	role
	// lookedUp, if set, writes how the model refers to a column of a table that it only looks values up in.
	lookedUp func(heading string) string

	// These are found when they are first needed.
	unitColumn   *column
	knownUnused  []column
	knownMarks   map[int][]string // by position
	knownNumbers columnNumbers
}

// Formula is how a model gives a field.
type Formula struct {
	// Expression is in parentheses if it is a sum.
	Expression string
	// Headings names the columns that it refers to.
	Headings []string
	// IsLookedUp is set if its value comes from another table.
	IsLookedUp bool
}

// Setting is what all of a model's tables share.
type Setting struct {
	// Period and Currency are "" if the model does not say.
	Period, Currency string
	// Units holds the unit in which each part or product is counted, as far as the tables so far have said.
	Units Units
	// Today is the date in a proposed test for the rows that are still valid.
	Today calendar.Day
}

// A test returns its doubt about a column, or nil.
type test func(column) *diag.Diagnostic

// Doubts returns all that there are about the table.
func (r *Reading) Doubts() diag.List {
	r.role = r.findRole()
	var tests []test
	if len(r.amounts) > 0 {
		tests = append(tests, r.testsOfAmounts()...)
	}
	tests = append(tests, r.testsOfMoney()...)
	if r.isItems {
		tests = append(tests, column.leadTimeUnits, column.secondLeadTime, column.scrapOfPart, column.orderUnit,
			column.demandUnits, column.secondMean, column.orderRule)
	}
	if r.IsUndated {
		tests = append(tests, column.years)
	}
	// The rows of an item master are doubted where they give the components.
	if !r.IsItemMaster {
		tests = append(tests, r.testsOfRows()...)
	}
	doubts, others := r.each(tests)
	doubts = append(doubts, r.zeroCost(len(doubts) > 0), r.mixedCurrencies("cost"), r.mixedCurrencies("reward"),
		r.misreadPercentages(), r.namelessRows(), r.repeatedLines(), r.partialDeliveries(), r.instantDeliveries(),
		r.byContent(others))
	if r.isItems {
		doubts = append(doubts, r.LeadTimeUnit())
	}
	return slices.DeleteFunc(doubts, func(d *diag.Diagnostic) bool { return d == nil })
}

// Lookup is a table in which another looks values up, such as that of the orders beside that of their lines.
type Lookup struct {
	Table *table.Table
	// Rows lists those that were found, by the column at the position Key.
	Rows []int
	Key  int
	// Fields holds the position of the column from which each of some fields has its value.
	Fields map[string]int
	// Write spells the lookup of one of its columns.
	Write func(heading string) string
}

// OfLookup returns the doubts about a table that this one looks in: about its rows, and about the fields that it gives.
func (r *Reading) OfLookup(l Lookup) diag.List {
	other := &Reading{
		Table: l.Table, Rows: l.Rows, Setting: r.Setting, role: r.findRole(), lookedUp: l.Write,
		Stated: map[string]Formula{"on_hand": {Expression: r.expression("on_hand")}},
	}
	define := func(field string, position int) {
		l.Table.Define(table.Definition{
			Name: field, Source: position, Value: func(int) any { return table.InColumn(position) },
		})
	}
	define(other.key, l.Key)
	for field, position := range l.Fields {
		define(field, position)
		other.Stated[field] = Formula{Expression: r.Stated[field].Expression, Headings: r.Stated[field].Headings}
	}
	other.amounts = slices.DeleteFunc(other.amounts, func(field string) bool { return l.Table.Column(field) < 0 })
	tests := other.testsOfMoney()
	if other.isItems {
		tests = append(tests, column.leadTimeUnits, column.secondLeadTime)
	}
	if len(other.amounts) > 0 {
		other.Parent = func(int) string { return "" }
		tests = append(tests, other.testsOfAmounts()...)
	}
	// A table that gives the names describes the items, and says nothing about the rows here.
	if _, givesNames := l.Fields[other.key]; !givesNames {
		tests = append(tests, column.ends, column.status)
	}
	doubts, others := other.each(tests)
	return append(doubts, other.mixedCurrencies("cost"), other.mixedCurrencies("reward"), other.byContent(others))
}

func (r *Reading) testsOfAmounts() []test {
	switch {
	case r.isBOM:
		return []test{
			column.options, column.scrap, column.yield, column.factor, column.perLot, column.secondQuantity,
			column.lineUnit,
		}
	case r.isLevels && r.IsItemMaster:
		return nil
	case r.isLevels:
		return []test{column.lineUnit}
	case r.IsItemMaster: // It counts in the unit of stock, and its factors and shares are about buying and building.
		return []test{column.held, column.incoming, column.setAside}
	}
	return []test{
		column.held, column.incoming, column.setAside, column.scrap, column.yield, column.factor, column.takenBack,
		column.stillOpen,
		column.secondAmount, column.lineUnit,
	}
}

func (r *Reading) testsOfRows() []test {
	switch {
	case r.isBOM:
		return []test{column.ends, column.starts, column.alternative, column.status, column.bomVersion}
	case r.isItems:
		return []test{column.ends, column.status}
	case r.isDeliveries:
		return []test{
			column.movements, column.reversals, column.secondReceipt, column.firstArrival, column.openOnly,
			column.status,
		}
	}
	return []test{column.ends, column.status, column.version, column.snapshots, column.sites}
}

// each gives every unused column to some tests in turn, until one of them has a doubt. It also returns the columns of
// which none has any.
func (r *Reading) each(tests []test) (doubts diag.List, others []column) {
	if len(r.Rows) == 0 {
		return nil, nil
	}
	for k, c := range r.unused() {
		// A wide history may have any number of other products.
		if k == mostColumns && r.key != "" {
			return append(doubts, c.warn("this column and those after it are not used, and are past the limit of %d "+
					"that are checked for what could change the figures", mostColumns).Hintf("export fewer columns")),
				others
		}
		if len(doubts) == mostDoubts {
			break
		}
		var found *diag.Diagnostic
		for k := 0; k < len(tests) && found == nil; k++ {
			found = tests[k](c)
		}
		if found != nil {
			doubts = append(doubts, found)
		} else {
			others = append(others, c)
		}
	}
	return doubts, others
}

// unused lists the columns that are neither read nor ignored on purpose. It ends after one more than mostColumns.
func (r *Reading) unused() []column {
	if r.knownUnused == nil {
		for _, position := range r.Table.Ignored() {
			if len(r.knownUnused) <= mostColumns && !r.Table.IsReserved(position) {
				r.knownUnused = append(r.knownUnused, r.column(position))
			}
		}
	}
	return r.knownUnused
}

// find returns the first column that fits, whether it is used or not.
func (r *Reading) find(fits func(column) bool) (column, bool) {
	for position := range min(len(r.Table.Header), mostColumns) {
		if c := r.column(position); fits(c) {
			return c, true
		}
	}
	return column{}, false
}
