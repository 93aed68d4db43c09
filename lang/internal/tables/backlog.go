package tables

import (
	"math"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// ReadBacklog returns the units of each product that the open orders ask for, and the tables' files. Both are nil if
// there is no such table.
func (r *Reader) ReadBacklog(products []model.Product) (backlog []int64, files []string) {
	names := make([]string, len(products))
	units := map[string]float64{}
	for j, product := range products {
		names[j], units[product.Name] = product.Name, 0
	}
	for _, where := range r.postponed["backlog"] {
		in := r.open(where, schema.Table("backlog"))
		if in == nil {
			return nil, nil
		}
		files = append(files, in.File)
		if missing := in.lacks([]string{"product", "quantity"}); len(missing) > 0 {
			in.report(in.proposeColumns(missing, "product", r.declared.Products.Has))
		} else {
			in.addOpenOrders(units, names)
		}
	}
	if files == nil {
		return nil, nil
	}
	for _, name := range names {
		// Part of a unit takes the parts of a whole one.
		backlog = append(backlog, int64(math.Ceil(value.Tidy(units[name]))))
	}
	return backlog, files
}

// addOpenOrders adds the table's rows to the units of those products that have an entry.
func (in *input) addOpenOrders(units map[string]float64, names []string) {
	used, others := in.rowsNamed("product", names)
	var empty []table.Cell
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
		units[product.Text()] += cells.amount("quantity", false)
		if units[product.Text()] > model.MaxStock {
			in.log.Report(product.Errorf("the open orders for %q pass the limit of %s units",
				product.Text(), value.FormatNumber(model.MaxStock)).Hintf("correct them"))
			return
		}
	}
	in.warnOfEmpty("quantity", empty)
	if len(others) > 0 && in.named.Says("other_products") == "" {
		const confirm = `other_products = "ignore"`
		in.report(in.Cell(headerRow, others[0].Position()).
			Warningf("the model has no product %s, so no parts are ordered for %s",
				diag.Names(distinctTexts(others)), value.Plural(float64(len(others)), "row")).
			Hintf("if they take none of the model's parts, write %s", confirm).Propose(confirm))
	}
	in.finish(used, rowsWith(len(others), "of other products"))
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
