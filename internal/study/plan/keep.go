package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/study/answer"
)

// keptWithin is how far below its promise a product may be expected to fall, for a stock that stays as it is.
const keptWithin = 0.002

// keeper puts today's stocks back into a plan's first period, one by one.
type keeper struct {
	*sharing
	// allowed holds, by promise, the most misses that the formulas may expect of it.
	allowed []float64
}

// keep changes the first period's stocks back to today's wherever the promises hold, and as long as the spend stays
// within a share of what was planned. The stocks that are nearest to today's, for their spread, go first.
func (m *made) keep(today []int64, tolerance float64) *answer.Keep {
	k, planned, stocks := keeper{sharing: m.first.sharing}, m.stocks[0], m.network.stocks
	// What is kept may use up the insurance, but not the margin.
	k.measureAt(func(sh *shelf) float64 { return sh.bare + float64(sh.margin(m.margins)*sh.need.deviation) })
	for _, p := range k.promises {
		k.allowed = append(k.allowed, k.missOf(p)+keptWithin)
	}
	k.measureAt(func(sh *shelf) float64 { return sh.units + float64(sh.margin(m.margins)*sh.need.deviation) })

	var open []int
	spend := 0.0
	for i := range stocks {
		spend += float64(stocks[i].Cost * (float64(planned[i]) + stocks[i].MeanSurplus()))
		if planned[i] != today[i] {
			open = append(open, i)
		}
	}
	result := &answer.Keep{Tolerance: answer.Number(tolerance), Objective: answer.Hundredths(spend), Changes: len(open)}
	distance := func(i int) float64 { return math.Abs(float64(today[i]-planned[i])) / (k.shelves[i].need.size() + 1) }
	slices.SortFunc(open, func(a, b int) int {
		return cmp.Or(cmp.Compare(distance(a), distance(b)), cmp.Compare(stocks[a].Name, stocks[b].Name))
	})
	room := tolerance * spend
	// Keeping a low stock frees money, and keeping a high one frees misses, so what failed may pass later.
	for before := -1; before != len(open); {
		before = len(open)
		open = slices.DeleteFunc(open, func(i int) bool {
			change := float64(today[i] - planned[i])
			if stocks[i].Cost*change > room || !stocks[i].Allows(today[i]) || !k.tryMove(&k.shelves[i], change) {
				return false
			}
			room, planned[i] = room-float64(stocks[i].Cost*change), today[i]
			return true
		})
	}
	return result
}

func (k keeper) measureAt(units func(*shelf) float64) {
	planned := make([]float64, len(k.shelves))
	for i := range k.shelves {
		sh := &k.shelves[i]
		planned[i], sh.units = sh.units, units(sh)
	}
	k.measure()
	for i := range k.shelves {
		k.shelves[i].kept, k.shelves[i].units = k.shelves[i].units, planned[i]
	}
}

// tryMove changes a stock, unless that lowers it and breaks a promise.
func (k keeper) tryMove(sh *shelf, change float64) bool {
	k.moveTo(sh, sh.kept+change)
	isBroken := k.hasTarget() && k.missOf(k.promises[len(k.promises)-1]) > k.allowed[len(k.promises)-1]
	for _, l := range sh.lines {
		b := &k.buyers[l.product]
		isBroken = isBroken || b.promise >= 0 && b.miss > k.allowed[b.promise]
	}
	if isBroken && change < 0 {
		k.moveTo(sh, sh.kept-change)
		return false
	}
	return true
}

func (k keeper) moveTo(sh *shelf, units float64) {
	sh.kept = units
	for at := range sh.lines {
		l := &sh.lines[at]
		b := &k.buyers[l.product]
		miss, _ := l.need.miss(units)
		power := arith.Exp(b.power * arith.Log(l.exposed*miss))
		b.sum, l.power = max(b.sum-l.power, 0)+power, power
		b.miss = arith.Exp(arith.Log(b.sum) / b.power)
	}
}
