package order

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/model"
)

// network is a plant's items, with how they go into each other. Its slices are by item, unless they say otherwise.
type network struct {
	system    *model.System
	plant     *Plant
	hasStages bool
	clock

	items []model.Stage
	// stock is the base stock, which is 0 for an item that has none, or whose position is not known.
	stock []int64
	held  []model.Position
	// times is the mean number of periods from placing an order, or starting to build, until the item is there.
	times []int
	// inputs repeats those of the items. They are read far more often than the rest, and so lie close together here.
	inputs [][]model.Input
	// levels counts the steps of assembly below each item.
	levels []int

	// These two are by product. A route is worked out when it is first needed.
	finished []int
	routes   [][]step

	// means remembers the result of meanDemands.
	means []float64

	// The rest is working memory.
	asked []int64
	needs []need
}

// step is an item that goes into a product, or the product itself.
type step struct {
	item int
	// horizon is how many periods before an order is due it starts to count for the item.
	horizon int
}

func newNetwork(system *model.System, stock []int64, plant *Plant) *network {
	items, products := system.Stages(), len(system.Products)
	n := &network{
		system: system, plant: plant, hasStages: system.HasStages(), items: items,
		stock: make([]int64, len(items)), held: make([]model.Position, len(items)),
		times: make([]int, len(items)), levels: make([]int, len(items)), asked: make([]int64, len(items)),
		finished: make([]int, products), routes: make([][]step, products),
	}
	if plant.Dates != nil {
		n.clock = newClock(plant.Dates.Today, plant.Dates.Unit)
	}
	for k := range items {
		item := &items[k]
		if n.isKnown(k) {
			n.held[k] = *plant.Positions[k]
		}
		if n.isKnown(k) && item.Stock >= 0 {
			n.stock[k] = stock[item.Stock]
		}
		if plant.Dates != nil {
			n.times[k] = n.timeOf(k, int(math.Round(leadtime.Of(&item.Component).Mean())))
		}
		if item.Item.Kind == model.ProductKind {
			n.finished[item.Item.Index] = k
			addChoices(item, &system.Products[item.Item.Index])
		}
		n.inputs = append(n.inputs, item.Inputs)
		for _, input := range item.Inputs {
			n.levels[k] = max(n.levels[k], n.levels[input.Stage]+1)
		}
	}
	return n
}

func (n *network) isKnown(item int) bool {
	return item < len(n.plant.Positions) && n.plant.Positions[item] != nil
}

func (n *network) isBought(item int) bool { return item < len(n.system.Components) }

// timeOf turns an item's lead time into its entry of times. A purchase goes out at the end of its period.
func (n *network) timeOf(item, leadTime int) int {
	switch what := n.items[item].Item; what.Kind {
	case model.ComponentKind:
		return leadTime + 1
	case model.ProductKind:
		return leadTime + n.system.Products[what.Index].FinalAssembly
	}
	return leadTime
}

// window is the periods that a product's customers wait, with the time for its final assembly.
func (n *network) window(product int) int {
	p := &n.system.Products[product]
	return len(p.Rewards) - 1 + p.FinalAssembly
}

// route lists a product and all that goes into it, each before its parts. Items of one level stand in falling order of
// their names, so that the order of declarations does not decide which of them gets a scarce part first.
func (n *network) route(product int) []step {
	if n.routes[product] != nil {
		return n.routes[product]
	}
	top := n.finished[product]
	route, horizons := []step{{item: top}}, map[int]int{top: n.window(product)}
	for at := 0; at < len(route); at++ {
		for _, input := range n.items[route[at].item].Inputs {
			if _, isListed := horizons[input.Stage]; !isListed {
				route, horizons[input.Stage] = append(route, step{item: input.Stage}), 0
			}
		}
	}
	slices.SortFunc(route, func(a, b step) int {
		return cmp.Or(n.levels[b.item]-n.levels[a.item], cmp.Compare(n.items[b.item].Name, n.items[a.item].Name))
	})
	for at, s := range route {
		item := &n.items[s.item]
		route[at].horizon = horizons[s.item] + n.times[s.item] + max(item.ReviewPeriod, 1) - 1
		for _, input := range item.Inputs {
			horizons[input.Stage] = max(horizons[input.Stage], route[at].horizon)
		}
	}
	n.routes[product] = route
	return route
}

