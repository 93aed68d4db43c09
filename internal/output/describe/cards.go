package describe

import (
	"strings"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

func (s *Stocks) cards() []view.Card {
	cards := []view.Card{s.shelfCard(), s.serviceCard()}
	if s.today != nil {
		cards = append(cards, s.comparisonCard("Against today", "On the same demand, today's stocks", s.today))
	} else if s.rule != nil {
		cards = append(cards, s.comparisonCard("Against the percentile rule",
			"That rule gives every component the same chance of running out. Its stocks", s.rule))
	}
	return append(cards, s.certaintyCard())
}

func card(question, figure string, sentences ...string) view.Card {
	return view.Card{Question: question, Figures: []string{figure}, Text: view.Join(sentences...)}
}

// shelfCard leads with the stock that is really there. The spend would read as an expense, though most is on order.
func (s *Stocks) shelfCard() view.Card {
	spend := "The spend, which is the value of all base stocks, is " + s.money(s.Spend)
	if s.Budget != nil {
		spend += ", for a budget of " + s.money(*s.Budget)
	}
	if !s.OnHandValue.Known() {
		return card("What the base stocks are worth", s.money(s.Spend), spend+".")
	}
	var budget, holding string
	if s.OnHandBudget != nil {
		budget = ", for a budget of " + s.money(*s.OnHandBudget)
	}
	if s.HoldingCost != nil {
		holding = " Holding it costs " + s.money(*s.HoldingCost) + " " + s.perPeriod() +
			when(*s.BacklogCost > 0, ", and late orders cost "+s.money(*s.BacklogCost)) + "."
	}
	if s.InWorkValue != nil {
		spend = "Parts worth " + s.money(*s.InWorkValue) + " are in work"
	}
	return card(shelvesLabel, s.money(s.OnHandValue),
		"On average, at cost"+budget+"."+holding, "Another "+s.money(s.OnOrderValue)+" is on order.", spend+".")
}

func (s *Stocks) serviceCard() view.Card {
	const question = "What it delivers"
	if len(s.floors) > 0 {
		c := card(question, "", "A floor is the share of a product's units that is promised in time.",
			s.describeAssurance(), when(s.ServiceLevel.Known(), "The service level is "+s.serviceText()+"."))
		c.Figures = s.countFloors()
		return c
	}
	if !s.ServiceLevel.Known() {
		return card(question, "Unknown", "Nothing is ordered that earns a reward.")
	}
	c := card(question, s.serviceText()+" service",
		"The share of the orders' worth that is earned by filling them in time.",
		when(s.ServiceTarget != nil, "The target is "+plain.ExactPercent(s.Goal().Service)+"."),
		when(len(s.FillRate) > 1,
			"The product that fares worst gets "+plain.Percent(s.LowestFillRate())+" of its units in time."))
	if f := s.underFirstCome(); f != nil {
		c.Text += " If parts go to orders as they arrive, service is about " + plain.Percent(f.ServiceLevel) + "."
	}
	return c
}

// comparisonCard says how the stocks differ from others, and then what those deliver, in a sentence with a subject.
func (s *Stocks) comparisonCard(question, subject string, other *scored) view.Card {
	c := view.Card{Question: question}
	add := func(figure string, of func(*answer.Score) answer.Number, write func(answer.Number) string) {
		if change := answer.Number(of(s.Score).Rounded() - of(other.Score).Rounded()); change == 0 {
			c.Figures = append(c.Figures, "The same "+figure)
		} else if change.Known() {
			c.Figures = append(c.Figures, write(max(change, -change))+bySign(change, " more ", " less ")+figure)
		}
	}
	switch m := s.measure(); {
	case m.Unit() == goal.MoneyPerPeriod:
		add(m.Name()+m.rate(), func(of *answer.Score) answer.Number { return answer.Number(m.Value(of.Outcome())) },
			s.money)
	case s.OnHandValue.Known() && other.OnHandValue.Known():
		add("on the shelves", func(of *answer.Score) answer.Number { return of.OnHandValue },
			func(change answer.Number) string { return s.money(withoutCents(change, other.OnHandValue)) })
	default:
		add("spend", func(of *answer.Score) answer.Number { return of.Spend }, s.money)
	}
	add("service", func(of *answer.Score) answer.Number { return of.ServiceLevel }, plain.Points)
	held := " have a spend of " + s.money(other.Spend)
	if s.System.HasStages() {
		held = " hold " + s.money(other.OnHandValue)
	}
	c.Text = view.Join(subject+held+
		when(other.ServiceLevel.Known(), ", and give "+plain.Percent(other.ServiceLevel)+" service")+".",
		when(len(s.floors) > 0, "They have "+strings.Join(other.countFloors(), ", ")+"."))
	return c
}

// certaintyCard gives the interval of the service level, and says how much better any other stocks could be.
func (s *Stocks) certaintyCard() view.Card {
	const question = "How sure that is"
	c := card(question, "Unknown", "There were too few orders or scenarios to tell.")
	if ends := s.Intervals.Of("service_level"); ends != nil {
		c = card(question, plain.PercentRange(ends),
			"If the model is right, such a range holds the true service level 19 times in 20.")
	} else if s.Intervals == nil {
		c = card(question, "For one sample only",
			"The figures hold for the "+plain.Counted(s.ScoredScenarios, "given scenario")+" of demand.")
	}
	if s.solve != nil {
		_, gap := s.describeGap()
		d := s.solve.AgainstToday
		isSure := d != nil && d.Significant != nil && *d.Significant
		c.Text = view.Join(c.Text, gap, when(isSure, "The change in service is more than noise."))
	}
	return c
}
