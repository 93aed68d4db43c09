// Package report draws an answer as one self-contained page, and its figures as files.
package report

import (
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
)

//go:embed page.html
var pageTemplate string

//go:embed page.css
var pageStyle string

// maxUnfolded keeps a table that is in view to about a screen.
const maxUnfolded = 24

// Write writes a page.
func Write(w io.Writer, page view.Page, origin view.Origin) error {
	// The charts and the rows escape their own text.
	drawing, err := template.New("page").Funcs(template.FuncMap{
		"style":   func() template.CSS { return template.CSS(pageStyle) },
		"svg":     func(c *chart.Chart) template.HTML { return template.HTML(c.SVG()) },
		"wideSVG": func(c *chart.Chart) template.HTML { return template.HTML(c.WideSVG()) },
		"rows":    func(t view.Table) template.HTML { return template.HTML(rows(t)) },
		"fold":    foldedAs,
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	page.Overview, page.Sections = shown(page.Overview), shown(page.Sections)
	advice := slices.DeleteFunc(slices.Clone(page.Notes), func(n view.Note) bool { return n.Remedy == "" })
	title, subtitle := origin.Titles(page.Subject)
	return drawing.Execute(w, struct {
		view.Page
		Title, Subtitle string
		Origin          view.Origin
		Advice          view.Notes
	}{page, title, subtitle, origin, advice})
}

// shown returns the sections that have something to show, with the figures of each on one scale.
func shown(sections []view.Section) (kept []view.Section) {
	for _, s := range sections {
		isEmpty := func(f view.Figure) bool { return f.Chart == nil }
		s.Figures = slices.DeleteFunc(slices.Clone(s.Figures), isEmpty)
		s.MoreFigures = slices.DeleteFunc(slices.Clone(s.MoreFigures), isEmpty)
		s.Tables = slices.DeleteFunc(slices.Clone(s.Tables), func(t view.Table) bool { return t.Len() == 0 })
		var charts []*chart.Chart
		for _, f := range s.Figures {
			charts = append(charts, f.Chart)
		}
		chart.ShareScale(charts...)
		if len(s.Figures)+len(s.Tables)+len(s.Facts) > 0 {
			kept = append(kept, s)
		}
	}
	return kept
}

// foldedAs returns the line that stands for a long table until the reader unfolds it, or "" for a table in view.
func foldedAs(t view.Table) string {
	switch {
	case t.Unfolded || t.Len() <= maxUnfolded:
		return ""
	case t.Excerpt != "":
		return "The " + t.Excerpt
	}
	return "All " + plain.Counted(t.Len(), t.Noun)
}

// rows writes the inside of a table. A template would take many times as long for the rows of a large plant.
func rows(t view.Table) string {
	var html strings.Builder
	for r, texts := range t.Texts() {
		start, tag, end := "<tr>", "td", "</tr>\n"
		if r == 0 {
			start, tag, end = "<thead><tr>", "th", "</tr></thead>\n"
		}
		html.WriteString(start)
		for c, text := range texts {
			html.WriteString("<" + tag)
			if c == 0 || t.Columns[c].IsName {
				html.WriteString(` class="name"`)
			}
			html.WriteString(">" + template.HTMLEscapeString(text))
			if r > 0 && t.Description(r-1, c) != "" {
				html.WriteString(" <span>" + template.HTMLEscapeString(t.Description(r-1, c)) + "</span>")
			}
			html.WriteString("</" + tag + ">")
		}
		html.WriteString(end)
	}
	return html.String()
}
