package describe

// This file words the value on the shelves, the costs, and the objectives that are no figure of every answer.

import (
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

const holdingLabel, backlogLabel = "Holding cost", "Backlog cost"

// hasOwnLine reports whether the objective is neither the reward nor money that is tied up, which have lines anyway.
func (m measure) hasOwnLine() bool { return m.Unit() == goal.MoneyPerPeriod || m.Unit() == goal.Share }

// objectiveFacts leads with the objective, if it has a line of its own.
func (s *Stocks) objectiveFacts() view.Facts {
	m := s.measure()
	value := answer.Number(m.Value(s.Outcome()))
	if !m.hasOwnLine() || !value.Known() {
		return nil
	}
	if m.Unit() == goal.Share {
		return view.Facts{}.With("Fill rate", plain.Percent(value)+
			plain.WithInterval(s.Intervals.Of("objective"), plain.PercentRange)+
			", for the product that fares worst"+when(len(s.floors) > 0, " without a floor"))
	}
	return view.Facts{}.With(plain.Capitalised(m.Name()), s.describeCost(&value, "objective"))
}

// describeCost writes money for one period, with the interval of its field in the JSON. Nil gives "".
func (s *Stocks) describeCost(mean *answer.Number, field string) string {
	if mean == nil || !mean.Known() {
		return ""
	}
	return s.money(*mean) + " " + s.perPeriod() + plain.WithInterval(s.Intervals.Of(field), plain.FigureRange)
}

func (s *Stocks) describeShelves() string {
	if !s.OnHandValue.Known() {
		return ""
	}
	text := s.money(s.OnHandValue) + " on average" +
		plain.WithInterval(s.Intervals.Of("on_hand_value"), plain.FigureRange)
	if s.OnHandBudget != nil {
		text += ", for a budget of " + s.money(*s.OnHandBudget)
	}
	return text + ", and " + s.money(s.OnOrderValue) + " on order"
}

// againstOnHandBudget judges some stocks by the budget for the shelves. It returns "" without one.
func (s *Stocks) againstOnHandBudget(of *scored) answer.Verdict {
	switch ends := of.Intervals.Of("on_hand_value"); {
	case s.OnHandBudget == nil || !of.OnHandValue.Known():
		return ""
	case !answer.FallsShort(*s.OnHandBudget, of.OnHandValue):
		return answer.Met
	case ends != nil && ends[0] <= *s.OnHandBudget:
		return answer.InDoubt
	}
	return answer.Missed
}

// shelfNotes says if the stocks pass the budget for the shelves.
func (s *Stocks) shelfNotes() view.Notes {
	verdict := s.againstOnHandBudget(s.scored)
	return view.Notes{}.With(when(verdict == answer.Missed || verdict == answer.InDoubt,
		"On this demand, the value on the shelves is above its budget"+
			when(verdict == answer.InDoubt, ", but by no more than noise")+"."))
}

// describeObjective says what a model asks for, as in "the least spend".
func describeObjective(objective goal.Objective) string {
	superlative := "the least "
	if objective.Maximizes() {
		superlative = "the highest "
	}
	return superlative + objective.Name() +
		when(objective.Unit() == goal.Share, " for all products without a floor") +
		when(objective.Unit() == goal.MoneyPerPeriod, ", with the costs of holding and backlog")
}

// costTerms explains the costs, where the model has any.
func (s *Stocks) costTerms() view.Facts {
	hasCosts := s.HoldingCost != nil
	return view.Facts{}.
		With(holdingLabel, when(hasCosts, "This is charged on what is on the shelves at the end of each "+s.period()+
			", reserved or not.")).
		With(backlogLabel, when(hasCosts, "This is charged on each unit that is past its window at the end of a "+
			s.period()+"."))
}
