package dist

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// NoLargest stands for the largest demand of a distribution that has none.
const NoLargest = math.MaxInt64

// Range returns the least and the largest demand of a distribution. The least may be too low.
func Range(d *model.Demand) (least, largest int64) {
	switch d.Distribution {
	case model.Uniform:
		return d.Min, d.Max
	case model.Discrete, model.History:
		least = math.MaxInt64
		for k, value := range d.Values {
			if d.Distribution == model.History || d.Weights[k] > 0 {
				least, largest = min(least, value), max(largest, value)
			}
		}
		return least, largest
	}
	if cdfOf(d) == nil {
		return int64(math.Round(d.Mean)), int64(math.Round(d.Mean))
	}
	if cdfOf(d)(0) == 1 {
		return 0, 0
	}
	return 0, NoLargest
}

// Sizes says how large the amounts are that decide the error of a mean: E[x³] / E[x²] of an amount x. A sample that
// is too small to hold one of them seems more precise than it is.
type Sizes struct {
	// Day is that of the reward for filling all of a period's orders, and MeanDay is the mean of that reward.
	Day, MeanDay float64
	// Order is that of each product's demand, and Means holds their means.
	Order, Means []float64
}

// SizesOf takes products to be independent, and ignores rounding apart from the means.
func SizesOf(system *model.System) *Sizes {
	s := &Sizes{Means: Means(system)}
	var dayVariance, dayThird float64
	for j := range system.Products {
		if owner, share := option.Owner(system, j); owner != j {
			// The followed unit of a choice's buyers stands for their share of the product's units.
			s.Order = append(s.Order, share*s.Order[owner])
			continue
		}
		reward := system.Products[j].Rewards[0]
		variance, third := centralMoments(&system.Products[j].Demand)
		s.Order = append(s.Order, max(size(s.Means[j], variance, third), 1))
		dayVariance += float64(reward * reward * variance)
		dayThird += float64(reward * reward * reward * third)
	}
	s.MeanDay = FullReward(system, s.Means)
	s.Day = size(s.MeanDay, dayVariance, dayThird)
	return s
}

// FullReward is what some units of each product earn if all are filled at once. It adds up in the order of the names,
// so that the order of declarations changes no digit.
func FullReward(system *model.System, units []float64) (full float64) {
	for _, j := range arith.ByName(len(units), func(j int) string { return system.Products[j].Name }) {
		full += float64(system.Products[j].Rewards[0] * units[j])
	}
	return full
}

func size(mean, variance, third float64) float64 {
	if mean == 0 {
		return 0
	}
	return (third + float64(3*mean*variance) + float64(mean*mean*mean)) / (variance + float64(mean*mean))
}
