package measure

import (
	"context"
	"testing"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// A long run has rounds of 50 spells, and these are cut short in the second.
func TestARunThatIsCutShortHasIntervalsFromItsSpells(t *testing.T) {
	leadTime := &model.RandomLeadTime{Draw: model.Demand{Distribution: model.Uniform, Min: 0, Max: 1}}
	system := &model.System{
		Components: []model.Component{{Name: "c", RandomLeadTime: leadTime}},
		Products: []model.Product{{
			Name: "p", BOM: []model.Use{{Quantity: 1}}, Rewards: []float64{1}, MinFillRate: 0.6,
			Demand: model.Demand{Distribution: model.Uniform, Min: 0, Max: 1},
		}},
	}
	// An order is late if the lead time is 1, and there was one the day before.
	const truth, runs = 0.75, 100
	covered := 0
	for seed := range uint64(runs) {
		ctx, cancel := context.WithCancel(t.Context())
		watch := func(_ *plant.Plant, spell int, _ bool) error {
			if spell == 70 {
				cancel()
			}
			return nil
		}
		options := Options{Periods: 100_000, Stream: draw.Stream{Seed: seed}, Watch: watch}
		r := testkit.Must(Run(ctx, system, []int64{1}, options))
		cancel()
		fill := r.FillRates[0]
		if !r.CutShort || r.Periods != 3500 || len(r.Floors.TooFewOrders) > 0 || !(fill.High-fill.Low < 0.2) {
			t.Fatalf("got %+v, with the floors %+v", r, r.Floors)
		}
		if fill.Low <= truth && truth <= fill.High && r.MeanReward.Low <= truth/2 && truth/2 <= r.MeanReward.High {
			covered++
		}
	}
	if covered < 95 {
		t.Errorf("the intervals hold in %d of %d runs", covered, runs)
	}
}
