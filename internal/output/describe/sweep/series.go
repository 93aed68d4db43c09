package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
)

func pointOutcome(p *answer.Point) chart.Point { return describe.Outcome(&p.Solve) }

// lead returns how much better the outcome a is than b. It is significant if both have bands, and those are apart.
func lead(objective goal.Objective, a, b chart.Point) (amount float64, significant bool) {
	return objective.Lead(a.Y, b.Y), a.Low > b.High || b.Low > a.High
}

// series draws a quantity along the x axis. Where several points of the line share a place, it draws their mean.
func (s *sweeps) series(name string, line []*answer.Point, quantity func(*answer.Point) chart.Point) chart.Series {
	series := chart.Series{Name: name}
	for _, step := range s.steps(line) {
		point := meanOf(step, quantity)
		if s.xSweep != "" {
			point.X = s.x(step[0])
		}
		series.Points = append(series.Points, point)
	}
	return series
}

// minCasesForInterval is the number of cases from which they are treated as a sample of many more.
const minCasesForInterval = 10

// meanOf returns the mean of a quantity over some cases. One case keeps its own band. For a few, the band is their
// range, and for many it is the interval of their mean.
func meanOf(cases []*answer.Point, quantity func(*answer.Point) chart.Point) chart.Point {
	var values []float64
	for _, p := range cases {
		value := quantity(p).Y
		if !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	if len(cases) == 1 || len(values) == 0 {
		return quantity(cases[0])
	}
	estimate := stats.Mean(values)
	mean := chart.Point{Y: estimate.Mean, Low: slices.Min(values), High: slices.Max(values)}
	if len(values) >= minCasesForInterval {
		mean.Low, mean.High = max(mean.Low, estimate.Low()), min(mean.High, estimate.High())
	}
	return mean
}

// meansExplained returns the sentence of a caption that says what the lines are means of.
func (s *sweeps) meansExplained() string {
	cases := len(groupBy(s.drawn(), s.averaged))
	bands := "run from the lowest case to the highest"
	if cases >= minCasesForInterval {
		bands = "are their 95% intervals"
	}
	return fmt.Sprintf("Lines are means over %d cases of %s, and bands %s.",
		cases, strings.Join(s.averaged, " and "), bands)
}
