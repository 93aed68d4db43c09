package doubt

import (
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
)

// mostMarks is how many different texts a column of statuses or units may have. One with more holds names or notes.
const mostMarks = 24

// mostPlaces is the same for a column of storage places.
const mostPlaces = 20_000

// column is one of the table's.
type column struct {
	*Reading
	position int
	heading  string
	words    string
	// isRead is set for a column that a field was found in.
	isRead bool
}

func (r *Reading) column(position int) column {
	heading := r.Table.Header[position]
	return column{Reading: r, position: position, heading: heading, words: Words(heading)}
}

func (c column) has(wanted *words) bool { return wanted.pattern().MatchString(c.words) }

// cell and reference fill down an unused column that is given once for each document, as a proposed line must.
func (c column) cell(row int) table.Cell {
	if c.isRead || c.lookedUp != nil {
		return c.Table.Cell(row, c.position)
	}
	return c.Table.FilledDown(row, c.position)
}

// text is "" for any empty cell, such as NULL.
func (c column) text(row int) string {
	if cell := c.cell(row); !cell.Empty() {
		return cell.Text()
	}
	return ""
}

func (c column) reference() string {
	switch {
	case c.lookedUp != nil:
		return c.lookedUp(c.heading)
	case c.isRead:
		return table.Reference(c.heading)
	}
	return c.Table.Reference(c.position)
}

// unlike writes a test for the rows that have none of some texts.
func (c column) unlike(texts ...string) string { return table.Differs(c.reference(), texts...) }

// ignore is the line that says that the column does not matter.
func (c column) ignore() string { return table.Ignore(c.heading) }

// inPlaceOf writes the line that reads a field from this column, with whatever the model does to its own.
func (c column) inPlaceOf(field string) string {
	own, _ := c.mainColumn(field)
	if c.Stated[field].IsLookedUp || !strings.Contains(c.expression(field), own.reference()) {
		return field + " = " + c.orElse("0")
	}
	return field + " = " + strings.ReplaceAll(c.expression(field), own.reference(), c.orElse("0"))
}

// equals writes a test for the rows that have a text.
func (c column) equals(text string) string { return c.reference() + " == " + syntax.QuoteLiteral(text) }

// warn starts a warning at the column's heading.
func (c column) warn(format string, args ...any) *diag.Diagnostic {
	return c.cell(-1).Warningf(format, args...)
}

// propose gives a warning its two remedies: a line for the case that the column matters, and one that ignores it.
func (c column) propose(warning *diag.Diagnostic, purpose string, lines ...string) *diag.Diagnostic {
	return warning.Hintf("%s, write %s; otherwise write %s", purpose, strings.Join(lines, ", "), c.ignore()).
		Propose(lines...)
}

// confirm is propose for a doubt that is more often idle, or whose remedy cannot be given as a line.
func (c column) confirm(warning *diag.Diagnostic, remedy string) *diag.Diagnostic {
	return warning.Hintf("if that is right, write %s; otherwise %s", c.ignore(), remedy).Propose(c.ignore())
}

// marks lists the column's different texts, in the order of the rows. It returns nil if there are too many.
func (c column) marks() []string {
	if c.isRead {
		return c.findMarks(mostMarks)
	}
	if c.knownMarks == nil {
		c.knownMarks = map[int][]string{}
	}
	if _, isKnown := c.knownMarks[c.position]; !isKnown {
		c.knownMarks[c.position] = c.findMarks(mostMarks)
	}
	return slices.Clone(c.knownMarks[c.position])
}

func (c column) findMarks(most int) []string {
	var marks []string
	seen := map[string]bool{}
	previous := ""
	for k, row := range c.Rows {
		text := c.text(row)
		if k > 0 && text == previous || seen[text] {
			continue
		}
		if len(marks) == most {
			return nil
		}
		marks, seen[text], previous = append(marks, text), true, text
	}
	return marks
}

// numbers reads the column, with NaN for an empty cell and infinity for a number that is ambiguous.
// It returns nil for a column that is empty, or mostly text.
func (c column) numbers() []float64 {
	if c.isRead {
		return c.readNumbers()
	}
	// The tests ask about one column after another.
	if known := &c.knownNumbers; !known.isSet || known.position != c.position {
		*known = columnNumbers{isSet: true, position: c.position, numbers: c.readNumbers()}
	}
	return c.knownNumbers.numbers
}

type columnNumbers struct {
	isSet    bool
	position int
	numbers  []float64
}

func (c column) readNumbers() []float64 {
	numbers := make([]float64, len(c.Rows))
	filled, texts := 0, 0
	for k, row := range c.Rows {
		cell := c.cell(row)
		numbers[k] = math.NaN()
		switch {
		case cell.Empty() || cell.IsDash() || strings.EqualFold(cell.Text(), "n/a"):
		case cell.IsShare():
			filled++
			number, problem := cell.Share()
			numbers[k] = number
			if problem != nil {
				numbers[k] = math.Inf(1)
			}
		default:
			texts++
		}
	}
	if filled <= texts {
		return nil
	}
	return numbers
}

// orElse refers to the column in such a way that an empty cell counts as a number, and so does a text such as "n/a".
// It looks at all rows, since a line is also worked out for those that turn out not to be needed.
func (c column) orElse(number string) string {
	const mostTexts = 4
	var texts, tests []string
	for row := 0; row < c.Table.Len() && len(texts) < mostTexts; row++ {
		if text := c.text(row); !c.cell(row).IsShare() && !slices.Contains(texts, text) {
			texts, tests = append(texts, text), append(tests, c.equals(text))
		}
	}
	if len(tests) == 0 {
		return c.reference()
	}
	return "if(" + strings.Join(tests, " or ") + ", " + number + ", " + c.reference() + ")"
}

// positiveOrElse is orElse for a factor or a divisor, in which 0 stands for one that was never entered.
func (c column) positiveOrElse(number string) string {
	hasZero, hasText := false, false
	for row := range c.Table.Len() {
		cell := c.cell(row)
		if cell.IsShare() {
			share, problem := cell.Share()
			hasZero = hasZero || share == 0 && problem == nil
		} else {
			hasText = hasText || !cell.Empty()
		}
	}
	switch {
	case !hasZero:
		return c.orElse(number)
	case hasText:
		return "if(" + c.reference() + " == 0, " + number + ", " + c.orElse(number) + ")"
	}
	return "if(" + c.reference() + " > 0, " + c.reference() + ", " + number + ")"
}

// differsAt reports whether a column of numbers has any that the column at a position does not have in the same row.
func (c column) differsAt(position int) bool {
	for k, number := range c.numbers() {
		own := c.Table.Cell(c.Rows[k], position)
		if math.IsNaN(number) {
			continue
		}
		if !own.IsNumber() {
			return true
		}
		if given, _ := own.Number(); given != number {
			return true
		}
	}
	return false
}

// variesWithin reports whether two rows with the same text in a field have different ones in the column.
// Empty cells are passed over.
func (c column) variesWithin(key func(row int) string) bool {
	seen := map[string]string{}
	for _, row := range c.Rows {
		text := c.text(row)
		if text == "" {
			continue
		}
		group := key(row)
		if first, found := seen[group]; found && first != text {
			return true
		}
		seen[group] = text
	}
	return false
}

// hasOtherThan reports whether any of some numbers is given, and is none of the harmless ones.
func hasOtherThan(numbers []float64, harmless ...float64) bool {
	return slices.ContainsFunc(numbers, func(x float64) bool { return !math.IsNaN(x) && !slices.Contains(harmless, x) })
}
