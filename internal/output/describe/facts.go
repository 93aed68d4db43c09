package describe

import (
	"fmt"
	"strings"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// The labels of the headline figures of any stocks.
const (
	serviceLabel   = "Service level"
	worstLabel     = "Worst product"
	floorsLabel    = "Floors"
	rewardLabel    = "Reward"
	spendLabel     = "Spend"
	shelvesLabel   = "On the shelves"
	gapLabel       = "Gap to the best"
	ruleLabel      = "Percentile rule"
	firstComeLabel = "First come"
)

// scoreFacts returns the headline figures of some stocks, each beside the constraints that limit it.
func (s *Stocks) scoreFacts() view.Facts {
	return s.objectiveFacts().
		With(serviceLabel, s.describeService()).
		With(floorsLabel, s.describeFloors()).
		With(rewardLabel, s.describeRate(s.Reward, "reward")).
		With(spendLabel, s.describeSpend()).
		With("Limits", s.describeLimits()).
		With(shelvesLabel, s.describeShelves()).
		With(holdingLabel, s.describeCost(s.HoldingCost, "holding_cost")).
		With(backlogLabel, s.describeCost(s.BacklogCost, "backlog_cost"))
}

// describeRate writes a mean for one period, with the interval of its field in the JSON.
func (s *Stocks) describeRate(mean answer.Number, field string) string {
	return plain.Figure(mean) + " " + s.perPeriod() + plain.WithInterval(s.Intervals.Of(field), plain.FigureRange)
}

func (s *Stocks) describeService() string {
	if !s.ServiceLevel.Known() {
		return "unknown, as nothing is ordered that earns a reward"
	}
	ends := s.Intervals.Of("service_level")
	// A service level of 100% on drawn demand must not read as a promise for all demand.
	noneWasLate := !answer.FallsShort(s.ServiceLevel, 1) && !ends.IsExact()
	text := s.serviceText() + when(noneWasLate, " on this demand") + plain.WithInterval(ends, plain.PercentRange)
	if s.ServiceTarget != nil {
		text += ", for a target of " + plain.ExactPercent(*s.ServiceTarget)
	}
	return text
}

// serviceText writes the service level, so that it does not seem to reach a target that it misses.
func (s *Stocks) serviceText() string {
	return plain.PercentBeside(s.ServiceLevel, answer.Number(s.Goal().Service), s.Intervals.Of("service_level"))
}

// describeSpend returns "" with stages, where the spend prices all that is on its way at the finished value.
func (s *Stocks) describeSpend() string {
	if s.System.HasStages() {
		return ""
	}
	text := s.money(s.Spend)
	if s.Budget != nil {
		text += " of a budget of " + s.money(*s.Budget)
	}
	// The parts are rounded as the whole is, but do not repeat its currency.
	part := func(amount float64) string { return strings.TrimSuffix(s.money(answer.Number(amount)), " "+s.Currency) }
	pipeline := part(s.split.Pipeline) + " for the pipeline"
	// Some stocks may be below their pipelines. By less than this share of the whole, that is not worth a word.
	const negligible = 1e-4
	if s.split.Pipeline < (1-negligible)*s.split.WholePipeline {
		pipeline = part(s.split.Pipeline) + " towards a pipeline of " + part(s.split.WholePipeline)
	}
	return fmt.Sprintf("%s: %s, %s for safety stock", text, pipeline, part(s.split.Safety)) +
		when(s.split.Surplus > 0, ", "+part(s.split.Surplus)+" for order quantities")
}

// describeLimits names the tightest limits. limitTable has them all.
func (s *Stocks) describeLimits() string {
	var parts []string
	for _, name := range first(namesInSentence, s.TightestLimits()) {
		parts = append(parts, name+" "+plain.Figure(s.Limits[name].Used)+" of "+plain.Figure(s.Limits[name].AtMost))
	}
	others := len(s.Limits) - len(parts)
	return strings.Join(parts, "; ") + when(others > 0, "; and "+plain.Count(others)+" more")
}

func (s *Stocks) describeScenarios() string {
	if goal.WithoutScenarios(s.System) != "" {
		return plain.Counted(s.ScoredScenarios, "fresh period")
	}
	if s.Intervals != nil {
		return plain.Counted(s.ScoredScenarios, "fresh scenario")
	}
	return "the " + plain.Counted(s.ScoredScenarios, "scenario") + " of the sample"
}

// allocations has the words for each rule of allocation. The default one goes without a name.
var allocations = map[model.Allocation]struct{ name, assumption string }{
	model.Optimal: {"", "Older orders come first. Among one period's orders, scarce parts go where they do most good."},
	model.FirstCome: {
		"first come, first served", "First come, first served: each unit ordered claims its parts as it arrives.",
	},
	model.Priority: {
		"by priority and then by age, with no holdback",
		"No part is reserved. Each period, the units that have all their parts are built by priority, and then by age.",
	},
}

func allocationFacts(allocation model.Allocation, hasFloors bool) view.Facts {
	isImplied := hasFloors && allocation == model.FirstCome
	return view.Facts{}.With("Allocation", allocations[allocation].name+when(isImplied, ", which floors imply"))
}

// ConstraintValue writes the value of a constraint: as a percentage, as money or as a bare figure.
func ConstraintValue(c goal.Constraint, currency string) string {
	switch {
	case c.IsShare():
		return plain.ExactPercent(c.Value)
	case c.IsMoney():
		return plain.Money(c.Value, currency)
	}
	return plain.Figure(c.Value)
}
