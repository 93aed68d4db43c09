package promise

// Under first come, first served, each followed unit has a lowest point at which it is in time. So one pass through the
// sample gives every promise's share at every point. Each promise then takes the lowest point from which on it is
// confirmed, and a component gets the highest stock that any of its products asks for. A product's fill rate depends on
// its own parts alone, and never falls with their stocks, so each floor holds whatever the others ask.

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/scenario"
)

// batchesPerWave are drawn side by side, and then added up in order.
const batchesPerWave = 16

// lateness is what a promise's sums gain at the points below one.
type lateness struct {
	promise, point int32
	alloc.Late
}

// calibrator is the state of one calibration. Its promises are those of [solver.levels], and then the priced sum.
type calibrator struct {
	*firstCome
	grid      grid
	sample    *scenario.Sample
	followers parallel.Spares[*recourse.Follower]
	// values holds, for the service and for the priced sum, the worth of a unit in each tier.
	values [][]float64

	scenarios int
	ordered   []alloc.Orders
	// late is by promise and point. It first holds the steps, and then their sums from the top down.
	late [][]alloc.Late
}

// stretch is what a batch of scenarios adds.
type stretch struct {
	scenarios int
	ordered   []alloc.Orders
	steps     []lateness
	err       error
}

func (f *firstCome) calibrate(ctx context.Context, g grid, sample *scenario.Sample, z float64) (*calibration, error) {
	c, err := f.newCalibrator(ctx, g, sample)
	if err != nil {
		return nil, err
	}
	return c.judge(z), nil
}

// newCalibrator reads a sample. What it counts does not depend on the levels of the promises.
func (f *firstCome) newCalibrator(ctx context.Context, g grid, sample *scenario.Sample) (*calibrator, error) {
	c := &calibrator{firstCome: f, grid: g, sample: sample, values: f.tierValues()}
	c.followers.New = f.Scorer.Structure().NewFollower
	c.ordered, c.late = make([]alloc.Orders, len(f.levels)+1), make([][]alloc.Late, len(f.levels)+1)
	for k := range c.late {
		c.late[k] = make([]alloc.Late, len(g)+1)
	}
	if err := c.read(ctx); err != nil {
		return nil, err
	}
	f.count(c.scenarios)
	// The step of point r counts at all points below r.
	for k, steps := range c.late {
		for point := len(g) - 1; point > 0; point-- {
			steps[point].Merge(steps[point+1])
		}
		c.late[k] = steps[1:]
	}
	return c, nil
}

// read goes through the sample or, if the context ends, through a part of it.
func (c *calibrator) read(ctx context.Context) error {
	size := c.Scorer.Structure().BatchSize()
	for c.scenarios < c.sample.Len() && (c.scenarios == 0 || ctx.Err() == nil) {
		wave := make([]stretch, batchesPerWave)
		size := min(size, (c.sample.Len()-c.scenarios+batchesPerWave-1)/batchesPerWave)
		c.Pool.For(len(wave), func(k int) {
			first := c.scenarios + k*size
			wave[k] = c.follow(first, min(first+size, c.sample.Len()))
		})
		for _, batch := range wave {
			if batch.err != nil {
				return batch.err
			}
			c.scenarios += batch.scenarios
			for k, o := range batch.ordered {
				c.ordered[k].Merge(o)
			}
			for _, step := range batch.steps {
				c.late[step.promise][step.point].Merge(step.Late)
			}
		}
	}
	return nil
}

// lateUnit is a followed unit that misses a tier on the lowest point.
type lateUnit struct {
	tier, point int
	weight      float64
}

func (c *calibrator) follow(first, end int) stretch {
	follower := c.followers.Get()
	defer c.followers.Put(follower)
	batch := stretch{ordered: make([]alloc.Orders, len(c.ordered))}
	var units []lateUnit
	fulls := make([]float64, len(c.values))
	for index := first; index < end && batch.err == nil; index++ {
		batch.err = follower.Draw(c.sample, index)
		batch.scenarios++
		units = units[:0]
		clear(fulls)
		for t, tier := range c.Scorer.Structure().Tiers {
			weight := follower.Weight(tier.Product)
			if weight == 0 {
				continue
			}
			for k := range fulls {
				fulls[k] += float64(c.values[k][t] * weight)
			}
			point := c.lowestPoint(follower, t)
			if point > 0 {
				units = append(units, lateUnit{tier: t, point: point, weight: weight})
			}
			if tier.Last {
				batch.ordered[tier.Product].Add(weight)
			}
			if tier.Last && point > 0 {
				step := alloc.Late{Sum: weight, Squares: weight * weight, WithOrdered: weight * weight}
				batch.steps = append(batch.steps, lateness{int32(tier.Product), int32(point), step})
			}
		}
		slices.SortStableFunc(units, func(a, b lateUnit) int { return cmp.Compare(b.point, a.point) })
		for k, full := range fulls {
			batch.addSum(c.service()+k, units, c.values[k], full)
		}
	}
	return batch
}

