package sweep

// An experiment may sweep any number of values, and a figure has only an x axis and a few lines. So each sweep with
// more than one value gets one of four roles:
//
//  1. The sweep that changes the number of scenarios gets a figure of its own. The others show its largest samples.
//  2. One numeric sweep runs along the x axis, by preference one that moves the goal's constraint.
//  3. Each combination of the values of some sweeps gets a line. The configuration comes first, and then the sweeps
//     that move the outcome most, for as long as a reader can tell the lines apart.
//  4. The rest are averaged.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// seedSweep has numbers for values, but their order means nothing, so it is never on the x axis.
const seedSweep = "saa.seed"

const scenariosSweep = "saa.scenarios"

// sweeps holds an experiment's results, and the role of each of its sweeps in the figures.
type sweeps struct {
	*answer.Results
	// leaders lists the sweeps that go in step with no earlier one. Only they get roles.
	leaders []string
	// valueCounts says how many values each sweep has among the points with an answer.
	valueCounts map[string]int

	sizeSweep  string // "" if there is none
	xSweep     string // "" if there is none
	lineSweeps []string
	averaged   []string

	xAxis chart.Axis
	x     func(*answer.Point) float64
	// xPrefix stands before a place on that axis, as in "a budget of". xExplained says what else moves along it.
	xPrefix, xExplained string
}

func newSweeps(r *answer.Results) *sweeps {
	s := &sweeps{Results: r, valueCounts: map[string]int{}}
	sampleSize := func(p *answer.Point) float64 { return float64(p.SAA.Scenarios) }
	s.leaders = slices.DeleteFunc(slices.Clone(r.Sweeps), func(sweep string) bool { return s.leaderOf(sweep) != sweep })
	var varied, numeric []string
	for _, sweep := range r.Sweeps {
		s.valueCounts[sweep] = len(groupBy(s.answered(), []string{sweep}))
		if s.valueCounts[sweep] < 2 || s.leaderOf(sweep) != sweep {
			continue
		}
		// Where ato chooses the sizes, they may rise along any sweep.
		setsSize := sweep == scenariosSweep || !slices.Contains(r.Settings.Unstated, "scenarios")
		if s.sizeSweep == "" && setsSize && s.isMonotone(sampleSize, sweep) {
			s.sizeSweep = sweep
			continue
		}
		varied = append(varied, sweep)
		if sweep != seedSweep && s.isNumeric(sweep) {
			numeric = append(numeric, sweep)
		}
	}
	s.chooseXAxis(numeric)
	s.chooseLines(varied)
	return s
}

// leaderOf returns the sweep that another goes in step with, or else that one itself.
func (s *sweeps) leaderOf(sweep string) string { return cmp.Or(s.InStepWith[sweep], sweep) }

// withFollowers adds to some sweeps those that go in step with them.
func (s *sweeps) withFollowers(leaders ...string) (all []string) {
	for _, leader := range leaders {
		for _, sweep := range s.Sweeps {
			if s.leaderOf(sweep) == leader {
				all = append(all, sweep)
			}
		}
	}
	return all
}

func (s *sweeps) isNumeric(sweep string) bool {
	return !slices.ContainsFunc(s.answered(), func(p *answer.Point) bool {
		_, isNumber := p.Value(sweep).(float64)
		return !isNumber
	})
}

// numberAt returns the value of a sweep at a point, or 0 if that is not a number.
func numberAt(p *answer.Point, sweep string) float64 {
	number, _ := p.Value(sweep).(float64)
	return number
}

// isMonotone reports whether a quantity strictly rises or strictly falls along a sweep, whatever the other sweeps are.
func (s *sweeps) isMonotone(quantity func(*answer.Point) float64, sweep string) bool {
	anyStep := false
	for _, line := range groupBy(s.answered(), without(s.leaders, sweep)) {
		slices.SortStableFunc(line, func(a, b *answer.Point) int {
			return cmp.Compare(numberAt(a, sweep), numberAt(b, sweep))
		})
		for k := 1; k < len(line); k++ {
			firstStep, step := quantity(line[1])-quantity(line[0]), quantity(line[k])-quantity(line[k-1])
			if firstStep*step <= 0 {
				return false
			}
			anyStep = true
		}
	}
	return anyStep
}

