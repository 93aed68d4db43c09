package firstcome

// Most thresholds lie below the least stock that a component's own shortages allow, and need not be kept. That stock
// is known only once the whole sample is read. So the sample is read in stages, and each guesses it, cautiously, from
// the scenarios so far. If the whole sample does not bear a guess out, it is read again without guessing.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// mostArcs limits a sample that is solved to about 2 GB.
	mostArcs = 100_000_000
	// The first stage has firstStage scenarios, and each later one brings the total to stageGrowth times as many.
	firstStage, stageGrowth = 128, 3
	// A guess allows each row so many standard errors more than it may lose.
	guessErrors = 5
	// A wave of batches is drawn side by side, and then joined. A batch has about batchParts thresholds.
	waveBatches, batchParts = 8, 1 << 20
	// These count the work on one draw of demand, on one product's followed unit and on one threshold, in nanoseconds.
	demandWork, unitWork, thresholdWork = 7, 110, 6
)

// root is the whole sample, and what is known of it before the search.
type root struct {
	*subproblem
	// rule is the highest percentile that a budget affords, and ruleLate the weight of its late units, by tier. Both
	// are nil if the goal is not the most reward alone.
	rule     []int64
	ruleLate []float64
	// wholeWeights says that every unit's weight is a whole number.
	wholeWeights bool
}

// loader reads a sample.
type loader struct {
	*problem
	root
	sample    *scenario.Sample
	followers parallel.Spares[*recourse.Waits]
	read      int
	// weights and squares add up, by product, the weights of its followed units and their squares.
	weights, squares []float64
}

func (p *problem) load(ctx context.Context, sample *scenario.Sample) (*root, error) {
	var rule []int64
	if !p.goal.HasPromises() && p.Surrogate == nil && !p.goal.CountsWaits() && p.objective.use == nil {
		percentiles := percentile.FromSample(ctx, p.merged.System, sample, p.Pool)
		tooDear := percentiles.Lowest(func(stock []int64) bool {
			return !p.merged.Original.Affords(p.merged.Expand(stock))
		})
		rule = percentiles.Stock(tooDear - 1)
	}
	for guessing := true; ; guessing = false {
		l := p.newLoader(sample, rule)
		if err := l.readAll(ctx, guessing); err != nil {
			return nil, err
		}
		if l.confirmsGuesses() {
			return &l.root, nil
		}
	}
}

func (p *problem) newLoader(sample *scenario.Sample, rule []int64) *loader {
	system := p.merged.System
	l := &loader{
		problem: p, sample: sample,
		weights: make([]float64, len(system.Products)), squares: make([]float64, len(system.Products)),
	}
	l.followers.New = p.structure.NewWaits
	l.subproblem = &subproblem{box: box{lo: system.MinimumStocks()}, tiers: make([]units, len(p.kinds))}
	l.rule, l.wholeWeights = rule, (*draw.Sample)(sample).Design() == draw.Plain
	if rule != nil {
		l.ruleLate = make([]float64, len(p.structure.Tiers))
	}
	return l
}

// highestStocks are the largest that each component may have.
func (p *problem) highestStocks() (hi []int64) {
	for i, c := range p.merged.System.Components {
		hi = append(hi, min(p.merged.MostStock(i), *cmp.Or(c.MaxStock, new(int64(model.MaxStock)))))
	}
	return hi
}

func (l *loader) readAll(ctx context.Context, guessing bool) error {
	for l.read < l.scenarios {
		end := min(max(stageGrowth*l.read, firstStage), l.scenarios)
		if !guessing || 2*end > l.scenarios {
			end = l.scenarios
		}
		if err := l.readStage(ctx, end); err != nil {
			return err
		}
		l.setPromises(l.weights)
		if l.rule != nil {
			*l.cutoff() = min(*l.cutoff(), float64(l.objective.lost(l.ruleLate)*(1+roomAllowance)))
		}
		if l.read < l.scenarios {
			l.guess()
		}
	}
	return nil
}

// readStage reads up to a scenario, and makes the levels of all that has been read.
func (l *loader) readStage(ctx context.Context, end int) error {
	l.hi = l.highestStocks()
	l.makeRoom(end)
	size := min(batchParts/(l.structure.Uses()+l.structure.Draws()), (end-l.read)/waveBatches)
	size = arith.RoundUp(size+1, vector.Lanes)
	for l.read < end {
		batches := make([]batch, min(waveBatches, (end-l.read+size-1)/size))
		l.Pool.For(len(batches), func(k int) {
			batches[k] = l.readBatch(l.read+k*size, min(l.read+(k+1)*size, end))
		})
		l.read = min(l.read+len(batches)*size, end)
		for k := range batches {
			if err := cmp.Or(ctx.Err(), batches[k].err, l.join(&batches[k])); err != nil {
				return err
			}
		}
	}
	// The arcs hold components, as if each were a level.
	l.levels = &levels{componentOf: make([]int32, len(l.lo))}
	for i := range l.lo {
		l.levels.componentOf[i] = int32(i)
	}
	l.subproblem = l.restrict(l.subproblem, l.box, true)
	return nil
}

// makeRoom turns levels back into components, and makes room for the arcs that a stage is likely to add.
func (l *loader) makeRoom(end int) {
	const margin = 1.05
	l.work += float64(end-l.read) * DrawWork(l.structure)
	if l.read == 0 {
		return
	}
	for t := range l.tiers {
		u := &l.tiers[t]
		for k, a := range u.arcs {
			u.arcs[k].level = l.levels.componentOf[a.level]
		}
		further := int(min(margin*float64(len(u.arcs))*float64(end-l.read)/float64(l.read), mostArcs))
		u.arcs, u.thresholds = slices.Grow(u.arcs, further), slices.Grow(u.thresholds, further)
	}
}

