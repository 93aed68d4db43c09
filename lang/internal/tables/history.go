package tables

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/history"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// pastDemand is what one product has in a history.
type pastDemand struct {
	values  []int64
	periods []int // the position of each value among all the periods of its source
	times   *model.Timeline
	source  string
	title   string
}

// ReadHistories fills in the demand of the products that have a history, and their forecasts. The products are the
// declared ones, in order. The period is the model's, or "" if it has none.
func (r *Reader) ReadHistories(products []model.Product, period string) {
	found, missing := map[int]pastDemand{}, map[int]*diag.Diagnostic{}
	h := historyReader{Reader: r, period: period, found: found, missing: missing, all: r.historyReadings()}
	complete := r.readForecasts(products, period)
	for _, reading := range h.all {
		complete = h.read(reading) && complete
	}
	for _, j := range slices.Sorted(maps.Keys(missing)) {
		if _, isElsewhere := found[j]; !isElsewhere && complete && products[j].Forecast == nil {
			r.log.Report(missing[j])
		}
	}
	// The periods that all the products of a history leave out are as if it did not have them.
	used := map[string][]int{}
	for _, past := range found {
		if !slices.Equal(used[past.source], past.periods) {
			used[past.source] = slices.Compact(
				slices.Sorted(slices.Values(slices.Concat(used[past.source], past.periods))),
			)
		}
	}
	for j, past := range found {
		demand := model.Demand{
			Distribution: model.History, Values: past.values, Source: past.source, Timeline: past.times,
		}
		if all := used[past.source]; len(past.periods) < len(all) {
			for _, period := range past.periods {
				position, _ := slices.BinarySearch(all, period)
				demand.Periods = append(demand.Periods, position)
			}
		}
		products[j].Demand = demand
	}
	if complete {
		r.settleNewProducts(products)
	}
}

// historyReader sums the tables of histories into the products' demands.
type historyReader struct {
	*Reader
	period string
	all    []*historyReading
	// These are by product. One that a table lacks may be in another.
	found   map[int]pastDemand
	missing map[int]*diag.Diagnostic
}

// read returns false after an error.
func (h historyReader) read(reading *historyReading) bool {
	in := h.open(reading.location, history.Schema(reading.names()))
	if in == nil {
		return false
	}
	warned := len(in.Warnings)
	restore := in.Checkpoint()
	used := make([]bool, in.Len())
	var last *history.History
	var summaries []string
	for _, group := range reading.groups {
		restore()
		if last = h.sum(in, reading.file, group); last == nil {
			return false
		}
		summaries = append(summaries, last.Note)
		for _, row := range last.Rows {
			used[row] = true
		}
	}
	in.report(in.Warnings[warned:]...)
	rows := slices.DeleteFunc(in.kept(), func(row int) bool { return !used[row] })
	in.isUndated = !last.IsDated
	in.finish(
		rows,
		rowsWith(len(in.kept())-len(rows), "of other products, of periods that are not used, or of subtotals"),
	)
	h.log.Note(summaries...)
	return true
}

// sum reads the demand of the products that use the same periods of a table. It returns nil after an error.
func (h historyReader) sum(in *input, file fileKey, group *historyGroup) *history.History {
	names := namesOf(group.users)
	request, ok := in.request(names, h.period, group.block)
	if !ok {
		return nil
	}
	request.IsUsedElsewhere = h.usersOf(file)
	result, problem := history.Read(in.Table, request)
	if problem != nil {
		in.report(problem)
		return nil
	}
	// A table that has none of the products is being misread, and then its warnings would only mislead.
	if in.gives("product") || slices.ContainsFunc(result.Demand, func(demand []int64) bool { return demand != nil }) {
		in.report(result.Warnings...)
	}
	for _, user := range group.users {
		position, _ := slices.BinarySearch(names, user.column)
		if result.Demand[position] == nil {
			h.missing[user.product] = in.named.Adapt(user.missingFrom(in, result))
			continue
		}
		if !result.Long && user.isRenamed {
			in.report(in.warnIfSummed(user))
		}
		if first, twice := h.found[user.product]; twice {
			h.log.Report(
				in.named.At.Errorf("%s has orders for %q, and so has %s", in.Title(), user.column, first.title).
					Hintf("a product draws from one history; join the two tables, or leave it out of one with where"),
			)
		}
		h.found[user.product] = pastDemand{
			values:  result.Demand[position],
			periods: result.Periods,
			times:   result.Timeline,
			title:   in.Title(),
			// This names the sheet that was read. If one product names it and another leaves it to be found,
			// they still share one history.
			source: fmt.Sprintf("%s %q, %d periods from %s", in.File, in.Sheet(), result.Span, result.Start),
		}
	}
	return result
}

