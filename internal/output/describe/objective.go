package describe

import (
	"strings"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
)

// measure puts an objective into words, from what the objective says of itself and from the model's units.
type measure struct {
	goal.Objective
	units
}

func (s *Stocks) measure() measure { return measure{s.objective, s.units} }

func (m measure) isMoney() bool { return m.Unit() == goal.Money || m.Unit() == goal.MoneyPerPeriod }

// verbForOne is the verb after "it".
func (m measure) verbForOne() string {
	return m.Verb() + when(strings.HasSuffix(m.Verb(), "ch"), "e") + "s"
}

// amount writes a value of the objective, without its unit of time.
func (m measure) amount(value answer.Number) string {
	switch {
	case m.Unit() == goal.Share:
		return plain.Percent(value)
	case m.isMoney():
		return m.money(value)
	}
	return plain.Figure(value)
}

// difference writes a difference of two values.
func (m measure) difference(value answer.Number) string {
	if m.Unit() == goal.Share {
		return plain.Points(value)
	}
	return m.amount(value)
}

// rate follows an amount, as " a week" does. It is "" for an objective that is not counted by the period.
func (m measure) rate() string {
	return when(m.Unit() == goal.MoneyPerPeriod || m.Unit() == goal.RewardPerPeriod, " "+m.perPeriod())
}

// comparative returns "more" or "less", for stocks that lead others by an amount, which may be negative.
func (m measure) comparative(lead answer.Number) string {
	return bySign(m.Lead(float64(lead), 0), "more", "less")
}

// better is the comparative of stocks that lead.
func (m measure) better() string { return m.comparative(1) }

// by says how far stocks lead others or are behind them, as in "4 more a week".
func (m measure) by(lead answer.Number) string {
	return m.difference(max(lead, -lead)) + " " + m.comparative(lead) + m.rate()
}

// heading names an objective's values, as in "reward a week" and "spend (EUR)".
func (m measure) heading() string {
	return plain.InCurrency(m.Name()+m.rate(), when(m.isMoney(), m.Currency))
}

// ObjectiveAxis is that of an answer's objective.
func ObjectiveAxis(a *answer.Solve) chart.Axis {
	m := measure{a.Sense, units(a.Units)}
	return chart.Axis{Label: m.Name() + m.rate(), Unit: when(m.isMoney(), a.Currency), Percent: m.Unit() == goal.Share}
}

// Outcome returns the figure that an answer is judged by, with its band, as a point that has no place on the x axis
// yet. That is the objective, but a reward says more as a service level. The band of an exact one reaches to its bound.
func Outcome(a *answer.Solve) chart.Point {
	switch {
	case a.Sense.Unit() == goal.RewardPerPeriod:
		return WithBand(0, a.ServiceLevel, a.Intervals.Of("service_level"))
	case a.Sense.IsExact():
		return WithBand(0, a.Objective, a.Intervals.Of("bound"))
	}
	return WithBand(0, a.Objective, a.Intervals.Of("objective"))
}

// OutcomeAxis is that of an answer's Outcome.
func OutcomeAxis(a *answer.Solve) chart.Axis {
	if a.Sense.Unit() == goal.RewardPerPeriod {
		return ServiceAxis
	}
	return ObjectiveAxis(a)
}

// WithBand returns a point of a chart, with a band if its interval is known.
func WithBand(x float64, y answer.Number, ends answer.Interval) chart.Point {
	if ends == nil {
		return chart.PointAt(x, float64(y))
	}
	return chart.Point{X: x, Y: float64(y), Low: float64(ends[0]), High: float64(ends[1])}
}
