package draft

// The exports of one system spell their numbers and dates alike. So what one table leaves open, the others may settle.

import (
	"slices"

	"github.com/ato-lang/ato/internal/input/calendar"
)

// shareDecimalMark gives a table with numbers such as 1,500 the decimal mark that the other numbers of all tables need.
func shareDecimalMark(sheets []*sheet) {
	needed := map[string]bool{}
	var unsure []*sheet
	for _, s := range sheets {
		isUnsure := false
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
		if isUnsure {
			unsure = append(unsure, s)
		}
	}
	if needed[","] == needed["."] {
		return
	}
	mark := "."
	if needed[","] {
		mark = ","
	}
	for _, s := range unsure {
		s.options = append(s.options, line("decimal", quote(mark)))
	}
}

// shareDateOrder gives a table with dates such as 2/1/2026 the order of day and month that all the other dates need.
func shareDateOrder(sheets []*sheet) {
	needed := map[string]bool{}
	var unsure []*sheet
	for _, s := range sheets {
		isUnsure := false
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
		if isUnsure {
			unsure = append(unsure, s)
		}
	}
	for order := range needed {
		for k := 0; len(needed) == 1 && k < len(unsure); k++ {
			unsure[k].options = append(unsure[k].options, line("dates", quote(order)))
		}
	}
}
