// Package option unfolds a system with options, so that the buyers of each choice are a product of their own.
//
// Such a product has the choice's BOM, the window and the floor of the product that offers it, and no reward or backlog
// cost. Its demand is those of that product's units which take the choice. What a period claims of a component is
// then a plain sum over products and BOMs, as it is without options, and whatever is counted or promised by product
// covers the choices too. Only two things must know better: the choices of a slot share out one demand, and a unit
// waits for all of its parts, whichever of the products lists them.
package option

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/ato-lang/ato/model"
)

// taken is the kind of demand of a choice's buyers. Its Source is the slot, its one value the index of the product,
// and its one weight the share. No valid system has it, so nothing that is unfolded can be handed in from outside.
const taken model.Distribution = "choice"

// Unfold returns a system without options, in which the stated products are followed by one for each choice, in the
// order of products, slots and choices. It returns a system without options as it is.
func Unfold(system *model.System) *model.System {
	if !system.HasOptions() {
		return system
	}
	unfolded := *system
	unfolded.Allocation, unfolded.Products = system.EffectiveAllocation(), slices.Clone(system.Products)
	for j := range system.Products {
		p := &system.Products[j]
		unfolded.Products[j].Options = nil
		noRewards := make([]float64, len(p.Rewards))
		for _, slot := range p.Options {
			for _, c := range slot.Choices {
				unfolded.Products = append(unfolded.Products, model.Product{
					Name: Name(p.Name, slot.Name, c.Name), BOM: c.BOM, Rewards: noRewards, MinFillRate: p.MinFillRate,
					Demand: model.Demand{
						Distribution: taken, Source: slot.Name, Values: []int64{int64(j)}, Weights: []float64{c.Share},
					},
				})
			}
		}
	}
	return &unfolded
}

// Name is what messages and tables call the buyers of a choice.
func Name(product, slot, choice string) string {
	return fmt.Sprintf("%s (%s = %s)", product, slot, choice)
}

// Stated is the number of products that are not the buyers of a choice. They come first.
func Stated(system *model.System) int {
	products := system.Products
	return sort.Search(len(products), func(j int) bool { return products[j].Demand.Distribution == taken })
}

// Owner returns the stated product whose units a product stands for, and the share of them. A stated product is its
// own owner, with a share of 1.
func Owner(system *model.System, product int) (owner int, share float64) {
	if d := &system.Products[product].Demand; d.Distribution == taken {
		return int(d.Values[0]), d.Weights[0]
	}
	return product, 1
}

// Slot is a slot of an unfolded system.
type Slot struct {
	Name  string
	Owner int
	// Choices are the products that stand for its choices, in the order of their names, and Shares are theirs.
	Choices []int
	Shares  []float64
}

// Slots lists the slots of an unfolded system by their owners' indices, and then by name. So nothing that is drawn for
// them depends on the order of declarations.
func Slots(system *model.System) (slots []Slot) {
	products := system.Products
	var choices []int
	for j := Stated(system); j < len(products); j++ {
		choices = append(choices, j)
	}
	slices.SortFunc(choices, func(j, k int) int {
		a, b := &products[j], &products[k]
		return cmp.Or(cmp.Compare(a.Demand.Values[0], b.Demand.Values[0]),
			cmp.Compare(a.Demand.Source, b.Demand.Source), cmp.Compare(a.Name, b.Name))
	})
	for _, j := range choices {
		owner, share := Owner(system, j)
		name := products[j].Demand.Source
		if len(slots) == 0 || slots[len(slots)-1].Owner != owner || slots[len(slots)-1].Name != name {
			slots = append(slots, Slot{Name: name, Owner: owner})
		}
		last := &slots[len(slots)-1]
		last.Choices, last.Shares = append(last.Choices, j), append(last.Shares, share)
	}
	return slots
}

// Fold divides values by product of the unfolded system into those of the stated system's products, and those of its
// choices by product, slot and choice. The second is nil without options.
func Fold[T any](stated *model.System, values []T) (byProduct []T, byChoice [][][]T) {
	count := len(stated.Products)
	if len(values) <= count {
		return values, nil
	}
	byProduct, values = values[:count:count], values[count:]
	byChoice = make([][][]T, count)
	for j := range stated.Products {
		for _, slot := range stated.Products[j].Options {
			size := len(slot.Choices)
			byChoice[j], values = append(byChoice[j], values[:size:size]), values[size:]
		}
	}
	return byProduct, byChoice
}

// Join is the inverse of [Fold].
func Join[T any](byProduct []T, byChoice [][][]T) []T {
	values := slices.Clone(byProduct)
	for _, slots := range byChoice {
		values = append(values, slices.Concat(slots...)...)
	}
	return values
}

// At returns one value of [Join].
func At[T any](byProduct []T, byChoice [][][]T, product int) T {
	if product < len(byProduct) {
		return byProduct[product]
	}
	product -= len(byProduct)
	for _, slots := range byChoice {
		for _, choices := range slots {
			if product < len(choices) {
				return choices[product]
			}
			product -= len(choices)
		}
	}
	panic("there is no such product")
}

// Owners turns products of an unfolded system into the stated products that they belong to, each once and in order.
func Owners(unfolded *model.System, products []int) (owners []int) {
	for _, j := range products {
		owner, _ := Owner(unfolded, j)
		owners = append(owners, owner)
	}
	slices.Sort(owners)
	return slices.Compact(owners)
}
