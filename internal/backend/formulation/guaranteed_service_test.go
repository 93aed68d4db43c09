package formulation_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/emit"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// leastSafetyStock tries all service times, for fixed lead times and floors of 95%.
func leastSafetyStock(system *model.System) float64 {
	stages := system.Stages()
	_, deviations := dist.OfStocks(system)
	services := make([]int, len(stages))
	var from func(k int) float64
	from = func(k int) float64 {
		if k == len(stages) {
			return 0
		}
		stage, ready := stages[k], 1
		if stage.Item.Kind != model.ComponentKind {
			ready = 0
		}
		for _, input := range stage.Inputs {
			ready = max(ready, services[input.Stage])
		}
		ready += stage.LeadTime
		least := math.Inf(1)
		for services[k] = range ready + 1 {
			cost := 0.0
			if stage.Stock >= 0 {
				cost = stage.Cost * 1.6448536269514722 * deviations[stage.Stock] * math.Sqrt(float64(ready-services[k]))
			}
			isLate := stage.Item.Kind == model.ProductKind &&
				services[k] >= len(system.Products[stage.Item.Index].Rewards)
			if !isLate && (stage.Stock >= 0 || services[k] == ready) {
				least = min(least, cost+from(k+1))
			}
		}
		return least
	}
	return from(0)
}

func TestGuaranteedServiceHasTheOptimumOfEnumeration(t *testing.T) {
	for seed := range testkit.Seeds(6) {
		shape := testkit.StageShape{Components: 2, Assemblies: 2, Products: 2, MostMean: 40, Plain: true}
		shape.StockableProducts = seed%2 == 0
		system := testkit.Stages(seed, shape)
		for j := range system.Products {
			system.Products[j].MinFillRate = 0.95
		}
		path := filepath.Join(t.TempDir(), "service.mps")
		file := testkit.Must(os.Create(path))
		if err := emit.Write(t.Context(), file, testkit.Must(compile.GuaranteedService(system)), emit.MPS); err != nil {
			t.Fatal(err)
		}
		if err := file.Close(); err != nil {
			t.Fatal(err)
		}
		if got, want := testkit.RunCBC(t, path), leastSafetyStock(system); math.Abs(got-want) > 1e-6*want {
			t.Errorf("seed %d: the optimum is %v, want %v", seed, got, want)
		}
	}
}
