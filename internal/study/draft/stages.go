package draft

// This file offers what the tables say about time inside the plant: how long items take to build, and how long
// customers wait for them.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/table"
)

// offerAssemblies writes, as a doubt, the statement that reads the build times of an item master.
func (p *plant) offerAssemblies(m *model) {
	for _, parts := range m.blocks {
		s := parts.sheet
		if parts.kind != "components" || s.names == nil || s.names.cell == nil {
			continue
		}
		made := slices.DeleteFunc(s.allRows(), func(row int) bool { return p.parents[s.names.cell(row).Text()] == 0 })
		times := s.buildTimes(made)
		isMade, isBought := p.makeOrBuy(s, made)
		if times == nil || isMade == "" {
			continue
		}
		// No item can be both a component and an assembly.
		parts.set(line("where", isBought))
		b := &block{sheet: s, kind: "assemblies", lines: slices.Clone(s.options)}
		b.set(line("assembly", s.plain(s.names)))
		b.set(line("where", isMade))
		b.set(line("lead_time", doubt.InDays(s.Header[times.position], s.plain(times))))
		b.set(line("stockable", "true"))
		m.assemblies = &remark{
			text: doubtMark + fmt.Sprintf("%s gives the time to build the items that are made, in the column %s. "+
				"As the model stands, building takes no time and only bought parts are stocked. With the lines below "+
				"it takes that time, and ato also chooses which assemblies and products to stock.",
				s.name(), quote(s.Header[times.position])),
			lines: b.statement(),
		}
		return
	}
}

// buildTimes returns the column that gives a time to some of the rows of what is made, or nil.
func (s *sheet) buildTimes(made []int) *column {
	candidates := append(s.candidates("assemblies", leadTimeFields...),
		s.candidates("components", leadTimeFields...)...)
	return bestOf(candidates, func(c *column) int {
		return oneIf(c.cell != nil && slices.ContainsFunc(made, func(row int) bool {
			length, _, problem := c.cell(row).Duration()
			return problem == nil && length > 0
		}))
	})
}

// makeOrBuy finds the column that tells the rows of what is made from those of the parts that are bought. It returns a
// test for each kind, or "" twice.
func (p *plant) makeOrBuy(s *sheet, made []int) (isMade, isBought string) {
	// A column of types has a few texts. One that gives each item's BOM has many, but is empty for what is bought.
	const mostTypes = 4
	for _, c := range slices.Concat(s.where(func(c *column) bool { return table.IsType(c.words) }), s.columns) {
		if c.cell == nil || c.position < 0 || c.isDates || c.isNumbers && c.texts == nil && !table.IsType(c.words) {
			continue
		}
		ofMade, ofBought := map[string]int{}, map[string]int{}
		for _, row := range made {
			ofMade[c.cell(row).Text()]++
		}
		for row := range s.Len() {
			if name := s.names.cell(row).Text(); p.children[name] > 0 && p.parents[name] == 0 {
				ofBought[c.cell(row).Text()]++
			}
		}
		if len(ofBought) == 0 || (&column{texts: ofMade}).shared(ofBought) > 0 {
			continue
		}
		reference := s.plain(c)
		switch types := slices.Sorted(maps.Keys(ofMade)); {
		case len(ofBought) == 1 && ofBought[""] > 0 && c.has(bomWords):
			return reference + ` != ""`, reference + ` == ""`
		case len(types) <= mostTypes && table.IsType(c.words):
			for k, text := range types {
				isMade += when(k > 0, " or ") + reference + " == " + quote(text)
			}
			return isMade, table.Differs(reference, types...)
		}
	}
	return "", ""
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// windows is the days that each product's customers have nearly always been promised, by one column of a history.
type windows struct {
	source string
	days   map[string]int
}

// windows returns nil unless a history has the dates on which its orders were due.
func (p *plant) windows() *windows {
	// So small a share of a product's orders may be more urgent than its window.
	const urgentShare = 0.05
	for _, s := range p.all("demand") {
		ordered, due := s.mainDate(), s.dueDate()
		if s.names == nil || s.names.cell == nil || due == nil || due == ordered || due.position < 0 {
			continue
		}
		waits := map[string][]int{}
		from, to := s.days(ordered), s.days(due)
		for row := range min(len(from), len(to)) {
			if from[row] != calendar.None && to[row] >= from[row] {
				name := s.names.cell(row).Text()
				waits[name] = append(waits[name], int(to[row]-from[row]))
			}
		}
		found := &windows{source: fmt.Sprintf("the column %s of %s", quote(s.Header[due.position]), s.name())}
		found.days = map[string]int{}
		for name, days := range waits {
			slices.Sort(days)
			if least := days[int(urgentShare*float64(len(days)))]; least > 0 {
				found.days[name] = least
			}
		}
		if len(found.days) > 0 {
			return found
		}
	}
	return nil
}

// days reads a column of dates exactly, with calendar.None for an empty cell. It is nil if they cannot be read.
func (s *sheet) days(c *column) []calendar.Day {
	cellAt := func(row int) table.Cell { return s.filledDown(c, row) }
	filled := slices.DeleteFunc(s.allRows(), func(row int) bool { return cellAt(row).Empty() })
	read, _, problem := table.DatesOf(len(filled), func(k int) table.Cell { return cellAt(filled[k]) })
	if problem != nil {
		return nil
	}
	days := slices.Repeat([]calendar.Day{calendar.None}, s.Len())
	for k, row := range filled {
		days[row] = read[k]
	}
	return days
}
