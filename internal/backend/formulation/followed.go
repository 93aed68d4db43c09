package formulation

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// followed holds the units that a sample follows under first come, first served. It has an entry for each scenario
// and tier, at scenario × tiers + tier. A unit is in its tier if each part's stock reaches that part's threshold.
type followed struct {
	*builder
	parts [][]recourse.Part // by tier
	// weights says, by entry, how many units the followed one stands for. It is 0 if the product has no order.
	weights []float64
	// thresholds holds each entry's, from starts[entry] on. None is below 0.
	thresholds []int64
	starts     []int32
	ordered    []float64 // by product

	x []string // stems, by tier
}

func follow(
	ctx context.Context, system *model.System, merged *twins.Merged, sample *scenario.Sample, formulation string,
) (*followed, error) {
	b, err := newBuilder(system, merged, sample, false, func(system *model.System, unreduced bool) size {
		return firstComeSize(system, unreduced, formulation)
	})
	if err != nil {
		return nil, err
	}
	f := &followed{builder: b, parts: b.structure.Parts(), starts: []int32{0}, x: b.tierStems("x")}
	follower := b.structure.NewFollower()
	for s := 0; s < sample.Len() && ctx.Err() == nil; s++ {
		if err := follower.Draw(sample, s); err != nil {
			return nil, err
		}
		for l, tier := range b.structure.Tiers {
			weight := follower.Weight(tier.Product)
			b.waiting.order(l, weight)
			first := len(f.thresholds)
			f.thresholds = follower.Thresholds(l, f.parts[l], f.thresholds)
			for k := first; k < len(f.thresholds); k++ {
				if weight == 0 || f.thresholds[k] < 0 {
					f.thresholds[k] = 0
				}
			}
			f.weights, f.starts = append(f.weights, weight), append(f.starts, int32(len(f.thresholds)))
		}
	}
	b.full, f.ordered = f.tally(func(int) bool { return true })
	for _, ordered := range f.ordered {
		b.served = append(b.served, servedUnits{ordered: ordered})
	}
	return f, ctx.Err()
}

func (f *followed) tier(entry int) *recourse.Tier {
	return &f.tiers[entry%len(f.tiers)]
}

func (f *followed) scenarioNumber(entry int) int { return entry/len(f.structure.Tiers) + 1 }

func (f *followed) reward(entry int) float64 { return float64(f.tier(entry).Gain * f.weights[entry]) }

// needs returns an entry's parts, and the threshold of each.
func (f *followed) needs(entry int) ([]recourse.Part, []int64) {
	return f.parts[entry%len(f.parts)], f.thresholds[f.starts[entry]:f.starts[entry+1]]
}

func (f *followed) inTime(entry int, stock []int64) bool {
	parts, thresholds := f.needs(entry)
	for k, part := range parts {
		if stock[part.Component] < thresholds[k] {
			return false
		}
	}
	return true
}

// tally returns the reward of the entries that count, and their units by product.
func (f *followed) tally(counts func(entry int) bool) (reward float64, units []float64) {
	var total arith.Sum
	units = make([]float64, len(f.system.Products))
	for entry, weight := range f.weights {
		if weight == 0 || !counts(entry) {
			continue
		}
		total.Add(f.reward(entry))
		if f.tier(entry).Last {
			units[f.tier(entry).Product] += weight
		}
	}
	return total.Value(), units
}

// score returns what some stocks earn, and the units that they serve of each product.
func (f *followed) score(stock []int64) (reward float64, served []float64) {
	return f.tally(func(entry int) bool { return f.inTime(entry, stock) })
}

// keepsPromises reports whether a score meets the service target and the floors.
func (f *followed) keepsPromises(reward float64, served []float64) bool {
	return reward >= f.goal.LeastReward(f.full) && f.goal.FloorsMet(served, f.ordered)
}

