package history

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/model"
)

// millionthsPerUnit is the fixed-point scale in which quantities are added.
// Whole numbers add up exactly, so neither rounding errors nor the order of the rows can change a total.
const millionthsPerUnit = 1_000_000

// adder sums cells into a history's Demand, which is in millionths until finish rounds it.
type adder struct {
	*reader
	line *timeline
	// Each of these gets one warning.
	fractional, negative, empty cellTally
}

// cellTally counts the cells that share some fault, and remembers the first.
type cellTally struct {
	first table.Cell
	count int
}

func (c *cellTally) add(cell table.Cell) {
	if c.count == 0 {
		c.first = cell
	}
	c.count++
}

func (r *reader) newAdder(line *timeline) *adder {
	r.Demand = make([][]int64, len(r.names))
	r.largestOrders = make([]order, len(r.names))
	return &adder{reader: r, line: line}
}

// sumWide adds up a table with a column for each product.
func (r *reader) sumWide(line *timeline) *diag.Diagnostic {
	columns, problem := r.table.Find(r.names)
	if problem != nil {
		return problem
	}
	r.Others = r.table.Header
	a := r.newAdder(line)
	for product, column := range columns {
		if column >= 0 {
			a.start(product)
		}
	}
	for item, row := range r.items {
		if r.isExcluded(row) {
			continue
		}
		if line.has(item) {
			r.Rows = append(r.Rows, row)
		}
		for product, column := range columns {
			if column < 0 {
				continue
			}
			if problem := a.add(product, item, r.table.Cell(row, column)); problem != nil {
				return problem
			}
		}
	}
	var others []unusedProduct
	for _, column := range r.table.Ignored() {
		others = append(others, unusedProduct{first: r.table.Cell(-1, column)})
	}
	r.warnOfOtherSpellings(others)
	a.finish()
	return nil
}

// sumByProduct adds up a table with a column of products: a long one, or one whose periods run across it.
func (r *reader) sumByProduct(line *timeline) *diag.Diagnostic {
	a := r.newAdder(line)
	products, problem := r.eachQuantity(line, func(product, item, row int, quantity table.Cell) *diag.Diagnostic {
		if r.across && item == 0 || !r.across && line.has(item) {
			r.Rows = append(r.Rows, row)
		}
		return a.add(product, item, quantity)
	})
	if problem != nil {
		return problem
	}
	if products.respelled.count > 0 {
		spelling := products.respelled.first.Text()
		r.warnOfCells(products.respelled,
			fmt.Sprintf("%q is counted as %q", spelling, r.names[products.bySpelling[spelling]]),
			"spell it as the model does, or rename it if it is another product")
	}
	a.finish()
	r.reportUnused(products.unused)
	return nil
}

// has reports whether an item lies in a period that is used.
func (l *timeline) has(item int) bool { return l.periodOf[item] >= 0 && l.periodOf[item] < l.periods }

// start notes that the table has a product.
func (a *adder) start(product int) {
	if a.Demand[product] == nil {
		a.Demand[product] = make([]int64, a.line.periods)
	}
}

// add adds a cell's quantity to a product's demand in the period of an item.
func (a *adder) add(product, item int, cell table.Cell) *diag.Diagnostic {
	a.start(product)
	switch {
	case !a.line.has(item) || cell.IsDash():
		return nil
	case cell.Empty() && a.across: // A pivot table leaves its zeros empty.
		return nil
	case cell.Empty() && !a.Long:
		a.empty.add(cell)
		return nil
	}
	quantity, problem := cell.Number()
	if problem != nil {
		return problem
	}
	period := a.line.periodOf[item]
	// Clamping prevents an overflow, and leaves the quantity beyond the limit if it was.
	quantity = min(max(quantity, -model.MaxDemand-1), model.MaxDemand+1)
	millionths := int64(math.Round(quantity * millionthsPerUnit))
	switch {
	case millionths < 0 && a.request.Returns != "net":
		a.negative.add(cell)
		return nil
	case millionths%millionthsPerUnit != 0:
		a.fractional.add(cell)
	}
	if millionths > a.largestOrders[product].millionths {
		a.largestOrders[product] = order{millionths: millionths, period: period, cell: cell}
	}
	a.Demand[product][period] += millionths
	if max(a.Demand[product][period], -a.Demand[product][period]) > model.MaxDemand*millionthsPerUnit {
		return cell.
			Errorf("the demand for %q passes the limit of %d units in one period", a.names[product], model.MaxDemand).
			Hintf("count it in a larger unit")
	}
	return nil
}

// finish rounds each total to whole units, and warns of the cells that were not plain quantities.
func (a *adder) finish() {
	belowZero := 0
	for _, demand := range a.Demand {
		for period, millionths := range demand {
			if millionths < 0 {
				belowZero++
			}
			demand[period] = (max(millionths, 0) + millionthsPerUnit/2) / millionthsPerUnit
		}
	}
	if belowZero > 0 {
		a.Note += fmt.Sprintf("; returns outweigh orders in %s, where 0 is used", diag.Counted(belowZero, "total"))
	}
	a.warnOfCells(a.fractional, "the quantity is not a whole number, so its period's total is rounded",
		"if fractions matter, count the product in a smaller unit")
	if a.request.Returns == "" && a.Long && 2*a.negative.count > len(a.Rows) && !a.table.IsDefined("quantity") {
		lines := a.linesForLedger()
		a.warnOfCells(a.negative, "most quantities are negative, and count as 0",
			"if this is a ledger in which sales are negative, write "+strings.Join(lines, ", "), lines...)
	} else if a.request.Returns == "" {
		a.warnOfCells(a.negative, "the quantity is negative, and counts as 0",
			`to take it off its period's total, write returns = "net"; otherwise write returns = "ignore"`,
			`returns = "net"`)
	}
	a.warnOfCells(a.empty, "the cell is empty, and counts as 0",
		"if the product was not yet on sale, start its history later, with since")
}

// linesForLedger keeps the sales, and turns their sign. It goes by a column of the entries' types, if there is one.
func (a *adder) linesForLedger() []string {
	first := a.negative.first
	quantity := table.Reference(first.Heading())
	test := quantity + " < 0"
	for _, position := range a.table.Ignored() {
		text := a.table.Cell(first.Index(), position).Text()
		if slices.Contains([]string{"sale", "sales", "verkauf"}, table.Fold(text)) {
			test = table.Reference(a.table.Header[position]) + " == " + syntax.QuoteLiteral(text)
		}
	}
	return []string{"quantity = -" + quantity, "where = " + test}
}

// warnOfCells gives one warning, at the first of the cells, if there are any.
func (r *reader) warnOfCells(cells cellTally, message, remedy string, fix ...string) {
	if cells.count == 0 {
		return
	}
	if cells.count > 1 {
		message += fmt.Sprintf(" (in all there are %d like it)", cells.count)
	}
	r.warn(cells.first.Errorf("%s", message).Hintf("%s", remedy).Propose(fix...))
}
