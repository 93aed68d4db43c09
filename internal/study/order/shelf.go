package order

// In a system without stages, assemblies and products have no base stocks. But some may be on the shelf all the same,
// and the parts in them need not be bought again.

import (
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/model"
)

// slack keeps a rounding error in a fractional quantity from counting as another unit.
const slack = 1e-12

// shelf is the assemblies and products that no order has taken yet.
type shelf struct {
	*network
	left map[model.Item]float64
	// below remembers the results of madeIn.
	below map[model.Item][]model.Item
}

func newShelf(n *network, assembled map[model.Item]int64) *shelf {
	s := &shelf{network: n, left: map[model.Item]float64{}, below: map[model.Item][]model.Item{}}
	for item, units := range assembled {
		if units > 0 {
			s.left[item] = float64(units)
		}
	}
	return s
}

func (s *shelf) clone() *shelf { return &shelf{s.network, maps.Clone(s.left), s.below} }

// partsOf lists what goes directly into an assembly or a product.
func (s *shelf) partsOf(item model.Item) []model.Part {
	if item.Kind == model.AssemblyKind {
		return s.system.Assemblies[item.Index].Build.Parts
	}
	product := &s.system.Products[item.Index]
	if len(product.Build.Parts) > 0 {
		return product.Build.Parts
	}
	parts := make([]model.Part, len(product.BOM))
	for k, use := range product.BOM {
		parts[k] = model.Part{Item: model.Item{Index: use.Component}, Quantity: float64(use.Quantity)}
	}
	return parts
}

// madeIn lists an assembly or a product and all the assemblies in it, each before its parts.
func (s *shelf) madeIn(top model.Item) []model.Item {
	if s.below[top] == nil {
		var items []model.Item
		seen := map[model.Item]bool{}
		var visit func(model.Item)
		visit = func(item model.Item) {
			if item.Kind != model.ComponentKind && !seen[item] {
				seen[item] = true
				for _, part := range s.partsOf(item) {
					visit(part.Item)
				}
				items = append(items, item)
			}
		}
		visit(top)
		slices.Reverse(items)
		s.below[top] = items
	}
	return s.below[top]
}

// explode returns how much of every item goes into some units of one. Of each assembly or product, only as many are
// built as the given function leaves.
func (s *shelf) explode(
	top model.Item, units float64, toBuild func(model.Item, float64) float64,
) map[model.Item]float64 {
	amounts := map[model.Item]float64{top: units}
	for _, item := range s.madeIn(top) {
		built := toBuild(item, amounts[item])
		for _, part := range s.partsOf(item) {
			amounts[part.Item] += float64(built * part.Quantity)
		}
	}
	return amounts
}

func buildAll(_ model.Item, units float64) float64 { return units }

// cover gives the orders what the shelf has for them, and sets the parts that they still take.
func (s *shelf) cover(orders []*openOrder) {
	for k := 0; k < len(orders) && len(s.left) > 0; k++ {
		o := orders[k]
		product := model.Item{Kind: model.ProductKind, Index: o.Index}
		if !slices.ContainsFunc(s.madeIn(product), func(item model.Item) bool { return s.left[item] > 0 }) {
			continue
		}
		o.isFinished, o.parts = s.left[product] >= float64(o.Units), []model.Input{}
		amounts := s.explode(product, float64(o.Units), s.takeOff)
		for _, use := range s.system.Products[o.Index].BOM {
			amount := amounts[model.Item{Index: use.Component}]
			units := min(math.Ceil(amount*(1-slack)), model.MaxStock+1)
			o.parts = append(o.parts, model.Input{Stage: use.Component, Quantity: int64(units)})
		}
	}
}

// takeOff takes some units of an item from the shelf, and returns how many it did not have.
func (s *shelf) takeOff(item model.Item, units float64) float64 {
	left := s.left[item] - units
	if s.left[item] = left; left <= 0 {
		delete(s.left, item)
	}
	return max(-left, 0)
}

// credit returns, by component, how much of what is left counts towards its position. An item stands for no more of a
// part's base stock than its share of the part's demand, or a heap of one slow assembly would starve the other users.
func (s *shelf) credit() []int64 {
	if len(s.left) == 0 {
		return nil
	}
	demands := map[model.Item]float64{}
	for j, mean := range dist.Means(s.system) {
		for item, amount := range s.explode(model.Item{Kind: model.ProductKind, Index: j}, mean, buildAll) {
			demands[item] += amount
		}
	}
	// Whole numbers add up alike in any order.
	credit := make([]int64, len(s.system.Components))
	for item, left := range s.left {
		for part, quantity := range s.explode(item, 1, buildAll) {
			if part.Kind == model.ComponentKind && demands[part] > 0 {
				share := demands[item] * quantity / s.meanDemands()[part.Index]
				counted := min(left*quantity, float64(s.stock[part.Index])*share)
				credit[part.Index] += int64(counted * (1 + slack))
			}
		}
	}
	return credit
}
