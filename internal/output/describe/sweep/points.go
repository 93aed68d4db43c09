package sweep

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/study/answer"
)

// sweptValue writes the value that a sweep has at a point.
func sweptValue(p *answer.Point, sweep string) string { return writeValue(p.Value(sweep)) }

// configuration returns the name of a point's commonality configuration, if that is swept.
func configuration(p *answer.Point) string { return sweptValue(p, answer.CommonalitySweep) }

// caseName writes a point's values for some sweeps, as in "B = 9000, full".
func caseName(p *answer.Point, sweeps []string) string {
	var parts []string
	for _, sweep := range sweeps {
		if sweep == answer.CommonalitySweep {
			parts = append(parts, configuration(p))
		} else {
			parts = append(parts, sweep+" = "+sweptValue(p, sweep))
		}
	}
	return strings.Join(parts, ", ")
}

// caseCaption starts a caption with the values that some sweeps have in the figure. Without sweeps it returns "".
func caseCaption(p *answer.Point, sweeps []string) string {
	if len(sweeps) == 0 {
		return ""
	}
	return "Case: " + caseName(p, sweeps) + ". "
}

// groupBy gathers the points that agree on some sweeps. The groups, and the points in each, keep their order.
func groupBy(points []*answer.Point, sweeps []string) [][]*answer.Point {
	var groups [][]*answer.Point
	indexOf := map[string]int{}
	for _, p := range points {
		key := ""
		for _, sweep := range sweeps {
			key += string(p.Values[sweep]) + "\n"
		}
		index, seen := indexOf[key]
		if !seen {
			index = len(groups)
			indexOf[key] = index
			groups = append(groups, nil)
		}
		groups[index] = append(groups[index], p)
	}
	return groups
}

func without(sweeps []string, unwanted string) []string {
	return slices.DeleteFunc(slices.Clone(sweeps), func(sweep string) bool { return sweep == unwanted })
}

func bySampleSize(a, b *answer.Point) int { return a.SAA.Scenarios - b.SAA.Scenarios }

// mainConstraint returns the constraint of a point's goal that experiments usually sweep.
func mainConstraint(p *answer.Point) goal.Constraint {
	constraints := p.Goal().Constraints()
	if len(constraints) == 0 {
		return goal.Constraint{}
	}
	return constraints[0]
}

func mainConstraintValue(p *answer.Point) float64 { return mainConstraint(p).Value }

// mainConstraintAxis returns the axis along which a point's main constraint is swept.
func mainConstraintAxis(p *answer.Point) chart.Axis {
	c := mainConstraint(p)
	axis := chart.Axis{Label: strings.ToLower(c.Label), Percent: c.IsShare()}
	if c.IsMoney() {
		axis.Unit = p.Currency
	}
	return axis
}
