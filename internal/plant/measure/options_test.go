package measure

import (
	"math"
	"testing"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

func TestOptionsServeAsAProductForEachCombinationDoes(t *testing.T) {
	one := func(component int) []model.Use { return []model.Use{{Component: component, Quantity: 1}} }
	poisson := func(mean float64) model.Demand { return model.Demand{Distribution: model.Poisson, Mean: mean} }
	for _, allocation := range []model.Allocation{model.FirstCome, model.Priority} {
		system := &model.System{
			Allocation: allocation,
			Components: []model.Component{{Name: "a", LeadTime: 1}, {Name: "b", LeadTime: 2}, {Name: "c", LeadTime: 3}},
			Products: []model.Product{
				{Name: "plain", BOM: one(1), Rewards: []float64{1}, Demand: poisson(1), Priority: 2},
				{Name: "configured", BOM: one(0), Rewards: []float64{1, 1}, Demand: poisson(4), Priority: 1,
					Options: []model.Slot{
						{Name: "s", Choices: []model.Choice{
							{Name: "x", Share: 0.5, BOM: one(1)}, {Name: "y", Share: 0.25, BOM: one(2)},
						}},
						{Name: "t", Choices: []model.Choice{{Name: "z", Share: 0.3, BOM: one(0)}}},
					}},
			},
		}
		run := func(system *model.System) (means []float64) {
			options := Options{Periods: 40_000, Stream: draw.Stream{Seed: 1}}
			for _, rate := range testkit.Must(Run(t.Context(), system, []int64{5, 7, 3}, options)).FillRates {
				means = append(means, rate.Mean)
			}
			return means
		}
		combinations := testkit.Combine(system)
		got, want := run(system), combinations.FillRates(run(combinations.System))
		for j := range want {
			if math.Abs(got[j]-want[j]) > 0.015 || want[j] > 0.9 {
				t.Fatalf("%s: the fill rates are %.3f, and those of the combinations %.3f", allocation, got, want)
			}
		}
	}
}
