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

// promise names a product's floor, or the service target for [AllProducts].
func (g Goal) promise(system *model.System, product int) string {
	if product == AllProducts {
		return fmt.Sprintf("the service target of %v", g.Service)
	}
	return fmt.Sprintf("the floor of %v on the fill rate of %q", g.Floors[product], system.Products[product].Name)
}

// StagesOutOfReach is the error for a promise above the most that any stocks give in a system with stages.
func (g Goal) StagesOutOfReach(system *model.System, product int, most float64) error {
	return infeasiblef("%s cannot be reached: the largest stocks that are allowed give at most %.4g; "+
		"promise less, raise a max_stock, widen a window or make more items stockable",
		g.promise(system, product), most)
}

// StagesNotFound is the error for a promise that the search for stocks has failed on, which proves nothing.
func (g Goal) StagesNotFound(system *model.System, product int) error {
	rooms := "the stock limits"
	if g.OnHandBudget != nil {
		rooms = "the budget of " + amount(*g.OnHandBudget) + " for the value on the shelves"
	} else if len(g.Limits) > 0 {
		rooms = names(g.Rooms())
	}
	promise := "the promises on service"
	if g.OnHandBudget == nil && len(g.Limits) == 0 {
		promise = g.promise(system, product)
	}
	return infeasiblef("no stocks were found within %s that surely keep %s; allow more, or promise less",
		rooms, promise)
}

// StagesOverBudget is the error for a budget below the least value on the shelves that was found.
func (g Goal) StagesOverBudget(least float64) error {
	return infeasiblef("no stocks were found within the budget of %s for the value on the shelves: the least was "+
		"about %.4g, since parts wait there for each other; raise the budget", amount(*g.OnHandBudget), least)
}
