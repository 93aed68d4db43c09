package describe

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/simulate"
	"github.com/ato-lang/ato/model"
)

// Simulation describes what happened in a simulation.
func Simulation(system *model.System, run *answer.Simulation) *Stocks {
	s := &Stocks{simulated: run.Floors, isCutShort: run.CutShort}
	if run.Floors != nil {
		s.unconfirmed = run.Floors.TooFewOrders
	}
	scored := run.Evaluation
	scored.OnHand = run.OnHand
	s.describe(system, &scored)
	hasStock := func(name string) bool { _, found := run.BaseStock[name]; return found }
	noun, shareHeading, _ := s.causeWords()
	shelves, late := s.components, "none"
	if system.HasStages() {
		// Items that have no base stock wait on the shelves too, and can be the cause of a wait.
		shelves.Noun, shelves.Items = noun, plant.Names(plant.Items(system))
		shelves.Ranking = slices.Concat(shelves.Ranking, slices.DeleteFunc(slices.Clone(shelves.Items), hasStock))
	}
	if run.LateUnits > 0 {
		byLack := func(a, b string) int { return cmp.Compare(run.LateUnitsLacking[b], run.LateUnitsLacking[a]) }
		shelves.Ranking = slices.SortedStableFunc(slices.Values(shelves.Ranking), byLack)
		shelves.RankedBy = "that late units lack most often"
		late = fmt.Sprintf("%s %s, most often short of %q", plain.Units(float64(run.LateUnits)/float64(run.Periods)),
			s.perPeriod(), slices.MinFunc(shelves.Items, byLack))
	}
	s.facts = append(s.facts.With("Late", late), allocationFacts(s.Allocation, len(s.floors) > 0)...)
	s.method = s.method.With("Simulated", describeRun(run))

	if s.Intervals.Of("reward") == nil {
		remedy := fmt.Sprintf("With these lead times they need --periods %d or more.",
			simulate.PeriodsForIntervals(system))
		if run.CutShort {
			remedy = "It was cut short, and a longer --time-limit lets it go on."
		}
		s.notes = s.notes.With("The run is too short for intervals.", remedy)
	}
	s.notes = slices.Concat(s.notes, s.floorNotes(), s.plantNotes()).With(when(s.InexactScenarios > 0,
		"In "+plain.Counted(s.InexactScenarios, "period")+" the best choice among the orders was not proven, "+
			mayEarnMore))

	shareOfLate := func(name string) float64 {
		return float64(run.LateUnitsLacking[name]) / float64(max(run.LateUnits, 1))
	}
	s.shelfTable = shelves.Table(view.Names(shelves.Noun, view.Itself, s.describeComponent),
		s.componentColumns().baseStock.Where(hasStock), view.Numbers("mean on hand", view.Mean, view.In(run.OnHand)),
		view.Numbers(shareHeading, view.Percent, shareOfLate))
	s.componentTable, s.productTable = s.shelfTable, s.waitingTable(run.Waiting)
	return s
}

func (s *Stocks) waitingTable(waiting map[string]answer.Waiting) view.Table {
	column := func(heading string, format view.Format, of func(answer.Waiting) answer.Number) view.Column[string] {
		return view.Numbers(heading, format, func(product string) answer.Number { return of(waiting[product]) }).
			Where(func(product string) bool { return waiting[product].Mean.Known() })
	}
	return s.products.Table(append(s.productColumns(s.Intervals),
		column("mean wait", view.Cents, func(w answer.Waiting) answer.Number { return w.Mean }),
		column("95% within", view.Whole, func(w answer.Waiting) answer.Number { return w.P95 }).Dispensable(2),
		column("longest wait", view.Whole, func(w answer.Waiting) answer.Number { return w.Max }).Dispensable(1))...)
}

func describeRun(run *answer.Simulation) string {
	periods, warmUp := plain.Counted(run.Periods, "period"), plain.Count(run.WarmUpPeriods)+" to warm up"
	if run.Spells == 0 {
		return periods + ", after " + warmUp
	}
	return periods + " in " + plain.Counted(run.Spells, "spell") + ", each after up to " + warmUp
}
