package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	// gutterWidth has room for the labels of the levels.
	gutterWidth vg.Length = 98
	// A box is between these widths, and has room for two lines of text over a bar.
	minBoxWidth, maxBoxWidth, boxHeight vg.Length = 78, 130, 36
	textHeight, valueBarHeight          vg.Length = 13, 4
	// levelGap is the room for the links between two rows, and maxLinkWidth the width of the heaviest.
	levelGap, maxLinkWidth vg.Length = 30, 6
	// laneShare is the most of a row's width that its lanes take.
	laneShare = 0.12
)

var (
	stockedStyle = plotter.Polygon{Color: barPalette[3],
		LineStyle: draw.LineStyle{Color: palette[0], Width: hairline}}
	unstockedStyle = plotter.Polygon{Color: color.White, LineStyle: markStyle}
	linkColour     = color.NRGBA{R: 0x60, G: 0x68, B: 0x70, A: 0x60}
)

// Network is the stages of a plant, with the products at the top.
type Network struct {
	// Levels has up to three short lines of text for each row.
	Levels [][]string
	Nodes  []Node
	Links  []Link
	// Write gives the text of a node's value.
	Write func(float64) string
}

// Node is a stage, with the value on its shelf.
type Node struct {
	Name      string
	Level     int
	Value     float64
	IsStocked bool
}

// Link says that one node goes into another, which is on a higher level. Its weight sets its width.
type Link struct {
	Part, Parent int
	Weight       float64
}

// Chart draws the network so that it can be read, however many nodes it has.
func (n *Network) Chart() *Chart {
	c, _ := newChart(Axis{}, Axis{}, vg.Length(len(n.Levels))*(boxHeight+levelGap)-levelGap+2*margin)
	c.plot.HideAxes()
	c.plot.Add(n)
	c.legend.add("keeps stock", &stockedStyle)
	c.legend.add("only to order", &unstockedStyle)
	c.legend.add("value on the shelf", &plotter.Line{LineStyle: draw.LineStyle{Color: palette[0],
		Width: valueBarHeight}})
	return c
}

// Plot implements plot.Plotter.
func (n *Network) Plot(canvas draw.Canvas, _ *plot.Plot) {
	room := canvas.Size().X - gutterWidth
	layout := n.layOut(int(room * (1 - laneShare) / minBoxWidth))
	places, largest := map[*slot]vg.Rectangle{}, math.SmallestNonzeroFloat64
	for level, row := range layout.rows {
		corner := vg.Point{X: canvas.Min.X, Y: canvas.Max.Y - margin - vg.Length(level)*(boxHeight+levelGap)}
		writeLines(canvas, corner, text.XLeft, gutterWidth-margin, n.Levels[level]...)
		placeRow(places, row, corner.Add(vg.Point{X: gutterWidth}), room)
		for _, s := range row {
			largest = max(largest, s.Value)
		}
	}
	drawStrands(canvas, layout.strands, places)
	for _, row := range layout.rows {
		for _, s := range row {
			if !s.isLane {
				n.drawBox(canvas, s.Node, places[s], s.Value/largest)
			}
		}
	}
}

// placeRow spreads a row's slots evenly over some room, from its top left corner.
func placeRow(places map[*slot]vg.Rectangle, row []*slot, corner vg.Point, room vg.Length) {
	var lanes, boxes vg.Length
	for _, s := range row {
		if s.isLane {
			lanes++
		} else {
			boxes++
		}
	}
	laneWidth := min(maxLinkWidth, laneShare*room/max(lanes, 1))
	left := room - lanes*laneWidth
	boxWidth := min(maxBoxWidth, left/max(boxes, 1)-margin)
	gap := (left - boxes*boxWidth) / (lanes + boxes)
	x := corner.X + gap/2
	for _, s := range row {
		width := boxWidth
		if s.isLane {
			width = laneWidth
		}
		places[s] = vg.Rectangle{Min: vg.Point{X: x, Y: corner.Y - boxHeight}, Max: vg.Point{X: x + width, Y: corner.Y}}
		x += width + gap
	}
}

func drawStrands(canvas draw.Canvas, strands []*strand, places map[*slot]vg.Rectangle) {
	heaviest := math.SmallestNonzeroFloat64
	for _, s := range strands {
		heaviest = max(heaviest, s.weight)
	}
	for _, s := range strands {
		lower, upper := places[s.lower], places[s.upper]
		from := vg.Point{X: (lower.Min.X + lower.Max.X) / 2, Y: lower.Max.Y}
		to := vg.Point{X: (upper.Min.X + upper.Max.X) / 2, Y: upper.Min.Y}
		var path vg.Path
		path.Move(from)
		path.CubeTo(from.Add(vg.Point{Y: levelGap / 2}), to.Sub(vg.Point{Y: levelGap / 2}), to)
		if s.upper.isLane {
			path.Line(to.Add(vg.Point{Y: boxHeight}))
		}
		// The root keeps a light link in view beside a heavy one.
		width := max(hairline, roundLength(maxLinkWidth*vg.Length(math.Sqrt(s.weight/heaviest))))
		canvas.SetLineStyle(draw.LineStyle{Color: linkColour, Width: width})
		canvas.Stroke(path)
	}
}

// drawBox draws a node, whose bar fills a share of its width.
func (n *Network) drawBox(canvas draw.Canvas, node Node, place vg.Rectangle, share float64) {
	box, style := draw.Canvas{Canvas: canvas.Canvas, Rectangle: place}, &unstockedStyle
	if node.IsStocked {
		style = &stockedStyle
	}
	style.Thumbnail(&box)
	value := "–"
	if node.Value > 0 {
		value = n.Write(node.Value)
		bar := vg.Rectangle{Min: place.Min}
		bar.Max = bar.Min.Add(vg.Point{X: vg.Length(share) * place.Size().X, Y: valueBarHeight})
		canvas.SetColor(palette[0])
		canvas.Fill(bar.Path())
	}
	top := vg.Point{X: box.Center().X, Y: place.Max.Y - margin/2}
	writeLines(canvas, top, text.XCenter, place.Size().X-margin, node.Name, value)
}

// writeLines writes from a point down, and shortens each line to a width.
func writeLines(canvas draw.Canvas, top vg.Point, align text.XAlignment, width vg.Length, lines ...string) {
	// No letter is narrower than this.
	const narrowest vg.Length = 2
	style := inChartFont(text.Style{XAlign: align, YAlign: text.YCenter})
	for k, line := range lines {
		letters := int(width / narrowest)
		for letters > 2 && style.Width(shorten(line, letters)) > width {
			letters--
		}
		canvas.FillText(style, top.Sub(vg.Point{Y: (vg.Length(k) + 0.5) * textHeight}), shorten(line, letters))
	}
}
