package search

// Lumpy demand needs more scenarios than a search can hold, or pass through many times. A stream reads each scenario
// once, and keeps only cuts. It is stochastic Frank-Wolfe on the root's relaxation. Step k builds the cut of some
// fresh scenarios under the present convex combination, and then
//
//	steering ← (1 − γ_k)·steering + γ_k·fresh,   γ_k = forgetting / (k + forgetting)
//
// gives the next combination, at the price of money at which it just reaches the target (smooth.go).
//
// A cut holds for its own scenarios whatever combination it was built for. So the plain sum of the fresh cuts holds
// for the whole sample, and its Lagrangian bound is a bound for that sample (lagrangian.go). The better the steering,
// the tighter it is.

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// A forgetting of 1 would make the steering the plain mean of all fresh cuts. More lets the poor early ones fade.
	forgetting = 2.5
	// The temperature follows the noise of the steering cut. As a share of the reward that may be lost, it is
	// heatFactor·√(components/scenarios). Much less makes the combination jump about, and much more blurs it.
	heatFactor = 2.5
	// The first steering cut comes from the pilot sample, and is trusted as much as one from so many scenarios.
	priorScenarios = 64
	// A step is drawn in so many lanes, side by side.
	streamLanes = 4
	// A sample of n scenarios is read in about √n steps, and at most mostSteps.
	mostSteps = 200
	// Newton's method finds the least spend that a cut allows in at most so many steps.
	spendSteps = 20
)

// Stream looks for the least spend that reaches a service target, on samples that are too large to hold. Its samples
// must be drawn [draw.ByReward], and it learns from each for the next.
type Stream struct {
	relaxation
	// lanes is shared with the streams that are split off this one, so only one of them may read at a time.
	lanes *[streamLanes]lane
	// open says, by component, that stocks above the grid are allowed.
	open []bool
	// steps counts those that changed the steering, and seen the scenarios of the samples that were read.
	steps, seen int
}

// lane is room for the scenarios of one thread.
type lane struct {
	problem
	workspace *workspace
	fresh     cut
	err       error
}

// NewStream lays out the grid on a small pilot sample.
func NewStream(
	ctx context.Context,
	system *model.System,
	pilot *scenario.Sample,
	pool *parallel.Pool,
) (*Stream, error) {
	p, err := newProblem(ctx, twins.Merge(system), pilot, pool)
	if err != nil {
		return nil, err
	}
	p.blocks = []int{0, p.scenarios.Len()}
	owner := newSearch(context.Background(), p, Options{})
	s := &Stream{lanes: new([streamLanes]lane)}
	s.relaxation = owner.newRelaxation(s.layOut(owner), cutoff{leastReward: owner.leastReward})
	s.fresh = make([]freshCut, 1)
	s.smooth.grid, s.smooth.spare = s.grid, (p.spend(s.hi)-s.grid.leastSpend)/2
	largestQuantity := make([]int64, len(p.layout.Rows))
	for r, row := range p.layout.Rows {
		for _, term := range row.Terms {
			largestQuantity[r] = max(largestQuantity[r], term.Quantity)
		}
	}
	for k := range s.lanes {
		l := &s.lanes[k]
		l.largestQuantity = largestQuantity
		l.layout, l.scenarios, l.workspace = p.layout, &recourse.Scenarios{}, newWorkspace(p)
	}
	s.steer()
	return s, nil
}

// Streamed is what a stream has learnt from one sample.
type Streamed struct {
	// Scenarios is how many were read.
	Scenarios int
	// Points is how many points of the grid the steps went through, as a measure of their work.
	Points int

	stream *Stream
	total  cut
	full   float64
	// weights is the mean of the steps' convex combinations, in which later steps count more.
	weights         []float64
	steps, stepSize int
}

// NewRecord returns an empty one, for a sample of some size. The stream steers for a service level from now on.
func (s *Stream) NewRecord(scenarios int, service float64) *Streamed {
	s.cutoff.leastReward = service * s.owner.totalFull
	return &Streamed{
		stream: s, total: cut{loss: make([]float64, len(s.grid.points))},
		weights:  make([]float64, len(s.grid.points)),
		stepSize: arith.RoundUp(max(int(math.Sqrt(float64(scenarios))), scenarios/mostSteps), vector.Lanes),
	}
}

// Read goes through some scenarios of a sample once or, if the context ends, through the first of them.
func (s *Stream) Read(ctx context.Context, sample *scenario.Sample, first, end int, r *Streamed) error {
	for first < end && (r.Scenarios == 0 || ctx.Err() == nil) {
		count := min(r.stepSize-first%vector.Lanes, end-first)
		if err := s.step(sample, first, count, r); err != nil {
			return err
		}
		first, r.Scenarios = first+count, r.Scenarios+count
	}
	return nil
}

// Stock rounds the convex combination to stocks that are near the best. A component whose weight is split between no
// useful stock and a full one gets none if that has most of the weight.
func (r *Streamed) Stock() []int64 {
	g := r.stream.grid
	stock := make([]int64, len(g.axes))
	for i, a := range g.axes {
		stock[i] = a.lo
		if useless := r.uselessWeight(i); useless <= 0.5 {
			const lower, upper = 0.3, 0.7
			points, weights := g.points[a.first:a.end], r.weights[a.first:a.end]
			stock[i] = int64(meanBetween(points, weights, useless+(1-useless)*lower, useless+(1-useless)*upper) + 0.5)
		}
	}
	return r.stream.owner.merged.Expand(stock)
}

// uselessWeight is that of a component's stocks which serve nothing.
func (r *Streamed) uselessWeight(component int) (weight float64) {
	g := r.stream.grid
	for k := g.axes[component].first; k < g.axes[component].end; k++ {
		if g.points[k] > r.stream.owner.leastClaim[component] {
			break
		}
		weight += r.weights[k]
	}
	return weight
}

