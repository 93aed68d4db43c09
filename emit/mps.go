package emit

import (
	"math"

	"github.com/ato-lang/ato/mip"
)

// rightHandSide names the vector of the rows' limits. mpi-sppy would take the name RHS for the section's heading.
const rightHandSide = "RHS1"

// mpsWriter writes free MPS. Fields are also padded to the columns of fixed
// MPS, because CBC and HiGHS guess which of the two a file is from its layout.
type mpsWriter struct {
	*output
	program *mip.Program
	rows    nameTable
	column  []byte // the name of the one being written
}

func writeMPS(out *output, p *mip.Program) {
	rows := p.Rows()
	writeMPSWithRows(out, p, newNameTable(len(rows), func(r int) mip.Name { return rows[r].Name }))
}

// writeMPSWithRows writes a program whose rows have the given names.
func writeMPSWithRows(out *output, p *mip.Program, rowNames nameTable) {
	rows := p.Rows()
	w := mpsWriter{output: out, program: p, rows: rowNames}
	w.comments("*", p.Comments...)
	if p.Maximize {
		// CBC ignores OBJSENSE MAX without failing, and GLPK refuses it.
		w.comments("*", "The objective is negated here, and minimised.")
	}
	// The word FREE stops CBC from guessing.
	w.line("NAME          ato FREE")
	w.line("ROWS")
	w.line(" N  " + p.Objective)
	for r, row := range rows {
		w.add([...]string{mip.AtMost: " L  ", mip.AtLeast: " G  ", mip.Equal: " E  "}[row.Sense])
		w.text = append(w.text, w.rows.at(r)...)
		w.endLine()
	}
	w.columns()
	// CBC needs this section even if it is empty. The objective has no constant, on whose sign readers disagree.
	w.line("RHS")
	for r, row := range rows {
		if row.Limit != 0 {
			w.entry("    ", []byte(rightHandSide), w.rows.at(r), row.Limit)
		}
	}
	w.bounds()
	w.line("ENDATA")
}

func (w *mpsWriter) columns() {
	w.line("COLUMNS")
	starts, rows, values := transpose(w.program)
	objective, marked := []byte(w.program.Objective), false
	for c := 0; c < len(w.program.Columns) && w.err == nil; c++ {
		column := &w.program.Columns[c]
		if column.Integer != marked {
			marked = column.Integer
			w.marker(marked)
		}
		w.column = column.Name.Append(w.column[:0])
		// A column exists only if it has an entry.
		cost := column.Cost
		if cost != 0 || starts[c] == starts[c+1] {
			if w.program.Maximize {
				cost = -cost
			}
			w.entry("    ", w.column, objective, cost)
		}
		for at := starts[c]; at < starts[c+1]; at++ {
			w.entry("    ", w.column, w.rows.at(int(rows[at])), values[at])
		}
	}
	if marked {
		w.marker(false)
	}
}

func (w *mpsWriter) marker(opens bool) {
	w.add("    MARKER    'MARKER'                 ")
	if opens {
		w.line("'INTORG'")
	} else {
		w.line("'INTEND'")
	}
}

func (w *mpsWriter) bounds() {
	w.line("BOUNDS")
	for c := 0; c < len(w.program.Columns) && w.err == nil; c++ {
		column := &w.program.Columns[c]
		w.column = column.Name.Append(w.column[:0])
		lower, upper := bounds(column)
		if lower == upper {
			w.bound(" FX ", " FX ", lower)
			continue
		}
		// An integer column gets both bounds: without them CBC, CPLEX and HiGHS take it for binary.
		if lower != 0 || column.Integer {
			w.bound(" LO ", " MI ", lower)
		}
		if !math.IsInf(upper, 1) || lower != 0 || column.Integer {
			w.bound(" UP ", " PL ", upper)
		}
	}
}

// bound writes one of the current column's bounds, with the type that fits a finite or an infinite value.
func (w *mpsWriter) bound(finite, infinite string, value float64) {
	if !math.IsInf(value, 0) {
		w.entry(finite, []byte("BND"), w.column, value)
		return
	}
	w.text = append(append(append(w.text, infinite...), "BND       "...), w.column...)
	w.endLine()
}

func (w *mpsWriter) entry(kind string, first, second []byte, value float64) {
	w.text = appendNumber(appendField(appendField(append(w.text, kind...), first), second), value)
	w.endLine()
}

// appendField pads a name to the width of a fixed field, and follows a longer name by two blanks.
func appendField(text, field []byte) []byte {
	const blanks = "          "
	return append(append(text, field...), blanks[min(len(field), len(blanks)-2):]...)
}

// transpose returns the terms by column, laid out as [mip.Program.Matrix] lays them out by row.
func transpose(p *mip.Program) (starts, rows []int32, values []float64) {
	rowStarts, columns, rowValues := p.Matrix()
	// Counting two places ahead leaves, after the terms are placed, each column's start at its own index.
	starts = make([]int32, len(p.Columns)+2)
	for _, c := range columns {
		starts[c+2]++
	}
	for c := 2; c < len(starts); c++ {
		starts[c] += starts[c-1]
	}
	rows, values = make([]int32, len(columns)), make([]float64, len(columns))
	for r := range p.Rows() {
		for at := rowStarts[r]; at < rowStarts[r+1]; at++ {
			next := &starts[columns[at]+1]
			rows[*next], values[*next] = int32(r), rowValues[at]
			*next++
		}
	}
	return starts, rows, values
}
