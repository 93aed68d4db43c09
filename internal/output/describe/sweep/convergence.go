package sweep

import (
	"slices"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

const convergenceExplained = "Stocks fitted to a small sample look better there than they are. " +
	"Once the bands overlap and the first line is level, more scenarios gain little. " +
	"Both lines are estimates, so they may cross. The other figures show the largest samples."

// convergenceSection shows the objective and its bound closing in as the samples grow, for one case in the middle.
func (s *sweeps) convergenceSection() view.Section {
	if s.sizeSweep == "" {
		return view.Section{}
	}
	otherSweeps := without(s.leaders, s.sizeSweep)
	cases := groupBy(s.answered(), otherSweeps)
	line := cases[len(cases)/2]
	slices.SortStableFunc(line, bySampleSize)

	found := chart.Series{Name: "the stocks found, on fresh demand"}
	bound := chart.Series{Name: "bound on the best possible"}
	for _, p := range line {
		size := float64(p.SAA.Scenarios)
		var boundBand answer.Interval
		if !p.Sense.IsExact() {
			boundBand = p.Intervals.Of("bound")
		}
		found.Points = append(found.Points, describe.WithBand(size, p.Objective, p.Intervals.Of("objective")))
		bound.Points = append(bound.Points, describe.WithBand(size, p.Bound, boundBand))
	}
	xAxis, yAxis := chart.Axis{Label: "scenarios in each sample", Log: true}, describe.ObjectiveAxis(&line[0].Solve)
	return view.Section{
		Title:      "Are the samples large enough?",
		Paragraphs: []string{convergenceExplained},
		Figures: []view.Figure{{
			Name:    convergenceFigureName,
			Chart:   chart.Lines(xAxis, yAxis, []chart.Series{found, bound}),
			Caption: caseCaption(line[0], otherSweeps) + "Bands are 95% intervals.",
		}},
	}
}
