package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// roundingCanvas rounds all coordinates to a hundredth of a point. gonum's layout differs in its last bits between
// processors that fuse a multiplication with an addition and those that do not, and that must not show in a file.
type roundingCanvas struct{ vg.CanvasSizer }

func (c roundingCanvas) Stroke(path vg.Path) { c.CanvasSizer.Stroke(roundPath(path)) }

func (c roundingCanvas) Fill(path vg.Path) { c.CanvasSizer.Fill(roundPath(path)) }

func (c roundingCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.CanvasSizer.FillString(face, roundPoint(at), text)
}

func roundPath(path vg.Path) vg.Path {
	rounded := slices.Clone(path)
	for k := range rounded {
		rounded[k].Pos = roundPoint(rounded[k].Pos)
		rounded[k].Control = slices.Clone(rounded[k].Control)
		for c, control := range rounded[k].Control {
			rounded[k].Control[c] = roundPoint(control)
		}
	}
	return rounded
}

func roundPoint(p vg.Point) vg.Point { return vg.Point{X: roundLength(p.X), Y: roundLength(p.Y)} }

func roundLength(length vg.Length) vg.Length {
	// Layouts are full of lengths such as 12.125, which lie exactly half way. Adding a little more than a half rounds
	// them up whatever their last bit is.
	const overHalf = 0.500001
	return vg.Length(math.Floor(float64(100*length.Points())+overHalf) / 100)
}
