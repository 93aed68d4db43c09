package commonality

import (
	"cmp"
	"errors"
	"iter"
	"math"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/search"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// trial holds the best stocks that were found for a configuration. Its objective is NaN if there are none.
type trial struct {
	configuration configuration
	objective     float64
	stock         []int64
	// settled says that the configuration has no stocks that beat both these and the trial's cutoff.
	settled bool
}

// tryAll tries configurations, a batch at a time, until enough says to stop. It returns how many it left unsettled.
func (f *finder) tryAll(configurations iter.Seq[configuration], nodes int, enough func() bool) (unsettled int) {
	var batch []configuration
	flush := func() {
		for _, t := range f.try(batch, nodes, f.best.objective) {
			f.record(t)
			if !t.settled {
				unsettled++
			}
		}
		batch = nil
	}
	for c := range configurations {
		key := c.fingerprint()
		settled, tried := f.settled[key]
		// A second quick trial would stop where the first did.
		if settled || tried && nodes == quickNodes {
			continue
		}
		f.settled[key] = false
		batch = append(batch, c)
		if len(batch) < batchSize {
			continue
		}
		flush()
		if f.stopped() || enough() {
			break
		}
	}
	flush()
	return unsettled
}

// try solves configurations side by side, each only for as long as it may beat a cutoff. A cutoff of NaN is none.
func (f *finder) try(configurations []configuration, nodes int, cutoff float64) []trial {
	options := search.Options{Gap: f.gap, NodeLimit: min(nodes, cmp.Or(f.nodeLimit, nodes)), Pool: f.pool}
	if options.NodeLimit == allNodes {
		options.NodeLimit = 0
	}
	if !math.IsNaN(cutoff) {
		options.Cutoff = &cutoff
	}
	trials := make([]trial, len(configurations))
	errs := make([]error, len(configurations))
	f.pool.For(len(trials), func(k int) { trials[k], errs[k] = f.tryOne(configurations[k], options) })
	f.err = cmp.Or(f.err, cmp.Or(errs...))
	f.trials += len(trials)
	f.progress(f.trials)
	return trials
}

// tryOne solves a configuration. It is no error if that is infeasible, or if the time runs out.
func (f *finder) tryOne(c configuration, options search.Options) (trial, error) {
	t := trial{configuration: c, objective: math.NaN()}
	system, err := draw.Split(f.system, f.splits(c))
	if err != nil {
		return t, err
	}
	found, err := search.Solve(f.ctx, system, f.sample, options)
	switch {
	case err == nil:
		t.objective, t.stock, t.settled = found.Objective, found.Stock, found.Finished
	case errors.Is(err, model.ErrInfeasible):
		t.settled = true
	case !clock.Ended(f.ctx, err):
		return t, err
	}
	return t, nil
}

// record notes a trial, and makes it the incumbent if it is the best so far.
func (f *finder) record(t trial) {
	f.settled[t.configuration.fingerprint()] = t.settled
	if f.best.configuration == nil || f.beats(t.objective, f.best.objective) {
		f.best = t
	}
}

func (f *finder) beats(a, b float64) bool { return beats(f.objective, a, b) }

// beats reports whether one value is better than another by more than rounding. Any value beats NaN.
func beats(objective goal.Objective, a, b float64) bool {
	if math.IsNaN(b) {
		return !math.IsNaN(a)
	}
	return objective.ClearlyBetter(a, b)
}
