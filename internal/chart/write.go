package chart

import (
	"bytes"
	"io"
	"strings"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// SVG returns the chart as an svg element, for a page or a file.
func (c *Chart) SVG() string {
	canvas := vgsvg.New(c.size())
	c.draw(draw.New(canvas))
	var text bytes.Buffer
	_, _ = canvas.WriteTo(&text)
	_, element, _ := strings.Cut(text.String(), "<svg")
	// Few machines have Liberation Sans, but the others have the same widths.
	return "<svg" + strings.ReplaceAll(element, `style="font-family:Liberation Sans;`, `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)
}

var keepTheClockOut = sync.OnceFunc(func() {
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultCatalogSort(true)
})

// WritePDF writes the chart as a page of its own size.
func (c *Chart) WritePDF(w io.Writer) error {
	keepTheClockOut()
	canvas := vgpdf.New(c.size())
	c.draw(draw.New(outlined{canvas}))
	_, err := canvas.WriteTo(w)
	return err
}

// outlined draws letters as shapes, since the PDF canvas garbles all but ASCII.
type outlined struct{ *vgpdf.Canvas }

func (c outlined) FillString(face font.Face, at vg.Point, text string) {
	var buffer sfnt.Buffer
	units := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(units)
	var path vg.Path
	for _, letter := range text {
		glyph, _ := face.Face.GlyphIndex(&buffer, letter)
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, units, 0)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, units, nil)
		var pen vg.Point
		for _, segment := range segments {
			var p [3]vg.Point
			for k, arg := range segment.Args {
				p[k] = vg.Point{X: at.X + vg.Length(arg.X)*scale, Y: at.Y - vg.Length(arg.Y)*scale}
			}
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p[0])
				pen = p[0]
			case sfnt.SegmentOpLineTo:
				path.Line(p[0])
				pen = p[0]
			case sfnt.SegmentOpQuadTo:
				// PDF has only cubic curves.
				path.CubeTo(pen.Add(p[0].Sub(pen).Scale(2.0/3)), p[1].Add(p[0].Sub(p[1]).Scale(2.0/3)), p[1])
				pen = p[1]
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(p[0], p[1], p[2])
				pen = p[2]
			}
		}
		at.X += vg.Length(advance) * scale
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