// usefulStocks returns for each component the largest base stock that can make a difference, within its limits.
func (f *followed) usefulStocks() []int64 {
	most := f.structure.System.MinimumStocks()
	for entry := range f.weights {
		parts, thresholds := f.needs(entry)
		for k, part := range parts {
			most[part.Component] = max(most[part.Component], thresholds[k])
		}
	}
	for i, c := range f.structure.System.Components {
		if c.MaxStock != nil {
			most[i] = min(most[i], *c.MaxStock)
		}
	}
	return most
}

// checkPromises refuses a floor or a service target that even the largest stocks miss.
func (f *followed) checkPromises(largest []int64) error {
	reward, served := f.score(largest)
	products := f.system.Products
	for _, j := range arith.ByName(len(products), func(j int) string { return products[j].Name }) {
		if served[j] < f.goal.LeastServed(j, f.ordered[j]) {
			return fmt.Errorf("%w: within the stock limits the fill rate of %q is at most %.6g, below its floor "+
				"of %v; lower the floor or raise a max_stock",
				model.ErrInfeasible, products[j].Name, served[j]/f.ordered[j], products[j].MinFillRate)
		}
	}
	if reward < f.goal.LeastReward(f.full) {
		return f.goal.Unreachable(reward / f.full)
	}
	return nil
}

// candidateFor brings stocks within their limits and the useful ones. It returns nil unless they then meet the goal.
func (f *followed) candidateFor(stock, useful []int64) *candidate {
	if stock == nil {
		return nil
	}
	stock = slices.Clone(stock)
	for i, c := range f.structure.System.Components {
		stock[i] = min(max(stock[i], c.MinStock), useful[i])
	}
	reward, served := f.score(stock)
	if !f.keepsPromises(reward, served) || !f.system.Affords(f.expand(stock)) {
		return nil
	}
	made := &candidate{stock: stock, reward: reward}
	if f.waiting != nil {
		made.means = f.waiting.rates.At(f.expand(stock))
		for entry, weight := range f.weights {
			if !f.inTime(entry, stock) {
				made.means = made.means.Plus(weight/float64(f.sampleSize), f.waiting.missing[entry%len(f.tiers)])
			}
		}
	}
	for j := range served {
		served[j] /= f.ordered[j]
	}
	made.means.FillRate = f.goal.LowestFillRate(served)
	if made.means.OnHand > f.goal.MostOnHand() {
		return nil
	}
	return made
}

// addUnit adds the binary which says that an entry's unit is in time.
func (f *followed) addUnit(entry int) (column int) {
	start := int64(0)
	if f.start != nil && f.inTime(entry, f.start.stock) {
		start = 1
	}
	name := mip.Name{Stem: f.x[entry%len(f.x)], Number: f.scenarioNumber(entry)}
	column = f.whole(name, 0, 1, f.reward(entry), start)
	f.waiting.save(column, f.weights[entry], entry%len(f.tiers), entry%len(f.tiers))
	if f.tier(entry).Last {
		f.served[f.tier(entry).Product].add(column, f.weights[entry])
	}
	return column
}

// partStems names a row for each part of each tier, by the part's row and the tier's place among that row's terms.
// With options, a unit may also wait for a part that is not in its own BOM, and such tiers are numbered on from there.
func (f *followed) partStems(labels []string) [][]string {
	rows, rowStems, stems := f.structure.Rows, f.rowStems("stock", labels), make([][]string, len(f.parts))
	further := make([]int, len(rows))
	for l, parts := range f.parts {
		for _, part := range parts {
			terms := rows[part.Row].Terms
			place, isOwn := slices.BinarySearchFunc(terms, l, func(t recourse.Term, l int) int { return t.Tier - l })
			if !isOwn {
				place = len(terms) + further[part.Row]
				further[part.Row]++
			}
			stems[l] = append(stems[l], rowStems[part.Row]+"_"+strconv.Itoa(place+1))
		}
	}
	return stems
}
