package sweep

import (
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// gain is how a partial configuration does against the better of full and none.
type gain struct {
	amount float64
	// wins says that the amount is positive, and more than noise.
	wins bool
}

// gainSection says how often and by how much other configurations beat both full and none.
func (s *sweeps) gainSection() view.Section {
	gains := s.partialGains()
	compared := slices.DeleteFunc(s.drawn(), func(p *answer.Point) bool {
		_, hasGain := gains[p]
		return !hasGain
	})
	if len(compared) == 0 {
		return view.Section{}
	}
	label, unit := "saving", "Gains are shares of the "+compared[0].Sense.Name()+"."
	if axis := describe.OutcomeAxis(&compared[0].Solve); axis.Percent {
		label, unit = "gain in "+axis.Label, "Gains are in points of "+axis.Label+"."
	} else if compared[0].Sense.Maximizes() {
		label = "gain"
	}
	amount := func(p *answer.Point) chart.Point { return chart.PointAt(0, gains[p].amount) }
	var series []chart.Series
	var records []record
	for _, line := range groupBy(compared, s.lineSweeps) {
		r := record{name: caseName(line[0], s.withFollowers(s.lineSweeps...)), cases: len(line)}
		for _, p := range line {
			if g := gains[p]; g.wins {
				r.wins, r.total, r.largest = r.wins+1, r.total+g.amount, max(r.largest, g.amount)
			}
		}
		records, series = append(records, r), append(series, s.series(r.name, line, amount))
	}
	return view.Section{
		Title: "Splitting only some stocks",
		Paragraphs: []string{"A configuration is counted as beating both full and none " +
			"only where its lead is more than noise. " + unit},
		Figures: []view.Figure{s.gainFigure(label, series)},
		Tables:  []view.Table{recordTable(records)},
	}
}

// partialGains returns the gain of each point that can be compared with a point for full and one for none.
func (s *sweeps) partialGains() map[*answer.Point]gain {
	gains := map[*answer.Point]gain{}
	for _, rivals := range groupBy(s.drawn(), without(s.leaders, answer.CommonalitySweep)) {
		full, none := findConfiguration(rivals, "full"), findConfiguration(rivals, "none")
		if full == nil || none == nil || !full.ServiceLevel.Known() {
			continue
		}
		objective := full.Sense
		baseline := pointOutcome(full)
		if objective.Better(pointOutcome(none).Y, baseline.Y) {
			baseline = pointOutcome(none)
		}
		for _, p := range rivals {
			if p == full || p == none {
				continue
			}
			amount, significant := lead(objective, pointOutcome(p), baseline)
			if !describe.OutcomeAxis(&full.Solve).Percent && baseline.Y != 0 {
				amount /= math.Abs(baseline.Y)
			}
			gains[p] = gain{amount: amount, wins: significant && amount > 0}
		}
	}
	return gains
}

// findConfiguration returns the first of the points that has a configuration, or nil.
func findConfiguration(points []*answer.Point, name string) *answer.Point {
	for _, p := range points {
		if configuration(p) == name {
			return p
		}
	}
	return nil
}

// record is how one configuration does over all its cases. The total and the largest gain are those of its wins.
type record struct {
	name           string
	cases, wins    int
	total, largest float64
}

func recordTable(records []record) view.Table {
	hasWins := func(r record) bool { return r.wins > 0 }
	mean := func(r record) float64 { return r.total / float64(r.wins) }
	return view.List[record]{Noun: "configuration", Items: records}.Table(
		view.Names("configuration", func(r record) string { return r.name }, nil),
		view.Numbers("cases", view.Whole, func(r record) int { return r.cases }),
		view.Numbers("beats both", view.Whole, func(r record) int { return r.wins }),
		view.Numbers("share of cases", view.Percent, func(r record) float64 {
			return float64(r.wins) / float64(r.cases)
		}),
		view.Numbers("mean gain when it does", view.Percent, mean).Where(hasWins),
		view.Numbers("largest gain", view.Percent, func(r record) float64 { return r.largest }).Where(hasWins))
}

// gainFigure has no chart if no sweep runs along the x axis.
func (s *sweeps) gainFigure(label string, series []chart.Series) view.Figure {
	if s.xSweep == "" {
		return view.Figure{}
	}
	caption := fmt.Sprintf("The %s over the better of full and none, by %s.", label, s.xAxis.Label)
	if len(s.averaged) > 0 {
		caption += " " + s.meansExplained()
	}
	if len(series) > chart.MaxSeries {
		caption += fmt.Sprintf(" Only the first %d lines are drawn.", chart.MaxSeries)
	}
	yAxis := chart.Axis{Label: label, Percent: true, ZeroLine: true}
	return view.Figure{
		Name:    gainFigureName,
		Chart:   chart.Lines(s.xAxis, yAxis, series[:min(len(series), chart.MaxSeries)]),
		Caption: caption,
	}
}
