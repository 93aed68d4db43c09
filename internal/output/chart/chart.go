// Package chart draws charts of lines, bars, dots and networks in one style with gonum/plot, and writes them as SVG and
// PDF.
// The same chart always gives the same bytes.
package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// MaxSeries is the number of lines, or of parts of a bar, that a reader can tell apart.
const MaxSeries = 8

// Lengths are in points.
const (
	// width suits a column of a paper, and keeps the text legible on a phone.
	width vg.Length = 380
	// wideWidth fills a page, with text of about the size that two charts side by side have.
	wideWidth vg.Length = 720
	// margin is the white space around a chart, and between its legend and its plot.
	margin vg.Length = 4
	// hairline is the width of grid lines and other guides.
	hairline vg.Length = 0.5
)

var (
	inkColour  = color.Gray{Y: 50}
	gridColour = color.Gray{Y: 225}
)

// palette has six colours of Okabe and Ito, which readers with colour blindness can tell apart, and two greys.
var palette = [MaxSeries]color.NRGBA{
	{R: 0x00, G: 0x72, B: 0xb2, A: 0xff}, // blue
	{R: 0xd5, G: 0x5e, B: 0x00, A: 0xff}, // vermilion
	{R: 0x00, G: 0x9e, B: 0x73, A: 0xff}, // green
	{R: 0xcc, G: 0x79, B: 0xa7, A: 0xff}, // purple
	{R: 0xe6, G: 0x9f, B: 0x00, A: 0xff}, // orange
	{R: 0x56, G: 0xb4, B: 0xe9, A: 0xff}, // sky blue
	{R: 0x3c, G: 0x3c, B: 0x3c, A: 0xff}, // dark grey
	{R: 0xaa, G: 0xaa, B: 0xaa, A: 0xff}, // light grey
}

// barPalette holds the colours of a bar's parts. On a page printed in grey, each is a shade of its own, and dark and
// light ones alternate.
var barPalette = [MaxSeries]color.NRGBA{
	{R: 0x00, G: 0x72, B: 0xb2, A: 0xff}, // blue
	{R: 0xf5, G: 0xb0, B: 0x41, A: 0xff}, // amber
	{R: 0x00, G: 0x4d, B: 0x38, A: 0xff}, // dark green
	{R: 0xb4, G: 0xdc, B: 0xf5, A: 0xff}, // pale blue
	{R: 0xd5, G: 0x5e, B: 0x00, A: 0xff}, // vermilion
	{R: 0x1e, G: 0x1e, B: 0x32, A: 0xff}, // ink
	{R: 0xcc, G: 0x79, B: 0xa7, A: 0xff}, // purple
	{R: 0xe8, G: 0xe8, B: 0xe8, A: 0xff}, // pale grey
}

// Chart is a plot under its legend, ready to be written.
type Chart struct {
	plot   *plot.Plot
	x, y   Axis
	height vg.Length // of the plot and its axes
	legend legend
	rows   []label // nil unless the y axis lists names in place of values
	// hasOwnScale keeps it out of ShareScale.
	hasOwnScale bool
}

// newChart returns an empty chart with a grid.
func newChart(x, y Axis, height vg.Length) (*Chart, *plotter.Grid) {
	p := plot.New()
	p.BackgroundColor = nil
	x.style(&p.X)
	y.style(&p.Y)
	gridLine := draw.LineStyle{Color: gridColour, Width: hairline}
	grid := &plotter.Grid{Vertical: gridLine, Horizontal: gridLine}
	p.Add(grid)
	return &Chart{plot: p, x: x, y: y, height: height}, grid
}

// ShareScale gives the same range to those of the charts that show the same quantities, so that they can be compared
// side by side. It skips nil charts.
func ShareScale(charts ...*Chart) {
	for _, c := range charts {
		for _, other := range charts {
			if c == nil || other == nil || c.x != other.x || c.y != other.y || c.hasOwnScale {
				continue
			}
			cover(&c.plot.X, other.plot.X.Min, other.plot.X.Max)
			if c.rows == nil {
				cover(&c.plot.Y, other.plot.Y.Min, other.plot.Y.Max)
			}
		}
	}
}

// size returns the size of the whole chart, at a width.
func (c *Chart) size(width vg.Length) (vg.Length, vg.Length) {
	return width, c.legend.within(width).height() + c.height + 2*margin
}

// draw draws the chart on a canvas of its size.
func (c *Chart) draw(target vg.CanvasSizer) {
	canvas := draw.New(roundingCanvas{target})
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	inner := draw.Crop(canvas, margin, -margin, margin, -margin)
	width, _ := target.Size()
	if c.rows != nil {
		c.labelRows(width)
	}
	legend := c.legend.within(width)
	legend.draw(inner)
	c.plot.Draw(draw.Crop(inner, 0, -margin, 0, -legend.height()))
}

func isFinite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }
