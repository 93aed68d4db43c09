// Package chart draws line and bar charts in one style, as SVG and PDF. The same chart always gives the same bytes.
package chart

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ato-lang/ato/internal/diag"
)

// The width suits a column of a paper, and stays legible on a phone.
const width, legendRow, margin vg.Length = 380, 15, 8

// MostSeries is the number of series that can be told apart.
const MostSeries = 8

// The colours are those of Okabe and Ito, which readers with colour blindness can tell apart, and a grey.
var (
	palette = [MostSeries]color.NRGBA{
		{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
		{230, 159, 0, 255}, {86, 180, 233, 255}, {60, 60, 60, 255}, {170, 170, 170, 255},
	}
	ink, faint = color.Gray{Y: 50}, color.Gray{Y: 225}
)

// Chart is ready to be written.
type Chart struct {
	plot   *plot.Plot
	height vg.Length // of the plot
	legend []string  // by colour
}

// Axis says what a coordinate means.
type Axis struct {
	Label string
	Share bool // shown as a percentage
	Log   bool
}

func lettering() text.Style {
	return text.Style{Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10.5}, Handler: plot.DefaultTextHandler}
}

func newPlot(x, y Axis) *plot.Plot {
	p := plot.New()
	for axis, meaning := range map[*plot.Axis]Axis{&p.X: x, &p.Y: y} {
		axis.Label.Text, axis.Label.Padding, axis.Padding = shorten(meaning.Label, 50), 5, 4
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = lettering().Font, lettering().Font
		axis.Label.TextStyle.Color, axis.Tick.Label.Color = ink, ink
		axis.Width, axis.Tick.Width, axis.Tick.Length = 0, 0, 3
		if axis.Tick.Marker = (ticks{meaning}); meaning.Log {
			axis.Scale = plot.LogScale{}
		}
	}
	return p
}

// shorten makes a name fit on one line of so many characters. The middle goes, as part numbers differ at their ends.
func shorten(name string, most int) string {
	letters := []rune(diag.Printable(name))
	if len(letters) <= most {
		return string(letters)
	}
	return string(letters[:most/2]) + "…" + string(letters[len(letters)-most/2+1:])
}

// legendPlaces returns the start of each entry, from the top left, and the height of them all.
func (c *Chart) legendPlaces() (places []vg.Point, height vg.Length) {
	at := vg.Point{X: margin, Y: legendRow}
	for _, name := range c.legend {
		size := lettering().Width(shorten(name, 60)) + 26
		if at.X > margin && at.X+size > width {
			at = vg.Point{X: margin, Y: at.Y + legendRow}
		}
		places, height = append(places, at), at.Y
		at.X += size
	}
	return places, height
}

func (c *Chart) size() (vg.Length, vg.Length) {
	_, legend := c.legendPlaces()
	return width, c.height + legend + 2*margin
}

func (c *Chart) draw(canvas draw.Canvas) {
	places, legend := c.legendPlaces()
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	for k, place := range places {
		x, y := place.X, canvas.Max.Y-place.Y
		canvas.FillPolygon(palette[k], rectangle(x, y+2, x+9, y+11))
		canvas.FillText(lettering(), vg.Point{X: x + 13, Y: y}, shorten(c.legend[k], 60))
	}
	c.plot.Draw(draw.Crop(canvas, 2, -2*margin, margin/2, -legend-1.5*margin))
}

func rectangle(left, bottom, right, top vg.Length) []vg.Point {
	return []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}}
}
