package draft

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
)

// commentWidth leaves room for the indentation and the mark within the formatter's 100 columns.
const commentWidth = 94

// doubtMark starts each comment that the user should settle.
const doubtMark = "Doubt: "

// model is the text of a draft, in parts.
type model struct {
	path, period string
	blocks       []*block
	// products lists those to declare, if no table does.
	products    []string
	lacksDemand bool
	// retired says, by name, why some others are not declared.
	retired map[string]string
	// These two are nil unless the tables offer them.
	windows    *windows
	assemblies *remark
	// remarks are about no one table.
	remarks []remark
}

// block is a table's statement, or a history of deliveries.
type block struct {
	*sheet
	// kind is one of kinds, and use says it in words.
	kind, use string
	lines     []string
	// reasons says why lines were added that one might doubt, and doubts holds lines that were not.
	reasons, doubts []remark
	// answered holds the messages whose proposals have been tried.
	answered []string
	// deliveries gives a components table its lead times. It may be nil.
	deliveries *block
	// number is that of the line on which the latest text names the file.
	number int
}

// remark is a comment, with the lines that it is about.
type remark struct {
	text  string
	lines []string
}

func line(field, expression string) string { return field + " = " + expression }

func quote(text string) string { return syntax.QuoteLiteral(text) }

func fieldOf(line string) string {
	field, _, _ := strings.Cut(line, " = ")
	return field
}

// set adds a line, in the place of any for the same field. It reports whether that has changed the block.
func (b *block) set(line string) bool {
	at := slices.IndexFunc(b.lines, func(other string) bool { return fieldOf(other) == fieldOf(line) })
	if at < 0 {
		b.lines = append(b.lines, line)
		return true
	}
	isNew := b.lines[at] != line
	b.lines[at] = line
	return isNew
}

// all lists the blocks, with the histories of deliveries.
func (m *model) all() []*block {
	blocks := slices.Clone(m.blocks)
	for _, b := range m.blocks {
		if b.deliveries != nil {
			blocks = append(blocks, b.deliveries)
		}
	}
	return blocks
}

// writer counts the lines that it has written.
type writer struct {
	text  []byte
	lines int
}

func (w *writer) line(format string, args ...any) {
	w.text = fmt.Appendf(w.text, format+"\n", args...)
	w.lines++
}

// comment wraps a text. What it has from a file cannot end the comment.
func (w *writer) comment(text string) {
	row := ""
	for word := range strings.FieldsSeq(diag.Printable(text)) {
		if row != "" && len(row)+len(word) >= commentWidth {
			w.line("#%s", row)
			row = ""
		}
		row += " " + word
	}
	w.line("#%s", row)
}

func (m *model) text() []byte {
	w := &writer{}
	w.comment(
		"A first model, which ato init has drafted from the tables that it names. Below each doubt stands a line " +
			"that would settle it. To use one, take away its #, and any line above it for the same field.",
	)
	w.line("#")
	w.line("#   ato check model.ato    shows how each table is read, and what is still in doubt")
	w.line("#   ato solve model.ato    finds the base stocks")
	w.line("")
	w.comment("Stock is reordered once a period: a day, a workday, a week or a month.")
	w.line("period = %s", m.period)
	for _, b := range m.blocks {
		w.line("")
		purpose := when(b.kind == "forecast", ", which ato plan follows. ato solve goes by the past alone")
		w.comment(strings.TrimSpace(capitalized(b.use) + purpose + ". " + b.headings()))
		b.number = w.lines + 1
		if len(b.lines)+len(b.doubts) == 0 && b.deliveries == nil {
			w.line("%s from %s", keywordOf(b.kind), quote(b.path))
			continue
		}
		w.line("%s from %s {", keywordOf(b.kind), quote(b.path))
		b.write(w)
		w.line("}")
	}
	if m.assemblies != nil {
		w.line("")
		w.remark(*m.assemblies)
	}
	m.writeProducts(w)
	w.line("")
	w.comment("The share of each product's units that must be assembled in time.")
	w.line("target fill_rate = 0.95")
	for _, r := range m.remarks {
		w.line("")
		w.remark(r)
	}
	return w.text
}

func (w *writer) remark(r remark) {
	w.comment(r.text)
	for _, line := range r.lines {
		w.line("# %s", line)
	}
}

func (m *model) writeProducts(w *writer) {
	if len(m.products) == 0 {
		return
	}
	if m.windows != nil {
		w.line("")
		w.comment(doubtMark + "by " + m.windows.source + ", nearly all customers have waited the days that stand " +
			"below, or longer. As the model stands, an order is in time only if it is ready at once. If they accept " +
			"that wait, write 1 here" + when(m.assemblies != nil, ", and use the assemblies above, which take up "+
			"part of it") + ".")
		w.line("param customers_wait = 0")
	}
	w.line("")
	if m.lacksDemand {
		w.comment("No table has past orders. Give each product its demand in a period, as in demand = poisson(10).")
	} else {
		w.comment("What has a BOM and has been ordered. Each may have a window, a reward and a min_fill_rate.")
	}
	for _, name := range m.products {
		fields := ""
		if m.windows != nil && m.windows.days[name] > 0 {
			fields = fmt.Sprintf(" window = days(%d * customers_wait) ", m.windows.days[name])
		}
		w.line("product %s {%s}", syntax.Quote(name), fields)
	}
	for _, name := range slices.Sorted(maps.Keys(m.retired)) {
		w.comment("The next product is left out, since " + m.retired[name] + ".")
		w.comment("product " + syntax.Quote(name) + " {}")
	}
}

// statement spells a block that stands only in a comment.
func (b *block) statement() []string {
	first, last := fmt.Sprintf("%s from %s {", keywordOf(b.kind), quote(b.path)), "}"
	if b.kind == "deliveries" {
		first, last = "lead_time = history("+quote(b.path), ")"
	}
	lines := []string{first}
	for _, line := range b.lines {
		lines = append(lines, "  "+line)
	}
	return append(lines, last)
}

func (b *block) write(w *writer) {
	for _, line := range b.lines {
		for _, reason := range b.reasons {
			if reason.lines[0] == line {
				w.comment("Check the next line. Without it: " + reason.text + ".")
			}
		}
		w.line("%s", line)
	}
	if past := b.deliveries; past != nil {
		w.comment(strings.TrimSpace(capitalized(past.use) + ". " + past.headings()))
		w.line("lead_time = history(")
		past.number = w.lines + 1
		w.line("%s", quote(past.path))
		past.write(w)
		w.line(")")
	}
	for _, doubt := range b.doubts {
		w.remark(remark{doubtMark + doubt.text, doubt.lines})
	}
}

// headings says which columns are found without a line. A line for one would silence the doubts about its rivals.
func (b *block) headings() string {
	var found []string
	for _, c := range schemaOf(b.kind).Columns {
		own := b.byHeading(b.kind, c.Name)
		isStated := slices.ContainsFunc(b.lines, func(line string) bool {
			field := fieldOf(line)
			return schema.FieldOf(c.Name) == schema.FieldOf(field) || own != nil && field != "where" &&
				(line == table.Line(field, b.Header[own.position]) || line == table.Ignore(b.Header[own.position]))
		})
		if own != nil && !isStated && b.Header[own.position] != c.Name {
			found = append(found, c.Name+" from "+syntax.QuoteText(b.Header[own.position]))
		}
	}
	if len(found) == 0 {
		return ""
	}
	return "By their headings: " + strings.Join(found, ", ") + "."
}

func capitalized(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
