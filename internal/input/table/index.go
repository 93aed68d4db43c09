package table

// Index finds a table's rows by their text in one column.
type Index struct {
	*Table
	// KeyColumn is the position of that column.
	KeyColumn int

	first  map[string]int32
	second map[int32]int32 // by the first row of a key that has several
	asked  []bool          // by row
	// last is the row that was found last. The lines of one order mostly follow each other.
	last    int
	lastKey string
}

// IndexBy returns an index of the rows that have a text at a position.
func (t *Table) IndexBy(position int) *Index {
	index := &Index{
		Table: t, KeyColumn: position,
		first: make(map[string]int32, t.Len()), second: map[int32]int32{}, asked: make([]bool, t.Len()),
	}
	for row := range t.Len() {
		cell := t.Cell(row, position)
		if cell.Empty() {
			continue
		}
		if first, seen := index.first[cell.Text()]; !seen {
			index.first[cell.Text()] = int32(row)
		} else if index.second[first] == 0 {
			index.second[first] = int32(row)
		}
	}
	return index
}

// Row returns the first and the second row that have a key. Either is -1 if there is no such row.
func (x *Index) Row(key string) (first, second int) {
	if key == x.lastKey && key != "" {
		return x.last, -1
	}
	row, found := x.first[key]
	if !found {
		return -1, -1
	}
	if again, isTwice := x.second[row]; isTwice {
		return int(row), int(again)
	}
	x.last, x.lastKey, x.asked[row] = int(row), key, true
	return int(row), -1
}

// Asked lists the rows that have been found so far.
func (x *Index) Asked() []int {
	var rows []int
	for row, isAsked := range x.asked {
		if isAsked {
			rows = append(rows, row)
		}
	}
	return rows
}
