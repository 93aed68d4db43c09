package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Series is a line, whose points are in the order that they are joined in.
type Series struct {
	Name   string
	Points []Point
}

// Point is left out if X or Y is NaN. Low and High, unless NaN, are the ends of its band.
type Point struct{ X, Y, Low, High float64 }

// Lines draws up to MostSeries series, and a dashed line at each mark. It returns nil if there is no point to draw.
func Lines(x, y Axis, series []Series, marks ...float64) *Chart {
	c := &Chart{plot: newPlot(x, y), height: 230}
	p := c.plot
	p.Add(grid(true))
	var lines []plot.Plotter
	for k, s := range series {
		var middle, lows, highs plotter.XYs
		for _, point := range s.Points {
			if !math.IsNaN(point.X + point.Y) {
				middle = append(middle, plotter.XY{X: point.X, Y: point.Y})
			}
			if !math.IsNaN(point.X + point.Low + point.High) {
				lows, highs = append(lows, plotter.XY{X: point.X, Y: point.Low}), append(highs, plotter.XY{X: point.X, Y: point.High})
			}
		}
		slices.Reverse(highs)
		if band, err := plotter.NewPolygon(append(lows, highs...)); err == nil && len(lows) > 0 {
			tint := palette[k]
			tint.A = 60
			band.Color, band.Width = tint, 0
			p.Add(band)
		}
		if line, dots, err := plotter.NewLinePoints(middle); err == nil && len(middle) > 0 {
			line.Color, line.Width = palette[k], 1.3
			if dots.Color, dots.Shape, dots.Radius = palette[k], (draw.CircleGlyph{}), 1.7; len(middle) <= 50 {
				lines = append(lines, dots)
			}
			lines = append(lines, line)
		}
		if len(series) > 1 {
			c.legend = append(c.legend, s.Name)
		}
	}
	if p.Add(lines...); len(lines) == 0 {
		return nil
	}
	widen(&p.X)
	widen(&p.Y)
	if y.Share && p.Y.Max > 0.9 && p.Y.Min < 0.7 {
		p.Y.Max = max(p.Y.Max, 1)
	}
	for _, mark := range marks {
		if line, err := plotter.NewLine(plotter.XYs{{X: mark, Y: p.Y.Min}, {X: mark, Y: p.Y.Max}}); err == nil {
			line.Color, line.Width, line.Dashes = ink, 0.6, []vg.Length{3, 3}
			p.Add(line)
		}
	}
	return c
}

func grid(horizontal bool) *plotter.Grid {
	g := plotter.NewGrid()
	g.Vertical.Color, g.Vertical.Width = faint, 0.5
	if g.Horizontal = g.Vertical; !horizontal {
		g.Horizontal.Color = nil
	}
	return g
}

// widen gives an axis with one value a range.
func widen(axis *plot.Axis) {
	if size := math.Abs(axis.Max); axis.Max-axis.Min <= 1e-9*size {
		axis.Min, axis.Max = axis.Min-float64(0.01*size), axis.Max+max(float64(0.01*size), 1e-3)
	}
}
