package describe

import (
	"fmt"
	"math"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// heading says in one sentence what to do with the stocks, and then what that changes.
func (s *Stocks) heading() view.Heading {
	h := view.Heading{Subject: "Base stocks", Lead: s.againstToday()}
	if s.today != nil && s.OnHandValue.Known() && s.today.OnHandValue.Known() {
		// A manager asks first what lies in the store.
		h.Lead = s.compareWithToday(measure{goal.MinOnHand, s.units}, " on the shelves")
	}
	raised := len(those(s.changes, func(c answer.Change) bool { return c.To > c.From }))
	lowered, kept := len(s.changes)-raised, len(s.BaseStock)-len(s.changes)
	leave := when(kept > 0, " Leave "+plain.Count(kept)+" unchanged.")
	switch {
	case s.solve == nil:
		h.Action = "These are the given base stocks of " + plain.Counted(len(s.BaseStock), s.components.Noun) + "."
	case s.today == nil:
		h.Action = "Set the base stocks of " + plain.Counted(len(s.BaseStock), s.components.Noun) + " as listed."
	case len(s.changes) == 0 || s.todayIsAsGood():
		h.Action = "Keep today's base stocks."
	case raised == 0:
		h.Action = "Lower " + plain.Counted(lowered, "base stock") + "." + leave
	default:
		h.Action = "Raise " + plain.Counted(raised, "base stock") +
			when(lowered > 0, " and lower "+plain.Count(lowered)) + "." + leave
	}
	return h
}

// outlay is the money by which stocks are compared: the objective, if that is money, and otherwise the spend.
func (s *Stocks) outlay() measure {
	if s.measure().isMoney() {
		return s.measure()
	}
	return measure{goal.MinSpend, s.units}
}

// againstToday says how the stocks differ from today's, and how sure that is. Without those it returns "".
func (s *Stocks) againstToday() string { return s.compareWithToday(s.outlay(), "") }

// compareWithToday is againstToday by some measure, with words to follow its amount.
func (s *Stocks) compareWithToday(m measure, where string) string {
	if len(s.changes) == 0 {
		return when(s.today != nil, "Against today, nothing changes: the new base stocks are today's.")
	}
	difference := s.solve.AgainstToday
	saving, before := s.Lead(s.today.Score, m.Objective), m.Value(s.today.Outcome())
	change, service := "the same"+where, "the same"
	if saving != 0 {
		shown := saving
		if !m.IsExact() {
			shown = withoutCents(saving, answer.Number(before))
		}
		change = m.by(shown) + where + when(before > 0, " ("+plain.Percent(math.Abs(float64(saving))/before)+")")
	}
	if points := float64(difference.ServiceLevel); points != 0 {
		service = plain.Points(math.Abs(points)) + bySign(points, " higher", " lower")
	}
	isUnsure := difference.Significant != nil && !*difference.Significant && difference.Reward != 0
	return view.Join(
		"Against today, the new stocks "+m.Verb()+" "+change+
			when(difference.ServiceLevel.Known(), ", and their service level is "+service)+
			when(isUnsure, ", which may be noise")+".",
		when(difference.Significant == nil && difference.Reward > 0,
			"They were fitted to this sample, which flatters them."),
		s.judgeToday())
}

// judgeToday says whether today's stocks meet the goal.
func (s *Stocks) judgeToday() string {
	m, saving := s.measure(), s.Lead(s.today.Score, s.outlay().Objective)
	breaches, doubts := s.todaysBreaches(), s.todaysPromises(answer.InDoubt)
	switch {
	case len(breaches) > 0:
		return "Today's stocks " + diag.Phrases(breaches) + "."
	case s.todayIsAsGood():
		return "Today's stocks do at least as well on this demand, so you can keep them."
	case len(doubts) > 0:
		return "Today's stocks fall short of " + diag.Phrases(doubts) + " on this demand, but by no more than noise."
	case s.today.count(answer.TooFewOrders) > 0:
		return ""
	case saving > 0 && s.solve.AgainstToday.Reward < 0 && s.Budget == nil && s.Goal().HasPromises() &&
		m.Unit() == goal.Money:
		return "Today's stocks pay for more service than the goal asks for."
	}
	return when(s.Lead(s.today.Score, s.objective) < 0,
		fmt.Sprintf("On this demand, today's stocks meet the goal too, "+
			"and %s %s than the new ones. They may meet it only by luck.", m.Verb(), m.better()))
}

// nearlySafe is by how much the interval of a promise that today's stocks meet may reach below it. That is the most
// that --keep would forgive.
const nearlySafe = 0.003

// todayIsAsGood reports whether today's stocks meet the goal on the demand that they were scored on, and do no worse
// than the new ones. A promise can be met by luck, so each must be nearly beyond doubt, or as safe as theirs.
func (s *Stocks) todayIsAsGood() bool {
	isSafe := func(promised, today, found answer.Number, ends answer.Interval) bool {
		return !answer.FallsShort(today, found) ||
			!answer.FallsShort(today, promised) && ends != nil && !answer.FallsShort(ends[0]+nearlySafe, promised)
	}
	for product, floor := range s.floors {
		today, ends := s.today.fillRateOf(product)
		if found, _ := s.fillRateOf(product); !isSafe(floor, today, found, ends) {
			return false
		}
	}
	if s.ServiceTarget != nil &&
		!isSafe(*s.ServiceTarget, s.today.ServiceLevel, s.ServiceLevel, s.today.Intervals.Of("service_level")) {
		return false
	}
	lead := s.Lead(s.today.Score, s.objective)
	isNoWorse := lead < 0 || lead == 0 && s.Lead(s.today.Score, s.outlay().Objective) <= 0
	return isNoWorse && s.againstOnHandBudget(s.today) != answer.InDoubt && len(s.todaysBreaches()) == 0
}

// todaysPromises names the target and the floors on which today's stocks get a verdict.
func (s *Stocks) todaysPromises(verdict answer.Verdict) (promises []string) {
	if s.today.againstTarget(s.ServiceTarget) == verdict {
		promises = append(promises, "the target of "+plain.ExactPercent(*s.ServiceTarget))
	}
	if products := s.worstFirst(s.today, s.today.having(verdict)); len(products) > 0 {
		promises = append(promises, "the floor for "+diag.NamesUpTo(products, namesInSentence))
	}
	return promises
}

// todaysBreaches says which of the model's constraints today's stocks break, in phrases that follow those words.
func (s *Stocks) todaysBreaches() (breaches []string) {
	today := s.solve.Today
	if today.Budget != nil && today.Spend.Rounded() > today.Budget.Rounded() {
		breaches = append(breaches, "cost more than the budget of "+s.money(*today.Budget))
	}
	if s.againstOnHandBudget(s.today) == answer.Missed {
		breaches = append(breaches, "leave more on the shelves than the budget of "+s.money(*s.OnHandBudget))
	}
	for _, promise := range s.todaysPromises(answer.Missed) {
		breaches = append(breaches, "miss "+promise+" on this demand")
	}
	passed := those(today.TightestLimits(), func(name string) bool {
		return today.Limits[name].Used.Rounded() > today.Limits[name].AtMost.Rounded()
	})
	if len(passed) > 0 {
		breaches = append(breaches, "pass the limit on "+diag.NamesUpTo(passed, namesInSentence))
	}
	var outside []string
	for _, c := range s.System.Stocked() {
		stock := today.BaseStock[c.Name]
		if stock < c.InUnits(float64(c.MinStock)) || c.MaxStock != nil && stock > c.InUnits(float64(*c.MaxStock)) {
			outside = append(outside, c.Name)
		}
	}
	if len(outside) > 0 {
		breaches = append(breaches, "are outside the stock limits of "+diag.NamesUpTo(outside, namesInSentence))
	}
	return breaches
}
