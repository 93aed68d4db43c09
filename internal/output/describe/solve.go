package describe

import (
	"fmt"
	"slices"
	"time"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// Limits is what a solve was asked for, and what could end it.
type Limits struct {
	Gap       float64
	TimeLimit time.Duration
	// These are 0 unless the user has stated them.
	Tolerance float64
	NodeLimit int
	// These say that the user did not choose the limit.
	DefaultGap, DefaultTimeLimit bool
}

// Solve describes stocks that were found.
func Solve(system *model.System, a *answer.Solve, limits Limits) *Stocks {
	s := &Stocks{solve: a, unconfirmed: a.UnconfirmedFloors}
	s.describe(system, &answer.Evaluation{Sense: a.Sense, Score: a.Score, Intervals: a.Intervals, Setting: a.Setting})
	gap, _ := s.describeGap()
	s.facts = s.facts.With(gapLabel, gap).With(ruleLabel, s.describeRule()).With(firstComeLabel, s.describeFirstCome())
	s.facts = slices.Concat(s.facts, s.changeFacts(), allocationFacts(s.Allocation, len(s.floors) > 0))
	isDrawn := a.Intervals != nil
	s.method = s.method.With("Solved", s.describeMethod(limits)).With("Scored on", when(isDrawn, s.describeScenarios()))
	s.notes = slices.Concat(HistoryNotes(system, a), s.changeNotes(), s.foundNotes(), s.savingNotes()).
		With(explainStatus(a.Status, limits))
	if isDrawn && a.Status == solve.Optimal && limits.Tolerance > 0 && float64(a.Gap) > limits.Tolerance {
		s.notes = s.notes.With("The gap is not within the tolerance of " + plain.ExactPercent(limits.Tolerance) + ". " +
			"Samples grow to reach it only with the built-in search, and only if their sizes are not stated.")
	}
	return s
}

// describeGap says how much better any other stocks could be: as a fact, and as a sentence for a manager.
func (s *Stocks) describeGap() (fact, sentence string) {
	const unknown = "How much better other stocks could be is not known."
	a, m, isDrawn := s.solve, s.measure(), s.Intervals != nil
	scope, service := "On this sample, ", s.Intervals.Of("service_level")
	if isDrawn {
		scope = "With 95% confidence, "
	}
	noneBetter := scope + "no stocks that meet the goal " + m.Verb() + " " + m.better() + "."
	switch {
	case a.Status == solve.Heuristic || goal.WithoutScenarios(s.System) != "":
		return "unknown: these stocks were found by a heuristic, which gives no bound", unknown
	case !a.Gap.Known() && !m.IsExact():
		return "unknown: a bound takes at least 2 samples, and 2 fresh scenarios", unknown
	case !a.Gap.Known() || a.Gap >= 1 && isDrawn && !m.Maximizes():
		// A gap of 100% then says only that no stocks cost less than nothing.
		return "unknown: a bound takes more time or larger samples", unknown
	case a.Gap == 0 && !m.IsExact() && service != nil && !service.IsExact():
		// The samples agree, but other stocks may do a little better on demand too rare to be in them.
		return "too small for these samples to show", "On these samples, no other stocks do better."
	case a.Gap == 0 && isDrawn:
		return "none, with 95% confidence", noneBetter
	case a.Gap == 0:
		return "none: these stocks are optimal for the sample", noneBetter
	}
	share, value := plain.PercentAtMost(a.Gap), plain.RoundUp(a.GapValue)
	sentence = fmt.Sprintf("%sother stocks that meet the goal could %s at most %s (%s).",
		scope, m.Verb(), m.by(value), share)
	size := m.difference(value) + when(!m.isMoney(), " of "+m.Name()) + m.rate()
	if m.IsExact() && s.split.Safety > 0 {
		// The safety stock is the part of the money that a planner decides.
		size += ", or " + plain.PercentAtMost(float64(a.GapValue)/s.split.Safety) + " of the safety stock"
	}
	if isDrawn {
		return fmt.Sprintf("at most %s, with 95%% confidence: %s", share, size), sentence
	}
	return fmt.Sprintf("at most %s: on this sample no stocks%s %s %s than %s, which leaves %s", share,
		when(s.needsConfirming(), " that meet the goal"), m.Verb(), m.better(), m.amount(a.Bound), size), sentence
}

// describeRule says what the percentile rule gives, and how the stocks that were found compare with it.
func (s *Stocks) describeRule() string {
	if s.rule == nil {
		return ""
	}
	if !s.rule.ServiceLevel.Known() {
		return "spends " + s.money(s.rule.Spend)
	}
	missed := s.rule.count(answer.Missed)
	text := plain.Percent(s.rule.ServiceLevel) + " service for " + s.money(s.rule.Spend) +
		when(missed > 0, ", with "+plain.Counted(missed, "floor")+" missed") + "; "
	m, lead, difference := s.measure(), s.Lead(s.rule.Score, s.objective), s.Against(s.rule.Score)
	switch {
	case lead > 0:
		return text + "these stocks " + m.Verb() + " " + m.by(lead)
	case lead < 0:
		return text + when(!m.IsExact(), "on this demand ") + "it " + m.verbForOne() + " " + m.by(-lead) +
			" than these stocks"
	case difference.Spend != 0 || difference.Reward != 0:
		return text + "these stocks " + m.Verb() + " the same"
	}
	return text + "as good as these stocks"
}

// underFirstCome returns what stocks that were chosen for another allocation give first come, first served.
// It is nil if that is unknown, or if the allocation makes no difference, so that noise never looks like one.
func (s *Stocks) underFirstCome() *scored {
	if s.solve == nil || s.solve.FirstCome == nil || !s.solve.FirstCome.ServiceLevel.Known() || !s.productsCompete() {
		return nil
	}
	f := s.solve.FirstCome
	return &scored{Score: &answer.Score{ServiceLevel: f.ServiceLevel, FillRate: f.FillRate}, Intervals: f.Intervals}
}

// productsCompete counts the units of a product with different choices as different products.
func (s *Stocks) productsCompete() bool {
	return s.System.HasOptions() ||
		slices.ContainsFunc(s.System.Users(), func(users []int) bool { return len(users) > 1 })
}

func (s *Stocks) describeFirstCome() string {
	if f := s.underFirstCome(); f != nil {
		return plain.Percent(f.ServiceLevel) + " service" +
			plain.WithInterval(f.Intervals.Of("service_level"), plain.PercentRange) +
			", if orders get their parts as they arrive"
	}
	return when(s.solve.FirstCome != nil && !s.productsCompete(),
		"the same service, since no two products share a stock")
}

func (s *Stocks) needsConfirming() bool {
	g := s.Goal()
	g.Objective = s.objective
	return g.NeedsConfirming()
}

// describeMethod says which samples were solved, by which solver, and how far.
func (s *Stocks) describeMethod(limits Limits) string {
	a, samples := s.solve, len(s.solve.Replications)
	method, proof := plain.Counted(a.ScoredScenarios, "given scenario"), ", to a proof"
	isProven := a.Gap == 0
	if a.Intervals != nil {
		if goal.WithoutScenarios(s.System) != "" {
			return "a descent over " + plain.Counted(a.Sizes.Scenarios, "period") + ", by " + a.Solver
		}
		scenarios := plain.Counted(a.Sizes.Scenarios, "scenario")
		if a.Sizes.Scenarios == 0 {
			return "no sample, for lack of time"
		}
		if samples == 1 && s.needsConfirming() || a.Status == solve.Heuristic {
			// Such a solve has rounds of growing samples, which end at the gap of the whole answer.
			return "samples of up to " + scenarios + ", by " + a.Solver
		}
		// A proof for each sample is none for the answer.
		method, proof = plain.Counted(samples, "sample")+" of "+scenarios, ", to each sample's optimum"
		isProven = !slices.ContainsFunc(a.Replications, func(r answer.Replication) bool {
			return r.Bound != r.Objective
		})
	}
	if limits.Gap > 0 && !isProven {
		proof = fmt.Sprintf(", %sto the %sgap of %s",
			when(samples > 1, "each "), when(limits.DefaultGap, "default "), plain.ExactPercent(limits.Gap))
	}
	return method + ", by " + a.Solver + when(a.Status == solve.Optimal, proof)
}

// explainStatus explains a status that leaves a reader with a question.
func explainStatus(status solve.Status, limits Limits) (text, remedy string) {
	const bestSoFar = " This is the best answer so far."
	switch status {
	case solve.TimeLimit:
		return fmt.Sprintf("Some work was cut short or left out, to keep within the %stime limit of %gs.",
				when(limits.DefaultTimeLimit, "default "), limits.TimeLimit.Seconds()) + bestSoFar,
			"A longer --time-limit may narrow the gap."
	case solve.Interrupted:
		text = "The run was interrupted." + bestSoFar
	case solve.WorkLimit:
		text = "The run has reached ato's own limit on work." + bestSoFar
		if limits.NodeLimit > 0 {
			text = "The run was ended by a limit on nodes or on the size of its samples." + bestSoFar
		}
	case solve.PartlyInfeasible:
		text = "On some of the samples, no stocks within the limits could meet the goal. There is little room."
	case solve.Unverified:
		text = "The solver's claims did not survive ato's own scoring: see the warning."
	}
	return text, ""
}
