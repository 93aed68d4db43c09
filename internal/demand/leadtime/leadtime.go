// Package leadtime turns a uniform random number into a lead time in whole periods.
package leadtime

import (
	"fmt"
	"math"
	"sort"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/model"
)

// Distribution is that of a component's lead time, fixed or random. It is safe for concurrent use.
type Distribution struct {
	// Shortest is the least lead time that can be drawn.
	Shortest int
	// Cumulative[k] is the probability of a lead time of at most Shortest + k. The last is 1.
	Cumulative []float64
	// guide holds, for each equal slice of [0, 1), the first entry that can answer it.
	guide *[guideSlices]uint16
}

// With guideSlices, few slices hold more than one lead time.
const guideSlices = 128

// fixedGuide is shared by all fixed lead times.
var fixedGuide [guideSlices]uint16

// smallestUniform is the least random number that is ever drawn. The largest is as far from 1.
const smallestUniform = 0x1p-53

// Of returns the distribution of a valid component's lead time.
func Of(c *model.Component) *Distribution {
	if c.RandomLeadTime == nil {
		return &Distribution{Shortest: c.LeadTime, Cumulative: []float64{1}, guide: &fixedGuide}
	}
	atMost := dist.CDF(&c.RandomLeadTime.Draw)
	d := &Distribution{guide: new([guideSlices]uint16)}
	for periods := 0; periods <= model.MaxPeriods; periods++ {
		p := atMost(longestDraw(c.RandomLeadTime, periods))
		if periods == model.MaxPeriods {
			p = 1 // A longer draw counts as this.
		}
		switch {
		case p < smallestUniform:
			d.Shortest++
		case p >= 1-smallestUniform:
			d.Cumulative = append(d.Cumulative, 1)
			for slice := range d.guide {
				d.guide[slice] = uint16(sort.SearchFloat64s(d.Cumulative, float64(slice)/guideSlices))
			}
			return d
		case len(d.Cumulative) > 0:
			d.Cumulative = append(d.Cumulative, max(p, d.Cumulative[len(d.Cumulative)-1]))
		default:
			d.Cumulative = append(d.Cumulative, p)
		}
	}
	return d
}

// Known remembers distributions, so that components with the same one share its tables.
type Known map[string]*Distribution

// Of is like the function of that name.
func (k Known) Of(c *model.Component) *Distribution {
	if c.RandomLeadTime == nil {
		return Of(c)
	}
	key := fmt.Sprint(*c.RandomLeadTime)
	if k[key] == nil {
		k[key] = Of(c)
	}
	return k[key]
}

// longestDraw is the largest draw that takes at most so many periods.
func longestDraw(r *model.RandomLeadTime, periods int) int64 {
	if r.DaysPerPeriod == 0 {
		return int64(periods)
	}
	// Five workdays of 1.4 days each must cover 7 days, however the product is rounded.
	const rounding = 1e-9
	return int64(min(math.Floor(float64(float64(periods)*r.DaysPerPeriod)+rounding), model.MaxDemand))
}

// Periods returns the lead time for a number u strictly between 0 and 1. It never falls as u rises.
func (d *Distribution) Periods(u float64) int {
	k := int(d.guide[int(u*guideSlices)])
	for d.Cumulative[k] < u {
		k++
	}
	return d.Shortest + k
}

// Above is the chance of a lead time above so many periods.
func (d *Distribution) Above(periods int) float64 {
	if periods < d.Shortest {
		return 1
	}
	return 1 - d.Cumulative[min(periods-d.Shortest, len(d.Cumulative)-1)]
}

// Longest is the greatest lead time that can be drawn.
func (d *Distribution) Longest() int { return d.Shortest + len(d.Cumulative) - 1 }

// Varies reports whether more than one lead time can be drawn.
func (d *Distribution) Varies() bool { return len(d.Cumulative) > 1 }

// Mean is the mean of the lead time as drawn: after rounding to periods.
func (d *Distribution) Mean() float64 {
	mean := float64(d.Shortest)
	for _, p := range d.Cumulative {
		mean += 1 - p
	}
	return mean
}

// Variance is that of the lead time as drawn.
func (d *Distribution) Variance() float64 {
	mean, variance, below := d.Mean(), 0.0, 0.0
	for k, p := range d.Cumulative {
		distance := float64(d.Shortest+k) - mean
		variance += float64((p - below) * distance * distance)
		below = p
	}
	return variance
}
