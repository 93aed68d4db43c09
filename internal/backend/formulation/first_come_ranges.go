package formulation

// Under first come, first served, each stock is narrowed to a range that holds every solution as good as a known one:
//
//   - A stock cannot take more money, or more of a limit, than what the lowest of the others leave.
//   - A unit that the highest stocks do not serve is lost in any case.
//   - A stock cannot be so low that its shortages alone lose too much more reward, or break a floor.

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/base/arith"
)

// claim is an entry's need for one component.
type claim struct {
	threshold int64
	entry     int
}

func (t *firstComeBuilder) findRanges(ctx context.Context, start []int64) error {
	t.low, t.high = t.structure.System.MinimumStocks(), t.usefulStocks()
	if err := cmp.Or(t.checkMerged(t.high), t.checkPromises(t.high)); err != nil {
		return err
	}
	claims := t.claimsByComponent()
	if start != nil {
		start = t.merged.Contract(start)
	}
	known := t.betterOf(t.candidateFor(start, t.high), t.guess(claims))
	needed := t.toMatch(known)
	for round, raised := 0, true; raised && round < mostRounds && ctx.Err() == nil; round++ {
		t.lowerHighs(needed.Spend, t.low, t.high)
		raised = t.raiseLows(claims, needed.Reward)
	}
	if start != nil {
		t.start = known
	}
	return ctx.Err()
}

// claimsByComponent lists each component's claims, from the highest threshold down.
func (t *firstComeBuilder) claimsByComponent() [][]claim {
	claims := make([][]claim, len(t.low))
	for entry, weight := range t.weights {
		parts, thresholds := t.needs(entry)
		for k := 0; k < len(parts) && weight > 0; k++ {
			claims[parts[k].Component] = append(claims[parts[k].Component], claim{thresholds[k], entry})
		}
	}
	for _, list := range claims {
		slices.SortFunc(list, func(a, b claim) int {
			return cmp.Or(cmp.Compare(b.threshold, a.threshold), a.entry-b.entry)
		})
	}
	return claims
}

// guess stocks every component to one percentile of its thresholds: the highest that the budget affords, or the lowest
// that keeps the promises. It returns nil if those stocks do not meet the goal.
func (t *firstComeBuilder) guess(claims [][]claim) *candidate {
	stockAt := func(rank int) []int64 {
		stock := slices.Clone(t.low)
		for i, list := range claims {
			if rank > 0 && len(list) > 0 {
				stock[i] = min(max(stock[i], list[len(list)*(guessRanks-rank)/guessRanks].threshold), t.high[i])
			}
		}
		return stock
	}
	rank := sort.Search(guessRanks, func(rank int) bool {
		if t.goal.Objective.Maximizes() {
			return !t.system.Affords(t.expand(stockAt(rank + 1)))
		}
		return t.keepsPromises(t.score(stockAt(rank)))
	})
	return t.candidateFor(stockAt(rank), t.high)
}

// raiseLows raises each lowest stock to the highest threshold that it cannot do without. It reports whether it
// raised any.
func (t *firstComeBuilder) raiseLows(claims [][]claim, leastReward float64) (raised bool) {
	reachable := make([]bool, len(t.weights))
	for entry := range reachable {
		reachable[entry] = t.inTime(entry, t.high)
	}
	mostReward, mostServed := t.tally(func(entry int) bool { return reachable[entry] })
	for i, list := range claims {
		reward, served := mostReward+arith.Noise(mostReward), slices.Clone(mostServed)
		for _, c := range list {
			if c.threshold <= t.low[i] {
				break
			}
			if !reachable[c.entry] {
				continue
			}
			reward -= t.reward(c.entry)
			j := t.tier(c.entry).Product
			if t.tier(c.entry).Last {
				served[j] -= t.weights[c.entry]
			}
			if reward < leastReward || served[j]+arith.Noise(t.ordered[j]) < t.goal.LeastServed(j, t.ordered[j]) {
				t.low[i], raised = c.threshold, true
			}
		}
	}
	return raised
}
