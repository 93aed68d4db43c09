package percentile

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

func TestRanksCoverScenariosWithinTheLimits(t *testing.T) {
	system := &model.System{Budget: 25, Components: []model.Component{
		{Cost: 1}, {Cost: 1, MinStock: 3, MaxStock: new(int64(5))}, {MinStock: 1},
	}}
	rule := newRule(system, [][]int64{{10, 20, 30, 40}, {2, 4, 6, 8}, nil})
	for rank, want := range [][]int64{{0, 3, 1}, {10, 3, 1}, {20, 4, 1}, {30, 5, 1}, {40, 5, 1}} {
		if !slices.Equal(rule.Stock(rank), want) {
			t.Errorf("rank %d has the stocks %v, want %v", rank, rule.Stock(rank), want)
		}
	}
	if rule.Affordable() != 2 || rule.Share(2) != 0.5 || rule.Lowest(func([]int64) bool { return false }) != 5 {
		t.Errorf("the budget affords rank %d, at the share %v", rule.Affordable(), rule.Share(2))
	}
}

func TestDemandCoversTheLeadTimeAndOnePeriodMore(t *testing.T) {
	system := &model.System{
		Components: []model.Component{{Name: "c", LeadTime: 3}},
		Products: []model.Product{{
			Name: "p", BOM: []model.Use{{Quantity: 2}}, Rewards: []float64{1},
			Demand: model.Demand{Distribution: model.Normal, Mean: 100, SD: 10},
		}},
	}
	sample, pool := testkit.Draw(t, system, 1, 4000), parallel.NewPool(2)
	rule := FromSample(t.Context(), system, sample, pool)
	// Four periods of two units each have a mean of 800 and a deviation of 40.
	median, deviation := rule.Spread()
	if rule.Top() != 4000 || median[0] < 796 || median[0] > 804 || deviation[0] < 37 || deviation[0] > 42 {
		t.Errorf("%d scenarios have the median %v and the deviation %v", rule.Top(), median, deviation)
	}
	structure := testkit.Must(recourse.New(system))
	ofNeeds := OfNeeds(structure, testkit.Must(structure.Load(t.Context(), sample, pool)), 4000)
	if !slices.Equal(ofNeeds.demands[0], rule.demands[0]) {
		t.Error("without windows, the needs differ from the demands")
	}
}

func TestARankingEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	system := testkit.System(1, testkit.Tiny())
	rule := FromSample(ctx, system, testkit.Draw(t, system, 1, 1000), parallel.NewPool(2))
	if rule.Top() != vector.Lanes {
		t.Errorf("%d scenarios were ranked", rule.Top())
	}
}

func TestCountsAreSorted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for digits := range 51 {
		counts := make([]int64, 20*digits)
		for k := range counts {
			counts[k] = random.Int64N(1 << digits)
		}
		want := slices.Sorted(slices.Values(counts))
		if sortCounts(counts); !slices.Equal(counts, want) {
			t.Errorf("%d counts below 2^%d are out of order", len(counts), digits)
		}
	}
}
