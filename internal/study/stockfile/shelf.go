package stockfile

import (
	"math"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

const whatABaseStockIs = "a base stock is the level to order up to: what is on the shelf and on order, less the backlog"

const (
	// Stocks that cover less than this share of the pipeline's cost are probably those on the shelves alone.
	lowShare = 0.6
	// Stocks that take this share of a budget are as high as it lets them be.
	spentShare = 0.9
)

// belowPipeline returns a warning for stocks that are far below the pipeline, or nil.
func belowPipeline(path string, system *model.System, stock []int64) *diag.Diagnostic {
	// With stages, the stock of a later stage may cover the pipeline of an earlier one.
	if system.HasStages() || system.HasBudget() && system.Spend(stock) >= spentShare*system.Budget {
		return nil
	}
	pipeline := leadtime.BeyondWindows(system, dist.Means(system))
	covered := make([]float64, len(stock))
	worst := 0
	lack := func(i int) float64 { return float64(system.Components[i].Cost * (pipeline[i] - covered[i])) }
	for i := range stock {
		covered[i] = min(float64(stock[i]), pipeline[i])
		// A slow mover's pipeline is less than one unit, which no stock can be far below.
		if pipeline[i]-covered[i] < 1 {
			covered[i] = pipeline[i]
		}
		if lack(i) > lack(worst) {
			worst = i
		}
	}
	if dist.Cost(system, covered) >= lowShare*dist.Cost(system, pipeline) {
		return nil
	}
	c := &system.Components[worst]
	const message = "these stocks are far below the pipeline: %q has %.15g, " +
		"and orders take about %.15g before more can arrive"
	return diag.Warningf(diag.Place{File: path}, message,
		c.Name, c.InUnits(float64(stock[worst])), c.InUnits(math.Round(pipeline[worst]))).
		Hintf("if they are those on the shelves, add what is on order; %s", whatABaseStockIs)
}
