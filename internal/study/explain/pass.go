package explain

import (
	"cmp"
	"context"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

const (
	// passWork is the number of draws and thresholds that a pass may take, which is a few seconds' worth.
	passWork = 2e8
	// With fewestTurns, a product with a fill rate of 95% shows 100 late units. More than mostTurns change no digit
	// that matters.
	fewestTurns, mostTurns = 2000, 100_000
	// A pass is cut into a fixed number of pieces, so that its sums do not depend on the threads.
	pieces = 8
	// Causes that are a side remark get at least fewestBeside turns.
	fewestBeside = 500
)

// pass goes through scenarios with the stocks that are being explained.
type pass struct {
	*layout
	sample      *scenario.Sample
	turns       int
	pool        *parallel.Pool
	newFollower func() follower
}

// newPass uses all of a given sample, and repeats a short one so as to follow more of its units. A drawn sample is
// continued or cut, to suit the size of the system.
func (j *job) newPass() (p *pass, err error) {
	p = &pass{layout: newLayout(j.structure, j.Stock), sample: j.Sample, pool: parallel.NewPool(j.Options.Threads)}
	rule := allocationOf(j.System)
	p.newFollower, p.isLateAlone = rule.arrange(p.layout), j.Beside > 0
	if j.Sample != nil {
		p.turns = (fewestTurns + j.Sample.Len() - 1) / j.Sample.Len() * j.Sample.Len()
		return p, nil
	}
	p.turns = cmp.Or(j.Scenarios, j.usualTurns())
	if p.isLateAlone {
		p.turns = min(p.turns, max(rounds.Beside(j.structure, j.Beside, rule.turnWork()), fewestBeside))
	}
	p.sample, err = solve.EvaluationSample(j.System, model.SAA{Evaluation: p.turns, Seed: j.Scoring.Seed})
	return p, err
}

func (j *job) usualTurns() int {
	return min(max(passWork/(j.structure.Draws()+j.structure.Uses()+1), fewestTurns), mostTurns)
}

// collector gathers what one piece of a pass finds.
type collector[T any] interface {
	// begin comes before the units of a scenario, which is given by its index.
	begin(index int, claims *recourse.Claims)
	add(u *unit)
	merge(other T)
}

// collect runs a pass, and returns its findings and its number of turns. If the context ends, they are fewer.
func collect[T collector[T]](ctx context.Context, p *pass, newCollector func() T) (all T, turns int, err error) {
	found, done, errs := make([]T, pieces), make([]int, pieces), make([]error, pieces)
	followers := parallel.Spares[follower]{New: p.newFollower}
	p.pool.For(pieces, func(k int) {
		found[k] = newCollector()
		f := followers.Get()
		defer followers.Put(f)
		for turn := k * vector.Lanes; turn < p.turns; turn = nextTurn(turn) {
			if turn >= vector.Lanes && ctx.Err() != nil {
				return
			}
			claims, err := f.draw(p.sample, turn)
			if err != nil {
				errs[k] = err
				return
			}
			found[k].begin(turn%p.sample.Len(), claims)
			f.eachUnit(found[k].add)
			done[k]++
		}
	})
	all = newCollector()
	for k := range found {
		all.merge(found[k])
		turns += done[k]
	}
	return all, turns, cmp.Or(errs...)
}

// nextTurn gives each piece whole blocks of scenarios, since those are drawn together.
func nextTurn(turn int) int {
	if turn++; turn%vector.Lanes == 0 {
		return turn + (pieces-1)*vector.Lanes
	}
	return turn
}
