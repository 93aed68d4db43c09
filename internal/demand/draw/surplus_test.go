package draw

import (
	"math"
	"testing"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/model"
)

// exactSurplus iterates the chances of each surplus until they have settled.
func exactSurplus(c *model.Component, demand *model.Demand) []float64 {
	chances := make([]float64, c.LeastOrder())
	for surplus := range chances {
		chances[surplus] = 1 / float64(len(chances))
	}
	for range 500 {
		next := make([]float64, len(chances))
		for surplus, chance := range chances {
			for k, units := range demand.Values {
				left, ordered := int64(surplus)-units, int64(0)
				if left < 0 {
					ordered = arith.RoundUp(max(-left, c.MinOrder), c.OrderQuantity)
				}
				next[left+ordered] += chance * demand.Weights[k]
			}
		}
		chances = next
	}
	return chances
}

func TestTheSurplusOfAMinimumOrderIsTheStationaryOne(t *testing.T) {
	for name, c := range map[string]struct {
		quantity, least int64
		values          []int64
		weights         []float64
	}{
		"always enough":     {1, 50, []int64{0, 3, 50}, []float64{0.3, 0.5, 0.2}},
		"never enough":      {4, 10, []int64{13, 30}, []float64{0.5, 0.5}},
		"in between":        {1, 20, []int64{7, 19, 31}, []float64{0.3, 0.4, 0.3}},
		"in lots":           {12, 20, []int64{0, 11, 40}, []float64{0.2, 0.4, 0.4}},
		"a common divisor":  {12, 30, []int64{8, 20, 52}, []float64{0.4, 0.3, 0.3}},
		"rare large orders": {1, 30, []int64{0, 4, 45}, []float64{0.8, 0.1, 0.1}},
		"wider than a bin":  {1, 1500, []int64{333, 1001, 1777}, []float64{0.3, 0.4, 0.3}},
	} {
		demand := model.Demand{Distribution: model.Discrete, Values: c.values, Weights: c.weights}
		system := &model.System{
			Components: []model.Component{{Name: "c", OrderQuantity: c.quantity, MinOrder: c.least}},
			Products: []model.Product{
				{Name: "p", BOM: []model.Use{{Quantity: 1}}, Demand: demand, Rewards: []float64{1}},
			},
		}
		FindSurpluses(system)
		component := &system.Components[0]
		if err := system.Validate(); err != nil {
			t.Fatal(err)
		}
		const draws = 4000
		drawn := make([]float64, component.LeastOrder())
		for k := range draws {
			drawn[component.SurplusAt((float64(k)+0.5)/draws)] += 1.0 / draws
		}
		// The area between the two distribution functions is how far a surplus is from the true one, on average.
		mean, ahead, apart := 0.0, 0.0, 0.0
		for surplus, chance := range exactSurplus(component, &demand) {
			mean += chance * float64(surplus)
			ahead += drawn[surplus] - chance
			apart += math.Abs(ahead)
		}
		allowed := 0.015 * float64(component.LeastOrder())
		if apart > allowed || math.Abs(component.MeanSurplus()-mean) > allowed {
			t.Errorf("%s: %v apart, with a mean of %v for %v", name, apart, component.MeanSurplus(), mean)
		}
	}
}
