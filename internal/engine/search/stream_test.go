package search

import (
	"cmp"
	"testing"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

func byReward(system *model.System, purpose string, scenarios int) *scenario.Sample {
	generator := testkit.Must(draw.NewGenerator(system, scenarios))
	return (*scenario.Sample)(generator.Sample(draw.Stream{Seed: 1, Purpose: purpose}, draw.ByReward, scenarios))
}

// The search holds the same sample, and proves its optimum.
func TestAStreamBoundsTheOptimumOfItsSample(t *testing.T) {
	pool, tight, solved := parallel.NewPool(1), 0, 0
	for seed := range testkit.Seeds(40) {
		shape := testkit.Shape{
			Components: 4,
			Products:   3,
			LeadTime:   4,
			Window:     1,
			Demand:     60,
			Quantity:   2,
			Target:     true,
		}
		shape.Limits, shape.Supply = seed%4 == 0, seed%3 == 0
		system := testkit.System(seed, shape)
		system.ServiceTarget = []float64{0.6, 0.9, 0.98}[seed%3]
		sample := byReward(system, "bound", 600)
		optimum, err := Solve(t.Context(), system, sample, Options{Pool: pool, Gap: 0.001})
		if err != nil || optimum.Stock == nil {
			continue
		}
		stream := testkit.Must(NewStream(t.Context(), system, byReward(system, "pilot", 400), pool))
		streamed := readAll(t, stream, sample, system.ServiceTarget)
		bound := streamed.LeastSpend(system.ServiceTarget)
		if bound > optimum.Objective*(1+1e-9) {
			t.Errorf("seed %d: a bound of %v, above the optimum of %v", seed, bound, optimum.Objective)
		}
		if solved++; bound >= 0.95*optimum.Objective {
			tight++
		}
	}
	if solved < 20 || 4*tight < 3*solved {
		t.Errorf("%d bounds of %d are within 5%% of the optimum", tight, solved)
	}
}

// The second product earns 5.7% of the reward, so a target of 95% cannot do without its dear part.
func TestAStreamDoesNotGiveUpAProductThatIsJustTooLarge(t *testing.T) {
	steady := func(mean float64) model.Demand {
		return model.Demand{Distribution: model.Normal, Mean: mean, SD: mean / 10}
	}
	system := &model.System{
		ServiceTarget: 0.95,
		Components:    []model.Component{{Name: "cheap", Cost: 1, LeadTime: 9}, {Name: "dear", Cost: 100, LeadTime: 9}},
		Products: []model.Product{
			{Name: "a", BOM: []model.Use{{Component: 0, Quantity: 1}}, Demand: steady(943), Rewards: []float64{1}},
			{Name: "b", BOM: []model.Use{{Component: 1, Quantity: 1}}, Demand: steady(57), Rewards: []float64{1}},
		},
	}
	stream := testkit.Must(NewStream(t.Context(), system, byReward(system, "pilot", 1000), parallel.NewPool(1)))
	streamed := readAll(t, stream, byReward(system, "bound", 2000), system.ServiceTarget)
	// Earlier orders claim about 9 × 57 of it.
	if stock, bound := streamed.Stock(), streamed.LeastSpend(0.95); stock[1] < 480 || bound < 55_000 {
		t.Errorf("the stocks %v, and a bound of %v", stock, bound)
	}
}

// readAll reads the second half first, as a round does.
func readAll(t *testing.T, stream *Stream, sample *scenario.Sample, service float64) *Streamed {
	record, half := stream.NewRecord(sample.Len(), service), sample.Len()/2
	err := cmp.Or(
		stream.Read(t.Context(), sample, half, sample.Len(), record), stream.Read(t.Context(), sample, 0, half, record),
	)
	if err != nil || record.Scenarios != sample.Len() {
		t.Fatalf("%d scenarios were read: %v", record.Scenarios, err)
	}
	return record
}
