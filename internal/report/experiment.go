package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/answer"
	"github.com/ato-lang/ato/internal/chart"
	"github.com/ato-lang/ato/internal/plain"
	"github.com/ato-lang/ato/internal/stats"
	"github.com/ato-lang/ato/solve"
)

// Experiment reports the results of a run.
func Experiment(r *answer.Results, origin Origin) *Page {
	s := newSweeps(r)
	p := &Page{Title: fmt.Sprintf("Experiment %s, of %s", r.Experiment, r.Model), Facts: s.facts(), Origin: origin}
	if slices.Contains(r.Sweeps, commonality) {
		p.Notes = []string{commonalityExplained}
	}
	if len(s.answered()) > 0 {
		for _, one := range []section{s.outcomes(), s.gains(), s.money(), s.fillRates(), s.convergence()} {
			p.add(one)
		}
	}
	const mostRows = 500
	all := section{Title: "All points", Tables: []grid{foldIfLong(plain.ResultRows(r, mostRows), "point")}}
	if len(r.Points) > mostRows {
		all.Tables[0].Summary = fmt.Sprintf("The first %d points; results.csv has them all", mostRows)
	}
	for k := range r.Points {
		if point := &r.Points[k]; point.Error != "" && len(all.Paragraphs) < 10 {
			all.Paragraphs = append(all.Paragraphs, fmt.Sprintf("No answer for %s: %s.", describe(point, r.Sweeps), point.Error))
		}
	}
	p.add(all)
	return p
}

func (s *sweeps) facts() (facts [][]string) {
	for _, name := range s.Sweeps {
		values := s.values[name]
		text := strings.Join(values, ", ")
		if len(values) > 6 {
			text = fmt.Sprintf("%d values from %s to %s", len(values), values[0], values[len(values)-1])
		}
		facts = append(facts, []string{name, text})
	}
	counts := map[solve.Status]int{}
	var gaps []answer.Number
	for k := range s.Points {
		if counts[s.Points[k].Status]++; s.Points[k].Gap.Known() {
			gaps = append(gaps, s.Points[k].Gap)
		}
	}
	points := fmt.Sprintf("%s; %s solved to a gap of %s", plain.Count(len(s.Points)), plain.Count(counts[solve.Optimal]), plain.ExactPercent(s.Settings.Gap))
	for _, other := range []solve.Status{solve.WorkLimit, solve.PartlyInfeasible, solve.Infeasible, solve.Unverified, answer.Failed} {
		if counts[other] > 0 {
			points += fmt.Sprintf(", %s ended as %s", plain.Count(counts[other]), other)
		}
	}
	method := fmt.Sprintf("%s of %s, scored on %s; seed %d", plain.Counted(s.Settings.Replications, "sample"),
		plain.Counted(s.Settings.Scenarios, "scenario"), plain.Counted(s.Settings.Evaluation, "fresh scenario"), s.Seed)
	if slices.ContainsFunc(s.answered(), func(p *answer.Point) bool { return p.SAA != s.Settings.SAA }) {
		method += ", except as swept"
	}
	facts = append(facts, []string{"Points", points}, []string{"Each point", method})
	if slices.Sort(gaps); len(gaps) > 0 {
		facts = append(facts, []string{"Gap to the best", fmt.Sprintf("with 95%% confidence, at most %s at half of the points, and %s at the worst",
			plain.Percent(gaps[len(gaps)/2]), plain.Percent(gaps[len(gaps)-1]))})
	}
	return facts
}

// mean is the only point as it is, or else the mean of the points with its own interval.
func mean(points []chart.Point) chart.Point {
	if len(points) == 1 {
		return points[0]
	}
	var values []float64
	for _, p := range points {
		if !math.IsNaN(p.Y) {
			values = append(values, p.Y)
		}
	}
	e := stats.Mean(values)
	return chart.Point{X: points[0].X, Y: e.Mean, Low: e.Low(), High: e.High()}
}

// series draws a quantity along the x axis, averaged where several points share a place.
func (s *sweeps) series(name string, line []*answer.Point, quantity func(*answer.Point) chart.Point) chart.Series {
	series := chart.Series{Name: name}
	for _, step := range s.steps(line) {
		var points []chart.Point
		for _, p := range step {
			points = append(points, quantity(p))
		}
		point := mean(points)
		if s.along != "" {
			point.X = s.x(step[0])
		}
		series.Points = append(series.Points, point)
	}
	return series
}

// outcomes is the main figure: service against budget, and where one line overtakes another.
func (s *sweeps) outcomes() section {
	lines := group(s.drawn(), s.apart)
	first, axis := &lines[0][0].Solve, outcomeAxis(&lines[0][0].Solve)
	one, f := section{Title: "What the money buys"}, figure{name: "service", Caption: "Bands are 95% intervals, and may be thinner than their lines."}
	if first.Sense == answer.MinSpend {
		one.Title, f = "What the service costs", figure{name: "spend", Caption: "Bands reach down to a bound on the least spend, with 95% confidence."}
	}
	if len(s.averaged) > 0 {
		f.Caption = "Means over " + strings.Join(s.averaged, " and ") + ", with their 95% intervals."
	}
	var series []chart.Series
	for _, line := range lines {
		series = append(series, s.series(describe(line[0], s.apart), line, func(p *answer.Point) chart.Point { return outcome(&p.Solve) }))
	}
	if s.along == "" {
		var bars []chart.Bar
		for _, line := range series {
			bars = append(bars, chart.Bar{Name: line.Name, Parts: []float64{line.Points[0].Y}})
		}
		f.chart, f.Caption = chart.Bars(axis, nil, bars), "The "+axis.Label+" of each case."
		one.Figures = []figure{f}
		return one
	}
	if len(series) > chart.MostSeries {
		series, f.Caption = series[:chart.MostSeries], f.Caption+fmt.Sprintf(" Only the first %d configurations are drawn.", chart.MostSeries)
	}
	var marks []float64
	one.Paragraphs, marks = s.overtakings(lines, series)
	if len(marks) > 0 {
		f.Caption += " A dashed line marks where one configuration overtakes another."
	}
	f.chart, f.Caption = chart.Lines(s.axis, axis, series, marks...), fmt.Sprintf("The %s against the %s. %s", axis.Label, s.axis.Label, f.Caption)
	one.Figures = []figure{f}
	return one
}
