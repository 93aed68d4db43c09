// Package report makes one self-contained page of an answer or an experiment, for a manager to read.
//
// A page is a list of sections, and each section has a file of its own. sweeps.go decides how an experiment's sweeps
// are drawn. All that depends on the goal's objective is in objective.go.
package report

import (
	_ "embed"
	"html/template"
	"io"
	"slices"

	"github.com/ato-lang/ato/internal/output/chart"
)

//go:embed page.html
var pageTemplate string

//go:embed page.css
var pageStyle string

// maxBars keeps a chart of components or products, and a table that is not folded, to about a screen.
const maxBars = 24

// Page is a report. Its fields are for the template, which shows them in this order.
type Page struct {
	Title string
	// Action says what to do, and Lead what that changes.
	Action, Lead string
	Cards        []card
	Facts        [][]string // a label and a text each
	// Overview holds the sections that stand side by side on the first screen.
	Overview []section
	Notes    []string
	Sections []section
	Origin   Origin
}

// Style returns the page's style sheet.
func (*Page) Style() template.CSS { return template.CSS(pageStyle) }

// section is a heading and what stands under it, in the order of the fields.
type section struct {
	Title      string
	Facts      [][]string
	Paragraphs []string
	Figures    []figure
	Tables     []table
	Remarks    []string
	Code       string
}

// figure is a chart with its caption. The chart is nil if there was nothing to draw.
type figure struct {
	name    string // of its files, without an extension
	chart   *chart.Chart
	Caption string
	// hasNeighbours says that the figure shares the page's width with others.
	hasNeighbours bool
}

// SVG returns the chart for the page. It needs no escaping, because the chart has escaped its own text.
func (f figure) SVG() template.HTML { return template.HTML(f.chart.SVG()) }

// WideSVG returns the chart for the page's whole width, or nothing if it has neighbours.
func (f figure) WideSVG() template.HTML {
	if f.hasNeighbours {
		return ""
	}
	return template.HTML(f.chart.WideSVG())
}

// add drops a section's figures that have nothing to draw, and gives the others one scale.
// It adds the section if a figure, a table or a fact is left.
func (p *Page) add(s section) {
	s.Figures = slices.DeleteFunc(s.Figures, func(f figure) bool { return f.chart == nil })
	var charts []*chart.Chart
	for k := range s.Figures {
		s.Figures[k].hasNeighbours = len(s.Figures) > 1
		charts = append(charts, s.Figures[k].chart)
	}
	chart.ShareScale(charts...)
	if len(s.Figures)+len(s.Tables)+len(s.Facts) > 0 {
		p.Sections = append(p.Sections, s)
	}
}

// Write writes the page as HTML.
func (p *Page) Write(w io.Writer) error {
	page, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	return page.Execute(w, p)
}
