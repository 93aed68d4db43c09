// Package check is the last pass. It looks at a system that was built without errors, for a goal that cannot be met
// and for what is legal but probably not meant.
package check

import (
	"math"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/lang/internal/build"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

const (
	// maxPipeline limits the mean demand for a component over its lead time. It leaves room below the largest stock
	// for scenarios far above the mean.
	maxPipeline = model.MaxStock / 100.0
	// A budget below this share of the pipeline's cost was probably meant as the value of the shelves alone.
	lowBudgetShare = 0.6
)

type checker struct {
	system   *model.System
	goal     goal.Goal
	goalAt   report.Site
	declared *decl.Model
	log      *report.Log

	means    []float64 // the mean demand for each product in a period
	pipeline []float64 // the mean demand for each component over its lead time
	// meanLeadTimes is by component, in periods.
	meanLeadTimes []float64
}

// Model checks a built model. The root is the module of the model's own file.
func Model(built *build.Result, declared *decl.Model, root *source.Module, e *eval.Evaluator, log *report.Log) {
	c := &checker{system: built.System, goal: goal.Of(built.System), goalAt: built.GoalAt, declared: declared, log: log}
	if !c.minimumStocksWithinLimits() || !c.minimumStocksAffordable() || !c.productsCanBeInTime() {
		return
	}
	for i := range c.system.Components {
		c.meanLeadTimes = append(c.meanLeadTimes, leadtime.Of(&c.system.Components[i]).Mean())
	}
	c.means = dist.Means(c.system)
	c.pipeline = leadtime.Pipeline(c.system, c.means)
	if !c.pipelineWithinLimit() {
		return
	}
	c.warnOfUnusedComponents(built.Users)
	c.warnOfEmptyBOMs()
	warnOfUnusedParams(root, e, log)
	c.warnOfDistortedDemand()
	c.warnOfIdleStockFields()
	if c.system.HasStages() {
		c.warnOfLowCosts()
	} else {
		c.warnOfUnservedProducts()
		c.warnOfLowBudget()
	}
	c.warnOfLowMaximums()
	c.warnOfUnusedLimits()
	c.noteCommonDivisors()
}

// minimumStocksAffordable reports an error, and returns false, if the budget cannot pay for the minimum stocks.
func (c *checker) minimumStocksAffordable() bool {
	err := goal.CheckMinimumStocks(c.system)
	if err == nil {
		return true
	}
	problem := c.goalAt.Errorf("%v", err).Hintf("raise the budget, or lower some min_stock")
	problem.Cause = model.ErrInfeasible
	c.log.Report(problem)
	return false
}

// pipelineWithinLimit reports an error, and returns false, if some component's pipeline is too large to count.
func (c *checker) pipelineWithinLimit() bool {
	for i, units := range c.pipeline {
		if units > maxPipeline {
			const message = "the mean demand for %q over its lead time is above the limit of %g units"
			d := c.declared.Components.All[i]
			c.log.Report(d.At.Errorf(message, d.Name, maxPipeline).Hintf("count it in a larger unit"))
			return false
		}
	}
	return true
}

func (c *checker) warnOfLowBudget() {
	isLow := c.system.HasBudget() &&
		c.goal.Budget < lowBudgetShare*dist.Cost(c.system, leadtime.BeyondWindows(c.system, c.means))
	if !isLow {
		return
	}
	const message = "the budget of %s is far below the %s that the pipeline costs, so expect little service"
	cents := math.Round(dist.Cost(c.system, c.pipeline) * 100)
	c.log.Warn(c.goalAt.Errorf(message, value.FormatNumber(c.goal.Budget), value.FormatNumber(cents/100)).
		Hintf("a base stock counts what is on order as well as what is on the shelf"))
}

// where lists the declarations of a set for which a condition on their index holds.
func where(set *decl.Set, holds func(index int) bool) []*decl.Declaration {
	var found []*decl.Declaration
	for _, d := range set.All {
		if holds(d.Index) {
			found = append(found, d)
		}
	}
	return found
}