// addSum counts one scenario for a promise that adds up all products. Its late units come from the highest point down.
func (b *stretch) addSum(promise int, units []lateUnit, values []float64, full float64) {
	b.ordered[promise].Add(full)
	before := 0.0
	for _, unit := range units {
		amount := float64(values[unit.tier] * unit.weight)
		if amount > 0 {
			step := alloc.Late{Sum: amount, Squares: amount * (before + before + amount), WithOrdered: amount * full}
			b.steps = append(b.steps, lateness{promise: int32(promise), point: int32(unit.point), Late: step})
			before += amount
		}
	}
}

// lowestPoint returns the first point that has a followed unit's parts in time, which is past the top if none has.
func (c *calibrator) lowestPoint(follower *recourse.Follower, tier int) (point int) {
	parts, own := follower.Needs(tier)
	stock := c.grid[0]
	for _, part := range parts {
		threshold := follower.Threshold(part, own)
		if stock[part.Component] >= threshold {
			continue
		}
		above := c.grid[point+1:]
		point += 1 + sort.Search(len(above), func(k int) bool { return above[k][part.Component] >= threshold })
		if point == len(c.grid) {
			break
		}
		stock = c.grid[point]
	}
	return point
}

func (c *calibrator) share(promise, point int) score.Share {
	ordered, late := &c.ordered[promise], &c.late[promise][point]
	return score.Share{
		Mean: 1 - late.Sum/ordered.Sum, Error: late.ShareError(*ordered, max(c.scenarios, 2)),
		Resolution: max(ordered.Large(), c.largeOrder(promise)) / ordered.Sum,
	}
}

func (c *calibrator) judge(z float64) *calibration {
	cal := &calibration{stock: slices.Clone(c.grid[0]), scenarios: c.scenarios}
	cal.shares = make([]score.Share, len(c.levels))
	for k, level := range c.levels {
		if level == 0 {
			continue
		}
		point := c.grid.top()
		holds := func(point int) bool { return keeps(c.share(k, point), z, level) }
		if !holds(point) && k != c.service() && c.late[k][point].Sum == 0 {
			// There are too few orders to tell. The product gets what serves them all, and no less than the candidate.
			cal.unconfirmed = append(cal.unconfirmed, k)
			holds = func(point int) bool { return c.late[k][point].Sum == 0 && c.coversCandidate(k, point) }
		} else if !holds(point) {
			cal.broken = append(cal.broken, k)
		}
		for point > 0 && holds(point) && holds(point-1) {
			point--
		}
		cal.shares[k], cal.point = c.share(k, point), max(cal.point, point)
		c.eachPart(k, func(i int) { cal.stock[i] = max(cal.stock[i], c.grid[point][i]) })
	}
	cal.priced = c.pricedNoise()
	return cal
}

// eachPart visits the components that a promise depends on.
func (c *calibrator) eachPart(promise int, visit func(component int)) {
	if promise == c.service() {
		for i := range c.system.Components {
			visit(i)
		}
		return
	}
	for _, i := range c.Scorer.Structure().MayTake(promise) {
		visit(i)
	}
}

func (c *calibrator) coversCandidate(promise, point int) bool {
	covers := true
	c.eachPart(promise, func(i int) { covers = covers && (c.candidate == nil || c.grid[point][i] >= c.candidate[i]) })
	return covers
}

// pricedNoise is measured at the highest point where the priced sum is no more than the promises make it.
func (c *calibrator) pricedNoise() noise {
	total, promised := 0.0, 0.0
	for k, price := range c.prices {
		total, promised = total+price, promised+float64(price*c.levels[k])
	}
	if total == 0 {
		return noise{}
	}
	priced, point := len(c.levels), 0
	for point < c.grid.top() && c.share(priced, point+1).Mean <= promised/total {
		point++
	}
	return noiseAt(promised/total, c.share(priced, point), c.scenarios)
}
