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

	"github.com/ato-lang/ato/model"
)

// A table has at most this many entries. A wider distribution is searched between them.
const mostEntries = 1 << 13

// Sampler inverts one demand distribution. It is safe for concurrent use.
type Sampler struct {
	values     []int64   // ascending
	cumulative []float64 // P(demand ≤ values[k]); the last is 1
	guide      []int32   // the first entry that can answer each equal slice of [0, 1)
	cdf        cdf       // nil when the table holds every possible demand
}

// New prepares a valid distribution for sampling. The rows of a history count as equally likely values.
func New(demand *model.Demand) *Sampler {
	s := &Sampler{}
	if f := cdfOf(demand); f != nil {
		s.tabulate(f, demand)
	} else {
		s.enumerate(demand)
	}
	s.cumulative[len(s.cumulative)-1] = 1
	s.guide = make([]int32, 4*len(s.values))
	entry := int32(0)
	for slice := range s.guide {
		for s.cumulative[entry] < (float64(slice)-0.5)/float64(len(s.guide)) {
			entry++
		}
		s.guide[slice] = entry
	}
	return s
}

func (s *Sampler) tabulate(f cdf, demand *model.Demand) {
	// Uniform numbers lie in [2^-53, 1 - 2^-53], so nothing outside this range is drawn.
	first := firstWith(demand, func(k int64) bool { return f(k) >= 0x1p-53 })
	last := max(first, firstWith(demand, func(k int64) bool { return f(k) >= 1-0x1p-53 }))
	stride := (last-first)/mostEntries + 1
	if stride > 1 {
		s.cdf = f
	}
	previous := 0.0
	for k := first; k < last+stride; k += stride {
		previous = max(previous, f(min(k, last)))
		s.values = append(s.values, min(k, last))
		s.cumulative = append(s.cumulative, previous)
	}
}

// firstWith finds the least demand at which a rising condition holds, or else the limit.
func firstWith(demand *model.Demand, holds func(int64) bool) int64 {
	high := int64(demand.Mean) + 1
	for high < model.MaxDemand && !holds(high) {
		high *= 2
	}
	return int64(sort.Search(int(min(high, model.MaxDemand)), func(k int) bool { return holds(int64(k)) }))
}

func (s *Sampler) enumerate(demand *model.Demand) {
	if len(demand.Values) == 0 {
		s.values, s.cumulative = []int64{int64(math.Round(demand.Mean))}, []float64{1}
		return
	}
	weights := map[int64]float64{}
	for k, value := range demand.Values {
		if demand.Distribution == model.History {
			weights[value]++
		} else if demand.Weights[k] > 0 {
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
	entry := s.guide[min(int(u*float64(len(s.guide))), len(s.guide)-1)]
	for s.cumulative[entry] < u {
		entry++
	}
	if s.cdf == nil || entry == 0 {
		return s.values[entry]
	}
	return s.between(int(entry), u)
}

// between searches the demands below a table entry, by interpolation and then by halving.
func (s *Sampler) between(entry int, u float64) int64 {
	low, high := s.values[entry-1], s.values[entry]
	atLow, atHigh := s.cumulative[entry-1], s.cumulative[entry]
	for step := 0; high-low > 1; step++ {
		share := 0.5
		if step < 4 {
			share = (u - atLow) / (atHigh - atLow)
		}
		k := min(max(low+int64(math.Ceil(share*float64(high-low))), low+1), high-1)
		if at := s.cdf(k); at >= u {
			high, atHigh = k, at
		} else {
			low, atLow = k, at
		}
	}
	return high
}
