// Package knapsack solves small multidimensional knapsacks, as linear programs and in whole numbers:
//
//	maximise gain·x  subject to  A·x ≤ capacity,  0 ≤ x ≤ limit
//
// A has whole coefficients. A row is either free of negative ones, or says that
// one variable is at most another. One matrix serves many capacities and
// limits, and solving allocates no memory once the buffers have grown.
package knapsack

import "github.com/ato-lang/ato/internal/base/arith"

// Entry is a coefficient, with its column in a row or its row in a column.
type Entry struct {
	Index int32
	Value float64
}

// Matrix holds the gains and the coefficients. Once sealed it may be shared.
type Matrix struct {
	Gain []float64

	rowStart, columnStart []int32
	byRow, byColumn       []Entry
	scale                 []float64 // by row: 1 over its largest coefficient
	ordered               []bool    // by column: whether it is in a row that orders two variables
}

// Reset empties the matrix, keeping its memory.
func (m *Matrix) Reset() {
	m.Gain, m.byRow, m.rowStart = m.Gain[:0], m.byRow[:0], append(m.rowStart[:0], 0)
}

// AddRow appends a row and returns its index.
func (m *Matrix) AddRow(entries []Entry) int {
	if len(m.rowStart) == 0 {
		m.rowStart = append(m.rowStart, 0)
	}
	m.byRow = append(m.byRow, entries...)
	m.rowStart = append(m.rowStart, int32(len(m.byRow)))
	return m.Rows() - 1
}

// Rows is the number of rows.
func (m *Matrix) Rows() int { return max(len(m.rowStart)-1, 0) }

// Row returns a row's entries.
func (m *Matrix) Row(row int32) []Entry { return m.byRow[m.rowStart[row]:m.rowStart[row+1]] }

// orders reports whether a row says that its first variable is at most its second.
func (m *Matrix) orders(row int32) bool { return m.byRow[m.rowStart[row+1]-1].Value < 0 }

func (m *Matrix) column(column int32) []Entry {
	return m.byColumn[m.columnStart[column]:m.columnStart[column+1]]
}

// Seal indexes the columns, after the last row has been added.
func (m *Matrix) Seal() {
	m.columnStart = arith.Resize(m.columnStart, len(m.Gain)+2)
	m.byColumn = arith.Resize(m.byColumn, len(m.byRow))
	m.scale = arith.Resize(m.scale, m.Rows())
	m.ordered = arith.Resize(m.ordered, len(m.Gain))
	for _, entry := range m.byRow {
		m.columnStart[entry.Index+2]++
	}
	for column := 2; column < len(m.columnStart); column++ {
		m.columnStart[column] += m.columnStart[column-1]
	}
	for row := range int32(m.Rows()) {
		largest := 1.0
		for _, entry := range m.Row(row) {
			m.byColumn[m.columnStart[entry.Index+1]] = Entry{row, entry.Value}
			m.columnStart[entry.Index+1]++
			largest = max(largest, entry.Value)
			m.ordered[entry.Index] = m.ordered[entry.Index] || m.orders(row)
		}
		m.scale[row] = 1 / largest
	}
}
