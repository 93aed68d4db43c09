package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bar is a row of parts laid end to end. None is negative.
type Bar struct {
	Name  string
	Parts []float64
}

// Bars draws rows from the top down. It returns nil if there are none. The legend, if any, names up to MostSeries parts.
func Bars(x Axis, legend []string, bars []Bar) *Chart {
	if len(bars) == 0 {
		return nil
	}
	c := &Chart{plot: newPlot(x, Axis{}), height: 45 + 14*vg.Length(len(bars)), legend: legend}
	p := c.plot
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 0, 0.4-float64(len(bars)), 0.6
	var names plot.ConstantTicks
	for row, bar := range bars {
		total := 0.0
		for _, part := range bar.Parts {
			total += part
		}
		p.X.Max, names = max(p.X.Max, total), append(names, plot.Tick{Value: float64(-row), Label: shorten(bar.Name, 26)})
	}
	if p.Y.Tick.Marker = names; x.Share || p.X.Max == 0 {
		p.X.Max = 1
	}
	p.Add(grid(false), stacks(bars))
	return c
}

type stacks []Bar

func (s stacks) Plot(canvas draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&canvas)
	for row, bar := range s {
		start, middle := 0.0, y(float64(-row))
		for k, part := range bar.Parts {
			if part > 0 {
				canvas.FillPolygon(palette[k], rectangle(x(start), middle-5, x(start+part), middle+5))
			}
			start += part
		}
	}
}
