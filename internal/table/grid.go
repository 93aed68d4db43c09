package table

// grid holds the cells of a file in one buffer, at four bytes a cell beyond their text.
type grid struct {
	delimiter rune   // 0 in a workbook
	sheet     string // empty in a text file

	building []byte
	text     string
	ends     []uint32
	rows     []gridRow
}

type gridRow struct {
	firstCell, width, line uint32
}

// add appends a row, trimmed, unless it is blank.
func (g *grid) add(line int, cells []string) {
	for len(cells) > 0 && trim(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 {
		return
	}
	g.rows = append(g.rows, gridRow{uint32(len(g.ends)), uint32(len(cells)), uint32(line)})
	for _, cell := range cells {
		g.building = append(g.building, trim(cell)...)
		g.ends = append(g.ends, uint32(len(g.building)))
	}
}

// seal makes the added rows readable.
func (g *grid) seal() { g.text, g.building = string(g.building), nil }

func (g *grid) width(row int) int { return int(g.rows[row].width) }

func (g *grid) cell(row, column int) string {
	if column < 0 || column >= g.width(row) {
		return ""
	}
	at := int(g.rows[row].firstCell) + column
	start := uint32(0)
	if at > 0 {
		start = g.ends[at-1]
	}
	return g.text[start:g.ends[at]]
}

func (g *grid) cells(row int) []string {
	cells := make([]string, g.width(row))
	for column := range cells {
		cells[column] = g.cell(row, column)
	}
	return cells
}
