package sweep

import (
	"fmt"
	"math"
	"strconv"

	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// maxPointsShown keeps the table of an experiment to a few screens. The files have all the points.
const maxPointsShown = 100

// Text shows the first points of an experiment.
func Text(r *answer.Results) view.Table {
	if r.Settings.Backtest {
		return (&sweeps{Results: r}).backtestTable().Top(maxPointsShown)
	}
	return (&sweeps{Results: r}).table(func(p *answer.Point) string { return string(p.Status) }).Top(maxPointsShown)
}

// table has a row for each point.
func (s *sweeps) table(status func(*answer.Point) string) view.Table {
	results := describe.ResultColumns(s.all(), "",
		func(p *answer.Point) (*answer.Solve, bool) { return &p.Solve, p.Error == "" })
	return s.pointTable(append([]view.Column[*answer.Point]{view.Words("status", status)}, results...))
}

// pointTable has a row for each point, with its swept values and then some figures.
func (s *sweeps) pointTable(figures []view.Column[*answer.Point]) view.Table {
	var columns []view.Column[*answer.Point]
	for _, sweep := range s.Sweeps {
		columns = append(columns, view.Words(sweep, func(p *answer.Point) string { return sweptValue(p, sweep) }))
	}
	points := view.List[*answer.Point]{Noun: "point", Items: s.all(), RankedBy: "that come first in results.csv"}
	return points.Table(append(columns, figures...)...)
}

// writeValue writes one of the values of a sweep, with all its digits.
func writeValue(value any) string {
	// A whole number below this reads well without a comma, and may be a year or a seed.
	const commasFrom = 10_000
	number, isNumber := value.(float64)
	switch {
	case !isNumber:
		return fmt.Sprint(value)
	case number >= commasFrom && number == math.Trunc(number):
		return plain.Fixed(number, 0)
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}
