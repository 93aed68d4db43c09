package bom

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// A system counts in whole numbers. So a component that some product takes a fraction of is counted in subunits: the
// fewest parts of one unit in which all its quantities are whole, once they are rounded to six decimals.

const millionthsPerUnit = 1_000_000

// Flat is the flat BOMs of a model's products.
type Flat struct {
	// BOMs and Options are by product, and count in subunits.
	BOMs    [][]model.Use
	Options [][]model.Slot
	// Subunits is by component. It is 1 for one that is used in whole units.
	Subunits []int64
	Levels
}

// Millionths rounds a quantity to six decimals, and counts those.
func Millionths(quantity float64) int64 { return int64(math.Round(quantity * millionthsPerUnit)) }

func (f *flattener) inSubunits(products []*node) Flat {
	components := f.declared.Components.All
	steps := make([]int64, len(components)) // the millionths in a subunit
	for i := range steps {
		steps[i] = millionthsPerUnit
	}
	all := slices.Clone(products)
	for _, n := range products {
		all = append(all, n.choiceNodes()...)
	}
	for _, n := range all {
		for _, use := range n.flat {
			if use.quantity != math.Trunc(use.quantity) {
				steps[use.component] = arith.GCD(steps[use.component], Millionths(use.quantity))
			}
		}
	}
	flat := Flat{
		BOMs: make([][]model.Use, len(products)), Options: make([][]model.Slot, len(products)),
		Subunits: make([]int64, len(components)),
	}
	for i, step := range steps {
		flat.Subunits[i] = millionthsPerUnit / step
	}
	count := func(n *node) []model.Use { return f.inSteps(n, steps) }
	for j, n := range products {
		flat.BOMs[j], flat.Options[j] = count(n), n.options(count)
	}
	return flat
}

// inSteps counts a node's flat BOM in subunits, given the millionths in a subunit of each component.
func (f *flattener) inSteps(n *node, steps []int64) []model.Use {
	bom := make([]model.Use, 0, len(n.flat))
	for _, use := range n.flat {
		quantity := Millionths(use.quantity) / steps[use.component]
		name, given := f.declared.Components.All[use.component].Name, use.quantity
		switch {
		case quantity == 0:
			const message = "%s takes %s of %q, which is 0 to six decimals"
			f.log.Report(n.at.Errorf(message, n, value.FormatNumber(given), name).
				Hintf("count the part in a smaller unit, and scale its cost to match"))
		case quantity > model.MaxQuantity:
			const message = "%s takes %s of %q, which is counted in steps of %s; that is above the limit of %d steps"
			step := value.FormatNumber(float64(steps[use.component]) / millionthsPerUnit)
			f.log.Report(n.at.Errorf(message, n, value.FormatNumber(given), name, step, model.MaxQuantity).
				Hintf("round the part's quantities to fewer decimals"))
		default:
			bom = append(bom, model.Use{Component: use.component, Quantity: quantity})
		}
	}
	return bom
}
