package history

import (
	"fmt"

	"github.com/ato-lang/ato/internal/input/table"
)

const (
	// spikeRise is the share by which one period must raise a product's mean to count as a spike.
	spikeRise = 0.5
	// minPeriodsForSpike leaves two other periods to compare with.
	minPeriodsForSpike = 3
)

// order is one quantity of the table, and where it stands.
type order struct {
	millionths int64
	period     int
	cell       table.Cell
}

// warnOfSpikes points out the period that, by itself, raises some product's mean the most, if that is by over half.
func (r *reader) warnOfSpikes(line *timeline) {
	product, spikes, steepest := 0, 0, 0.0
	for j, demand := range r.Demand {
		if peak, othersMean, found := findSpike(demand); found {
			if spikes++; float64(demand[peak])/othersMean > steepest {
				product, steepest = j, float64(demand[peak])/othersMean
			}
		}
	}
	if spikes == 0 {
		return
	}
	demand := r.Demand[product]
	peak, othersMean, _ := findSpike(demand)
	mean := othersMean + (float64(demand[peak])-othersMean)/float64(len(demand))

	// If the product's largest order lies in that period, it is the likely slip, and the warning points at its cell.
	errorf := r.errorf
	when := fmt.Sprintf("%s %d of %d", line.unit, peak+1, line.periods)
	largest := r.largestOrders[product]
	if largest.period == peak {
		errorf = largest.cell.Errorf
		when = "this " + line.unit
	}
	problem := errorf("the demand for %q is %d in %s, which alone moves its mean from %.4g to %.4g",
		r.names[product], demand[peak], when, othersMean, mean)
	if spikes > 1 {
		problem.Message += fmt.Sprintf(" (in all there are %d such products)", spikes)
	}
	r.warn(problem.Hintf("correct it if it is a slip, or take it out if you would not serve such an order from stock"))
}

// findSpike returns the highest period and the mean of the others, and reports whether it is far above them.
func findSpike(demand []int64) (peak int, othersMean float64, found bool) {
	var total int64
	zeros := 0
	for period, units := range demand {
		total += units
		if units == 0 {
			zeros++
		} else if units > demand[peak] {
			peak = period
		}
	}
	// Where most periods have no demand, every order would be a spike.
	if len(demand) < minPeriodsForSpike || 2*zeros > len(demand) {
		return 0, 0, false
	}
	othersMean = float64(total-demand[peak]) / float64(len(demand)-1)
	// A peak of (1 + s·n) times the others' mean raises the mean of n periods by the share s.
	// A very short history is counted as a longer one, since an ordinary period moves its mean that much.
	periods := float64(max(len(demand), minPeriods))
	return peak, othersMean, float64(demand[peak]) > othersMean*(1+float64(spikeRise*periods))
}
