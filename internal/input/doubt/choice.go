package doubt

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
)

var choiceWords = anyOf("priority", "preferred", "preference", "default", "primary", "main", "rank(ing)?", "sequence",
	"seq", "fixed", "current", "active", "status")

var breakWords = anyOf("^(min(imum)?|from|break|scale) (order )?(qty|quantity)$", "^(qty|quantity)( from| break)?$")

// Choice returns lines that keep just one row of each name in a field. They go by the dates of a list of prices, or
// else by a column that marks that row, by the smallest price break, by the lowest cost, or by the order of the rows.
func Choice(r *Reading, field string) []string {
	const first = `keep = "first"`
	r.role = r.findRole()
	varying := slices.DeleteFunc(slices.Clone(r.unused()), func(c column) bool { return len(c.marks()) == 1 })
	for _, c := range varying {
		switch {
		case c.has(endWords) && c.dates().first < r.Today && c.unlessBeyond("<") != "":
			return []string{"where = " + c.unlessBeyond("<")}
		case c.has(startWords) && !c.has(endWords) && c.variesWithin(r.textOf(field)) && !c.dates().none():
			lines := []string{"keep_highest = date(" + c.reference() + ")"}
			if c.dates().last > r.Today && c.unlessBeyond(">") != "" {
				lines = append(lines, "where = "+c.unlessBeyond(">"))
			}
			return lines
		}
	}
	if test := r.markOfOne(field); test != "" {
		return []string{"where = " + test}
	}
	for _, c := range varying {
		if c.has(breakWords) && c.numbers() != nil && c.variesWithin(r.textOf(field)) {
			return []string{"keep_lowest = " + c.reference()}
		}
	}
	if r.expression("cost") == "" {
		return []string{first}
	}
	lines := []string{"keep_lowest = " + r.expression("cost")}
	type offer struct {
		name string
		cost float64
	}
	seen, name := map[offer]bool{}, r.textOf(field)
	for _, row := range r.Rows {
		cost, _ := r.Table.Get(row, "cost").Number()
		if seen[offer{name(row), cost}] {
			return append(lines, first)
		}
		seen[offer{name(row), cost}] = true
	}
	return lines
}

// markOfOne returns a test that holds for just one row of each name in a field, or "".
func (r *Reading) markOfOne(field string) string {
	name := r.textOf(field)
	names := map[string]bool{}
	for _, row := range r.Rows {
		names[name(row)] = true
	}
	var preferred, others []column
	for position := range min(len(r.Table.Header), mostColumns) {
		if c := r.column(position); c.has(choiceWords) {
			preferred = append(preferred, c)
		} else if c.numbers() == nil && c.dates().none() || c.has(siteWords) {
			others = append(others, c)
		}
	}
	for _, c := range slices.Concat(preferred, others) {
		marks := c.marks()
		slices.SortStableFunc(marks, func(a, b string) int { return markOrder(a) - markOrder(b) })
		keepsOneOfEach := func(keeps func(text string) bool) bool {
			kept, count := map[string]bool{}, 0
			for _, row := range r.Rows {
				if keeps(c.text(row)) {
					kept[name(row)] = true
					count++
				}
			}
			return count == len(names) && len(kept) == len(names)
		}
		for _, mark := range marks {
			if keepsOneOfEach(func(text string) bool { return text == mark }) {
				return c.reference() + " == " + literal(mark)
			}
		}
		for _, mark := range slices.Backward(marks) {
			if keepsOneOfEach(func(text string) bool { return text != mark }) {
				return c.reference() + " != " + literal(mark)
			}
		}
	}
	return ""
}

var siteWords = anyOf("plant", "site", "location", "warehouse", "werks?", "company", "vendor", "supplier")

// markOrder puts first the marks that a preferred row has, such as yes or 1, and last those of a row that is out.
func markOrder(mark string) int {
	flag, isFlag := table.Flag(mark)
	switch {
	case flag:
		return 0
	case isFlag || outMarks.inText(mark):
		return 2
	}
	return 1
}

// literal writes a cell's text as a model would compare it: a plain whole number as it is, and all else in quotes.
func literal(text string) string {
	const mostDigits = 9
	if text != "" && len(text) <= mostDigits && strings.Trim(text, "0123456789") == "" && text[0] != '0' {
		return text
	}
	return syntax.QuoteLiteral(text)
}
