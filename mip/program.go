// Package mip holds a mixed-integer linear program as sparse rows.
//
// It knows nothing of assemble-to-order systems. Package compile builds a
// [Program], and package emit writes one for other solvers.
package mip

import "slices"

// Program is an objective, columns and rows. Its zero value is empty and ready to be built.
type Program struct {
	// Comments are written at the top of a file, a line each.
	Comments []string
	// Objective is the name of the objective, which is minimised unless Maximize is set.
	Objective string
	Maximize  bool
	Columns   []Column
	// Start is nil, or a feasible value for each column.
	Start []float64

	rows    []Row
	starts  []int32 // of each row's terms, and of those that wait for their row
	columns []int32
	values  []float64
	latest  []int32 // by column: where its latest term is, plus one
}

// Column is a variable. Its bounds may be infinite.
type Column struct {
	Name         Name
	Cost         float64
	Lower, Upper float64
	Integer      bool
}

// Row holds the sum of its terms against a limit.
type Row struct {
	Name  Name
	Sense Sense
	Limit float64
}

// Sense says on which side of its limit a row must be.
type Sense uint8

// The senses.
const (
	AtMost Sense = iota
	AtLeast
	Equal
)

// Grow makes room for so many more columns, rows and terms.
func (p *Program) Grow(columns, rows, terms int) {
	p.Columns, p.latest = grow(p.Columns, columns), grow(p.latest, columns)
	p.rows, p.starts = grow(p.rows, rows), grow(p.starts, rows+1)
	p.columns, p.values = grow(p.columns, terms), grow(p.values, terms)
}

// grow, unlike slices.Grow, does not write to the new room, so what stays unused takes no memory.
func grow[T any](list []T, room int) []T {
	return append(make([]T, 0, len(list)+room), list...)
}

// AddColumn adds a column and returns its index.
func (p *Program) AddColumn(column Column) int {
	p.Columns = append(p.Columns, column)
	return len(p.Columns) - 1
}

// AddTerm adds a multiple of a column to the row that the next [Program.AddRow]
// completes. Terms for the same column are added up.
func (p *Program) AddTerm(column int, value float64) {
	for len(p.latest) < len(p.Columns) {
		p.latest = append(p.latest, 0)
	}
	if at := p.latest[column]; at > p.waiting() {
		p.values[at-1] += value
		return
	}
	p.columns, p.values = append(p.columns, int32(column)), append(p.values, value)
	p.latest[column] = int32(len(p.columns))
}

// AddRow makes a row of the terms added since the last one, leaving out those that are 0.
func (p *Program) AddRow(row Row) {
	if len(p.starts) == 0 {
		p.starts = append(p.starts, 0)
	}
	if end := p.waiting(); slices.Contains(p.values[end:], 0) {
		for at := end; int(at) < len(p.values); at++ {
			p.latest[p.columns[at]] = 0
			if p.values[at] != 0 {
				p.columns[end], p.values[end] = p.columns[at], p.values[at]
				end++
			}
		}
		p.columns, p.values = p.columns[:end], p.values[:end]
	}
	p.rows, p.starts = append(p.rows, row), append(p.starts, int32(len(p.columns)))
}

// waiting is where the terms of the next row begin.
func (p *Program) waiting() int32 {
	if len(p.starts) == 0 {
		return 0
	}
	return p.starts[len(p.starts)-1]
}

// Rows returns the rows, in the program's own memory.
func (p *Program) Rows() []Row { return p.rows }

// Matrix returns the terms, in the program's own memory. Those of
// row r are at starts[r] up to starts[r+1] in columns and in values.
func (p *Program) Matrix() (starts, columns []int32, values []float64) {
	return p.starts, p.columns[:p.waiting()], p.values[:p.waiting()]
}
