package sweep

import (
	"cmp"
	"fmt"
	"math"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// outcomeSection holds the main figure, such as service against budget, and says where one line overtakes another.
func (s *sweeps) outcomeSection() view.Section {
	lines := groupBy(s.drawn(), s.lineSweeps)
	first := lines[0][0]
	yAxis := describe.OutcomeAxis(&first.Solve)
	title, name := "The "+yAxis.Label, first.Sense.Word()
	switch c := mainConstraint(first); {
	case yAxis.Percent && c.IsMoney() && s.xAxis == mainConstraintAxis(first):
		title = "What the money buys"
	case !first.Sense.Maximizes() && c.IsShare():
		title = "What the service costs"
	}
	if yAxis == describe.ServiceAxis {
		name = serviceFigureName
	}
	var series []chart.Series
	for _, line := range lines {
		name := caseName(line[0], s.withFollowers(s.lineSweeps...))
		series = append(series, s.series(name, line, pointOutcome))
	}
	if s.xSweep == "" {
		return view.Section{Title: title, Figures: []view.Figure{outcomeBars(name, yAxis, series)}}
	}

	caption := view.Join("The "+yAxis.Label+", by "+s.xAxis.Label+".", s.xExplained, s.bandsExplained(first))
	if len(series) > chart.MaxSeries {
		series = series[:chart.MaxSeries]
		caption += fmt.Sprintf(" Only the first %d configurations are drawn.", chart.MaxSeries)
	}
	sentences, crossings := s.overtakings(lines, series)
	if len(crossings) > 0 {
		caption += " A vertical line marks where one configuration overtakes another."
	}
	drawing := chart.Lines(s.xAxis, yAxis, series, chart.Marks{Name: "the lead changes", At: crossings})
	return view.Section{
		Title:      title,
		Paragraphs: sentences,
		Figures:    []view.Figure{{Name: name, Chart: drawing, Caption: caption}},
	}
}

// bandsExplained says what the bands of the main figure are, given its first point.
func (s *sweeps) bandsExplained(first *answer.Point) string {
	switch {
	case len(s.averaged) > 0:
		return s.meansExplained()
	case math.IsNaN(pointOutcome(first).Low):
		return ""
	case first.Sense.IsExact():
		return "Bands reach to a bound on the best " + first.Sense.Name() + ", with 95% confidence."
	}
	return "Bands are 95% intervals, and may be thinner than their lines."
}

// outcomeBars is the main figure when no sweep can run along an x axis, so that each series has one point.
func outcomeBars(name string, axis chart.Axis, series []chart.Series) view.Figure {
	var bars []chart.Bar
	for _, one := range series {
		bars = append(bars, chart.Bar{Name: cmp.Or(one.Name, "the model"), Parts: []float64{one.Points[0].Y}})
	}
	return view.Figure{
		Name:    name,
		Chart:   chart.Bars(axis, nil, bars),
		Caption: "The " + axis.Label + " of each case.",
	}
}
