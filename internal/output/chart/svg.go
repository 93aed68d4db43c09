package chart

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// gonum repeats the font on every piece of text, and names only Liberation Sans, which few machines have.
// It is stated once instead, with the fonts of the same widths that a browser can fall back on.
const (
	gonumFontStyle = `style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`
	svgStart       = `<svg font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round"`
)

// SVG returns the chart as an svg element, for a page or a file. All its text is escaped.
func (c *Chart) SVG() string { return c.svg(width) }

// WideSVG is SVG for a chart that has a page's whole width to itself.
func (c *Chart) WideSVG() string { return c.svg(wideWidth) }

func (c *Chart) svg(width vg.Length) string {
	canvas := &measuringCanvas{Canvas: vgsvg.New(c.size(width))}
	c.draw(canvas)
	var file strings.Builder
	_, _ = canvas.WriteTo(&file) // A strings.Builder never fails.
	_, element, _ := strings.Cut(file.String(), "<svg")
	pieces := strings.Split(strings.ReplaceAll(element, gonumFontStyle, `style="`), "<text")
	for k, width := range canvas.widths {
		pieces[k+1] = fmt.Sprintf(` textLength="%g" lengthAdjust="spacingAndGlyphs"`, width.Points()) + pieces[k+1]
	}
	return svgStart + strings.Join(pieces, "<text")
}

// measuringCanvas notes the width that the layout has given each text. The SVG states it, so that a browser with none
// of the chart's fonts fits its own into that room, and no label runs under a bar or off the edge.
type measuringCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *measuringCanvas) FillString(face font.Face, at vg.Point, text string) {
	width, _, _ := fallbackText{plot.DefaultTextHandler}.Box(text, face.Font)
	c.widths = append(c.widths, roundLength(width))
	c.Canvas.FillString(face, at, text)
}
