package stages

import (
	"context"
	"math"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
)

// A run is cut into batches, each on a stretch of demand of its own. So they are independent, and their spread gives
// the intervals.

const (
	// fewestBatches is enough to estimate a variance.
	fewestBatches = 32
	// batchesAtOnce are run side by side, and then added up in order.
	batchesAtOnce = 16
	// needsReach is how many of its full spreads a finished stock may be from the right one.
	needsReach = 12
)

// ratio estimates the share of some orders that is lost, from the sums of independent batches.
type ratio struct{ lost, all, lostLost, lostAll, allAll float64 }

func (r *ratio) add(lost, all float64) {
	r.lost, r.all = r.lost+lost, r.all+all
	r.lostLost += float64(lost * lost)
	r.lostAll += float64(lost * all)
	r.allAll += float64(all * all)
}

// share returns the share that is not lost. Losses come in clusters, which are at least as large as a large order.
func (r *ratio) share(batches int, largeOrder float64) score.Share {
	rate := r.lost / r.all
	squares := max(r.lostLost-float64(2*rate*r.lostAll)+float64(rate*rate*r.allAll), 0)
	cluster := largeOrder
	if r.lost > largeOrder {
		cluster = max(cluster, squares/r.lost)
	}
	count := float64(batches)
	return score.Share{
		Mean:       min(max(1-rate, 0), 1),
		Error:      math.Sqrt(squares*count/(count-1)) / r.all,
		Resolution: cluster / r.all,
	}
}

// estimate is what a run shows about some stocks.
type estimate struct {
	*network
	// periods counts those of demand, and not the repeats.
	periods int
	total   *tally
	// outcomes holds the means of each batch.
	outcomes []goal.Outcome
	// valueLuck and holdingLuck hold the means of each batch too.
	valueLuck, holdingLuck []float64
	fills                  []ratio // by product
	service                ratio
	// needs is nil, or holds a product's fills for each entry of its [needs].
	needs    [][]ratio
	cutShort bool
}

func (n *network) newEstimate() *estimate {
	return &estimate{network: n, total: n.newTally(), fills: make([]ratio, len(n.products))}
}

func (e *estimate) add(batch *tally) {
	e.total.add(batch)
	e.periods += batch.spanned
	e.outcomes = append(e.outcomes, e.outcomeOf(batch))
	e.valueLuck = append(e.valueLuck, batch.valueLuck/float64(batch.periods))
	e.holdingLuck = append(e.holdingLuck, batch.holdingLuck/float64(batch.periods))
	e.service.add(batch.lost, batch.full)
	for j := range e.fills {
		e.fills[j].add(batch.late[j], batch.ordered[j])
	}
	if batch.needs != nil && e.needs == nil {
		e.needs = make([][]ratio, len(e.fills))
		for j := range e.needs {
			e.needs[j] = make([]ratio, len(batch.needs[j].slopes))
		}
	}
	for j := range batch.needs {
		for entry, inTime := range batch.needs[j].inTime {
			e.needs[j][entry].add(batch.ordered[j]-inTime, batch.ordered[j])
		}
	}
}

// outcomeOf returns a tally's means. The reward is what is not lost of the known mean, which has far less noise than
// what was earned.
func (n *network) outcomeOf(t *tally) goal.Outcome {
	periods := float64(t.periods)
	value, holding := n.shelves(t)
	return goal.Outcome{
		OnHand: value / periods, HoldingCost: holding / periods, BacklogCost: t.backlogCost / periods,
		Reward: n.meanFull - t.lost/periods,
	}
}

// mean estimates a figure of the outcome.
func (e *estimate) mean(figure func(goal.Outcome) float64) stats.Estimate {
	values := make([]float64, len(e.outcomes))
	for b, outcome := range e.outcomes {
		values[b] = figure(outcome)
	}
	return stats.Mean(values)
}

func (e *estimate) onHand() stats.Estimate {
	return e.mean(func(o goal.Outcome) float64 { return o.OnHand })
}

// z95 is the quantile for a 95% interval from so many batches.
func (e *estimate) z95() float64 { return stats.WithError(0, 1, len(e.outcomes)).Margin }

func (e *estimate) fillRate(j int) score.Share { return e.shareOf(j, &e.fills[j]) }

func (e *estimate) shareOf(j int, fills *ratio) score.Share {
	return fills.share(len(e.outcomes), e.largeOrder(j, fills.lost))
}

func (e *estimate) serviceLevel() score.Share {
	large := 0.0
	for j := range e.products {
		large = max(large, e.system.Products[j].Rewards[0]*e.largeOrder(j, e.service.lost))
	}
	return e.service.share(len(e.outcomes), large)
}

