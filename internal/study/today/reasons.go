package today

// Why has a base stock changed? With a mean demand m and its deviation s for one period, an exposure T (the periods
// that an order must cover), a deviation d of the lead time and a safety factor k, a base stock is about
//
//	S = m·T + k·√(T·s² + m²·d²)
//
// k is taken from the new stock. The demand's part of a change is what S gains as m and s go from their old values to
// their new ones, and the lead time's the same for T and d, each averaged over which of the two goes first. At an
// optimum, the chance that a part is short is in proportion to its cost beside those of the others, so a new cost moves
// k to the normal quantile of that chance. What is left over is put down to the other parts.

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/study/answer"
)

// cents is how finely money is split, which hides the rounding errors of the split.
const cents = 100

// Stocks is today's base stocks by name, with what is known of them.
type Stocks struct {
	BaseStock map[string]float64
	// New names the parts that they lack.
	New []string
	// Records holds the facts on which they were chosen. It is nil unless they are an answer of ato's.
	Records map[string]answer.Record
}

// Changes lists the base stocks that differ from today's, from the largest change in money to the smallest. Given
// records, it also splits the change in the value of the base stocks by reason, with that of their prices.
func Changes(
	today Stocks, stock map[string]float64, now map[string]answer.Record,
) ([]answer.Change, map[answer.Reason]answer.Number) {
	changes, money := []answer.Change{}, map[answer.Reason]answer.Number{}
	names, isNew := slices.Sorted(maps.Keys(stock)), map[string]bool{}
	for _, name := range today.New {
		isNew[name] = true
	}
	inflation := today.inflation(names, now)
	for _, name := range names {
		from, to, cost := today.BaseStock[name], stock[name], now[name].Cost
		c := answer.Change{Component: name, From: from, To: to, Value: cost * answer.Number(to-from)}
		before, isRecorded := today.Records[name]
		parts := map[answer.Reason]float64{answer.ForOtherParts: to - from}
		if isNew[name] {
			parts = map[answer.Reason]float64{answer.ForNewPart: to - from}
		} else if isRecorded {
			money[answer.ForCost] += answer.Number(float64(cost-before.Cost) * from)
		}
		if from == to {
			continue
		}
		if isRecorded && !isNew[name] {
			parts = split(before, now[name], from, to, inflation)
		}
		for _, reason := range answer.Reasons() {
			money[reason] += answer.Number(float64(cost) * parts[reason])
		}
		if isRecorded || isNew[name] {
			c.Reason = new(slices.MaxFunc(answer.Reasons(), func(a, b answer.Reason) int {
				return cmp.Compare(parts[a]*(to-from), parts[b]*(to-from))
			}))
		}
		changes = append(changes, c)
	}
	slices.SortStableFunc(changes, func(a, b answer.Change) int {
		return cmp.Compare(math.Abs(float64(b.Value)), math.Abs(float64(a.Value)))
	})
	if today.Records == nil {
		return changes, nil
	}
	for _, reason := range answer.Reasons() {
		money[reason] = answer.Number(math.Round(float64(money[reason])*cents) / cents)
	}
	return changes, money
}

// inflation is the factor by which the costs have risen together, weighted by the spread of each part's demand.
func (t Stocks) inflation(names []string, now map[string]answer.Record) float64 {
	var before, after float64
	for _, name := range names {
		if old, isRecorded := t.Records[name]; isRecorded {
			weight := spread(now[name], now[name])
			before, after = before+float64(weight*float64(old.Cost)), after+float64(weight*float64(now[name].Cost))
		}
	}
	if before == 0 || after == 0 {
		return 1
	}
	return after / before
}

// spread is the deviation of the demand over the exposure, with the demand of one record and the supply of another.
func spread(demand, supply answer.Record) float64 {
	late := float64(demand.MeanDemand * supply.LeadTimeSD)
	return math.Sqrt(float64(supply.Exposure*demand.DemandSD*demand.DemandSD) + float64(late*late))
}

// widestFactor keeps the normal quantile to chances that a solve can tell apart.
const widestFactor = 4

func split(before, now answer.Record, from, to, inflation float64) map[answer.Reason]float64 {
	if !before.DemandSD.Known() {
		// The first releases recorded no deviation. That of independent orders grows with the root of their mean.
		before.DemandSD = now.DemandSD * answer.Number(math.Sqrt(float64(before.MeanDemand/cmp.Or(now.MeanDemand, 1))))
	}
	factor := 0.0
	if spread(now, now) > 0 {
		factor = (to - float64(now.MeanDemand*now.Exposure)) / spread(now, now)
		factor = min(max(factor, -widestFactor), widestFactor)
	}
	level := func(demand, supply answer.Record) float64 {
		return float64(demand.MeanDemand*supply.Exposure) + float64(factor*spread(demand, supply))
	}
	both := level(now, now) - level(before, before)
	parts := map[answer.Reason]float64{}
	parts[answer.ForDemand] = (both + level(now, before) - level(before, now)) / 2
	parts[answer.ForLeadTime] = both - parts[answer.ForDemand]
	if before.Cost != now.Cost && before.Cost > 0 && now.Cost > 0 {
		chance := dist.Phi(-factor) * float64(before.Cost/now.Cost) * inflation
		earlier := -dist.NormalQuantile(min(max(chance, dist.Phi(-widestFactor)), dist.Phi(widestFactor)))
		parts[answer.ForCost] = (factor - earlier) * spread(before, before)
	}
	parts[answer.ForOtherParts] = to - from - both - parts[answer.ForCost]
	return parts
}
