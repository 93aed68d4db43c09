package draft

// The exports of one system spell their numbers and dates alike. So what one table leaves open, the others may settle.

import (
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/input/calendar"
)

// shareSpelling gives a field to the tables that are unsure of it, if all tables together need just one value. The
// given function notes the values that a table needs, and reports whether it is unsure.
func shareSpelling(sheets []*sheet, field string, examine func(s *sheet, needed map[string]bool) bool) {
	needed := map[string]bool{}
	unsure := slices.DeleteFunc(slices.Clone(sheets), func(s *sheet) bool { return !examine(s, needed) })
	delete(needed, "")
	if values := slices.Collect(maps.Keys(needed)); len(values) == 1 {
		for _, s := range unsure {
			s.options = append(s.options, line(field, quote(values[0])))
		}
	}
}

// examineDecimalMarks notes those that a table's numbers need. It is unsure of a number such as 1,500.
func (s *sheet) examineDecimalMarks(needed map[string]bool) (isUnsure bool) {
	for _, c := range s.columns {
		isLevel := slices.Contains(s.candidates("bom", "level"), c) // A level may be written .1.
		for row := 0; c.isNumbers && c.texts == nil && !isLevel && row < s.Len(); row++ {
			cell := s.Cell(row, c.position)
			mark, isAmbiguous := cell.NeededMark()
			needed[mark] = true
			if isAmbiguous && !isUnsure {
				_, problem := cell.Number()
				isUnsure = problem != nil
			}
		}
	}
	return isUnsure
}

// examineDateOrders notes the orders of day and month that a table's dates need. It is unsure of a column that has only
// dates such as 2/1/2026.
func (s *sheet) examineDateOrders(needed map[string]bool) (isUnsure bool) {
	for _, c := range s.where(func(c *column) bool { return c.isDates }) {
		isOpen, isSettled := false, false
		for row := range sampleOf(s.Len()) {
			date, isDate := calendar.Parse(c.cell(row).Text(), "")
			dayFirst, monthFirst := date.Days[calendar.DayFirst], date.Days[calendar.MonthFirst]
			switch {
			case !isDate || dayFirst == monthFirst:
			case monthFirst == calendar.None:
				needed["dmy"], isSettled = true, true
			case dayFirst == calendar.None:
				needed["mdy"], isSettled = true, true
			default:
				isOpen = true
			}
		}
		isUnsure = isUnsure || isOpen && !isSettled
	}
	return isUnsure
}
