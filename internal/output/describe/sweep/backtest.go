package sweep

// This file describes an experiment whose points are backtests.

import (
	"math"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

const backtestFigureName = "backtest"

// delivered returns a figure of one of a point's policies, which is unknown if the point has failed.
func delivered(policy string, figure func(*answer.Policy) answer.Number) func(*answer.Point) answer.Number {
	return func(p *answer.Point) answer.Number {
		if p.Backtest == nil || p.Backtest.Policies[policy] == nil {
			return answer.Number(math.NaN())
		}
		return figure(p.Backtest.Policies[policy])
	}
}

func meanFillRate(p *answer.Policy) answer.Number { return p.MeanFillRate }

func onHand(p *answer.Policy) answer.Number { return p.OnHandValue }

// policies names those that any point has replayed.
func (s *sweeps) policies() []string {
	policies := []string{answer.PlanPolicy, answer.TextbookPolicy}
	for _, p := range s.all() {
		if p.Backtest != nil && p.Backtest.Policies[answer.StockPolicy] != nil {
			return append(policies, answer.StockPolicy)
		}
	}
	return policies
}

// backtestTable has a row for each point, with what each policy delivered and held.
func (s *sweeps) backtestTable() view.Table {
	var columns []view.Column[*answer.Point]
	for _, policy := range s.policies() {
		columns = append(columns, view.Numbers(policy+" fill rate", view.Percent, delivered(policy, meanFillRate)),
			view.Numbers("on the shelves", view.Amount, delivered(policy, onHand)))
		if policy == answer.TextbookPolicy {
			columns = append(columns,
				view.Numbers("at equal service", view.Amount, delivered(policy, (*answer.Policy).AtEqualService)))
		}
	}
	return s.pointTable(columns)
}

func (s *sweeps) backtestLaTeX() string {
	rows := s.backtestTable().Texts()
	for _, row := range rows {
		escape(row)
	}
	return tabular("Each fill rate is the mean of the products'.", len(s.Sweeps), rows)
}

// backtestPage draws service against stock, with a line along the last sweep for each policy.
func (s *sweeps) backtestPage(units answer.Units) view.Page {
	others := s.Sweeps[:max(len(s.Sweeps)-1, 0)]
	line := groupBy(s.all(), others)[0]
	var series []chart.Series
	for _, policy := range s.policies() {
		one := chart.Series{Name: policy}
		for _, p := range line {
			value, rate := delivered(policy, onHand)(p), delivered(policy, meanFillRate)(p)
			one.Points = append(one.Points, chart.PointAt(float64(value), float64(rate)))
		}
		series = append(series, one)
	}
	figure := view.Figure{
		Name: backtestFigureName,
		Chart: chart.Lines(chart.Axis{Label: "value on the shelves", Unit: units.Currency},
			chart.Axis{Label: "mean fill rate", Percent: true}, series),
		Caption: caseCaption(line[0], others) + "Each mark is a replay of the history. Up and to the left is better.",
	}
	table := s.backtestTable().Top(maxPointRows).Captioned("Each fill rate is the mean of the products'. At equal " +
		"service is what the textbook rule needs on the shelves to match the plan's, or 97% if that is less.")
	return view.Page{
		Heading: view.Heading{Subject: "Experiment " + s.Experiment},
		Facts:   view.Facts{}.With("Backtests", plain.Counted(len(s.Points), "point")+", each a replay of the history"),
		Sections: []view.Section{
			{Title: "Service against stock", Figures: []view.Figure{figure}},
			{Title: "All points", Paragraphs: s.errors(), Tables: []view.Table{table}},
		},
	}
}