// usersOf returns a test for the names that any product has in a file.
func (h historyReader) usersOf(file fileKey) func(string) bool {
	return func(name string) bool {
		return slices.ContainsFunc(h.all, func(reading *historyReading) bool {
			return reading.file.path == file.path && reading.isName[table.Loose(name)]
		})
	}
}

func (u historyUser) missingFrom(in *input, h *history.History) *diag.Diagnostic {
	if in.gives("product") {
		remedy := `give the name that the history uses with column = "…", or write constant(0) if there were no orders`
		if u.isImplied {
			remedy = "give it a demand of its own, such as demand = constant(0) if there were no orders"
		}
		return u.at.Errorf("%s has no orders for %q", in.File, u.column).Hintf("%s", remedy).Suggest(u.column, h.Others)
	}
	problem := u.at.Errorf("%s has no column %q", in.File, u.column)
	if position := in.ColumnWithMost(func(text string) bool { return text == u.column }); position >= 0 {
		line := table.Line("product", in.Header[position])
		return problem.Hintf("if the column %q names each row's product, write %s", in.Header[position], line).
			Propose(line)
	}
	return problem.
		Hintf(
			`name the column of products with product = column("…"), or this product's own with column = "…"; `+
				`it has %s`,
			diag.Names(h.Others),
		).
		Suggest(u.column, h.Others)
}

// warnIfSummed recognises a long history that is read as a wide one, so that all its products are added up.
func (in *input) warnIfSummed(user historyUser) *diag.Diagnostic {
	position := in.ColumnWithMost(func(text string) bool { return text == user.name })
	if position < 0 && history.IsQuantity(user.column) {
		position = in.Guess("product")
	}
	if position < 0 || in.IsReserved(position) {
		return nil
	}
	first := in.Cell(0, position).Text()
	if !slices.ContainsFunc(in.kept(), func(row int) bool { return in.Cell(row, position).Text() != first }) {
		return nil
	}
	line := table.Line("product", in.Header[position])
	return in.Cell(headerRow, position).
		Warningf("this column is not used, so the orders for all its products count as orders for %q", user.name).
		Hintf("in place of column = %q, write %s", user.column, line).Propose(line)
}

// request asks a history or a forecast for some products, in the periods that a block selects. It returns false after
// an error.
func (in *input) request(names []string, period string, block *value.Record) (history.Request, bool) {
	selection, ok := in.reader.selection(block)
	return history.Request{
		Names: names, Period: period, Excluded: in.excluded, Returns: in.named.Says("returns"), Selection: selection,
		OthersAreIgnored: in.named.Says("other_products") != "",
	}, ok && in.log.SpendOnRows(in.Len(), in.named.At)
}

// selection reads since, until and skip, and reports whether they are valid.
func (r *Reader) selection(block *value.Record) (history.Selection, bool) {
	var s history.Selection
	errors := r.log.Errors()
	if since, found := block.Find("since"); found {
		s.Since = r.mark(since)
	}
	if until, found := block.Find("until"); found {
		s.Until = r.mark(until)
	}
	skip, found := block.Find("skip")
	items := []value.Field{skip}
	if _, isList := skip.Value.(value.List); isList {
		items, _ = skip.Items(r.log)
		s.ZerosAreReal = len(items) == 0
	}
	for k := 0; found && k < len(items) && r.log.Errors() == errors; k++ {
		s.Skip = append(s.Skip, *r.mark(items[k]))
	}
	return s, r.log.Errors() == errors && !r.log.Halted()
}