// step reads some scenarios, adds their cut to a record, and moves the combination.
func (s *Stream) step(sample *scenario.Sample, first, count int, record *Streamed) error {
	s.combination.set(s.grid, s.smooth.weights)
	s.owner.pool.For(streamLanes, func(k int) {
		edge := func(k int) int { return first + min(arith.RoundUp(k*count/streamLanes, vector.Lanes), count) }
		s.lanes[k].read(&s.combination, sample, edge(k), edge(k+1))
	})
	full := 0.0
	for k := range s.lanes {
		if s.lanes[k].err != nil {
			return s.lanes[k].err
		}
		full += s.lanes[k].totalFull
	}
	fresh := &s.lanes[0].fresh
	for k := 1; k < streamLanes; k++ {
		fresh.add(&s.lanes[k].fresh, 1)
	}
	// The top of an open axis stands for all larger stocks, which cost no less and may lose nothing.
	for i, a := range s.grid.axes {
		if s.open[i] {
			fresh.loss[a.end-1] = min(fresh.loss[a.end-1], 0)
		}
	}
	record.total.add(fresh, 1)
	record.full += full
	s.seen += count
	record.steps++
	record.Points += len(s.grid.points)
	share := forgetting / (float64(record.steps) + forgetting - 1)
	for k, weight := range s.smooth.weights {
		record.weights[k] += float64(share * (weight - record.weights[k]))
	}
	if full > 0 {
		s.steps++
		share := forgetting / (float64(s.steps) + forgetting)
		s.cuts[0].add(&s.cuts[0], -share)
		s.cuts[0].add(fresh, share*s.owner.totalFull/full)
		s.steer()
	}
	return nil
}

func (l *lane) read(c *combination, sample *scenario.Sample, first, end int) {
	w := l.workspace
	w.ramps.reset(c.grid)
	w.ramps.weights = c.weights
	var constant, full arith.Sum
	for ; first < end; first += vector.Lanes {
		count := min(vector.Lanes, end-first)
		if l.err = l.scenarios.FillShort(l.layout.Structure, sample, first, count, c.least); l.err != nil {
			return
		}
		l.full, l.largestOrder = l.full[:0], l.largestOrder[:0]
		for index := range count {
			scenario := l.scenarios.At(index)
			l.full = append(l.full, l.layout.FullReward(scenario))
			l.largestOrder = append(l.largestOrder, slices.Max(scenario.Demand))
			full.Add(l.full[index])
			// The grid has no room for claims below the pilot's least. They are rare, and a cut may leave any row out.
			for _, r := range scenario.Rows {
				a := &c.grid.axes[l.layout.Rows[r].Component]
				if a.base > a.first && scenario.Ahead[r] < a.origin {
					scenario.Ahead[r] = recourse.Covered
				}
			}
		}
		l.addToCut(w, c, nil, 0, count, &constant)
	}
	l.totalFull, l.fresh.constant, l.fresh.loss = full.Value(), constant.Value(), w.ramps.tabulate(l.fresh.loss, nil)
}

// steer sets the combination from the steering cut. It spends what that cut needs to reach the target.
func (s *Stream) steer() {
	smooth, target := &s.smooth, s.cutoff.leastReward
	heat := heatFactor * math.Sqrt(float64(len(s.lo))/float64(s.seen+priorScenarios))
	smooth.temperature = max(heat*(s.owner.totalFull-target), s.owner.rewardNoise)
	s.sumCuts()
	smooth.spare, smooth.price = spareToReach(s.grid, &smooth.total, target, smooth.spare, smooth.price)
	smooth.spare = min(smooth.spare, s.owner.spend(s.hi)-s.grid.leastSpend)
	smooth.restart()
	if len(s.owner.limits) > 0 {
		s.priceLimits()
		smooth.balanceBudget()
	}
}

// spareToReach returns the least money, above that of the grid's first points, at which a cut allows a reward, and the
// price of money there. It starts from a guess of both. Every tangent of the cut's bound gives a valid answer, so
// Newton's method may stop at any step. The answer is +Inf if no money is enough.
func spareToReach(g *grid, c *cut, reward, spare, price float64) (float64, float64) {
	least := 0.0
	for range spendSteps {
		d := bestDualBound(g, c, spare, price)
		if d.price == 0 && d.value < reward {
			return math.Inf(1), price
		}
		next := spare / 2
		if d.price > 0 {
			price, next = d.price, max(spare+(reward-d.value)/d.price, 0)
			least = max(least, next)
		}
		if math.Abs(next-spare) <= 1e-4*spare {
			break
		}
		spare = next
	}
	return least, price
}

// LeastSpend is a bound on the spend of any stocks that reach a service level on the scenarios that were read, and
// that the pilot sample has not ruled out. It is +Inf if there are none.
func (r *Streamed) LeastSpend(service float64) float64 {
	s := r.stream
	guess := s.owner.spend(s.owner.merged.Contract(r.Stock())) - s.grid.leastSpend
	total, scale := cut{constant: r.total.constant, loss: slices.Clone(r.total.loss)}, r.full/s.owner.totalFull
	for _, limit := range s.cuts[1:] {
		total.add(&limit, scale)
	}
	spare, _ := spareToReach(s.grid, &total, float64(service*r.full), guess, s.smooth.price*scale)
	return s.owner.merged.FixedSpend + s.grid.leastSpend + spare
}

// add adds a multiple of another cut on the same grid.
func (c *cut) add(other *cut, times float64) {
	c.constant += float64(times * other.constant)
	for k, loss := range other.loss {
		c.loss[k] += float64(times * loss)
	}
}
