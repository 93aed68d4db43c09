package firstcome

import (
	"context"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/scenario"
)

// tally is what some scenarios add up to.
type tally struct {
	scenarios int
	// These are by tier: the weight of all units, and of those that the smoothed solution leaves late.
	ordered, late []float64
}

// stretch is a batch of a step.
type stretch struct {
	tally
	losses        [2]losses // by side
	blames        []blame
	shortageCount int
	err           error
}

// reader is the memory of one thread.
type reader struct {
	*recourse.Waits
	// stretch is the one that it reads.
	*stretch
	// These are room for one block. lost is by side, at the multipliers.
	shortages []recourse.Shortage
	room      waitsRoom
	weakest   [vector.Lanes]weakness
	lost      [2]vector.Floats
}

// readStep reads some scenarios or, if the context ends, the first of them.
func (s *Stream) readStep(ctx context.Context, sample *scenario.Sample, first, end int) (*tally, error) {
	found := &tally{ordered: make([]float64, len(s.kinds)), late: make([]float64, len(s.kinds))}
	size := min(s.structure.BatchSize(), arith.RoundUp((end-first-1)/waveBatches+1, vector.Lanes))
	for ; first < end && (found.scenarios == 0 || ctx.Err() == nil); first += waveBatches * size {
		wave := s.wave[:min(waveBatches, (end-first+size-1)/size)]
		s.Pool.For(len(wave), func(k int) { s.readBatch(&wave[k], sample, first+k*size, min(first+(k+1)*size, end)) })
		for k := range wave {
			b := &wave[k]
			if b.err != nil {
				return nil, b.err
			}
			found.scenarios += b.scenarios
			for t, late := range b.late {
				found.late[t], found.ordered[t] = found.late[t]+late, found.ordered[t]+b.ordered[t]
			}
			weights := s.record.weights()
			for side, cells := range s.record.blamed {
				for k := 0; k < len(b.blames) && cells != nil; k++ {
					blame := &b.blames[k]
					s.fresh[side][blame.level] += blame.weights[side]
					cells[blame.cell] += float64(weights[side] * blame.weights[side])
				}
			}
			for side, weight := range weights {
				s.record.losses[side].merge(b.losses[side], weight)
			}
			s.work += float64(shortageWork*b.shortageCount + blameWork*len(b.blames))
		}
	}
	return found, nil
}

func (s *Stream) readBatch(b *stretch, sample *scenario.Sample, first, end int) {
	r := s.readers.Get()
	defer s.readers.Put(r)
	*b = stretch{tally: tally{
		scenarios: end - first,
		ordered:   arith.Resize(b.ordered, len(s.kinds)), late: arith.Resize(b.late, len(s.kinds)),
	}, blames: b.blames[:0]}
	r.stretch = b
	b.err = r.EachBlock(sample, first, end, func(int) { s.readBlock(r) })
}

func (s *Stream) readBlock(r *reader) {
	var allowed vector.Floats // at the multipliers
	r.lost = [2]vector.Floats{}
	for t, tier := range s.structure.Tiers {
		if s.values[t] == (tierValue{}) {
			continue
		}
		weights, _ := r.Weights(tier.Product)
		r.ordered[t] += weights.Sum()
		vector.AddScaled(&allowed, &allowed, s.values[t].allowed, weights)
		r.shortages = r.Shortages(s.cut, t, r.shortages[:0])
		s.blameUnits(r, t, tier.Deadline, weights, r.shortages)
	}
	if s.goal.CountsWaits() {
		var weights vector.Floats
		s.eachWait(r.Waits, s.cut, &r.room, func(tier, wait int, weight float64, parts []recourse.Shortage) {
			weights[parts[0].Lane] = weight
			s.blameUnits(r, tier, wait, &weights, parts)
		})
	}
	for lane := range r.Lanes().Lanes() {
		r.losses[0].add(r.lost[0][lane], 0)
		r.losses[1].add(r.lost[1][lane], allowed[lane])
	}
}
