package formulation

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
)

// mostRounds limits the narrowing, whose later rounds rarely remove much.
const mostRounds = 8

// box is a range for each stock that holds every solution which earns at least
// the needed reward, for at most its spend. Three arguments narrow it, each feeding the next:
//
//   - A stock cannot take more money, or more of a limit, than what the lowest of the others leave.
//   - An order cannot be filled beyond what the highest stocks allow, or the money.
//   - A stock cannot be so low that its shortages alone lose too much reward.
//
// Narrowing also lowers the scenarios' demands and needs, to what can be filled.
type box struct {
	*builder
	scenarios *recourse.Scenarios
	needed    goal.Outcome
	low, high []int64
}

func (b *box) narrow(ctx context.Context) {
	b.low, b.high = b.structure.System.MinimumStocks(), b.scenarios.UsefulStocks()
	for round := 1; ctx.Err() == nil; round++ {
		reachable := b.capOrders(b.lowerHighs(b.needed.Spend, b.low, b.high))
		for i, useful := range b.scenarios.UsefulStocks() {
			b.high[i] = max(min(b.high[i], useful), b.low[i])
		}
		if round == mostRounds || !b.raiseLows(reachable-b.needed.Reward+arith.Noise(reachable)) {
			return
		}
	}
}

// capOrders lowers each demand to what can be filled, and returns the reward for filling all that is left.
func (b *box) capOrders(spare float64) float64 {
	tiers, rows := b.structure.Tiers, b.structure.Rows
	// Filling n units of a tier costs at least entry + n × kit more than the lowest stocks do.
	entry, kit := make([]float64, len(tiers)), make([]float64, len(tiers))
	var reachable arith.Sum
	for s := range b.scenarios.Len() {
		scenario := b.scenarios.At(s)
		clear(entry)
		clear(kit)
		for r, row := range rows {
			i := row.Component
			cost, available := b.structure.System.Components[i].Cost, max(b.high[i]-scenario.Ahead[r], 0)
			for _, term := range row.Terms {
				l := term.Tier
				if term.Quantity*scenario.Demand[l] > available {
					scenario.Demand[l] = available / term.Quantity
				}
				// A tier has one such row for each component, so no stock is paid for twice.
				short := scenario.Ahead[r] - b.low[i]
				if tiers[l].Deadline == row.Period && short+term.Quantity*scenario.Demand[l] > 0 {
					entry[l] += float64(cost * float64(short))
					kit[l] += float64(cost * float64(term.Quantity))
				}
			}
		}
		for l := len(tiers) - 1; l >= 0; l-- {
			if kit[l] > 0 {
				scenario.Demand[l] = affordable(spare-entry[l], kit[l], scenario.Demand[l])
			}
			if !tiers[l].Last {
				scenario.Demand[l] = min(scenario.Demand[l], scenario.Demand[l+1])
			}
		}
		for r, row := range rows {
			scenario.Need[r] = 0
			for _, term := range row.Terms {
				scenario.Need[r] += term.Quantity * scenario.Demand[term.Tier]
			}
		}
		reachable.Add(b.structure.FullReward(scenario))
	}
	return reachable.Value()
}

// raiseLows raises each lowest stock until it loses no more reward than slack. It reports whether it raised any.
func (b *box) raiseLows(slack float64) (raised bool) {
	byGain := func(x, y recourse.Term) int { return cmp.Compare(b.gainPerUnit(x), b.gainPerUnit(y)) }
	rows := b.structure.Rows
	for first, end := 0, 0; first < len(rows); first = end {
		i := rows[first].Component
		var cheapestFirst [][]recourse.Term
		for ; end < len(rows) && rows[end].Component == i; end++ {
			cheapestFirst = append(cheapestFirst, slices.SortedStableFunc(slices.Values(rows[end].Terms), byGain))
		}
		isEnough := func(step int) bool { return b.loss(first, cheapestFirst, b.low[i]+int64(step)) <= slack }
		if b.low[i] < b.high[i] && !isEnough(0) {
			b.low[i] += int64(sort.Search(int(b.high[i]-b.low[i]), isEnough))
			raised = true
		}
	}
	return raised
}

func (b *box) gainPerUnit(term recourse.Term) float64 {
	return b.structure.Tiers[term.Tier].Gain / float64(term.Quantity)
}

// loss is the least reward that a stock loses, given its component's rows from the first one on.
func (b *box) loss(first int, cheapestFirst [][]recourse.Term, stock int64) float64 {
	var total arith.Sum
	for s := range b.scenarios.Len() {
		scenario, worst := b.scenarios.At(s), 0.0
		for k, terms := range cheapestFirst {
			short, lost := scenario.Need[first+k]-max(stock-scenario.Ahead[first+k], 0), 0.0
			for at := 0; short > 0; at++ {
				dropped := min(short, terms[at].Quantity*scenario.Demand[terms[at].Tier])
				short -= dropped
				lost += float64(float64(dropped) * b.gainPerUnit(terms[at]))
			}
			worst = max(worst, lost)
		}
		total.Add(float64(worst * scenario.Weight))
	}
	return total.Value()
}
