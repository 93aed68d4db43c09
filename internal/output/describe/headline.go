package describe

// This file sets the main figures of the stocks beside those of today's stocks and of the percentile rule.

import (
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// headline is one such figure.
type headline struct {
	label string
	// change is the format of a difference.
	format, change view.Format
	of             func(*scored) answer.Number
	// isDetail keeps it off a terminal.
	isDetail bool
}

func (s *Stocks) headlines() (all []headline) {
	add := func(label string, format view.Format, of func(*scored) answer.Number) *headline {
		all = append(all, headline{label: label, format: format, change: format.Signed(), of: of})
		return &all[len(all)-1]
	}
	if m := s.measure(); m.Unit() == goal.MoneyPerPeriod {
		add(m.heading(), view.Cents, func(of *scored) answer.Number { return answer.Number(m.Value(of.Outcome())) })
	}
	if !s.System.HasStages() {
		add(s.inCurrency("spend"), s.moneyFormat, func(of *scored) answer.Number { return of.Spend })
	}
	add(s.inCurrency("on the shelves"), s.moneyFormat, func(of *scored) answer.Number { return of.OnHandValue })
	add(s.inCurrency("on order"), s.moneyFormat, func(of *scored) answer.Number { return of.OnOrderValue }).
		isDetail = true
	if s.HoldingCost != nil {
		add(s.inCurrency("holding cost "+s.perPeriod()), view.Cents,
			func(of *scored) answer.Number { return *of.HoldingCost })
		add(s.inCurrency("backlog cost "+s.perPeriod()), view.Cents,
			func(of *scored) answer.Number { return *of.BacklogCost })
	}
	add("service level", view.Percent, func(of *scored) answer.Number { return of.ServiceLevel }).
		change = view.Percent.Writing(plain.Points).Signed()
	add("lowest fill rate", view.Percent, (*scored).LowestFillRate).isDetail = s.objective.Unit() != goal.Share
	for _, verdict := range []answer.Verdict{answer.Missed, answer.InDoubt} {
		if len(s.floors) > 0 {
			isRare := s.count(verdict) == 0 && (s.today == nil || s.today.count(verdict) == 0)
			count := func(of *scored) answer.Number { return answer.Number(of.count(verdict)) }
			add("floors "+string(verdict), view.Whole, count).isDetail = isRare && verdict == answer.InDoubt
		}
	}
	largest := s.Reward
	if s.today != nil {
		largest = max(largest, s.today.Reward)
	}
	reward := view.Cents.Writing(view.Decimals(plain.DecimalsFor(largest)).Write)
	add("reward "+s.perPeriod(), reward, func(of *scored) answer.Number { return of.Reward })
	return all
}

// figuresOf is the column of some stocks, which may be nil.
func figuresOf(heading string, of *scored) view.Column[headline] {
	return view.Cells(heading, func(h headline) view.Cell { return view.Of(h.of(of), h.format) }).If(of != nil)
}

func (s *Stocks) changesOfFigures() view.Column[headline] {
	return view.Cells("change", func(h headline) view.Cell {
		return view.Of(h.of(s.scored).Rounded()-h.of(s.today).Rounded(), h.change)
	}).If(s.today != nil)
}

// todayTable is for a terminal.
func (s *Stocks) todayTable() view.Table {
	isShown := func(h headline) bool { return !h.isDetail && h.of(s.scored).Known() && h.of(s.today).Known() }
	return view.List[headline]{Items: those(s.headlines(), isShown)}.Table(
		view.Names("", func(h headline) string { return h.label }, nil),
		figuresOf("today", s.today), figuresOf("new", s.scored), s.changesOfFigures())
}

// headlineTable is for a workbook.
func (s *Stocks) headlineTable() view.Table {
	return view.List[headline]{Items: s.headlines()}.Table(
		view.Names("in figures", func(h headline) string { return plain.Capitalised(h.label) }, nil),
		figuresOf("plan", s.scored), figuresOf("today", s.today), s.changesOfFigures(), figuresOf(ruleLabel, s.rule))
}
