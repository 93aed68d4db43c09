package history

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// unusedProduct is a product of the table that was not asked for.
type unusedProduct struct {
	first table.Cell // its heading, or its first order
	rows  int
	units float64
}

func (u *unusedProduct) add(quantity table.Cell) {
	u.rows++
	if quantity.IsNumber() {
		units, _ := quantity.Number()
		u.units += max(units, 0)
	}
}

// mostNamedInWhere is how many products a proposed test lists.
const mostNamedInWhere = 3

// reportUnused says which products' orders are not used. In a long table that gets a warning, with their share.
func (r *reader) reportUnused(unused []unusedProduct) {
	var lost []unusedProduct
	var names []string
	rows, units, elsewhere := 0, 0.0, 0.0
	for _, other := range unused {
		name := other.first.Text()
		r.Others = append(r.Others, name)
		if r.request.IsUsedElsewhere != nil && r.request.IsUsedElsewhere(name) {
			elsewhere += other.units
		} else {
			lost, names = append(lost, other), append(names, name)
			rows += other.rows
			units += other.units
		}
	}
	slices.Sort(r.Others)
	slices.Sort(names)
	if len(lost) == 0 {
		return
	}
	r.Note += "; the orders for " + diag.Names(names) + " are not used"
	r.warnOfOtherSpellings(lost)
	heading := lost[0].first.Heading()
	for _, other := range lost {
		if other.first.ShowsError() {
			fix := other.first.Unlike(other.first.Text())
			r.warn(other.first.Errorf("the history leaves out %s whose product is a spreadsheet's error, %s",
				diag.Counted(other.rows, "order"), other.first.Text()).
				Hintf("mend the formula that gave it, or write %s", fix).Propose(fix))
		}
	}
	if rows == 0 || r.request.OthersAreIgnored {
		return
	}
	fix := `other_products = "ignore"`
	if len(names) <= mostNamedInWhere && heading != "" {
		fix = lost[0].first.Unlike(names...)
	}
	share := ""
	if units > 0 {
		share = fmt.Sprintf(", with %.3g%% of the units,", 100*units/(units+elsewhere+r.usedUnits()))
	}
	r.warn(
		lost[0].first.Errorf("the model does not have %s, so the history leaves out %s%s and the parts that they take",
			diag.Names(names), diag.Counted(rows, "order"), share).
			Hintf("add what takes the model's components as a product; for the rest, write %s", fix).Propose(fix),
	)
}

func (r *reader) usedUnits() float64 {
	units := 0.0
	for _, demand := range r.Demand {
		for _, inPeriod := range demand {
			units += float64(inPeriod)
		}
	}
	return units
}

func (r *reader) warnOfSubtotals() {
	if r.subtotals.count > 0 {
		first := r.subtotals.first
		fix := table.Unlike(first.Heading(), first.Text())
		r.warnOfCells(r.subtotals, "this row is taken for a subtotal, and left out", "to confirm that, write "+fix, fix)
	}
}

// warnOfOtherSpellings points out demand that is left out only because its product is spelled in a second way.
func (r *reader) warnOfOtherSpellings(others []unusedProduct) {
	var found []string
	for product, demand := range r.Demand {
		// The caller reports a product that the table lacks altogether.
		if demand != nil {
			found = append(found, r.names[product])
		}
	}
	spellings := diag.SpellingsOf(found)
	for _, other := range others {
		name := other.first.Text()
		meant, alike := spellings.Find(name)
		switch {
		case alike && r.Long:
			r.warn(other.first.Errorf("the history leaves out %s for %q", diag.Counted(other.rows, "order"), name).
				Meant(name, meant))
		case alike && r.across:
			r.warn(other.first.Errorf("the history leaves out this row").Meant(name, meant))
		case alike:
			r.warn(other.first.Errorf("the history leaves out this column").Meant(name, meant))
		}
	}
}
