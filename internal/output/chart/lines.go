package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	linesHeight vg.Length = 240
	lineWidth   vg.Length = 1.2
	// bandOpacity, out of 255, lets the lines and the other bands show through a band.
	bandOpacity = 60
	// maxMarkers is the number of markers that fit along a line without running together.
	maxMarkers = 40
)

// markers gives each line a shape of its own, which tells the lines apart on a page that is printed in grey.
// The radii make the shapes look equally large.
var markers = [MaxSeries]draw.GlyphStyle{
	{Shape: draw.CircleGlyph{}, Radius: 2},
	{Shape: draw.SquareGlyph{}, Radius: 2.8},
	{Shape: draw.PyramidGlyph{}, Radius: 3},
	{Shape: draw.CrossGlyph{}, Radius: 3.6},
	{Shape: draw.BoxGlyph{}, Radius: 2.3},
	{Shape: draw.RingGlyph{}, Radius: 2.8},
	{Shape: draw.PlusGlyph{}, Radius: 3.4},
	{Shape: draw.TriangleGlyph{}, Radius: 3.4},
}

// dashes gives each line a pattern of its own, for the same reason.
var dashes = [MaxSeries][]vg.Length{
	nil,
	{5, 2},
	{1.2, 1.8},
	{6, 2, 1.2, 2},
	{9, 3},
	{3, 3},
	{5, 1.5, 1.2, 1.5, 1.2, 1.5},
	{1.2, 4},
}

// Series is a line through its points, in their order. Without a name, the legend calls it as the y axis.
type Series struct {
	Name   string
	Points []Point
	// IsLevel draws it in ink, as a level that the other lines should reach.
	IsLevel bool
}

// Point is a point of a line, with the ends of the band around it. It is left out if X or Y is NaN.
type Point struct{ X, Y, Low, High float64 }

// PointAt returns a point without a band.
func PointAt(x, y float64) Point { return Point{X: x, Y: y, Low: math.NaN(), High: math.NaN()} }

// Marks are dashed vertical lines at some x coordinates, with one name in the legend.
type Marks struct {
	Name string
	At   []float64
}

// Lines draws up to MaxSeries series, and any marks. It returns nil if there is no point to draw.
func Lines(x, y Axis, series []Series, marks ...Marks) *Chart {
	return lines(x, y, linesHeight, true, series, marks)
}

func lines(x, y Axis, height vg.Length, hasMarkers bool, series []Series, marks []Marks) *Chart {
	c, _ := newChart(x, y, height)
	if y.ZeroLine {
		c.plot.Add(zeroLine{})
		cover(&c.plot.Y, 0, 0)
	}
	// The bands are added first, so that none of them covers a line.
	var foreground []plot.Plotter
	for k, s := range series {
		line := s.line(k)
		scatter := &plotter.Scatter{XYs: thinOut(line.XYs), GlyphStyle: markers[k]}
		scatter.Color = line.Color
		if !hasMarkers && len(line.XYs) > 1 {
			scatter.Shape = nil
		}
		c.legend.add(cmp.Or(s.Name, y.Label), line, scatter)
		if len(line.XYs) > 0 {
			foreground = append(foreground, line, scatter)
		}
		outline := s.bandOutline()
		if len(outline) > 0 {
			tint := palette[k]
			tint.A = bandOpacity
			c.plot.Add(&plotter.Polygon{XYs: []plotter.XYs{outline}, Color: tint})
		}
	}
	if len(foreground) == 0 {
		return nil
	}
	for _, m := range marks {
		if len(m.At) > 0 {
			c.plot.Add(verticalMarks(m.At))
			c.legend.add(m.Name, verticalMarks(m.At))
		}
	}
	c.plot.Add(foreground...)

	// A wide range of percentages that comes near 100% goes on to there, to show how much is missing.
	const nearlyAll, wellBelow = 0.9, 0.7
	if y.Percent && c.plot.Y.Max > nearlyAll && c.plot.Y.Min < wellBelow {
		cover(&c.plot.Y, 1, 1)
	}
	x.pad(&c.plot.X)
	y.pad(&c.plot.Y)
	return c
}

// line returns the series as the line of an index.
func (s Series) line(index int) *plotter.Line {
	style := draw.LineStyle{Color: palette[index], Width: lineWidth, Dashes: dashes[index]}
	if s.IsLevel {
		style.Color, style.Dashes = inkColour, markStyle.Dashes
	}
	return &plotter.Line{XYs: s.knownPoints(), LineStyle: style}
}

func (s Series) knownPoints() plotter.XYs {
	var points plotter.XYs
	for _, p := range s.Points {
		if isFinite(p.X) && isFinite(p.Y) {
			points = append(points, plotter.XY{X: p.X, Y: p.Y})
		}
	}
	return points
}

// bandOutline goes along the low ends of the band, and back along the high ends.
func (s Series) bandOutline() plotter.XYs {
	var lows, highs plotter.XYs
	for _, p := range s.Points {
		if isFinite(p.X) && isFinite(p.Y) && isFinite(p.Low) && isFinite(p.High) {
			lows = append(lows, plotter.XY{X: p.X, Y: p.Low})
			highs = append(highs, plotter.XY{X: p.X, Y: p.High})
		}
	}
	slices.Reverse(highs)
	return append(lows, highs...)
}

// thinOut returns at most maxMarkers of the points, evenly spaced.
func thinOut(points plotter.XYs) plotter.XYs {
	stride := (len(points) + maxMarkers - 1) / maxMarkers
	var kept plotter.XYs
	for k := 0; k < len(points); k += stride {
		kept = append(kept, points[k])
	}
	return kept
}

// zeroLine is a plot.Plotter that draws a line across the plot at y = 0.
type zeroLine struct{}

func (zeroLine) Plot(canvas draw.Canvas, p *plot.Plot) {
	y := canvas.Y(p.Y.Norm(0))
	canvas.StrokeLine2(draw.LineStyle{Color: inkColour, Width: 2 * hairline}, canvas.Min.X, y, canvas.Max.X, y)
}

// verticalMarks is a plot.Plotter that draws a dashed line up the plot at each of some x coordinates.
type verticalMarks []float64

var markStyle = draw.LineStyle{Color: inkColour, Width: hairline, Dashes: []vg.Length{3, 3}}

// Thumbnail implements plot.Thumbnailer.
func (verticalMarks) Thumbnail(box *draw.Canvas) {
	x := box.Center().X
	box.StrokeLine2(markStyle, x, box.Min.Y-margin, x, box.Max.Y+margin)
}

func (marks verticalMarks) Plot(canvas draw.Canvas, p *plot.Plot) {
	for _, mark := range marks {
		x := canvas.X(p.X.Norm(mark))
		canvas.StrokeLine2(markStyle, x, canvas.Min.Y, x, canvas.Max.Y)
	}
}
