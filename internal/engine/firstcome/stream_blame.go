package firstcome

import (
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

// A stream blames a unit on the least firm of the parts that it lacks. So the chance that the unit is late is a sum,
//
//	P(late) = Σ_i P(part i is short, and is blamed)
//
// and each term may be sampled in its own way. Where suppliers are late, the sample is tilted (draw/tilt.go). Term i
// then has the tilted lead time of part i and the plain ones of all other parts, and is weighed by the likelihood ratio
// of part i alone. One unit may thus be blamed on several parts. The product of all their ratios would be right too,
// but its variance would grow with their number.

// These count the work on a shortage, and on the blame that it gets, in nanoseconds.
const shortageWork, blameWork = 8, 25

// blame gives a unit's weight to one of its parts.
type blame struct {
	cell, level int32
	weights     [2]float64 // by side
}

// weakness says how firm a threshold is, and which of a list of shortages it belongs to.
type weakness struct {
	firmness    float64
	cell, level int32
	place       int
}

func (s *Stream) weaknessOf(component int32, threshold int64, place int) weakness {
	cell, level := s.axes[component].place(threshold)
	return weakness{s.firmness[level], cell, level, place}
}

// blameUnits is given the units of a tier in one block, with their shortages after some wait.
func (s *Stream) blameUnits(r *reader, tier, wait int, weights *vector.Floats, shortages []recourse.Shortage) {
	r.shortageCount += len(shortages)
	var short vector.Mask
	for place, shortage := range shortages {
		threshold, lane := shortage.Threshold, int(shortage.Lane)%vector.Lanes
		if s.isTilted {
			if threshold, _ = r.Untilt(shortage, wait); threshold <= s.cut[shortage.Component] {
				continue
			}
		}
		w := s.weaknessOf(shortage.Component, threshold, place)
		if !short.Has(lane) || w.firmness < r.weakest[lane].firmness {
			r.weakest[lane], short = w, short|1<<lane
		}
	}
	if !s.isTilted {
		for lane := range short.Lanes() {
			s.blame(r, tier, lane, weights[lane], &r.weakest[lane])
		}
		return
	}
	r.shortageCount += len(shortages)
	for place, shortage := range shortages {
		// Firmness never rises with a threshold, so the weakest part under the plain lead times is blamed too.
		lane := int(shortage.Lane) % vector.Lanes
		w, rival := s.weaknessOf(shortage.Component, shortage.Threshold, place), &r.weakest[lane]
		if !short.Has(lane) || w.firmness < rival.firmness || w.firmness == rival.firmness && place <= rival.place {
			_, ratio := r.Untilt(shortage, wait)
			s.blame(r, tier, lane, float64(weights[lane]*ratio), &w)
		}
	}
}

// blame also adds to what each side loses in the unit's lane, if the best stocks so far leave the unit late.
func (s *Stream) blame(r *reader, tier, lane int, weight float64, part *weakness) {
	values := &s.values[tier].late
	weights := [2]float64{float64(weight * values[0]), float64(weight * values[1])}
	r.late[tier] += float64(weight * s.uncovered[part.level])
	r.blames = append(r.blames, blame{part.cell, part.level, weights})
	if part.firmness < 0 {
		r.lost[0][lane], r.lost[1][lane] = r.lost[0][lane]+weights[0], r.lost[1][lane]+weights[1]
	}
}
