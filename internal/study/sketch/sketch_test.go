package sketch

import (
	"math"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// Demand is uniform from 0 to 99, and parts come at once, so a stock of s serves a share that is known exactly.
func exactService(stock float64) float64 {
	served := 0.0
	for demand := range 100 {
		served += min(float64(demand), stock)
	}
	return served / (99 * 100 / 2)
}

func TestMoreMoneyServesAProductThatThePlanGivesUp(t *testing.T) {
	product := func(name string, component int) model.Product {
		return model.Product{
			Name: name, Rewards: []float64{1}, BOM: []model.Use{{Component: component, Quantity: 1}},
			Demand: model.Demand{Distribution: model.Uniform, Min: 10, Max: 10},
		}
	}
	// Each product needs a stock of 100, and gets nothing from less than 90.
	system := &model.System{
		Components: []model.Component{{Name: "a", Cost: 1, LeadTime: 9}, {Name: "b", Cost: 1, LeadTime: 9}},
		Products:   []model.Product{product("p", 0), product("q", 1)},
		Budget:     122,
	}
	q := Question{System: system, Stock: []int64{100, 0}, IsOptimised: true, Services: []float64{0.5}, Seed: 1}
	plans := testkit.Must(Draw(t.Context(), q)).Stocks
	if !slices.Contains(plans, Point{Spend: 195, Service: 0.75}) {
		t.Errorf("got %v", plans)
	}
}

func TestEveryPointIsTheScoreOfItsStocks(t *testing.T) {
	const plan, limit = 70, 85
	system := &model.System{
		Components: []model.Component{{Name: "c", Cost: 1, Uses: map[string]float64{"shelf": 1}}},
		Products: []model.Product{{
			Name: "p", Rewards: []float64{1}, BOM: []model.Use{{Quantity: 1}},
			Demand: model.Demand{Distribution: model.Uniform, Max: 99},
		}},
		Limits: []model.Limit{{Name: "shelf", AtMost: limit}},
		Budget: plan,
	}
	q := Question{System: system, Stock: []int64{plan}, Services: []float64{exactService(plan)}, Seed: 1}
	sketch := testkit.Must(Draw(t.Context(), q))
	if !sketch.IsOptimised {
		t.Error("the given stocks were not replaced")
	}
	for name, points := range map[string][]Point{"stocks": sketch.Stocks, "rule": sketch.Rule} {
		if len(points) < 2 || points[0].Spend >= plan || points[len(points)-1].Spend <= plan {
			t.Errorf("%s does not reach to both sides of the plan: %v", name, points)
		}
		for _, p := range points {
			if p.Spend > limit || math.Abs(p.Service-exactService(p.Spend)) > 0.01 {
				t.Errorf("%s has %+v, where the service is %.3f", name, p, exactService(p.Spend))
			}
		}
	}
}