// openOrder is a row of the backlog or, without dates, all that is open of one product.
type openOrder struct {
	model.OpenLine
	due calendar.Day
	// countsNow is set for an order that counts for all its parts, whenever it is due.
	countsNow bool
	// parts, if not nil, is what the order takes in all, in place of what its product's BOM says.
	parts []model.Input
	// isFinished is set, in a system without stages, if all its units are on the shelf.
	isFinished bool
}

// queue lists the open orders in the sequence in which they claim parts. One without a date was placed today at the
// latest, and so is due by the end of its window.
func (n *network) queue(plant *Plant) (orders []*openOrder) {
	if plant.Dates == nil {
		for j, units := range plant.Backlog {
			if units > 0 {
				orders = append(orders, &openOrder{OpenLine: model.OpenLine{Index: j, Units: units}, countsNow: true})
			}
		}
		return orders
	}
	for _, line := range plant.Dates.Orders {
		o := &openOrder{OpenLine: line, due: calendar.Day(line.Due)}
		if !line.Dated {
			o.due = n.after(n.today, n.window(line.Index))
		}
		orders = append(orders, o)
	}
	slices.SortStableFunc(orders, func(a, b *openOrder) int { return cmp.Compare(a.due, b.due) })
	return orders
}

// need is what an order asks of an item, and how many units are built because of that.
type need struct {
	step
	asked, built int64
}

// passDown lists what some units of an order need, from the product down. Each assembly that is taken is built again,
// unless it has units to spare above its base stock. The list is valid until the next call.
func (n *network) passDown(o *openOrder, units int64, spare []int64) ([]need, error) {
	n.needs = n.needs[:0]
	route := n.route(o.Index)
	n.asked[route[0].item] = units
	for _, part := range o.parts {
		n.asked[part.Stage] += part.Quantity
	}
	for _, s := range route {
		wanted := need{step: s, asked: n.asked[s.item]}
		if n.asked[s.item] = 0; wanted.asked == 0 {
			continue
		}
		if !n.isBought(s.item) {
			wanted.built = max(wanted.asked-spare[s.item], 0)
		}
		n.needs = append(n.needs, wanted)
		if o.parts == nil && wanted.built > 0 {
			if err := n.addParts(n.asked, s.item, wanted.built); err != nil {
				return nil, err
			}
		}
	}
	return n.needs, nil
}

// addParts adds what goes directly into some units of an item to totals, which are by item.
func (n *network) addParts(totals []int64, item int, units int64) error {
	for _, input := range n.inputs[item] {
		if float64(units)*float64(input.Quantity) > float64(model.MaxStock-totals[input.Stage]) {
			return n.tooManyUnits(input.Stage)
		}
		totals[input.Stage] += units * input.Quantity
	}
	return nil
}

func (n *network) tooManyUnits(item int) error {
	return fmt.Errorf("the open orders need more than the limit of %g units of %q",
		float64(model.MaxStock), n.items[item].Name)
}

// spares returns by how much each item's position is above its base stock.
func (n *network) spares() []int64 {
	spare := make([]int64, len(n.items))
	for k, held := range n.held {
		spare[k] = max(held.OnHand+held.OnOrder-n.stock[k], 0)
	}
	return spare
}

// useSpares takes what some needs have not had built off the spare units.
func (n *network) useSpares(spare []int64, needs []need) {
	for _, wanted := range needs {
		if !n.isBought(wanted.item) {
			spare[wanted.item] -= wanted.asked - wanted.built
		}
	}
}
