// Package history turns a table of past orders into each product's demand, period by period.
//
// A wide table has a column for each product. A long one has a line for each
// order, with a date, a product and a quantity. A third kind has a row for each product (across.go).
//
// Reading has four steps: assign each row to a period (timeline.go, dates.go and numbered.go), leave out the periods
// that are not wanted (select.go), add up the quantities (sum.go), and warn of what is probably not
// demand (review.go, spike.go and zeros.go).
package history

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/model"
)

// maxDemands limits the periods of a history times its products, so that they take at most 160 MB.
const maxDemands = 20_000_000

// Schema describes a history from which some products are wanted.
func Schema(names []string) table.Schema {
	return table.Schema{Kind: "history", Named: names, InModel: true, Columns: []table.Column{
		{
			Name: "date",
			Synonyms: []string{
				"order date", "date ordered", "ordered on", "sales date", "sale date", "transaction date",
				"demand date", "datum", "fecha",
			},
			LastResort: []string{
				"timestamp", "date time", "invoice date", "posting date", "document date", "ship date",
				"delivery date", "due date",
			},
			Likely: []string{"date order", "created on", "creation date", "issue date", "shipment date"},
		},
		{Name: "product", Synonyms: table.ProductHeadings, LastResort: table.PartHeadings, Likely: table.LikelyNames},
		{
			Name:    "quantity",
			Numeric: true,
			Synonyms: []string{
				"qty", "order qty", "order quantity", "qty ordered", "quantity ordered", "ordered qty",
				"ordered quantity", "units ordered",
			},
			LastResort: []string{
				"units", "demand", "qty sold", "quantity sold", "units sold", "sales qty", "sales quantity",
				"pieces", "pcs",
			},
			Likely: []string{"order lines/quantity", "product uom qty", "quantity (items)", "menge", "auftragsmenge"},
		},
	}}
}

// IsQuantity reports whether a heading is one that the quantities of a long history may have.
func IsQuantity(heading string) bool {
	columns := Schema(nil).Columns
	quantity := columns[len(columns)-1]
	headings := slices.Concat([]string{quantity.Name}, quantity.Synonyms, quantity.LastResort, quantity.Likely)
	return slices.ContainsFunc(headings, func(known string) bool { return table.Fold(known) == table.Fold(heading) })
}

// Request says what is wanted of a table.
type Request struct {
	// Names lists distinct products. The table must have been read with a [Schema] that has them.
	Names []string
	// Period is "day", "workday", "week" or "month", or "" to keep the table's own.
	Period string
	// Excluded, if not nil, marks the rows whose quantities do not count. Their periods still do.
	Excluded []bool
	// Returns is "net" to take negative quantities off their period's total. Otherwise they count as 0, with a warning
	// unless it is "ignore".
	Returns string
	Selection
	// IsUsedElsewhere, if set, says that a product's orders need no warning although Names lacks it.
	IsUsedElsewhere func(name string) bool
	// OthersAreIgnored says the same of all products.
	OthersAreIgnored bool
}

// History is the demand of some products.
type History struct {
	// Demand holds, for each name asked for, its units in each period. It is nil for a name that the table lacks.
	Demand [][]int64
	// Periods holds the position of each of those periods among the Span that the table has. Start names the first.
	Periods []int
	Span    int
	Start   string
	// Timeline says when the periods of Demand were.
	Timeline *model.Timeline
	// Others lists the other products of a table that has a column for them, or else all its headings.
	Others []string
	// Long says that the table has a row for each order.
	Long bool
	// IsDated says that the periods come from dates, or have years.
	IsDated bool
	// Rows lists the rows that gave demand.
	Rows []int
	// Note says how rows became periods, and what was left out.
	Note     string
	Warnings diag.List
}

// reader builds a History from a table.
type reader struct {
	History
	table   *table.Table
	request *Request
	names   []string // the products that are wanted

	// items lists the rows that have a time or, if the periods run across the table, the columns.
	items  []int
	across bool
	// isForecast says that the table is a firm's forecast, whose dates keep their own spacing.
	isForecast bool
	// These are -1 if there is none. The time is a date, or the number of a period.
	timeColumn, yearColumn int

	subtotals      cellTally
	largestOrders  []order // by product
	afterSelecting func()  // gives the warnings that depend on which periods are used; may be nil
}

func newReader(t *table.Table, request *Request) *reader {
	r := &reader{table: t, request: request, names: request.Names, timeColumn: -1, yearColumn: -1}
	r.Long = t.Column("product") >= 0
	return r
}

// Read sums a table into periods.
func Read(t *table.Table, request Request) (*History, *diag.Diagnostic) {
	r := newReader(t, &request)
	line, problem := r.timeline()
	if problem != nil {
		return nil, problem
	}
	if line.periods > maxDemands/len(r.names) {
		return nil, r.errorf("%d periods of %d products are above the limit of %d demands",
			line.periods, len(r.names), maxDemands).
			Hintf("use a shorter history or a longer period")
	}
	r.Start, r.IsDated = line.name(0), line.dated || line.hasYears || r.across
	if problem := r.keepSelected(line); problem != nil {
		return nil, problem
	}
	r.Timeline = line.times(r.Periods)
	if r.afterSelecting != nil {
		r.afterSelecting()
	}
	sum := r.sumWide
	if r.Long || r.across {
		sum = r.sumByProduct
	}
	if problem := sum(line); problem != nil {
		return nil, problem
	}
	r.Note = fmt.Sprintf("%s: %s", t.Title(), line.description) + r.Note
	r.warnOfSubtotals()
	r.review(line)
	return &r.History, nil
}

func (r *reader) isExcluded(row int) bool {
	return r.request.Excluded != nil && r.request.Excluded[row]
}

// errorf returns an error about the history as a whole, with no row or column.
func (r *reader) errorf(format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Place{File: r.table.Title()}, format, args...)
}

// warn adds a diagnostic as a warning, whatever its severity was.
func (r *reader) warn(d *diag.Diagnostic) {
	d.Severity = diag.Warning
	r.Warnings = append(r.Warnings, d)
}
