package stages

// A stage that always waits for its parts is none the worse if it holds their base stocks in their place. So many
// answers tie, and of those a planner wants the one with the fewest places to keep stock.

import (
	"math"
	"slices"
)

// A shelf counts as empty if it has anything unreserved in less than this share of the periods. Where the next stage
// adds little value, the share may be so much larger, since the stock then costs hardly more there.
const emptyShare = 0.02

// passOn moves the base stocks of empty shelves to the stages that they feed. That lowers no fill rate. It is given the
// share of the periods in which each stage has unreserved stock.
func (s *Solver) passOn(stock []float64, free []int, spare func(k int) float64) []float64 {
	stock, w := slices.Clone(stock), s.weightsAt(s.found)
	for _, k := range free {
		o := s.offerTo(k, stock, spare, w)
		own := w.ofShelf(&s.stages[k])
		isEmpty := o.spareShare*(own-o.weight) <= emptyShare*own
		if o.units > 0 && !math.IsInf(o.units, 1) && isEmpty && stock[k]+o.units <= s.roomFor(stock, k) {
			s.takeFor(k, o.units, stock)
			stock[k] += o.units
		}
	}
	return stock
}

// offer is what all of a stage's parts could give up of their base stocks.
type offer struct {
	// units counts the stage's own. spareShare is that of the shelf which would be left with nothing.
	units, spareShare float64
	// weight is the price of a unit's parts on their shelves.
	weight float64
}

func (s *Solver) offerTo(k int, stock []float64, spare func(k int) float64, w *weights) offer {
	all := offer{units: math.Inf(1)}
	for _, input := range s.stages[k].inputs {
		part := &s.stages[input.stage]
		if len(part.users) > 1 {
			// A shared stock also pools its users' demands, even if its shelf is empty.
			return offer{}
		}
		one := offer{units: stock[input.stage] - part.least(), spareShare: spare(input.stage), weight: w.ofShelf(part)}
		if part.stock < 0 {
			one = s.offerTo(input.stage, stock, spare, w)
		}
		all.weight += float64(input.quantity * one.weight)
		if units := one.units / input.quantity; units < all.units {
			all.units, all.spareShare = units, one.spareShare
		}
	}
	return all
}

// takeFor takes the parts for some of a stage's units off their base stocks.
func (s *Solver) takeFor(k int, units float64, stock []float64) {
	for _, input := range s.stages[k].inputs {
		if part, parts := &s.stages[input.stage], float64(units*input.quantity); part.stock < 0 {
			s.takeFor(input.stage, parts, stock)
		} else if stock[input.stage] -= parts; stock[input.stage] < part.least()+slack {
			stock[input.stage] = part.least()
		}
	}
}

// passOnWhole is passOn for whole stocks. It leaves them as they are if they would not stay whole.
func (s *Solver) passOnWhole(stock []float64, e *estimate) []float64 {
	passed := s.passOn(stock, s.free, e.spareShare)
	for k, units := range passed {
		if units != stock[k] && math.Mod(units, float64(s.stages[k].grain)) != 0 {
			return stock
		}
	}
	return passed
}

// closeEmptyShelves passes the stocks of empty shelves on, and keeps them at 0 for the rest of the descent.
func (d *descent) closeEmptyShelves() {
	spare := func(k int) float64 { return d.recent.spare[k] / float64(max(d.recent.periods, 1)) }
	passed := d.passOn(d.stock, d.course.free, spare)
	d.course.free = slices.DeleteFunc(slices.Clone(d.course.free), func(k int) bool {
		return passed[k] < d.stock[k] && passed[k] == d.stages[k].least()
	})
	d.stock = passed
}
