// Package terminal draws an answer as text, and shortens that to fit a screen.
package terminal

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/ato-lang/ato/internal/output/view"
)

// Screen is the size of a terminal. Its zero value stands for a pipe or a file, which get the whole of a text.
type Screen struct{ Rows, Columns int }

const (
	// promptRows are kept free for the command above a text and the prompt below it.
	promptRows = 2
	// A shortened table has between these numbers of rows. Fewer say too little, and more are no summary.
	minShortRows, maxShortRows = 3, 15

	howToSeeAll = "\nFor every row, add --all, or save them with -o FILE.\n"
)

// Fit returns the whole text if the screen has room for it. Otherwise it returns a summary, and as much of the tables
// as fits under it. Where even a few rows of each are too many, the last tables go first.
func (s Screen) Fit(text view.Text) string {
	whole := s.Draw(text.Whole...)
	if s.Rows == 0 || text.Summaries == nil || s.holds(whole) {
		return whole
	}
	tables := slices.Clone(text.Tables)
	for k, t := range tables {
		tables[k] = s.narrowed(t)
	}
	var summary string
	for _, blocks := range text.Summaries {
		summary = s.Draw(blocks...)
		if s.holds(s.shortened(summary, tables[:min(len(tables), 1)], minShortRows)) {
			break
		}
	}
	for shown := len(tables); shown > 0; shown-- {
		for rows := maxShortRows; rows >= minShortRows; rows-- {
			if short := s.shortened(summary, tables[:shown], rows); s.holds(short) {
				return short
			}
		}
	}
	return summary + howToSeeAll
}

// shortened puts up to so many rows of each table under a summary.
func (s Screen) shortened(summary string, tables []view.Table, rows int) string {
	for _, t := range tables {
		if t.Len() > rows {
			t = t.Top(rows)
		}
		summary += "\n" + s.table(t)
	}
	return summary + howToSeeAll
}

// holds reports whether a text is in view at once, given that the terminal wraps long lines.
func (s Screen) holds(text string) bool {
	rows := promptRows
	for line := range strings.Lines(text) {
		rows += max((uniseg.StringWidth(line)+s.Columns-1)/s.Columns, 1)
		if rows > s.Rows {
			return false
		}
	}
	return true
}

// Draw lays out blocks, with an empty line between them.
func (s Screen) Draw(blocks ...view.Block) string {
	var texts []string
	for _, block := range blocks {
		switch block := block.(type) {
		case view.Table:
			texts = append(texts, s.table(block))
		case view.Facts:
			texts = append(texts, s.facts(block))
		case view.Code:
			texts = append(texts, string(block))
		case view.Notes:
			for _, note := range block {
				texts = append(texts, strings.Join(wrap(note.String(), lineWidth-1), "\n")+"\n")
			}
		}
	}
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n")
}

// facts lays out labels and their texts. On a screen, a long text goes on under its own start.
func (s Screen) facts(facts view.Facts) string {
	labelWidth := 0
	for _, fact := range facts {
		labelWidth = max(labelWidth, uniseg.StringWidth(fact.Label))
	}
	var rows [][]string
	for _, fact := range facts {
		label, lines := fact.Label, []string{fact.Text}
		if s.Columns > 0 {
			lines = wrap(fact.Text, s.roomAfter(labelWidth))
		}
		for _, line := range lines {
			rows, label = append(rows, []string{label, line}), ""
		}
	}
	return columns(rows, func(int) bool { return true })
}

// roomAfter returns the width that is left for a text after a column, or the least in which one says something.
func (s Screen) roomAfter(width int) int {
	const leastRoom = 12
	return max(s.Columns-width-len(columnGap), leastRoom)
}
