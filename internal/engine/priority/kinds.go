package priority

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
)

// mostKinds limits the combinations of choices on a tape, since the work of every shortage grows with them.
const mostKinds = 2000

var errTooManyKinds = fmt.Errorf("under allocation = priority, stocks can be found for at most %d combinations of "+
	"options; solve under first_come, and score those stocks under priority with ato evaluate", mostKinds)

// kinds numbers the kinds of unit on a tape, which are what its queues hold. A kind is a product or, with options, a
// combination of choices.
type kinds struct {
	// products holds, by kind, the products of the unfolded system that a unit counts as. The stated one is first.
	products [][]int32
	known    map[string]int

	// This is working memory.
	key    []byte
	orders []plant.Waiting
	places []int // by kind: where it is in orders, if it is there
}

// count returns the orders of the period that a plant has just run, with one entry for each kind.
func (k *kinds) count(period int, p *plant.Plant) ([]plant.Waiting, error) {
	k.orders = k.orders[:0]
	for products, units := range p.Units {
		k.key = k.key[:0]
		for _, j := range products {
			k.key = binary.AppendUvarint(k.key, uint64(j))
		}
		kind, isKnown := k.known[string(k.key)]
		if !isKnown {
			kind, k.places = len(k.products), append(k.places, 0)
			k.known[string(k.key)], k.products = kind, append(k.products, slices.Clone(products))
		}
		if len(products) > 1 && kind >= mostKinds {
			return nil, errTooManyKinds
		}
		if k.places[kind] < len(k.orders) && k.orders[k.places[kind]].Product == kind {
			k.orders[k.places[kind]].Units += units
		} else {
			k.places[kind] = len(k.orders)
			k.orders = append(k.orders, plant.Waiting{Product: kind, Ordered: period, Units: units})
		}
	}
	return slices.Clone(k.orders), nil
}

// asSystem returns a system with a product for each kind, for a dispatcher.
func (k *kinds) asSystem(system *model.System) *model.System {
	combined := &model.System{Components: system.Components}
	for _, products := range k.products {
		p, quantities := model.Product{Priority: system.Products[products[0]].Priority}, map[int]int64{}
		for _, j := range products {
			p.Name += system.Products[j].Name
			for _, use := range system.Products[j].BOM {
				quantities[use.Component] += use.Quantity
			}
		}
		for _, i := range slices.Sorted(maps.Keys(quantities)) {
			p.BOM = append(p.BOM, model.Use{Component: i, Quantity: quantities[i]})
		}
		combined.Products = append(combined.Products, p)
	}
	return combined
}

// sortOrders puts each frame's orders into the sequence of a queue.
func (t *tape) sortOrders() {
	places := make([]int, len(t.kinds.products))
	for place, kind := range t.dispatcher.Products {
		places[kind] = place
	}
	for _, f := range t.frames {
		slices.SortFunc(f.orders, func(a, b plant.Waiting) int { return places[a.Product] - places[b.Product] })
	}
}
