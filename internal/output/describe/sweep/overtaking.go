package sweep

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/study/answer"
)

// overtakings compares each two lines that differ only in their configuration. It returns sentences that say which
// leads, and the places on the x axis where the lead changes.
func (s *sweeps) overtakings(lines [][]*answer.Point, series []chart.Series) (sentences []string, crossings []float64) {
	otherSweeps := without(s.lineSweeps, answer.CommonalitySweep)
	for a := range series {
		for b := range a {
			first, second := lines[a][0], lines[b][0]
			setting := caseName(first, otherSweeps)
			if setting != caseName(second, otherSweeps) {
				continue
			}
			leads := significantLeads(first.Sense, series[a], series[b])
			findings, spans := s.describeLeads(configuration(first), configuration(second), leads)
			for _, finding := range findings {
				if setting != "" {
					finding = "With " + setting + ", " + finding
				}
				sentences = append(sentences, finding)
			}
			for _, span := range spans {
				crossings = append(crossings, crossing(series[a], series[b], span))
			}
		}
	}
	return sentences, crossings
}

// describeLeads puts into words the leads of the configuration a over b, and returns the spans of the x axis within
// which they change their sign.
func (s *sweeps) describeLeads(a, b string, leads []chart.Point) (sentences []string, spans [][2]float64) {
	ranked := func(lead chart.Point) (leader, follower string) {
		if lead.Y < 0 {
			return b, a
		}
		return a, b
	}
	for k := 1; k < len(leads); k++ {
		before, after := leads[k-1], leads[k]
		if before.Y*after.Y >= 0 {
			continue
		}
		leader, follower := ranked(after)
		sentences = append(sentences, fmt.Sprintf("%q overtakes %q between %s %s and %s.",
			leader, follower, s.xPrefix, s.xText(before.X), s.xText(after.X)))
		spans = append(spans, [2]float64{before.X, after.X})
	}
	// With more than two configurations, the pairs that never cross are too many to list.
	if len(spans) == 0 && len(leads) > 0 && s.valueCounts[answer.CommonalitySweep] == 2 {
		leader, follower := ranked(leads[0])
		sentences = append(sentences, fmt.Sprintf("%q leads %q wherever the two can be told apart.", leader, follower))
	}
	return sentences, spans
}

// crossing returns the first place in a span at which two series cross as they are drawn. A different one must lead at
// each end of the span.
func crossing(a, b chart.Series, span [2]float64) float64 {
	lastX, lastLead := span[0], 0.0
	for _, point := range a.Points {
		other := slices.IndexFunc(b.Points, func(p chart.Point) bool { return p.X == point.X })
		if other < 0 || point.X < span[0] {
			continue
		}
		lead := point.Y - b.Points[other].Y
		if lastLead != 0 && lastLead*lead <= 0 {
			return lastX + (point.X-lastX)*lastLead/(lastLead-lead)
		}
		lastX, lastLead = point.X, lead
	}
	return span[1]
}

// significantLeads returns the lead of the series a over b, at the places where it is more than noise.
func significantLeads(objective goal.Objective, a, b chart.Series) []chart.Point {
	var leads []chart.Point
	for _, point := range a.Points {
		other := slices.IndexFunc(b.Points, func(p chart.Point) bool { return p.X == point.X })
		if other < 0 {
			continue
		}
		amount, significant := lead(objective, point, b.Points[other])
		if significant {
			leads = append(leads, chart.PointAt(point.X, amount))
		}
	}
	return leads
}
