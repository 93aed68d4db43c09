package terminal

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/view"
)

// table lays out a table with its descriptions last, where they push no figure out of view. A screen cuts them.
func (s Screen) table(t view.Table) string {
	if t.Len() == 0 {
		return ""
	}
	rows := t.Texts()
	descriptions := []string{cmp.Or(t.DescribedAs, "description")}
	for r := range t.Len() {
		descriptions = append(descriptions, diag.Printable(t.Description(r, 0)))
	}
	if slices.Max(descriptions[1:]) != "" {
		figures := -len(columnGap)
		for _, width := range columnWidths(rows) {
			figures += width + len(columnGap)
		}
		for r, description := range descriptions {
			if s.Columns > 0 {
				description = cut(description, s.roomAfter(figures))
			}
			rows[r] = append(rows[r], description)
		}
	}
	text := columns(rows, func(c int) bool { return c == len(t.Columns) || t.Columns[c].IsName })
	if t.Excerpt != "" {
		return "The " + t.Excerpt + ":\n" + text
	}
	return text
}

// narrowed drops dispensable columns until the figures and the start of the descriptions fit the screen's width.
// If that is not enough, the descriptions go too.
func (s Screen) narrowed(t view.Table) view.Table {
	isTooWide := func() bool {
		top := t.Top(maxShortRows)
		top.Excerpt = ""
		isWider := func(line string) bool { return uniseg.StringWidth(line) > s.Columns }
		return slices.ContainsFunc(strings.Split(s.table(top), "\n"), isWider)
	}
	t.Columns = slices.Clone(t.Columns)
	for place := range len(t.Columns) {
		if isTooWide() {
			t.Columns = slices.DeleteFunc(t.Columns, func(c view.Field) bool { return c.Dispensable == place+1 })
		}
	}
	if isTooWide() && t.DescribedAs == "" {
		t.Columns[0] = t.Columns[0].Undescribed()
	}
	return t
}

// cut shortens a text to a width on the terminal.
func cut(text string, width int) string {
	if uniseg.StringWidth(text) <= width {
		return text
	}
	kept := ""
	for letters := uniseg.NewGraphemes(text); letters.Next() && uniseg.StringWidth(kept+letters.Str()) < width; {
		kept += letters.Str()
	}
	return kept + "…"
}
