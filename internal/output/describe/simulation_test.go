package describe

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/simulate"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

func TestAShortSimulationNamesItsTrueRemedy(t *testing.T) {
	system := &model.System{
		Components: []model.Component{{Name: "c", Cost: 1, LeadTime: 2, OrderQuantity: 5}},
		Products: []model.Product{{
			Name: "p", BOM: []model.Use{{Quantity: 1}}, Rewards: []float64{1}, MinFillRate: 0.9,
			Demand: model.Demand{Distribution: model.Poisson, Mean: 10},
		}},
	}
	notes := func(ctx context.Context, periods int) string {
		run := testkit.Must(simulate.Run(ctx, system, []int64{40}, simulate.Options{Periods: periods}))
		return fmt.Sprint(Simulation(system, answer.OfSimulation(system, run)).notes)
	}
	if got := notes(t.Context(), 50); !strings.Contains(got, "--periods 500") || strings.Contains(got, "--time-limit") {
		t.Errorf("a short run gets %s", got)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if got := notes(ended, 100_000); !strings.Contains(got, "--time-limit") || strings.Contains(got, "--periods") {
		t.Errorf("a run that was cut short gets %s", got)
	}
}
