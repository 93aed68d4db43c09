package promise

// Under first come, first served, each followed unit has a lowest point at which it is in time. So one pass through the
// sample gives every promise's share at every point. Each promise then takes the lowest point from which on it is
// confirmed, and a component gets the highest stock that any of its products asks for. A product's fill rate depends on
// its own parts alone, and never falls with their stocks, so each floor holds whatever the others ask.
//
// The errors come from the sums over a sample's independent batches, which are single scenarios unless it is
// stratified.

import (
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/scenario"
)

// stretchesPerWave are drawn side by side, and then added up in order.
const stretchesPerWave = 16

// sums counts the promises that add up all products: the service, and the priced sum.
const sums = 2

// lateness is what a promise's sums gain at the points below one.
type lateness struct {
	promise, point int32
	alloc.Late
}

// calibrator is the state of one calibration. Its promises are those of [solver.levels], and then the priced sum.
type calibrator struct {
	*firstCome
	grid grid
	// columns holds the grid by component and point.
	columns [][]int64
	sample  *scenario.Sample
	readers parallel.Spares[*reader]
	// values holds, for the service and for the priced sum, the worth of a unit in each tier.
	values [][]float64

	scenarios int
	// ordered counts each promise's orders by batch, and units counts them by scenario.
	ordered, units []alloc.Orders
	// late is by promise and point. It first holds the steps, and then their sums from the top down.
	late [][]alloc.Late
}

// stretch is what some batches of scenarios add.
type stretch struct {
	scenarios      int
	ordered, units []alloc.Orders
	steps          []lateness
	err            error
}

func (f *firstCome) calibrate(ctx context.Context, g grid, sample *scenario.Sample, z float64) (*calibration, error) {
	c, err := f.newCalibrator(ctx, g, sample)
	if err != nil {
		return nil, err
	}
	cal := c.judge(z)
	if f.streaming != nil {
		cal.withoutMargin = c.judge(0).stock
	}
	return cal, nil
}

// newCalibrator reads a sample. What it counts does not depend on the levels of the promises.
func (f *firstCome) newCalibrator(ctx context.Context, g grid, sample *scenario.Sample) (*calibrator, error) {
	c := &calibrator{firstCome: f, grid: g, sample: sample, values: f.tierValues(), columns: g.columns()}
	c.readers.New = c.newReader
	c.units = make([]alloc.Orders, len(f.levels)+1)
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
	unit := max((*draw.Sample)(c.sample).BatchSize(), vector.Lanes)
	size := arith.RoundUp(min(c.Scorer.Structure().BatchSize(), (c.sample.Len()-1)/stretchesPerWave+1), unit)
	for wave := make([]stretch, stretchesPerWave); c.scenarios < c.sample.Len(); {
		c.Pool.For(len(wave), func(k int) {
			first := c.scenarios + k*size
			wave[k].scenarios = 0
			if first < c.sample.Len() && (first < 2*unit || ctx.Err() == nil) {
				c.follow(&wave[k], first, min(first+size, c.sample.Len()))
			}
		})
		for _, s := range wave {
			if s.err != nil || s.scenarios == 0 {
				return s.err
			}
			c.scenarios += s.scenarios
			for k := range s.ordered {
				c.ordered[k].Merge(s.ordered[k])
				c.units[k].Merge(s.units[k])
			}
			for _, step := range s.steps {
				c.late[step.promise][step.point].Merge(step.Late)
			}
		}
	}
	return nil
}

// reader is the memory of one thread.
type reader struct {
	*recourse.Follower
	shortages []recourse.Shortage
	// late and ordered are by promise, for the present batch or block.
	late    [][]lateAmount
	ordered []vector.Floats
}

// lateAmount is what a followed unit takes from a promise at the points below one.
type lateAmount struct {
	lane, point int32
	amount      float64
}

func (c *calibrator) newReader() *reader {
	return &reader{
		Follower: c.Scorer.Structure().NewFollower(),
		late:     make([][]lateAmount, len(c.ordered)), ordered: make([]vector.Floats, len(c.ordered)),
	}
}

