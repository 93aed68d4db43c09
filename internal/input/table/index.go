package table

import "strings"

// Index finds a table's rows by their text in one column.
type Index struct {
	*Table
	// KeyColumn is the position of that column.
	KeyColumn int

	first   map[string]int32
	second  map[int32]int32 // by the first row of a key that has several
	isTaken []bool          // by row
}

// IndexBy returns an index of the rows that have a text at a position.
func (t *Table) IndexBy(position int) *Index {
	index := &Index{
		Table: t, KeyColumn: position,
		first: make(map[string]int32, t.Len()), second: map[int32]int32{}, isTaken: make([]bool, t.Len()),
	}
	for row := range t.Len() {
		cell := t.Cell(row, position)
		if cell.Empty() || cell.Fault() != nil {
			continue
		}
		key := plainKey(cell.Text())
		if first, seen := index.first[key]; !seen {
			index.first[key] = int32(row)
		} else if index.second[first] == 0 {
			index.second[first] = int32(row)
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
	if again, isTwice := x.second[row]; isTwice {
		return int(row), int(again)
	}
	return int(row), -1
}

// Join returns the row for each row of another table that has its keys at a position, or -1 unless there is just one.
func (x *Index) Join(other *Table, position int) []int32 {
	rows := make([]int32, other.Len())
	previous := ""
	for k := range rows {
		key := other.Cell(k, position).Text()
		if k > 0 && key == previous { // The lines of one order mostly follow each other.
			rows[k] = rows[k-1]
			continue
		}
		first, second := x.Row(key)
		rows[k], previous = int32(first), key
		if second >= 0 {
			rows[k] = -1
		}
	}
	return rows
}

// Take returns a cell, and notes that its row is used.
func (x *Index) Take(row, position int) Cell {
	x.isTaken[row] = true
	return x.Cell(row, position)
}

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
