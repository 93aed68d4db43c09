package goal

import (
	"fmt"

	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

// SlowProduct is one that cannot be done within its window, whatever the stocks.
type SlowProduct struct {
	Product       int
	Cause, Remedy string
}

// Err returns the error for the product, which matches [model.ErrInfeasible].
func (p SlowProduct) Err() error { return infeasiblef("%s; %s", p.Cause, p.Remedy) }

// TooSlow lists the products for which the work that follows the last possible stock takes longer than the window.
func TooSlow(system *model.System) []SlowProduct {
	if !system.HasStages() {
		return nil
	}
	stages := system.Stages()
	periods := make([]int, len(stages)) // the least from an order to its unit
	slowest := make([]int, len(stages)) // the input that this waits for, or -1
	var slow []SlowProduct
	for k := range stages {
		stage := &stages[k]
		slowest[k] = -1
		if stage.Stock >= 0 {
			continue
		}
		for _, input := range stage.Inputs {
			if periods[input.Stage] > periods[k] {
				periods[k], slowest[k] = periods[input.Stage], input.Stage
			}
		}
		periods[k] += leadtime.Of(&stage.Component).Shortest
		if stage.Item.Kind != model.ProductKind {
			continue
		}
		window := len(system.Products[stage.Item.Index].Rewards) - 1
		if periods[k] <= window {
			continue
		}
		var path []string
		for step := k; step >= 0; step = slowest[step] {
			path = append(path, stages[step].Name)
		}
		slow = append(slow, SlowProduct{
			Product: stage.Item.Index,
			Cause: fmt.Sprintf("product %q can never be in time: its window is %d, and building it from stock takes %d",
				stage.Name, window, periods[k]),
			Remedy: "widen the window, or set stockable = true for " + oneOf(path),
		})
	}
	return slow
}

func oneOf(names []string) string {
	if len(names) == 1 {
		return diag.Names(names)
	}
	return "some of " + diag.Names(names)
}