func (c *calibrator) follow(s *stretch, first, end int) {
	r, batch := c.readers.Get(), (*draw.Sample)(c.sample).BatchSize()
	defer c.readers.Put(r)
	s.ordered, s.units = arith.Resize(s.ordered, len(c.ordered)), arith.Resize(s.units, len(c.ordered))
	s.steps, s.scenarios = s.steps[:0], end-first
	s.err = r.EachBlock(c.sample, first, end, func(start int) {
		c.followBlock(r, s)
		if next := start + vector.Lanes; next%batch == 0 || next >= end {
			for k := range r.late {
				s.addBatches(k, r.late[k], &r.ordered[k], batch > 1)
				r.late[k], r.ordered[k] = r.late[k][:0], vector.Floats{}
			}
		}
	})
}

func (c *calibrator) followBlock(r *reader, s *stretch) {
	var fulls [sums]vector.Floats
	for t, tier := range c.Scorer.Structure().Tiers {
		weights, _ := r.Weights(tier.Product)
		r.shortages = r.Shortages(c.grid[0], t, r.shortages[:0])
		points, late := c.lowestPoints(r.shortages)
		count := func(promise int, value float64) {
			for lane := range late.Lanes() {
				amount := lateAmount{int32(lane), int32(points[lane]), value * weights[lane]}
				r.late[promise] = append(r.late[promise], amount)
			}
		}
		if tier.Last {
			count(tier.Product, 1)
			r.addOrders(s, tier.Product, weights)
		}
		for k := range fulls {
			if value := c.values[k][t]; value > 0 {
				count(c.service()+k, value)
				vector.AddScaled(&fulls[k], &fulls[k], value, weights)
			}
		}
	}
	for k := range fulls {
		r.addOrders(s, c.service()+k, &fulls[k])
	}
}

func (r *reader) addOrders(s *stretch, promise int, amounts *vector.Floats) {
	s.units[promise].Merge(alloc.OrdersOf(amounts))
	vector.AddScaled(&r.ordered[promise], &r.ordered[promise], 1, amounts)
}

// addBatches counts what a promise has gathered. That is one batch if the lanes are together, and else one in each
// lane.
func (s *stretch) addBatches(promise int, late []lateAmount, ordered *vector.Floats, areTogether bool) {
	if areTogether {
		*ordered = vector.Floats{ordered.Sum()}
		for k := range late {
			late[k].lane = 0
		}
	}
	s.ordered[promise].Merge(alloc.OrdersOf(ordered))
	// A batch's square grows with each late amount, from the highest point down.
	slices.SortFunc(late, func(a, b lateAmount) int { return int(b.point - a.point) })
	var before vector.Floats
	for _, l := range late {
		sum := &before[l.lane]
		step := alloc.Late{
			Sum: l.amount, Squares: l.amount * (*sum + *sum + l.amount), WithOrdered: l.amount * ordered[l.lane],
		}
		s.steps, *sum = append(s.steps, lateness{int32(promise), l.point, step}), *sum+l.amount
	}
}

// lowestPoints returns, by lane, the first point that has a followed unit's parts in time, which is past the top if
// none has. The mask marks those above the lowest.
func (c *calibrator) lowestPoints(shortages []recourse.Shortage) (points [vector.Lanes]int, late vector.Mask) {
	for _, s := range shortages {
		column, point := c.columns[s.Component], points[s.Lane]
		if point < len(column) && column[point] < s.Threshold {
			above, _ := slices.BinarySearch(column[point+1:], s.Threshold)
			points[s.Lane], late = point+1+above, late|1<<s.Lane
		}
	}
	return points, late
}

func (c *calibrator) share(promise, point int) score.Share {
	ordered, late := &c.ordered[promise], &c.late[promise][point]
	size := (*draw.Sample)(c.sample).BatchSize()
	return score.Share{
		Mean: 1 - late.Sum/ordered.Sum, Error: late.ShareError(*ordered, max(c.scenarios/size, 2)),
		Resolution: max(c.units[promise].Large(), c.largeOrder(promise)) / ordered.Sum,
	}
}

func (c *calibrator) judge(z float64) *calibration {
	cal := &calibration{stock: slices.Clone(c.grid[0]), scenarios: c.scenarios}
	cal.shares = make([]score.Share, len(c.levels))
	if size := (*draw.Sample)(c.sample).BatchSize(); size > 1 {
		z = stats.Student(z, c.scenarios/size-1)
	}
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
