package measure

// The intervals come from the method of batch means. A shortage lasts for several periods, so the rewards of periods
// up to the longest lead time apart are correlated, and their variance would understate the error of the mean. The
// means of much longer batches of periods are nearly independent, and Student's t applies to those.
//
// The service level is a ratio, earned / full. By the delta method, its margin is that of
//
//	earned - service level × full
//
// divided by the mean of full.

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/stats"
)

const (
	// fewestBatches is the number of batches that a run needs to get intervals. Fewer say too little about their
	// variance.
	fewestBatches = 10
	// mostBatches limits the memory of a long run.
	mostBatches = 1024
)

// tally is what some orders earned, and what they would have earned if all were filled at once. For a fill rate, each
// unit that is in time earns 1.
type tally struct{ earned, full float64 }

func (t tally) plus(other tally) tally {
	return tally{earned: t.earned + other.earned, full: t.full + other.full}
}

// batches adds up the tallies of a run, by batch and in total.
type batches struct {
	size    int // the periods in each batch
	most    int // At this number, neighbouring batches are merged in pairs.
	periods int // in the whole run so far

	complete     []tally
	current      tally     // of the periods after the last complete batch
	earned, full arith.Sum // of all periods
	// bySpell has each spell as a batch, while there are too few rounds. See [batches.settle].
	bySpell *batches
}

// add takes the tally of the next periods, which must all belong to one batch.
func (b *batches) add(t tally, periods int) {
	b.periods += periods
	b.earned.Add(t.earned)
	b.full.Add(t.full)
	b.current = b.current.plus(t)
	if b.periods == (len(b.complete)+1)*b.size {
		b.complete = append(b.complete, b.current)
		b.current = tally{}
	}
	if len(b.complete) == b.most {
		b.mergePairs()
	}
}

// addRound takes a round, whose batches are its spells.
func (b *batches) addRound(round *batches) {
	b.add(round.total(), round.periods)
	if len(b.complete) >= fewestBatches {
		b.bySpell = nil
		return
	}
	if b.bySpell == nil {
		b.bySpell = &batches{size: round.size, most: b.most}
	}
	for _, spell := range round.complete {
		b.bySpell.add(spell, round.size)
	}
}

// settle ends the run. One that was cut short may have too few rounds for intervals, but enough spells. Those of a
// round differ more than independent ones would, so as batches they err on the side of wide intervals.
func (b *batches) settle() {
	if b.bySpell != nil {
		b.size, b.complete = b.bySpell.size, b.bySpell.complete
	}
}

func (b *batches) total() tally { return tally{earned: b.earned.Value(), full: b.full.Value()} }

func (b *batches) mergePairs() {
	pairs := len(b.complete) / 2
	for k := range pairs {
		b.complete[k] = b.complete[2*k].plus(b.complete[2*k+1])
	}
	b.complete = b.complete[:pairs]
	b.size *= 2
}

// estimateMean estimates what is earned a period.
func (b *batches) estimateMean() Estimate {
	mean, margin := b.earned.Value()/float64(b.periods), b.margin(0)
	return Estimate{Mean: mean, Low: mean - margin, High: mean + margin}
}

// margin is half the width of the 95% interval for the mean, per period, of earned - share × full.
// It is NaN if there are too few batches.
func (b *batches) margin(share float64) float64 {
	if len(b.complete) < fewestBatches {
		return math.NaN()
	}
	means := make([]float64, len(b.complete))
	for k, sum := range b.complete {
		means[k] = (sum.earned - float64(share*sum.full)) / float64(b.size)
	}
	// The periods after the last complete batch count towards the mean too, which narrows its interval a little.
	shareInBatches := float64(len(b.complete)*b.size) / float64(b.periods)
	return float64(stats.Mean(means).Margin * math.Sqrt(shareInBatches))
}

// standardError is that of the mean whose interval margin gives.
func (b *batches) standardError(share float64) float64 {
	return b.margin(share) / studentQuantile(1-significance/2, len(b.complete)-1)
}

func studentQuantile(probability float64, degreesOfFreedom int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(degreesOfFreedom)}.Quantile(probability)
}
