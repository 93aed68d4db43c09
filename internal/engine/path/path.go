// Package path makes rising sequences of stocks through given ones. Along a path all components move together, each
// in proportion to the spread of its demand, which is close to the cheapest way to gain or give up a little service.
package path

import (
	"cmp"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

const (
	// A path runs from Start to End, in standard deviations of demand.
	Start, End = -4, 1 << 20
	// A component with its minimum stock at the origin was not worth more, so it joins in late: at stocksSome or, if a
	// small stock of it is worth nothing, at stocksAll.
	stocksSome, stocksAll = 0.5, 4
	// leastSpread lets the stock for a steady demand move too.
	leastSpread = 0.5
	// Demand is nearly always above a stock that is so many deviations below the median.
	farBelow = 4
)

// Paths makes the paths of one system.
type Paths struct {
	merged         *twins.Merged
	median, spread []int64
	// rounding is added to a stock before its fraction is dropped. It is near 1 for the cheapest component and near 0
	// for the dearest, so that slow movers step up one at a time, the cheapest first.
	rounding []float64
	// canBeShort is false for a component that always arrives in time without any stock, unless every wait counts.
	canBeShort []bool
	// pace is 1, unless shared parts are spared.
	pace []float64
}

// Path is the stocks at each position. They never fall as the position rises.
type Path func(position float64) []int64

// New takes the spreads of demand from the percentile rule.
func New(system *model.System, rule *percentile.Rule) *Paths {
	merged := twins.Merge(system)
	median, spread := rule.Spread()
	p := &Paths{merged: merged, median: merged.Contract(median), spread: merged.Contract(spread)}
	components := merged.System.Components
	byCost := make([]int, len(components))
	for i := range byCost {
		byCost[i] = i
	}
	slices.SortStableFunc(byCost, func(a, b int) int { return cmp.Compare(components[b].Cost, components[a].Cost) })
	p.rounding = make([]float64, len(components))
	for rank, i := range byCost {
		p.rounding[i] = (float64(rank) + 0.5) / float64(len(byCost))
	}
	p.pace = slices.Repeat([]float64{1}, len(components))
	p.canBeShort = slices.Repeat([]bool{goal.Of(system).CountsWaits()}, len(components))
	for j := range merged.System.Products {
		product := &merged.System.Products[j]
		owner, _ := option.Owner(merged.System, j)
		wait := recourse.FullRewardWait(&merged.System.Products[owner])
		for _, use := range product.BOM {
			i := use.Component
			p.canBeShort[i] = p.canBeShort[i] || wait <= draw.LongestWait(&components[i])
		}
	}
	return p
}

// Classes is how many stocks move by themselves. Twins move together.
func (p *Paths) Classes() int { return len(p.merged.Classes) }

// SparingShared returns paths on which a part of n products moves slowing(n) times as slowly. They suit floors, for
// which a part gets the highest stock that any of its products asks for, since of many products some ask for too much
// by chance.
func (p *Paths) SparingShared(slowing func(products float64) float64) *Paths {
	sparing := *p
	sparing.pace = nil
	for _, users := range p.merged.System.Users() {
		sparing.pace = append(sparing.pace, 1/slowing(float64(len(users))))
	}
	return &sparing
}

// Through returns the path that is at position 0 at the centre of some stocks.
func (p *Paths) Through(stocks ...[]int64) Path {
	components := p.merged.System.Components
	columns := make([][]int64, len(components))
	for _, stock := range stocks {
		for i, units := range p.merged.Contract(stock) {
			columns[i] = append(columns[i], units)
		}
	}
	origin := make([]float64, len(components))
	for i, column := range columns {
		origin[i] = math.Round(centre(column, components[i].MinStock, p.isAllOrNothing(i)))
	}
	return func(position float64) []int64 {
		stock := make([]int64, len(origin))
		for i := range components {
			c, spread := &components[i], math.Max(float64(p.spread[i]), leastSpread)
			units := origin[i] + float64(position*spread*p.pace[i])
			switch {
			case !p.canBeShort[i]:
				units = 0
			case origin[i] > float64(c.MinStock):
			case p.isAllOrNothing(i):
				units = origin[i] + float64(max(position-stocksAll, 0)*(float64(p.median[i])+spread))
			default:
				units = origin[i] + float64(max(position-stocksSome, 0)*spread)
			}
			stock[i] = max(int64(min(units+p.rounding[i], float64(p.merged.MostStock(i)))), c.MinStock)
			if c.MaxStock != nil {
				stock[i] = min(stock[i], *c.MaxStock)
			}
		}
		return p.merged.Expand(stock)
	}
}

// isAllOrNothing reports whether a small stock of a component is worth nothing.
func (p *Paths) isAllOrNothing(i int) bool { return p.median[i] > farBelow*p.spread[i] }

// centre averages a component's stocks, without the lowest and the highest eighth. If a small stock is worth nothing,
// the majority decides whether to stock the component at all, and only those that do are averaged.
func centre(column []int64, least int64, allOrNothing bool) float64 {
	slices.Sort(column)
	stocked := slices.IndexFunc(column, func(units int64) bool { return units > least })
	if allOrNothing && stocked >= 0 {
		if 2*stocked > len(column) {
			return float64(least)
		}
		column = column[stocked:]
	}
	column = column[len(column)/8 : len(column)-len(column)/8]
	sum := 0.0
	for _, units := range column {
		sum += float64(units)
	}
	return sum / float64(len(column))
}

// Last bisects for the furthest position up to end whose stocks pass a test, which all before them must pass too.
// It reports false if none do.
func (p Path) Last(end float64, passes func(stock []int64) bool) (float64, bool) {
	low, high := float64(Start), end
	const bisections = 50 // about the digits of a float64
	for range bisections {
		middle := (low + high) / 2
		if passes(p(middle)) {
			low = middle
		} else {
			high = middle
		}
	}
	return low, passes(p(low))
}

// WithinLimits returns a path on which the components that use a limit stop rising where it is full.
func (p Path) WithinLimits(system *model.System) Path {
	if len(system.Limits) == 0 {
		return p
	}
	most := p(End)
	for k, limit := range system.Limits {
		full, _ := p.Last(End, func(stock []int64) bool { return system.Used(k, stock) <= limit.AtMost })
		for i, units := range p(full) {
			if system.Components[i].Uses[limit.Name] > 0 {
				most[i] = min(most[i], units)
			}
		}
	}
	return func(position float64) []int64 {
		stock := p(position)
		for i := range stock {
			stock[i] = min(stock[i], most[i])
		}
		return stock
	}
}