// largeOrder is the units of a product that one shortage is taken to make late, given what has been lost. If that is
// nothing, the run may have missed a rare time that would spoil a whole spell.
func (e *estimate) largeOrder(j int, lost float64) float64 {
	p, units := &e.products[j], e.sizes.Order[j]
	if p.lumps.volumes != nil {
		units = max(min(units, p.lumps.usual), p.lumps.weight())
	}
	if e.hasSpells && lost <= slack {
		return max(units, p.mean*float64(e.spell))
	}
	return units
}

// scorer runs stocks on samples of one network. It is safe for concurrent use.
type scorer struct {
	*network
	pool    *parallel.Pool
	workers parallel.Spares[*worker]
}

// worker is the memory of one thread.
type worker struct {
	*run
	stretch demand
}

func newScorer(n *network, pool *parallel.Pool) *scorer {
	s := &scorer{network: n, pool: pool}
	s.workers.New = func() *worker { return &worker{run: n.newRun(n.whole)} }
	return s
}

// divide returns the number of batches for so many periods, and the periods in each.
func (n *network) divide(periods int) (batches, length int) {
	batches = min(max(periods/n.stretch, fewestBatches), periods)
	return batches, (periods + batches - 1) / batches
}

// estimate runs stocks for about as many periods as the sample has scenarios, or for fewer if the context ends.
func (s *scorer) estimate(ctx context.Context, sample *draw.Sample, stock []float64, withNeeds bool) *estimate {
	batches, length := s.divide(sample.Len())
	return s.estimateOn(ctx, batches, stock, withNeeds, func(batch int, own *demand) *demand {
		own.draw(s.network, sample, batch, s.history+length+s.ahead, true)
		return own
	})
}

func (s *scorer) estimateOn(
	ctx context.Context, batches int, stock []float64, withNeeds bool, stretch stretchSource,
) *estimate {
	e := s.newEstimate()
	for first := 0; first < batches && !e.cutShort; first += batchesAtOnce {
		tallies := make([]*tally, min(batchesAtOnce, batches-first))
		s.pool.For(len(tallies), func(k int) {
			// Two batches are the fewest that give an interval.
			if first+k >= 2 && ctx.Err() != nil {
				return
			}
			w := s.workers.Get()
			defer s.workers.Put(w)
			tallies[k] = w.runBatch(stretch(first+k, &w.stretch), stock, withNeeds)
		})
		for _, t := range tallies {
			if e.cutShort = e.cutShort || t == nil; t != nil {
				e.add(t)
			}
		}
	}
	e.discount(e.valueLuck, func(o *goal.Outcome) *float64 { return &o.OnHand })
	e.discount(e.holdingLuck, func(o *goal.Outcome) *float64 { return &o.HoldingCost })
	return e
}

// discount takes out of a figure what a regression puts down to luck, whose true mean is 0. That is the method of
// control variates.
func (e *estimate) discount(luck []float64, figure func(*goal.Outcome) *float64) {
	if len(luck) < fewestBatches {
		return
	}
	mean := stats.Mean(luck).Mean
	var together, squares float64
	for b, x := range luck {
		together += float64((x - mean) * (*figure(&e.outcomes[b]) - *figure(&e.outcomes[0])))
		squares += float64((x - mean) * (x - mean))
	}
	for b := 0; b < len(luck) && together > 0; b++ {
		*figure(&e.outcomes[b]) -= float64(min(together/squares, 1) * luck[b])
	}
}

// runBatch runs the spells of a stretch. Where times are random, it goes through the same demand several times.
func (w *worker) runBatch(d *demand, stock []float64, withNeeds bool) *tally {
	t := w.newTally()
	t.countsLuck = !withNeeds // Such a run is only for the fill rates.
	if withNeeds {
		t.needs = make([]needs, len(w.network.products))
		for j, p := range w.network.products {
			if p.finished >= 0 {
				t.needs[j] = newNeeds(rankOf(needsReach*w.network.stages[p.finished].fullSpread) + 1)
			}
		}
	}
	w.restart(d.random)
	for range w.repeats {
		w.countSpells(d, stock, t)
	}
	return t
}

// countSpells adds all the periods of a stretch to a tally.
func (r *run) countSpells(d *demand, stock []float64, t *tally) {
	periods := d.periods() - r.history - r.ahead
	spells := r.spellsIn(periods)
	t.spanned = periods
	for k := 0; k < spells; k += r.stride {
		r.pass(d, stock, r.history+k*periods/spells, r.history+(k+1)*periods/spells)
		r.count(t)
	}
}
