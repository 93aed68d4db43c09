package tables

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// Backlog is the open orders.
type Backlog struct {
	OpenLines
	// Units is by product. It is nil if there is no such table.
	Units []int64
}

// ReadBacklog reads the tables of open orders. If they are dated, it takes a column that is headed due.
func (r *Reader) ReadBacklog(products []model.Product, dated bool) Backlog {
	b := &backlogReader{dated: dated, indexOf: map[string]int{}, amounts: make([]float64, len(products))}
	for j, product := range products {
		b.names, b.indexOf[product.Name] = append(b.names, product.Name), j
	}
	for _, where := range r.postponed["backlog"] {
		in := r.open(where, openSchema("backlog", dated))
		if in == nil {
			return Backlog{}
		}
		if b.Files = append(b.Files, in.File); b.Units == nil {
			b.Units = make([]int64, len(products))
		}
		if missing := in.lacks([]string{"product", "quantity"}); len(missing) > 0 {
			in.report(in.proposeColumns(missing, "product", r.declared.Products.Has))
		} else {
			b.read(in)
		}
	}
	return b.Backlog
}

type backlogReader struct {
	Backlog
	dated   bool
	names   []string
	indexOf map[string]int
	amounts []float64 // by product, before rounding
}

// read adds the rows of one table.
func (b *backlogReader) read(in *input) {
	used, others := in.rowsNamed("product", b.names)
	var empty []table.Cell
	var lines []model.OpenLine
	var open []int
	for _, index := range used {
		cells := row{input: in, index: index}
		product := cells.cell("product")
		if in.log.Halted() {
			return
		}
		if cells.cell("quantity").Empty() {
			empty = append(empty, cells.cell("quantity"))
			continue
		}
		j := b.indexOf[product.Text()]
		if b.amounts[j] += cells.amount("quantity", false); b.amounts[j] > model.MaxStock {
			in.log.Report(product.Errorf("the open orders for %q pass the limit of %s units",
				product.Text(), value.FormatNumber(model.MaxStock)).Hintf("correct them"))
			return
		}
		// Part of a unit takes the parts of a whole one.
		if units := int64(math.Ceil(value.Tidy(b.amounts[j]))) - b.Units[j]; units > 0 {
			b.Units[j] += units
			lines, open = append(lines, model.OpenLine{Index: j, Units: units}), append(open, index)
		}
	}
	b.add(in, lines, open, b.dated)
	in.warnOfEmpty("quantity", empty)
	// A row without a name has a doubt of its own.
	if named := slices.DeleteFunc(slices.Clone(others), table.Cell.Empty); len(named) > 0 {
		in.warnOfOthers(named, "if they take none of the model's parts",
			"the model has no product %s, so no parts are ordered for %s", value.Plural(float64(len(named)), "row"))
	}
	in.finish(used, rowsWith(len(others), "of other products"))
}

// warnOfOthers warns of names that the model lacks, unless the block has confirmed them. They are the first argument
// of the format.
func (in *input) warnOfOthers(names []table.Cell, condition, format string, args ...any) {
	const confirm = `other_products = "ignore"`
	if in.named.Says("other_products") == "" {
		in.report(names[0].Table().Cell(headerRow, names[0].Position()).
			Warningf(format, append([]any{diag.Names(distinctTexts(names))}, args...)...).
			Hintf("%s, write %s", condition, confirm).Propose(confirm))
	}
}

func distinctTexts(cells []table.Cell) []string {
	var texts []string
	seen := map[string]bool{}
	for _, cell := range cells {
		if text := cell.Text(); !seen[text] {
			seen[text], texts = true, append(texts, text)
		}
	}
	return texts
}