// DrawWork is the work of drawing one scenario's followed units, in the unit of [Options.WorkLimit].
func DrawWork(s *recourse.Structure) float64 {
	return float64(demandWork*s.Draws() + unitWork*(len(s.System.Products)+1) + thresholdWork*(s.Uses()+len(s.Rows)))
}

// batch is a stretch of the sample.
type batch struct {
	tiers                      []units
	weights, squares, ruleLate []float64
	err                        error
	// These are room for one block.
	shortages []recourse.Shortage
	waits     waitsRoom
}

func (l *loader) readBatch(first, end int) batch {
	follower := l.followers.Get()
	defer l.followers.Put(follower)
	b := batch{
		tiers: make([]units, len(l.tiers)), ruleLate: make([]float64, len(l.ruleLate)),
		weights: make([]float64, len(l.weights)), squares: make([]float64, len(l.weights)),
	}
	b.err = follower.EachBlock(l.sample, first, end, func(int) { l.addBlock(&b, follower) })
	return b
}

func (l *loader) addBlock(b *batch, follower *recourse.Waits) {
	for t, tier := range l.structure.Tiers {
		weights, _ := follower.Weights(tier.Product)
		if tier.Last {
			orders := alloc.OrdersOf(weights)
			b.weights[tier.Product] += orders.Sum
			b.squares[tier.Product] += orders.Squares
		}
		if l.rule != nil {
			for lane := range follower.Late(l.rule, t).Lanes() {
				b.ruleLate[t] += weights[lane]
			}
		}
		b.shortages = follower.Shortages(l.lo, t, b.shortages[:0])
		b.tiers[t].add(b.shortages, weights)
	}
	if l.goal.CountsWaits() {
		l.eachWait(follower, l.lo, &b.waits, func(tier, _ int, weight float64, parts []recourse.Shortage) {
			u := &b.tiers[tier]
			for _, part := range parts {
				u.arcs, u.thresholds = append(u.arcs, arc{level: part.Component}), append(u.thresholds, part.Threshold)
			}
			u.weights, u.ends = append(u.weights, weight), append(u.ends, int32(len(u.arcs)))
		})
	}
}

// add appends the followed units of a block that have shortages. Their arcs hold components, and no blame yet.
func (u *units) add(shortages []recourse.Shortage, weights *vector.Floats) {
	var next [vector.Lanes]int32
	for _, s := range shortages {
		next[s.Lane]++
	}
	end := int32(len(u.arcs))
	for lane, count := range next {
		if next[lane], end = end, end+count; count > 0 {
			u.weights, u.ends = append(u.weights, weights[lane]), append(u.ends, end)
		}
	}
	u.arcs, u.thresholds = slices.Grow(u.arcs, len(shortages))[:end], slices.Grow(u.thresholds, len(shortages))[:end]
	for _, s := range shortages {
		u.arcs[next[s.Lane]], u.thresholds[next[s.Lane]] = arc{level: s.Component}, s.Threshold
		next[s.Lane]++
	}
}

func (l *loader) join(b *batch) error {
	for j := range b.weights {
		l.weights[j] += b.weights[j]
		l.squares[j] += b.squares[j]
	}
	for t := range b.ruleLate {
		l.ruleLate[t] += b.ruleLate[t]
	}
	for t := range b.tiers {
		l.tiers[t].join(&b.tiers[t])
		l.arcs += len(b.tiers[t].arcs)
	}
	if l.arcs > mostArcs {
		return fmt.Errorf("%d scenarios are too many to hold for a system of this size; use at most about %d",
			l.scenarios, l.read/2)
	}
	return nil
}

// lossRows lists the rows that only late units count in. What they demand of one stock does not depend on the others.
func (l *loader) lossRows() []*row {
	return slices.DeleteFunc(l.rows(), func(r *row) bool { return r.use != nil })
}

// guess raises the lowest stocks to just below what the whole sample will very likely demand.
func (l *loader) guess() {
	for _, row := range l.lossRows() {
		// The row's terms are taken to move together, which overstates its error.
		var total, root float64
		for _, term := range row.terms {
			j := l.kinds[term.tier].product
			total += float64(term.value * l.weights[j])
			root += float64(term.value * math.Sqrt(l.squares[j]))
		}
		if total > 0 {
			share := min(row.limit/total, 1)
			row.limit += float64(guessErrors*root) * (math.Sqrt(share*(1-share)) + root/total)
		}
	}
	b := l.clone()
	l.raiseLowest(l.subproblem, b.lo, l.lossRows())
	for i := range b.lo {
		b.lo[i] = max(l.lo[i], b.lo[i]-1)
	}
	l.subproblem = l.restrict(l.subproblem, b, true)
}

// confirmsGuesses reports whether each stock that was guessed is too low for the whole sample, so that all lower
// ones are too.
func (l *loader) confirmsGuesses() bool {
	needed := slices.Clone(l.lo)
	if !l.raiseLowest(l.subproblem, needed, l.lossRows()) {
		return true
	}
	for i, c := range l.merged.System.Components {
		if l.lo[i] > c.MinStock && needed[i] == l.lo[i] {
			return false
		}
	}
	return true
}
