package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Rows works out a formula for the rows of one table.
type Rows struct {
	evaluator *Evaluator
	formula   *Formula
	origin    string
	table     *table.Table
	scope     *Scope
	// known holds a position for each call of column(…), and the value of each constant.
	known map[*syntax.Operand]any
	// filled holds, for each call of fill_down(…), the row from which each row takes its value.
	filled map[*syntax.Operand][]int32
	// joins holds the table for each call of lookup(…).
	joins map[*syntax.Operand]*joined
	// onlyLookup is set if that call is the whole formula.
	onlyLookup *joined

	// memo is nil for a formula that fills down.
	memo *memo

	// steps is the work for so many rows.
	steps, rows int

	row int
	// lastColumn is that of the cell which was read last. An error in the arithmetic points at it.
	lastColumn int
}

// position is that of a column.
type position int

// Rows binds a formula to a table that has all its columns. The origin says in messages where the formula stands.
// indexOf returns the table of each lookup, which has its columns too.
func (e *Evaluator) Rows(f *Formula, t *table.Table, origin string, indexOf func(*Lookup) *table.Index) *Rows {
	r := &Rows{
		evaluator: e,
		formula:   f,
		origin:    origin,
		table:     t,
		known:     map[*syntax.Operand]any{},
		filled:    map[*syntax.Operand][]int32{},
		joins:     map[*syntax.Operand]*joined{},
	}
	for o, constant := range f.constants {
		r.known[o] = constant
	}
	var columns []int
	for o, heading := range f.headings {
		column, _ := t.Position(heading)
		r.known[o] = position(column)
		columns = append(columns, column)
	}
	for _, l := range f.Lookups {
		r.joins[l.call] = r.join(l, indexOf(l))
	}
	if isCallAlone(f.expr, "lookup") {
		r.onlyLookup = r.joins[f.expr.First]
	}
	if !calls(f.expr, "fill_down") {
		slices.Sort(columns)
		r.memo = &memo{columns: slices.Compact(columns), values: map[string]any{}}
	}
	scope := *f.scope
	scope.row = r
	r.scope = &scope
	return r
}

// Value returns a row's value as [table.Definition] takes it. An error is a *diag.Diagnostic.
func (r *Rows) Value(row int) any {
	if cell, isKnown := r.onlyLookup.known(row); isKnown {
		return cell
	}
	result, problem := r.try(row, func() value.Value { return r.evaluator.expr(r.formula.expr, r.scope) })
	if problem != nil {
		return problem
	}
	return result
}

// Holds returns a row's value as that of a test.
func (r *Rows) Holds(row int) (bool, *diag.Diagnostic) {
	result, problem := r.try(row, func() value.Value {
		e, expr := r.evaluator, r.formula.expr
		return e.truth(e.expr(expr, r.scope), expr.Tokens, r.scope)
	})
	holds, _ := result.(bool)
	return holds, problem
}

func (r *Rows) try(row int, work func() value.Value) (value.Value, *diag.Diagnostic) {
	log := r.evaluator.log
	r.row, r.lastColumn = row, -1
	steps, rowSteps := log.Steps(), log.RowSteps()
	var problems diag.List
	var result value.Value = r.memo.find(r.table, row)
	log.Charge(len(r.formula.Columns))
	if result == nil {
		problems = log.Try(func() { result = work() })
		if len(problems) == 0 {
			r.memo.keep(r.table, result)
		}
	}
	switch result.(type) {
	case value.List, *value.Record, *value.Distribution:
		// These take memory for as long as the model does, so they count towards its own limit.
	default:
		if !log.MoveToRows(steps) || !r.mayFinish(log.RowSteps()-rowSteps) {
			log.Halt(r.scope.Span(r.formula.expr.Tokens...).
				Errorf("working this out for every row passes the limit of %d steps", report.MaxRowSteps).
				Hintf("shorten the expression, or export fewer rows"))
		}
	}
	if result != nil && len(problems) == 0 {
		return result, nil
	}
	return nil, r.locate(problems)
}

// mayFinish counts one more row's steps. It reports whether all rows are within the limit at the rate so far, so that
// a formula which is far too long is refused at once.
func (r *Rows) mayFinish(steps int) bool {
	const enoughToTell = report.MaxRowSteps / 100
	r.steps += steps
	r.rows++
	return r.steps < enoughToTell || r.steps/r.rows <= report.MaxRowSteps/r.table.Len()
}

// locate makes the first of a row's errors name both the cell and the place in the model.
func (r *Rows) locate(problems diag.List) *diag.Diagnostic {
	cell := r.table.Cell(r.row, r.lastColumn)
	if len(problems) == 0 {
		return cell.Errorf("there is no value (for %s)", r.origin)
	}
	problem := *problems[0]
	if problem.File != r.table.File && !r.looksIn(problem.File) {
		field, _, _ := strings.Cut(r.origin, " ")
		return cell.Errorf("%s (for %s at %s)", problem.Message, field, problem.Place).Hintf("%s", problem.Hint)
	}
	problem.Message += fmt.Sprintf(" (for %s)", r.origin)
	return &problem
}

func (r *Rows) looksIn(file string) bool {
	return slices.ContainsFunc(r.formula.Lookups, func(l *Lookup) bool { return r.joins[l.call].index.File == file })
}

func (r *Rows) cell(column position) table.Cell {
	r.lastColumn = int(column)
	return r.table.Cell(r.row, int(column))
}

// column evaluates a call of column(…).
func (e *Evaluator) column(o *syntax.Operand, s *Scope) value.Value {
	at := s.Span(o.Tokens...)
	if s.row == nil {
		e.log.Report(at.Errorf("column(…) stands for a cell, so it needs a table").
			Hintf(`use it in a table's block, as in components from "parts.csv" { cost = column("Price") }`))
		return nil
	}
	column, isKnown := s.row.known[o].(position)
	if !isKnown {
		e.log.Report(at.Errorf("column(…) cannot stand in a block that has a generator").Hintf("write the fields out"))
		return nil
	}
	return s.row.cell(column)
}

// fillDown evaluates its argument in the nearest row, from the current one upwards, in which that is not empty.
func (e *Evaluator) fillDown(o *syntax.Operand, s *Scope) value.Value {
	r, argument := s.row, o.Call.Arguments[0].Value
	if r == nil {
		return e.expr(argument, s)
	}
	current := r.row
	sources := r.filled[o]
	for len(sources) <= current && !e.log.Halted() {
		r.row = len(sources)
		steps := e.log.Steps()
		var result value.Value
		_ = e.log.Try(func() { result = e.expr(argument, s) })
		if !e.log.MoveToRows(steps) {
			r.row = current
			return nil
		}
		source := int32(r.row)
		if r.row > 0 && value.IsEmpty(result) {
			source = sources[r.row-1]
		}
		sources = append(sources, source)
	}
	r.filled[o] = sources
	r.row = current
	if e.log.Halted() {
		return nil
	}
	r.row = int(sources[current])
	result := e.expr(argument, s)
	r.row = current
	return result
}
