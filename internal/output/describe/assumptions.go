package describe

import (
	"cmp"
	"slices"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/model"
)

// assumptions says what the figures take for granted.
func (s *Stocks) assumptions() (facts view.Facts) {
	facts = facts.With("Objective", describeObjective(s.objective))
	for _, c := range s.Goal().Constraints() {
		if c.Kind == goal.FloorsKind {
			facts = facts.With(floorsLabel, s.describeFloorsOfSystem())
		} else {
			facts = facts.With(c.Label, ConstraintValue(c, s.Currency))
		}
	}
	facts = facts.With("Period", when(s.Period != "", "One period is a "+s.Period+".")).With("Demand", s.assumeDemand())
	return append(facts, plantAssumptions(s.System, s.Allocation)...)
}

func (s *Stocks) assumeDemand() string {
	if s.Intervals == nil {
		return "Demand is that of the given sample, each of whose scenarios is equally likely. " +
			"The pipeline and the mean demand are those of the model's distributions."
	}
	text := "Demand has no trend and no season, and each period is independent of the last. "
	sources := map[string]int{}
	isLinked := slices.ContainsFunc(s.System.Correlations, func(c model.Correlation) bool { return c.Value != 0 })
	for j := range s.System.Products {
		demand := &s.System.Products[j].Demand
		sources[demand.Source]++
		isLinked = isLinked || demand.Distribution == model.History && demand.Source != "" && sources[demand.Source] > 1
	}
	if isLinked {
		return text + "The demands of some products move together, as the model or their history says."
	}
	return text + "The demands of different products are independent."
}

// plantAssumptions says how the plant is taken to work.
func plantAssumptions(system *model.System, allocation model.Allocation) view.Facts {
	leadTimes := "Every supplier delivers in full and exactly on time."
	if random := countComponents(system, hasRandomLeadTime); random != "" {
		leadTimes = "The lead time is random for " + random +
			". Deliveries of one component never overtake each other. " +
			cmp.Or(describeLateTogether(system), "Components are late independently.")
	}
	reordering := " in every period, in any quantity."
	restricted := countComponents(system, func(c model.Component) bool {
		return c.ReviewPeriod > 1 || c.LeastOrder() > 1
	})
	if restricted != "" {
		reordering = ". A review period, an order quantity or a minimum order restricts that for " + restricted + "."
	}
	return view.Facts{}.
		With("Orders", "An order that cannot be filled waits, and is never lost. "+assumeAssembly(system)).
		With("Allocation", allocations[allocation].assumption).
		With("Lead times", leadTimes).
		With("Reordering", "Each component is reordered up to its base stock"+reordering)
}

// datedAssumptions are those of a plan or a backtest, with the warnings that its reader has not seen.
func datedAssumptions(system *model.System, warnings []string) view.Facts {
	facts := plantAssumptions(system, system.EffectiveAllocation())
	for _, warning := range warnings {
		facts = facts.With("Warning", warning)
	}
	return facts
}
