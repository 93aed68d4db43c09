package chart

import "gonum.org/v1/plot/vg"

const (
	// curvesHeight lets the chart stand beside a table of a few rows.
	curvesHeight vg.Length = 180
	// headroom is the share of its range that the y axis goes on, so that no spot seems to belong to the legend.
	headroom = 0.1
)

// Curves draws lines without markers, and some spots, which need not lie on them.
// It returns nil if there is no point to draw.
func Curves(x, y Axis, curves []Series, spots []Spot) *Chart {
	c, _ := newChart(x, y, curvesHeight)
	for k, curve := range curves {
		if len(curve.Points) > 0 {
			c.plot.Add(curve.line(k))
		}
	}
	c.addSpots(spots)
	if !isFinite(c.plot.X.Min) {
		return nil
	}
	for k, curve := range curves {
		if len(curve.Points) > 0 {
			c.legend.add(curve.Name, curve.line(k))
		}
	}
	top := c.plot.Y.Max + float64(headroom*(c.plot.Y.Max-c.plot.Y.Min))
	if y.Percent {
		top = min(top, 1)
	}
	cover(&c.plot.Y, top, top)
	x.pad(&c.plot.X)
	y.pad(&c.plot.Y)
	return c
}
