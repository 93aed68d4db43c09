package measure

// One long run cannot average over a random supply. Such a system is run in many short spells, each with one draw of
// every lead time and starting surplus. The spells come in rounds, whose supplies are drawn together so as to cover
// their distributions evenly. The rounds are independent, and are the batches of the intervals.

import (
	"context"
	"math/rand/v2"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/plant"
)

// runSpells runs the rounds, as many at a time as there are threads, and records them in order.
func (s *simulation) runSpells(ctx context.Context, r *recorder) error {
	threads := s.Threads
	if s.Watch != nil {
		threads = 1
	}
	pool := parallel.NewPool(threads)
	rounds := arith.RoundUp(s.periods, s.batchPeriods) / s.batchPeriods
	for first := 0; first < rounds; first += pool.Threads() {
		records := make([]*recorder, min(pool.Threads(), rounds-first))
		errs := make([]error, len(records))
		pool.For(len(records), func(k int) { records[k], errs[k] = s.runRound(ctx, first+k) })
		for k, record := range records {
			if errs[k] != nil {
				return errs[k]
			}
			r.addRound(record)
			// After a round that was cut short, later ones would not line up with the batches.
			if record.Periods < s.batchPeriods {
				return nil
			}
		}
	}
	return nil
}

// runRound runs the spells of a round. If the context ends, it stops between two spells, but not before the first of
// the whole run.
func (s *simulation) runRound(ctx context.Context, round int) (*recorder, error) {
	random := rand.NewPCG(s.Stream.PlantSeed(), uint64(round))
	p, err := plant.New(s.system, random)
	if err != nil {
		return nil, err
	}
	first := round * s.batchPeriods
	end := min(first+s.batchPeriods, s.periods)
	r := s.newRecorder(s.spellPeriods)
	products := option.Stated(s.system)
	var demand []int64
	for _, supply := range s.supplies.Draw(random, arith.RoundUp(end-first, s.spellPeriods)/s.spellPeriods) {
		if first > 0 && ctx.Err() != nil {
			break
		}
		spell := first / s.spellPeriods
		wait := s.supplies.LongestWait(supply)
		demand = arith.Resize(demand, (s.warmUp(wait)+s.spellPeriods+s.followUp(wait))*products)
		s.demands.Fill(spell, demand)
		err := s.runStretch(context.WithoutCancel(ctx), p, r, stretch{
			first:        first,
			end:          min(first+s.spellPeriods, end),
			spell:        spell + 1,
			blockPeriods: s.spellPeriods,
			supply:       supply,
			demand:       func(n int) []int64 { return demand[n*products : (n+1)*products] },
		})
		if err != nil {
			return nil, err
		}
		r.Spells++
		first += s.spellPeriods
	}
	return r, nil
}
