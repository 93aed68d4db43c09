package view

// Column says how to fill one column of a list of items.
type Column[Item any] struct {
	head        Head
	cell        func(Item) Cell
	description func(Item) string
	// An optional column is left out if all its cells are empty.
	isOptional, isLeftOut bool
}

// Head is what a table knows of a column besides its cells.
type Head struct {
	Heading string
	// IsName aligns it to the left, and IsSummed gives it a total in a workbook.
	IsName, IsSummed bool
	// Dispensable, if above 0, is its place among the columns that a narrow screen drops.
	Dispensable int
}

// Cells is a column whose cells differ in kind or in format.
func Cells[Item any](heading string, cell func(Item) Cell) Column[Item] {
	return Column[Item]{head: Head{Heading: heading}, cell: cell}
}

// Words is a column of short texts.
func Words[Item any](heading string, words func(Item) string) Column[Item] {
	return Cells(heading, func(item Item) Cell { return Cell{Words: words(item)} })
}

// Names is a column of names. The function that gives their descriptions may be nil.
func Names[Item any](heading string, name, description func(Item) string) Column[Item] {
	c := Words(heading, name)
	c.head.IsName, c.description = true, description
	return c
}

// Numbers is a column of numbers in one format.
func Numbers[Item any, N Numeric](heading string, format Format, number func(Item) N) Column[Item] {
	return Cells(heading, func(item Item) Cell { return Of(number(item), format) })
}

// Itself gives the names of a list whose items are names.
func Itself(name string) string { return name }

// In gives the cells of such a list from a map.
func In[V any](byName map[string]V) func(string) V {
	return func(name string) V { return byName[name] }
}

// If leaves the column out unless it is wanted. Its cells are then never asked for.
func (c Column[Item]) If(isWanted bool) Column[Item] {
	c.isLeftOut = c.isLeftOut || !isWanted
	return c
}

// Where empties the cells of the items to which the column does not apply, and leaves it out if it applies to none.
func (c Column[Item]) Where(applies func(Item) bool) Column[Item] {
	cell := c.cell
	c.isOptional, c.cell = true, func(item Item) Cell {
		if !applies(item) {
			return Cell{}
		}
		return cell(item)
	}
	return c
}

// Optional is Where for the items whose cells hold words, or a number other than 0.
func (c Column[Item]) Optional() Column[Item] {
	return c.Where(func(item Item) bool { cell := c.cell(item); return cell.Words != "" || cell.Number != 0 })
}

// Summed gives the column a total in a workbook.
func (c Column[Item]) Summed() Column[Item] {
	c.head.IsSummed = true
	return c
}

// Dispensable lets a narrow screen drop the column. That of place 1 goes first.
func (c Column[Item]) Dispensable(place int) Column[Item] {
	c.head.Dispensable = place
	return c
}
