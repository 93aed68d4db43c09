package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	legendRowHeight vg.Length = 15
	thumbnailWidth  vg.Length = 24
	thumbnailHeight vg.Length = 8
	// legendGap is the space between two entries in a row.
	legendGap vg.Length = 12
	// maxLegendName is the number of letters that fit in a row.
	maxLegendName = 60
)

// legend names the series in rows above the plot. It replaces gonum's legend, which lies on top of the data.
type legend []legendEntry

type legendEntry struct {
	name       string
	thumbnails []plot.Thumbnailer
	row        int
	left       vg.Length
}

func legendStyle() text.Style { return inChartFont(text.Style{YAlign: text.YCenter}) }

// textLeft is where the name starts. An entry without a thumbnail is a title.
func (e legendEntry) textLeft() vg.Length {
	if len(e.thumbnails) == 0 {
		return e.left
	}
	return e.left + thumbnailWidth + margin
}

func (e legendEntry) right() vg.Length { return e.textLeft() + legendStyle().Width(e.name) }

func (l *legend) add(name string, thumbnails ...plot.Thumbnailer) {
	*l = append(*l, legendEntry{name: shorten(name, maxLegendName), thumbnails: thumbnails})
}

// within lays the legend out for a chart of a width: each entry after the last, or on a new row if it does not fit.
func (l legend) within(width vg.Length) legend {
	placed := slices.Clone(l)
	for k := 1; k < len(placed); k++ {
		entry, last := &placed[k], placed[k-1]
		entry.row, entry.left = last.row, last.right()+legendGap
		if entry.right() > width-2*margin {
			entry.row, entry.left = last.row+1, 0
		}
	}
	return placed
}

// height includes the space under the last row.
func (l legend) height() vg.Length {
	if len(l) == 0 {
		return 0
	}
	rows := l[len(l)-1].row + 1
	return vg.Length(rows)*legendRowHeight + margin
}

// draw starts at the top left of the canvas.
func (l legend) draw(canvas draw.Canvas) {
	for _, entry := range l {
		left := canvas.Min.X + entry.left
		middle := canvas.Max.Y - (vg.Length(entry.row)+0.5)*legendRowHeight
		box := canvas
		box.Min = vg.Point{X: left, Y: middle - thumbnailHeight/2}
		box.Max = vg.Point{X: left + thumbnailWidth, Y: middle + thumbnailHeight/2}
		for _, thumbnail := range entry.thumbnails {
			thumbnail.Thumbnail(&box)
		}
		canvas.FillText(legendStyle(), vg.Point{X: canvas.Min.X + entry.textLeft(), Y: middle}, entry.name)
	}
}
