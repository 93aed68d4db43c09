package sweep

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// maxStackedBars keeps a figure of the spend along a sweep about as tall as the line charts beside it.
const maxStackedBars = 12

// moneyFigures draws an experiment's spend. All figures share a legend, so that a component keeps its colour.
func (s *sweeps) moneyFigures() []view.Figure {
	legend := newSpendLegend(s.drawn())
	return s.figurePerLine(moneyFigureName, func(line []*answer.Point) view.Figure {
		return s.moneyAlong(line, legend)
	})
}

// moneyAlong draws the spend by component at evenly spaced points of a line.
func (s *sweeps) moneyAlong(line []*answer.Point, legend spendLegend) view.Figure {
	if len(line) == 1 {
		return describe.SpendByComponent(&line[0].Setting)
	}
	stride := (len(line) + maxStackedBars - 1) / maxStackedBars
	var bars []chart.Bar
	leastShare, mostShare := 1.0, 0.0
	for k := 0; k < len(line); k += stride {
		p := line[k]
		bars = append(bars, chart.Bar{Name: s.xText(s.x(p)), Parts: legend.divide(p)})
		if p.Spend > 0 {
			safetyShare := p.Money().Safety / float64(p.Spend)
			leastShare, mostShare = min(leastShare, safetyShare), max(mostShare, safetyShare)
		}
	}
	return view.Figure{
		Chart: chart.Bars(describe.SpendAxis(line[0].Currency), legend.labels, bars),
		Caption: fmt.Sprintf("Spend by component at each %s. %s of it is safety stock.",
			s.xAxis.Label, describeShares(min(leastShare, mostShare), mostShare)),
	}
}

// describeShares starts a sentence with a range of shares, or with one share if both ends read the same.
func describeShares(least, most float64) string {
	low, high := plain.Fixed(100*least, 0)+"%", plain.Fixed(100*most, 0)+"%"
	switch {
	case most == 0:
		return "None"
	case high == "0%":
		return "Less than 1%"
	case low == high:
		return "About " + high
	}
	return "Between " + low + " and " + high
}

// spendLegend names the components with the most spend. If there are too many, its last label stands for the rest.
type spendLegend struct {
	labels []string
	// named lists the components that have a label of their own.
	named []string
}

func newSpendLegend(points []*answer.Point) spendLegend {
	totals := map[string]answer.Number{}
	for _, p := range points {
		for _, pool := range slices.Sorted(maps.Keys(p.Components)) {
			totals[componentOf(pool, p)] += p.Components[pool].Spend
		}
	}
	components := answer.ByFallingValue(totals)
	if len(components) <= chart.MaxSeries {
		return spendLegend{labels: components, named: components}
	}
	named := components[:chart.MaxSeries-1]
	rest := fmt.Sprintf("%d others", len(components)-len(named))
	return spendLegend{labels: append(slices.Clone(named), rest), named: named}
}

// divide returns a point's spend for each label, with the pools of a component taken together.
func (l spendLegend) divide(p *answer.Point) []float64 {
	parts := make([]float64, len(l.labels))
	for _, pool := range slices.Sorted(maps.Keys(p.Components)) {
		part := slices.Index(l.named, componentOf(pool, p))
		if part < 0 {
			part = len(parts) - 1
		}
		parts[part] += float64(p.Components[pool].Spend)
	}
	return parts
}

// componentOf returns the component that a pool is part of. A pool's name is the component's, an @ and more, but the
// component's own name may hold an @ too.
func componentOf(pool string, p *answer.Point) string {
	for at, letter := range pool {
		if letter == '@' && p.Splits[pool[:at]] != nil {
			return pool[:at]
		}
	}
	return pool
}
