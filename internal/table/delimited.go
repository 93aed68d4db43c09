package table

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/textfile"
)

const mostColumns = 200_000

// loadText parses a CSV or TSV file. Its delimiter is the one that reveals the header.
func (t *Table) loadText(data []byte, schema Schema) *diag.Diagnostic {
	text, notice := textfile.Decode(t.File, data, t.options.Encoding)
	if notice != nil {
		if notice.Severity == diag.Error {
			return notice
		}
		t.Warnings = append(t.Warnings, notice)
	}
	candidates := []rune{',', ';', '\t', '|'}
	first, _, _ := strings.Cut(text, "\n")
	if stated, ok := strings.CutPrefix(strings.Trim(first, `"`), "sep="); ok && stated != "" && strings.ContainsRune(",;\t|:^~ ", rune(stated[0])) {
		candidates = []rune{rune(stated[0])}
		text = text[len(first):]
	}
	if err := t.checkLineLengths(text, candidates); err != nil {
		return err
	}
	best, bestFit := candidates[0], fit{}
	for _, delimiter := range candidates {
		head, _ := parseDelimited(text, delimiter, headerSearchRows)
		if _, found := schema.findHeader(head); found.better(bestFit) {
			best, bestFit = delimiter, found
		}
	}
	var openQuote int
	if t.grid, openQuote = parseDelimited(text, best, -1); openQuote > 0 {
		return diag.Errorf(diag.Place{File: t.File, Line: openQuote, Column: 1}, "row %d has a quote that is not closed where its cell ends", openQuote).
			Hintf(`close the quote, and write a quote inside a quoted cell as ""`)
	}
	return nil
}

// checkLineLengths refuses a line whose cells would take far more memory than its text.
func (t *Table) checkLineLengths(text string, delimiters []rune) *diag.Diagnostic {
	number := 0
	for line := range strings.Lines(text) {
		number++
		for _, delimiter := range delimiters {
			if len(line) > mostColumns && strings.Count(line, string(delimiter)) >= mostColumns {
				return diag.Errorf(diag.Place{File: t.File, Line: number, Column: 1}, "row %d has more than the limit of %d columns", number, mostColumns)
			}
		}
	}
	return nil
}

// parseDelimited reads up to limit rows, or all for -1. It also returns the line of an unclosed quote, or 0.
func parseDelimited(text string, delimiter rune, limit int) (g *grid, openQuote int) {
	// A stray quote, as in 27" monitor, needs the lenient reader. That one would let an
	// unclosed quote swallow the rows after it, so it may not read a cell of several lines.
	for _, lenient := range []bool{false, true} {
		g = &grid{delimiter: delimiter}
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = delimiter, -1, true
		reader.LazyQuotes, reader.TrimLeadingSpace = lenient, delimiter != '\t' && delimiter != ' '
		openQuote = readRows(reader, g, limit)
		g.seal()
		if openQuote == 0 {
			break
		}
	}
	return g, openQuote
}

func readRows(reader *csv.Reader, g *grid, limit int) (badLine int) {
	for len(g.rows) != limit {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if parseErr, ok := errors.AsType[*csv.ParseError](err); ok {
			return parseErr.StartLine
		}
		line, _ := reader.FieldPos(0)
		if reader.LazyQuotes {
			for _, cell := range cells {
				if strings.Contains(cell, "\n") {
					return line
				}
			}
		}
		g.add(line, cells)
	}
	return 0
}
