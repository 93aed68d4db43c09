package knapsack

import "github.com/ato-lang/ato/internal/base/arith"

// basis is the tight rows, as many basic columns, and the inverse of the square where they cross.
type basis struct {
	rows, columns               []int32
	rowPosition, columnPosition []int32 // -1 outside the basis
	duals                       []float64

	// inverse has a row for each basic column and a column for each tight row.
	inverse []float64
	stride  int

	weights []float64 // the violated constraint, as a combination of the tight rows
	sparse  []Entry
	product []float64
}

func (b *basis) bind(rows, columns int) {
	b.rows, b.columns, b.duals = b.rows[:0], b.columns[:0], b.duals[:0]
	b.rowPosition, b.columnPosition = arith.Resize(b.rowPosition, rows), arith.Resize(b.columnPosition, columns)
	for row := range b.rowPosition {
		b.rowPosition[row] = -1
	}
	for column := range b.columnPosition {
		b.columnPosition[column] = -1
	}
}

func (b *basis) clear() {
	for position, row := range b.rows {
		b.rowPosition[row], b.columnPosition[b.columns[position]] = -1, -1
	}
	b.rows, b.columns, b.duals = b.rows[:0], b.columns[:0], b.duals[:0]
}

func (b *basis) inverseRow(position int32) []float64 {
	return b.inverse[int(position)*b.stride:][:len(b.rows)]
}

// timesSparse multiplies the inverse by b.sparse.
func (b *basis) timesSparse() []float64 {
	product := b.product[:len(b.rows)]
	for position := range product {
		row, sum := b.inverse[position*b.stride:], 0.0
		for _, entry := range b.sparse {
			sum += float64(row[entry.Index] * entry.Value)
		}
		product[position] = sum
	}
	return product
}

// exchange makes the violated constraint part of the basis. Either a column enters or a tight row leaves.
func (b *basis) exchange(m *Matrix, v violation, entering, leavingRow int32, pivot, dual float64) {
	if entering < 0 {
		b.replaceRow(leavingRow)
		if v.row < 0 {
			b.shrink(v.position, leavingRow)
		} else {
			b.rows[leavingRow], b.duals[leavingRow] = v.row, dual
			b.rowPosition[v.row] = leavingRow
		}
		return
	}
	b.reserve()
	b.sparse = b.sparse[:0]
	for _, entry := range m.column(entering) {
		position := b.rowPosition[entry.Index]
		if position >= 0 {
			b.sparse = append(b.sparse, Entry{position, entry.Value})
		}
	}
	if v.row < 0 {
		b.replaceColumn(v.position, entering, b.timesSparse())
	} else {
		b.grow(v.row, entering, b.timesSparse(), pivot, dual)
	}
}

// reserve makes room for one more row and column.
func (b *basis) reserve() {
	if len(b.rows) < b.stride {
		return
	}
	stride := 2*b.stride + 8
	inverse := make([]float64, stride*stride)
	for position := range b.rows {
		copy(inverse[position*stride:], b.inverseRow(int32(position)))
	}
	b.inverse, b.stride = inverse, stride
	b.product = make([]float64, stride)
	b.weights = append(make([]float64, 0, stride), b.weights...)
}

// grow borders the inverse with a new tight row and a new basic column.
func (b *basis) grow(row, column int32, direction []float64, pivot, dual float64) {
	size := len(b.rows)
	last := b.inverse[size*b.stride:]
	for position, amount := range direction {
		if amount != 0 {
			addScaled(b.inverseRow(int32(position)), amount/pivot, b.weights)
		}
		b.inverse[position*b.stride+size] = -amount / pivot
		last[position] = -b.weights[position] / pivot
	}
	last[size] = 1 / pivot
	b.rowPosition[row], b.columnPosition[column] = int32(size), int32(size)
	b.rows = append(b.rows, row)
	b.columns = append(b.columns, column)
	b.duals = append(b.duals, dual)
}

// replaceColumn pivots a column into the place of a basic one.
func (b *basis) replaceColumn(position, column int32, direction []float64) {
	pivotRow := b.inverseRow(position)
	for k := range pivotRow {
		pivotRow[k] /= direction[position]
	}
	for other, amount := range direction {
		if amount != 0 && int32(other) != position {
			addScaled(b.inverseRow(int32(other)), -amount, pivotRow)
		}
	}
	b.columnPosition[b.columns[position]] = -1
	b.columns[position], b.columnPosition[column] = column, position
}

// replaceRow pivots the violated constraint into the place of a tight row.
func (b *basis) replaceRow(position int32) {
	for other := range b.rows {
		row := b.inverseRow(int32(other))
		factor := row[position] / b.weights[position]
		if factor != 0 {
			addScaled(row, -factor, b.weights)
			row[position] = factor
		}
	}
	b.rowPosition[b.rows[position]] = -1
}

// shrink removes a column, and a row that replaceRow has turned into that column's limit.
func (b *basis) shrink(columnPosition, rowPosition int32) {
	last := int32(len(b.rows) - 1)
	b.columnPosition[b.columns[columnPosition]] = -1
	if columnPosition != last {
		copy(b.inverseRow(columnPosition), b.inverseRow(last))
		b.columns[columnPosition] = b.columns[last]
		b.columnPosition[b.columns[last]] = columnPosition
	}
	if rowPosition != last {
		for position := range last {
			row := b.inverseRow(position)
			row[rowPosition] = row[last]
		}
		b.rows[rowPosition], b.duals[rowPosition] = b.rows[last], b.duals[last]
		b.rowPosition[b.rows[last]] = rowPosition
	}
	b.rows, b.columns, b.duals = b.rows[:last], b.columns[:last], b.duals[:last]
}
