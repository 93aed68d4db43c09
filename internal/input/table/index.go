package table

import (
	"slices"
	"strings"
)

// Index finds a table's rows by their text in one column.
type Index struct {
	*Table
	// KeyColumn is the position of that column.
	KeyColumn int

	first  map[string]int32
	second map[int32]int32 // by the first row of a key that has several
	// These are by row. isOnly is set for one whose key no other has.
	isOnly, isTaken []bool
}

// IndexBy returns an index of the rows that have a text at a position.
func (t *Table) IndexBy(position int) *Index {
	index := &Index{
		Table: t, KeyColumn: position,
		first: make(map[string]int32, t.Len()), second: map[int32]int32{},
		isOnly: make([]bool, t.Len()), isTaken: make([]bool, t.Len()),
	}
	for row := range t.Len() {
		cell := t.Cell(row, position)
		if cell.Empty() || cell.Fault() != nil {
			continue
		}
		key := plainKey(cell.Text())
		if first, seen := index.first[key]; !seen {
			index.first[key], index.isOnly[row] = int32(row), true
		} else if index.second[first] == 0 {
			index.second[first], index.isOnly[first] = int32(row), false
		}
	}
	return index
}

// plainKey takes the ".0" off a whole number, which data frames add in a column that has an empty cell.
func plainKey(key string) string {
	if whole, found := strings.CutSuffix(key, ".0"); found && allDigits(whole) {
		return whole
	}
	return key
}

// Row returns the first and the second row that have a key. Either is -1 if there is no such row.
func (x *Index) Row(key string) (first, second int) {
	row, found := x.first[plainKey(key)]
	if !found {
		return -1, -1
	}
	if !x.isOnly[row] {
		return int(row), int(x.second[row])
	}
	return int(row), -1
}

// Join returns the row for each row of another table that has its keys at a position, or -1 unless there is just one.
func (x *Index) Join(other *Table, position int) []int32 {
	rows := make([]int32, other.Len())
	last := -1
	hasKey := func(row int, key string) bool {
		return row >= 0 && row < x.Len() && x.isOnly[row] && x.Cell(row, x.KeyColumn).Text() == key
	}
	inOrder := true
	for k := range rows {
		// Lines mostly follow their orders, and a look at the next row is far quicker than one into the map.
		switch key := other.Cell(k, position).Text(); {
		case inOrder && hasKey(last, key):
		case inOrder && hasKey(last+1, key):
			last++
		default:
			first, second := x.Row(key)
			inOrder, last = first-last == 0 || first-last == 1, first
			if second >= 0 {
				last = -1
			}
		}
		rows[k] = int32(last)
	}
	return rows
}

// Alike returns, for each of the rows from [Index.Join], the first of them that has the same cell at a position. Many
// orders share a date, say, and reading one cell for them all spares a slow visit to each one's place in memory.
func (x *Index) Alike(rows []int32, position int) []int32 {
	const mostCells = 1 << 12 // More would not stay in the processor's cache either.
	alike := slices.Repeat([]int32{-1}, x.Len())
	for _, row := range rows {
		if row >= 0 {
			alike[row] = row
		}
	}
	firsts := map[string]int32{}
	var key []byte
	for row := 0; row < len(alike) && len(firsts) < mostCells; row++ {
		if alike[row] < 0 {
			continue
		}
		key = x.Cell(row, position).AppendKey(key[:0])
		if first, seen := firsts[string(key)]; seen {
			alike[row] = first
		} else {
			firsts[string(key)] = int32(row)
		}
	}
	return alike
}

// Take notes that a row is used.
func (x *Index) Take(row int) { x.isTaken[row] = true }

// Taken lists the rows that have been used so far.
func (x *Index) Taken() []int {
	var rows []int
	for row, isTaken := range x.isTaken {
		if isTaken {
			rows = append(rows, row)
		}
	}
	return rows
}
