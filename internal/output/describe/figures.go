package describe

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/sketch"
)

// The axes that the figures of stocks and of experiments share.
var (
	ServiceAxis  = chart.Axis{Label: "service level", Percent: true}
	FillRateAxis = chart.Axis{Label: "fill rate", Percent: true}
)

// SpendAxis is such an axis too.
func SpendAxis(currency string) chart.Axis { return chart.Axis{Label: "spend", Unit: currency} }

// SpendSection holds figures of the spend.
func SpendSection(figures ...view.Figure) view.Section {
	explained := view.Join(baseStockExplained, pipelineExplained)
	return view.Section{Title: "Where the money goes", Paragraphs: []string{explained}, Figures: figures}
}

// FillRateSection holds figures of fill rates.
func FillRateSection(figures ...view.Figure) view.Section {
	return view.Section{Title: "Fill rates", Paragraphs: []string{fillRateExplained}, Figures: figures}
}

// SpendByComponent draws the spend of one answer.
func SpendByComponent(s *answer.Setting) view.Figure {
	labels, total := []string{"pipeline", "safety stock"}, s.Money()
	if total.Surplus > 0 {
		labels = append(labels, "order quantities")
	}
	var bars []chart.Bar
	var drawn answer.Number
	for _, name := range first(maxBars, s.ByFallingSpend()) {
		c := s.Components[name]
		parts := []float64{c.Money().Pipeline, c.Money().Safety, c.Money().Surplus}[:len(labels)]
		bars, drawn = append(bars, chart.Bar{Name: name, Description: c.Description, Parts: parts}), drawn+c.Spend
	}
	caption, all := "Spend by component, the largest first.", answer.Number(total.Pipeline+total.Safety+total.Surplus)
	if len(s.Components) > maxBars {
		caption = fmt.Sprintf("The %d of %s with the most spend, which take %s of it.",
			maxBars, plain.Counted(len(s.Components), "component"), plain.Percent(drawn/all))
	}
	return view.Figure{Chart: chart.Bars(SpendAxis(s.Currency), labels, bars), Caption: caption}
}

// componentBars draws a figure of each of the first few of some components.
func (s *Stocks) componentBars(axis chart.Axis, names []string, figures map[string]answer.Number) *chart.Chart {
	var bars []chart.Bar
	for _, name := range first(maxBars, names) {
		parts := []float64{float64(figures[name])}
		bars = append(bars, chart.Bar{Name: name, Description: s.describeComponent(name), Parts: parts})
	}
	return chart.Bars(axis, nil, bars)
}

// FillRateByProduct draws the fill rates of an answer whose system is not at hand.
func FillRateByProduct(a *answer.Solve) view.Figure {
	s := &Stocks{scored: &scored{Score: &a.Score, Intervals: a.Intervals}, floors: a.MinFillRate}
	s.products = view.List[string]{Ranking: a.ByRisingFillRate(), RankedBy: "with the lowest fill rates"}
	return s.fillRateFigure()
}

// fillRateFigure draws the fill rates of the products that fare worst, beside their floors and today's.
func (s *Stocks) fillRateFigure() view.Figure {
	names := those(s.products.Ranking, func(name string) bool { return s.FillRate[name].Known() })
	caption := "Fill rate by product, from the one that fares worst."
	if len(names) > maxBars {
		caption = fmt.Sprintf("The %d of %s %s.", maxBars, plain.Counted(len(names), "product"), s.products.RankedBy)
	}
	var rows []chart.DotRow
	for _, name := range first(maxBars, names) {
		row := chart.DotRow{Name: name, Description: s.describeProduct(name)}
		add := func(legend string, kind chart.SpotKind, rate answer.Number) {
			row.Spots = append(row.Spots, chart.Spot{Name: legend, Kind: kind, X: float64(rate)})
		}
		add(s.legendName(), chart.Disc, s.FillRate[name])
		if s.today != nil {
			add("today", chart.Triangle, s.today.FillRate[name])
		}
		if s.floors[name] > 0 {
			add("floor", chart.Stroke, s.floors[name])
		}
		if ends := s.Intervals.OfFillRate(name); ends != nil {
			row.Low, row.High = float64(ends[0]), float64(ends[1])
		}
		rows = append(rows, row)
	}
	return view.Figure{Chart: chart.Dots(FillRateAxis, "95% interval", rows), Caption: caption}
}

func (s *Stocks) legendName() string {
	if s.today != nil {
		return "the new stocks"
	}
	return "these stocks"
}

// moneyAgainstService draws the stocks, today's and those of the percentile rule on the curves of the sketch.
func (s *Stocks) moneyAgainstService() view.Figure {
	// With stages, the spend would mislead.
	if s.Sketch == nil || !s.ServiceLevel.Known() || s.System.HasStages() {
		return view.Figure{}
	}
	var spots []chart.Spot
	spot := func(name string, kind chart.SpotKind, of *scored) sketch.Point {
		spots = append(spots, chart.Spot{Name: name, Kind: kind, X: float64(of.Spend), Y: float64(of.ServiceLevel)})
		return sketch.Point{Spend: float64(of.Spend), Service: float64(of.ServiceLevel)}
	}
	own, rule := spot(s.legendName(), chart.Disc, s.scored), slices.Clone(s.Sketch.Rule)
	if s.rule != nil {
		rule = append(rule, spot("percentile rule, same goal", chart.Square, s.rule))
	}
	if s.today != nil {
		spot("today", chart.Triangle, s.today)
	}
	curves := curve("optimised stocks", s.Sketch.Stocks)
	if s.solve != nil || !s.Sketch.IsOptimised {
		// The stocks' own figures rest on more scenarios than the sketch does.
		others := those(s.Sketch.Stocks, func(at sketch.Point) bool { return at.Spend != own.Spend })
		curves = curve("other stocks", append(others, own))
	}
	if len(spots) == 1 && curves == nil {
		return view.Figure{}
	}
	caption := "Higher and further left is better."
	if len(s.floors) > 0 {
		// Most of the rule's line would break a floor, and yet seem to do better.
		caption = "The service level is that of all products together, " +
			"so stocks can be higher here and still miss a floor."
	} else if curves != nil {
		curves = append(curves, curve("percentile rule", rule)...)
	}
	return view.Figure{
		Chart: chart.Curves(SpendAxis(s.Currency), ServiceAxis, curves, spots),
		Caption: view.Join(caption, when(curves != nil,
			"The solid line is a quick sketch, which a full solve may beat."),
			when(s.rule != nil || len(curves) > 1, ruleExplained)),
	}
}

// curve returns one series through the best of some points, or none if they are too few for a line.
func curve(name string, points []sketch.Point) []chart.Series {
	series := chart.Series{Name: name}
	for _, point := range sketch.Undominated(points) {
		series.Points = append(series.Points, chart.PointAt(point.Spend, point.Service))
	}
	if len(series.Points) < 2 {
		return nil
	}
	return []chart.Series{series}
}
