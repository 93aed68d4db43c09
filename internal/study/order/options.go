package order

// A backlog does not say what each unit has chosen, so the open units of a product take its choices at their shares.

import (
	"math"

	"github.com/ato-lang/ato/model"
)

// addChoices lists the parts of a product's choices among its inputs, with a quantity of 0, so that its route has them.
func addChoices(item *model.Stage, product *model.Product) {
	for _, slot := range product.Options {
		for _, choice := range slot.Choices {
			for _, use := range choice.BOM {
				item.Inputs = append(item.Inputs, model.Input{Stage: use.Component})
			}
		}
	}
}

// configure sets the parts of the orders whose products have options. The units that take a choice are rounded in the
// running total of their product, so that many small orders need as much as one large one.
func (n *network) configure(orders []*openOrder) {
	earlier := make([]float64, len(n.system.Products))
	for _, o := range orders {
		product := &n.system.Products[o.Index]
		if len(product.Options) == 0 {
			continue
		}
		before, after := earlier[o.Index], earlier[o.Index]+float64(o.Units)
		earlier[o.Index], o.parts = after, []model.Input{}
		for use, share := range product.Uses() {
			takers := math.Round(after*share) - math.Round(before*share)
			if units := min(takers*float64(use.Quantity), model.MaxStock+1); units > 0 {
				o.parts = append(o.parts, model.Input{Stage: use.Component, Quantity: int64(units)})
			}
		}
	}
}
