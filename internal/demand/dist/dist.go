// Package dist turns a uniform random number into a demand.
//
// Every draw is defined by inversion: it is the least whole k with
// P(demand ≤ k) ≥ u. That definition, and no detail of the tables that make it
// fast, is what a seed's sample depends on.
package dist

import (
	"math"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/model"
)

// These constants decide how fast a draw is found, and never which one it is.
const (
	// The smallest table takes no time worth saving, and the largest about a tenth of a second.
	fewestEntries, mostEntries = 16, 1 << 18
	// The table leaves out this much probability at each end, where draws are rare enough to be searched for.
	untabulatedTail = 0x1p-16
	// A table leaves out less at its upper end if that keeps it within smallTable entries.
	smallTableTail, smallTable = 0x1p-24, 8192
	// Interpolation finds most draws in this many steps. Bisection then takes over, because its worst case is better.
	interpolationSteps = 4
	// largestDoubling keeps a step of the exponential search from overflowing.
	largestDoubling = 30
)

// Sampler inverts one demand distribution. Lines through its table give nearly all draws (lines.go), and the others are
// found by a search. A Sampler is safe for concurrent use.
type Sampler struct {
	values     []int64   // ascending
	cumulative []float64 // P(demand ≤ values[k]); the last is 1
	cdf        cdf       // nil when the table holds every possible demand
	// lines is by equal slice of [0, 1). firsts holds the first entry that can answer each slice, and then the last.
	lines  []vector.Line
	firsts []int32
	shift  uint
	// If the table has no gaps between its sentinels, entry k has the demand k + offset.
	isGapless bool
	offset    int64
}

// New returns the sampler of a valid distribution other than a history. Its table has at most about the given number
// of entries. A larger table takes longer to prepare, and makes the draws of a wide distribution faster.
func New(demand *model.Demand, entries int) *Sampler {
	s := &Sampler{cdf: cdfOf(demand)}
	if s.cdf != nil {
		s.tabulate(demand, min(max(entries, fewestEntries), mostEntries))
	} else {
		s.enumerate(demand)
	}
	s.fitLines()
	return s
}

// isExact reports whether an entry's value is the only demand between it and the entry before.
func (s *Sampler) isExact(entry int) bool {
	return s.cdf == nil || s.values[entry]-s.values[entry-1] == 1
}

// tabulate lists evenly spaced demands from the bulk of a distribution. The sentinels -1 and [model.MaxDemand]
// enclose them, so that every draw lies between two entries.
func (s *Sampler) tabulate(demand *model.Demand, entries int) {
	first := firstWith(demand, func(k int64) bool { return s.cdf(k) >= untabulatedTail })
	last := max(first, firstWith(demand, func(k int64) bool { return s.cdf(k) >= 1-untabulatedTail }))
	// A followed unit's own order is often far in the tail (draw/sizebias.go), so a small table goes further.
	if further := first + int64(min(entries, smallTable)) - 1; further > last {
		last = min(further, max(last, firstWith(demand, func(k int64) bool { return s.cdf(k) >= 1-smallTableTail })))
	}
	stride := (last-first)/int64(entries) + 1
	room := (last-first)/stride + 5
	s.values, s.cumulative = append(make([]int64, 0, room), -1), make([]float64, 1, room)
	for k := max(first-1, 0); k < min(last+stride, model.MaxDemand); k += stride {
		s.values = append(s.values, k)
		s.cumulative = append(s.cumulative, min(max(s.cumulative[len(s.cumulative)-1], s.cdf(k)), 1))
	}
	s.values, s.cumulative = append(s.values, model.MaxDemand), append(s.cumulative, 1)
	s.isGapless, s.offset = stride == 1 && len(s.values) > 4, s.values[1]-1
}

// firstWith returns the least demand at which a condition holds, or [model.MaxDemand] if there is none.
// Once the condition holds, it must hold for all larger demands.
func firstWith(demand *model.Demand, holds func(int64) bool) int64 {
	high := int64(demand.Mean) + 1
	for high < model.MaxDemand && !holds(high) {
		high *= 2
	}
	return int64(sort.Search(int(min(high, model.MaxDemand)), func(k int) bool { return holds(int64(k)) }))
}

// enumerate lists every demand that a discrete or constant distribution can give.
func (s *Sampler) enumerate(demand *model.Demand) {
	if demand.Distribution != model.Discrete {
		s.values, s.cumulative = []int64{int64(math.Round(demand.Mean))}, []float64{1}
		return
	}
	weights := map[int64]float64{}
	for k, value := range demand.Values {
		if demand.Weights[k] > 0 {
			weights[value] += demand.Weights[k]
		}
	}
	for value := range weights {
		s.values = append(s.values, value)
	}
	slices.Sort(s.values)
	total := 0.0
	for _, value := range s.values {
		total += weights[value]
		s.cumulative = append(s.cumulative, total)
	}
	for k := range s.cumulative {
		s.cumulative[k] /= total
	}
}

// Quantile returns the demand for a number u strictly between 0 and 1.
func (s *Sampler) Quantile(u float64) int64 {
	units, isSure := s.Guess(u)
	if !isSure {
		return s.search(u)
	}
	return units
}

func (s *Sampler) search(u float64) int64 {
	slice := int(u * float64(len(s.lines)))
	entry, last := int(s.firsts[slice]), int(s.firsts[slice+1])
	entry += sort.SearchFloat64s(s.cumulative[entry:last], u)
	if s.isGapless && entry > 1 && entry < len(s.values)-1 {
		return int64(entry) + s.offset
	}
	if s.isExact(entry) {
		return s.values[entry]
	}
	return s.between(entry, u)
}

// between finds the draw between a table entry and the one before it, by interpolation and then by bisection.
func (s *Sampler) between(entry int, u float64) int64 {
	low, high := s.values[entry-1], s.values[entry]
	atLow, atHigh := s.cumulative[entry-1], s.cumulative[entry]
	for step := 0; high-low > 1; step++ {
		share := 0.5
		if step < interpolationSteps {
			share = (u - atLow) / (atHigh - atLow)
		}
		k := min(max(low+int64(math.Ceil(share*float64(high-low))), low+1), high-1)
		if high == model.MaxDemand {
			// The draw is almost surely far below the sentinel, so the search moves up in doubling steps.
			k = min(k, low+1<<min(step, largestDoubling))
		}
		at := s.cdf(k)
		if at >= u {
			high, atHigh = k, at
		} else {
			low, atLow = k, at
		}
	}
	return high
}
