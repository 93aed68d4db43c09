package experiment

import (
	"io"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/study/answer"
)

// column is a column of results.csv. A cell that is nil stays empty.
type column struct {
	heading string
	cell    func(*answer.Point) any
}

// resultColumns lists the columns that follow the swept values. Those after the first seven have a colon in their
// heading, so that they cannot clash with the name of a param.
func resultColumns(r *answer.Results) []column {
	points := r.Points
	if r.Settings.Backtest {
		return backtestColumns(points)
	}
	columns := []column{
		{"status", func(p *answer.Point) any { return string(p.Status) }},
		{"objective", func(p *answer.Point) any { return p.Objective }},
		{"bound", func(p *answer.Point) any { return p.Bound }},
		{"gap", func(p *answer.Point) any { return p.Gap }},
		{"reward", func(p *answer.Point) any { return p.Reward }},
		{"service_level", func(p *answer.Point) any { return p.ServiceLevel }},
		{"spend", func(p *answer.Point) any { return p.Spend }},
	}
	return slices.Concat(
		columns,
		intervalColumns("objective"),
		intervalColumns("bound"),
		intervalColumns("service_level"),
		[]column{
			ruleColumn("service_level", func(rule *answer.PercentileRule) any { return rule.ServiceLevel }),
			ruleColumn("spend", func(rule *answer.PercentileRule) any { return rule.Spend }),
			{"status:error", func(p *answer.Point) any { return p.Error }},
		},
		columnsByName(points, "fill_rate:", func(p *answer.Point) map[string]answer.Number { return p.FillRate }),
		columnsByName(points, "base_stock:", func(p *answer.Point) map[string]float64 { return p.BaseStock }),
		// Users may read columns by position, so new ones go at the end.
		columnsByName(points, "goal:", constraints),
		[]column{
			moneyColumn("pipeline", func(m answer.Money) float64 { return m.Pipeline }),
			moneyColumn("safety_stock", func(m answer.Money) float64 { return m.Safety }),
			moneyColumn("surplus", func(m answer.Money) float64 { return m.Surplus }),
			{"value:on_hand", func(p *answer.Point) any { return p.OnHandValue }},
			{"value:on_order", func(p *answer.Point) any { return p.OnOrderValue }},
		},
		columnsByName(points, "used:", limitsUsed),
		columnsByName(points, "option_fill_rate:",
			func(p *answer.Point) map[string]answer.Number { return p.OptionFillRate.Flat() }),
	)
}

// constraints returns the value of each constraint that a point's model states, by its name.
func constraints(p *answer.Point) map[string]answer.Number {
	values := map[string]answer.Number{}
	for _, c := range p.Goal().Constraints() {
		values[c.Name] = answer.Number(c.Value)
	}
	return values
}

// limitsUsed returns how much of each limit a point's stocks take, by its name.
func limitsUsed(p *answer.Point) map[string]answer.Number {
	used := map[string]answer.Number{}
	for name, limit := range p.Limits {
		used[name] = limit.Used
	}
	return used
}

// moneyColumn returns the column for a part of the spend.
func moneyColumn(part string, amount func(answer.Money) float64) column {
	return column{"spend:" + part, func(p *answer.Point) any {
		if !p.Spend.Known() {
			return nil
		}
		return answer.Number(amount(p.Money()))
	}}
}

// intervalColumns returns a column for each end of a figure's interval.
func intervalColumns(figure string) (columns []column) {
	for end, suffix := range []string{":low", ":high"} {
		columns = append(columns, column{figure + suffix, func(p *answer.Point) any {
			if p.Intervals.Of(figure) == nil {
				return nil
			}
			return p.Intervals.Of(figure)[end]
		}})
	}
	return columns
}

// ruleColumn returns the column for a figure of the percentile rule.
func ruleColumn(figure string, cell func(*answer.PercentileRule) any) column {
	return column{"percentile_rule:" + figure, func(p *answer.Point) any {
		if p.PercentileRule == nil {
			return nil
		}
		return cell(p.PercentileRule)
	}}
}

// columnsByName returns a column for each name that has a figure at any point, in the order of the names.
func columnsByName[V any](points []answer.Point, prefix string, figures func(*answer.Point) map[string]V) []column {
	all := map[string]V{}
	for k := range points {
		maps.Copy(all, figures(&points[k]))
	}
	var columns []column
	for _, name := range slices.Sorted(maps.Keys(all)) {
		columns = append(columns, column{prefix + name, func(p *answer.Point) any {
			figure, found := figures(p)[name]
			if !found {
				return nil
			}
			return figure
		}})
	}
	return columns
}

// resultTable returns a row for each point, with its swept values and then the columns.
func resultTable(r *answer.Results, columns []column) (header []string, rows [][]any) {
	header, rows = slices.Clone(r.Sweeps), sweptCells(r)
	for _, c := range columns {
		header = append(header, c.heading)
		for k := range rows {
			cell := c.cell(&r.Points[k])
			if number, isNumber := cell.(answer.Number); isNumber {
				cell = number.Rounded()
			}
			rows[k] = append(rows[k], cell)
		}
	}
	return header, rows
}

// sweptCells starts a row for each point with its swept values.
func sweptCells(r *answer.Results) [][]any {
	rows := make([][]any, len(r.Points))
	for k := range rows {
		for _, sweep := range r.Sweeps {
			rows[k] = append(rows[k], r.Points[k].Value(sweep))
		}
	}
	return rows
}

func asCSV(header []string, rows [][]any) func(io.Writer) error {
	return func(w io.Writer) error { return table.Write(w, ".csv", header, rows) }
}
