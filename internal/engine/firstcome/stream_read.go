package firstcome

import (
	"context"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/scenario"
)

// These count the work on a shortage, and on the unit that it belongs to, in nanoseconds.
const shortageWork, blameWork = 8, 25

// tally is what some scenarios add up to.
type tally struct {
	scenarios int
	// These are by tier: the weight of all units, and of those that the smoothed solution leaves late.
	ordered, late []float64
}

// stretch is a batch of a step.
type stretch struct {
	tally
	losses    [2]losses // by side
	blames    []blame
	shortages int
	err       error
}

// blame gives a unit's weight to one of its parts.
type blame struct {
	cell, level int32
	weights     [2]float64 // by side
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
			s.work += float64(shortageWork*b.shortages + blameWork*len(b.blames))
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
	for first < end && b.err == nil {
		var count int
		if count, b.err = r.DrawBlock(sample, first, end); b.err == nil {
			s.readBlock(b, r)
		}
		first += count
	}
}

func (s *Stream) readBlock(b *stretch, r *reader) {
	// These are by lane, at the multipliers.
	var late [2]vector.Floats
	var allowed vector.Floats
	var weakest [vector.Lanes]weakness
	for t, tier := range s.structure.Tiers {
		if s.values[t] == (tierValue{}) {
			continue
		}
		weights, _ := r.Weights(tier.Product)
		b.ordered[t] += weights.Sum()
		vector.AddScaled(&allowed, &allowed, s.values[t].allowed, weights)
		r.shortages = r.Shortages(s.cut, t, r.shortages[:0])
		for lane := range s.findWeakest(b, r.shortages, &weakest).Lanes() {
			s.blame(b, t, weights[lane], lane, &weakest[lane], &late)
		}
	}
	if s.goal.CountsWaits() {
		s.eachWait(r.Waits, s.cut, &r.room, func(tier int, weight float64, parts []recourse.Shortage) {
			s.findWeakest(b, parts, &weakest)
			s.blame(b, tier, weight, int(parts[0].Lane), &weakest[parts[0].Lane], &late)
		})
	}
	for lane := range r.Lanes().Lanes() {
		b.losses[0].add(late[0][lane], 0)
		b.losses[1].add(late[1][lane], allowed[lane])
	}
}

// weakness is the least firm of a unit's thresholds.
type weakness struct {
	firmness    float64
	cell, level int32
}

// findWeakest sets the lanes that have shortages, and marks them.
func (s *Stream) findWeakest(
	b *stretch, shortages []recourse.Shortage, weakest *[vector.Lanes]weakness,
) (short vector.Mask) {
	b.shortages += len(shortages)
	for _, shortage := range shortages {
		cell, level := s.axes[shortage.Component].place(shortage.Threshold)
		lane := int(shortage.Lane) % vector.Lanes
		if firmness := s.firmness[level]; !short.Has(lane) || firmness < weakest[lane].firmness {
			weakest[lane] = weakness{firmness, cell, level}
		}
		short |= 1 << lane
	}
	return short
}

// blame also adds to what each side loses in the unit's lane, if the best stocks so far leave the unit late.
func (s *Stream) blame(b *stretch, tier int, weight float64, lane int, part *weakness, late *[2]vector.Floats) {
	values := &s.values[tier].late
	weights := [2]float64{float64(weight * values[0]), float64(weight * values[1])}
	b.late[tier] += float64(weight * s.uncovered[part.level])
	b.blames = append(b.blames, blame{part.cell, part.level, weights})
	if part.firmness < 0 {
		late[0][lane], late[1][lane] = late[0][lane]+weights[0], late[1][lane]+weights[1]
	}
}