// chooseXAxis takes the sweep with the most values among those that move the goal's constraint, or else the first.
func (s *sweeps) chooseXAxis(numeric []string) {
	if len(numeric) == 0 {
		return
	}
	movers := slices.DeleteFunc(slices.Clone(numeric), func(sweep string) bool {
		return !s.isMonotone(mainConstraintValue, sweep)
	})
	s.xSweep = numeric[0]
	if len(movers) > 0 {
		s.xSweep = slices.MaxFunc(movers, func(a, b string) int { return s.valueCounts[a] - s.valueCounts[b] })
	}
	s.xAxis, s.xPrefix = chart.Axis{Label: s.xSweep}, s.xSweep+" ="
	s.x = func(p *answer.Point) float64 { return numberAt(p, s.xSweep) }
	if followers := s.withFollowers(s.xSweep)[1:]; len(followers) > 0 {
		s.xAxis.Label += ", in step with " + strings.Join(followers, " and ")
	}
	if len(movers) == 0 {
		return
	}
	// The axis always has the swept values, since a sweep may move more than the constraint. They take its name only if
	// they are its values.
	points := s.answered()
	if !slices.ContainsFunc(points, func(p *answer.Point) bool { return s.x(p) != mainConstraintValue(p) }) {
		s.xAxis = mainConstraintAxis(points[0])
		s.xPrefix = "a " + s.xAxis.Label + " of"
		return
	}
	slices.SortFunc(points, func(a, b *answer.Point) int {
		return cmp.Compare(mainConstraintValue(a), mainConstraintValue(b))
	})
	value := func(p *answer.Point) string { return describe.ConstraintValue(mainConstraint(p), p.Currency) }
	s.xExplained = fmt.Sprintf("The %s moves with %s, between %s and %s.",
		mainConstraintAxis(points[0]).Label, s.xSweep, value(points[0]), value(points[len(points)-1]))
}

// chooseLines divides the sweeps that are not on the x axis into those that get lines and those that are averaged.
func (s *sweeps) chooseLines(varied []string) {
	effects := map[string]float64{answer.CommonalitySweep: math.Inf(1)}
	for _, sweep := range without(varied, answer.CommonalitySweep) {
		effects[sweep] = s.mainEffect(sweep)
	}
	varied = arith.ByFalling(varied, view.In(effects))
	lines := 1
	for _, sweep := range without(varied, s.xSweep) {
		// A mean over configurations would say nothing, so they get lines however many they are.
		if lines*s.valueCounts[sweep] <= chart.MaxSeries || sweep == answer.CommonalitySweep {
			s.lineSweeps = append(s.lineSweeps, sweep)
			lines *= s.valueCounts[sweep]
		} else {
			s.averaged = append(s.averaged, sweep)
		}
	}
}

// mainEffect returns how far a sweep moves the outcome, on average over the other sweeps.
func (s *sweeps) mainEffect(sweep string) float64 {
	var means []float64
	for _, group := range groupBy(s.answered(), []string{sweep}) {
		means = append(means, meanOf(group, pointOutcome).Y)
	}
	return slices.Max(means) - slices.Min(means)
}

// all returns every point, in a slice of its own.
func (s *sweeps) all() []*answer.Point {
	points := make([]*answer.Point, len(s.Points))
	for k := range s.Points {
		points[k] = &s.Points[k]
	}
	return points
}

// answered returns the points that have stocks to show.
func (s *sweeps) answered() []*answer.Point {
	return slices.DeleteFunc(s.all(), func(p *answer.Point) bool { return p.Error != "" })
}

// drawn returns the points that the main figures show. Where the sample size is swept, those are the largest samples.
func (s *sweeps) drawn() []*answer.Point {
	points := s.answered()
	if s.sizeSweep == "" {
		return points
	}
	largest := sweptValue(slices.MaxFunc(points, bySampleSize), s.sizeSweep)
	return slices.DeleteFunc(points, func(p *answer.Point) bool { return sweptValue(p, s.sizeSweep) != largest })
}

// steps gathers a line's points by their place on the x axis, from left to right.
func (s *sweeps) steps(line []*answer.Point) [][]*answer.Point {
	steps := groupBy(line, []string{s.xSweep})
	if s.xSweep != "" {
		slices.SortStableFunc(steps, func(a, b []*answer.Point) int { return cmp.Compare(s.x(a[0]), s.x(b[0])) })
	}
	return steps
}

// xText writes a place on the x axis.
func (s *sweeps) xText(x float64) string {
	if s.xAxis.Percent {
		return plain.ExactPercent(x)
	}
	return plain.Figure(x)
}
