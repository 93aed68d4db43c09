package draft

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/table"
)

// Headings alone say little: "Item" may be a part, a product, a parent or a line number. So the tables are tied
// together by their cells. The item master gives the names, the BOMs sort them into parts and products, and each other
// table is known by which of the two it has.

// plant is the tables of one firm.
type plant struct {
	sheets []*sheet
	// These are sets of names. The items are those of the item master, and the tops are the parents of no one's child.
	items, parents, children, tops map[string]int
}

var bomWords = anyOf(`boms?|bills? of materials?|stückliste\w*|members|structure`)

var leadTimeFields = []string{"lead_time", "lead_time_days", "lead_time_weeks"}

func classify(sheets []*sheet) *plant {
	p := &plant{sheets: sheets, parents: map[string]int{}, children: map[string]int{}, tops: map[string]int{}}
	joinHeaders(sheets)
	for _, s := range sheets {
		if kind := s.kindByHeadings(); kind != "" && !s.isHeader {
			s.kinds = []string{kind}
		}
	}
	p.findItems()
	for _, s := range sheets {
		if s.is("bom") || len(s.kinds) == 0 && p.hasLines(s) {
			p.addBOM(s)
		}
	}
	p.addFilesOfAssemblies()
	for name := range p.parents {
		if p.children[name] == 0 {
			p.tops[name] = 1
		}
	}
	hasItems := len(p.all("components")) > 0
	for _, s := range sheets {
		switch {
		case s.is("products"):
			s.names = s.namesAmong(p.parents, "products", "product")
		case s.is("bom") && !hasItems && s.has("components", "cost"):
			s.kinds = append(s.kinds, "components")
		}
	}
	p.findRoles()
	return p
}

// all lists the tables of a kind.
func (p *plant) all(keyword string) []*sheet {
	return slices.DeleteFunc(slices.Clone(p.sheets), func(s *sheet) bool { return !s.is(keyword) })
}

// kindByHeadings returns "" for a table that only its cells can tell.
func (s *sheet) kindByHeadings() string {
	parent := firstWithNames(s.candidates("bom", "parent"))
	child := firstWithNames(
		slices.DeleteFunc(s.candidates("bom", "component"), func(c *column) bool { return c == parent }),
	)
	// An item master may give each item's BOM by its number, and have a quantity on order.
	hasParents := parent != nil && child != nil && (s.has("bom", "quantity") || !s.has("components", "cost"))
	switch {
	case s.has("correlations", "correlation"):
		return "correlations"
	case s.isJournal():
		return ""
	case s.has("products", "distribution", "mean"):
		return "products"
	case len(s.quantities("bom")) > 0 && (hasParents || s.has("bom", "level") || s.isCalled(bomWords)):
		return "bom"
	case s.has("components", "cost") && !s.has("products", "reward"):
		return "components"
	case s.has("components", leadTimeFields...) && !s.repeatsNames():
		return "components"
	case s.has("products", "reward", "window", "window_days", "min_fill_rate"):
		return "products"
	}
	return ""
}

func firstWithNames(columns []*column) *column {
	return bestOf(columns, func(c *column) int { return min(len(c.texts), 1) })
}

// quantities lists the columns that could be a kind of table's quantity, the best first.
func (s *sheet) quantities(keyword string) []*column {
	return append(s.candidates(keyword, "quantity"),
		s.where(func(c *column) bool { return c.isNumbers && quantityWords.MatchString(c.words) })...)
}

// isJournal reports whether the rows seem to be dated events, such as orders or receipts.
func (s *sheet) isJournal() bool {
	isDates := func(c *column) bool { return c.isDates }
	hasDate := slices.ContainsFunc(s.candidates("demand", "date"), isDates)
	isReceipts := slices.ContainsFunc(s.candidates("deliveries", "ordered"), isDates) &&
		slices.ContainsFunc(s.candidates("deliveries", "received"), isDates)
	// An item master may have a supplier, a date and an order quantity too, but names no order.
	hasQuantity := s.mainDate() != nil && len(s.quantities("demand")) > 0
	isOrders := hasQuantity && (s.party() == customers && s.reference() != nil || s.dueDate() != nil && s.namesOrders())
	isForecast := s.mainDate() != nil && (s.isCalled(forecastWords) || s.mainDate().has(forecastWords))
	return !s.isCalled(bomWords) && (hasDate && s.has("demand", "quantity") || isReceipts || isOrders || isForecast)
}

func (s *sheet) namesOrders() bool {
	return s.isCalled(documentWords) || s.reference() != nil && s.reference().has(documentWords)
}

// repeatsNames reports whether the parts have more rows each than they could have suppliers.
func (s *sheet) repeatsNames() bool {
	const mostSuppliers = 4
	names := s.candidates("components", "component")
	return len(names) > 0 && s.Len() > mostSuppliers*len(names[0].texts) && names[0].texts != nil
}

// findItems chooses the column of the item master whose names the other tables use most.
func (p *plant) findItems() {
	for _, s := range p.all("components") {
		if p.items != nil {
			s.names = s.namesAmong(p.items, "components", "component")
		} else {
			candidates := slices.Concat(s.candidates("components", "component"), s.columns, p.displayNames(s))
			s.names = bestOf(candidates, func(c *column) int { return p.usesOf(c, s) })
		}
		if s.names != nil {
			p.items = union(p.items, s.names.texts)
		}
	}
}

// usesOf adds up, over the tables but one, how many of a column's texts they have in any one column.
func (p *plant) usesOf(c *column, but *sheet) int {
	uses := 0
	if c.texts == nil {
		return 0
	}
	for _, other := range p.sheets {
		if best := bestOf(other.columns, func(o *column) int { return o.shared(c.texts) }); best != nil &&
			other != but {
			uses += best.shared(c.texts)
		}
	}
	return uses
}

// displayNames returns a column such as "[A-10] Motor" if another table calls the parts so, by their code and their
// name.
func (p *plant) displayNames(s *sheet) []*column {
	codes, names := map[string]int{}, map[string]int{}
	for _, other := range p.sheets {
		for _, c := range other.columns {
			for text := range c.texts {
				if code, name, found := strings.Cut(text, "] "); found && strings.HasPrefix(code, "[") {
					codes[code[1:]], names[name] = 1, 1
				}
			}
		}
	}
	code := bestOf(s.columns, func(c *column) int { return c.shared(codes) })
	name := bestOf(s.columns, func(c *column) int { return c.shared(names) })
	if code == nil || name == nil {
		return nil
	}
	codeCell, nameCell := table.Reference(s.Header[code.position]), table.Reference(s.Header[name.position])
	joined := &column{position: -1, texts: map[string]int{}}
	always := fmt.Sprintf(`join("[", %s, "] ", %s)`, codeCell, nameCell)
	joined.expression = always
	for row := range s.Len() {
		text := s.Cell(row, name.position).Text()
		if cell := s.Cell(row, code.position); !cell.Empty() {
			text = "[" + cell.Text() + "] " + text
		} else if text != "" {
			joined.expression = fmt.Sprintf(`if(%s == "", %s, %s)`, codeCell, nameCell, always)
		}
		joined.texts[text]++
	}
	return []*column{joined}
}

// namesAmong returns the column with the most of some names. Of several, it prefers one with a heading for the field.
// Without such a heading, a column that numbers the rows is the last resort.
func (s *sheet) namesAmong(names map[string]int, keyword, field string) *column {
	candidates := s.candidates(keyword, field)
	return bestOf(append(candidates, s.columns...), func(c *column) int {
		shared := c.shared(names)
		if shared > 0 && (!slices.Contains(candidates, c) || c.words == "id") && s.isRowNumber(c) {
			return oneIf(!s.isJournal())
		}
		return 2 * shared
	})
}

// hasLines reports whether a table has a quantity, and parts in two of its columns.
func (p *plant) hasLines(s *sheet) bool {
	withItems := s.where(func(c *column) bool { return c.shared(p.items) > 0 && !s.isRowNumber(c) })
	return !s.isJournal() && len(s.quantities("bom")) > 0 && len(withItems) > 1
}

func (p *plant) addBOM(s *sheet) {
	s.kinds = []string{"bom"}
	if s.namesAmong(p.items, "bom", "component") == nil {
		p.joinItems(s, s.candidates("bom", "component"))
	}
	p.joinItems(s, s.candidates("bom", "parent"))
	first := func(field string) *column { return firstWithNames(s.candidates("bom", field)) }
	s.names = cmp.Or(s.namesAmong(p.items, "bom", "component"), first("component"))
	others := slices.DeleteFunc(append(s.candidates("bom", "parent"), s.columns...), func(c *column) bool {
		isLineNumber := s.isRowNumber(c) && c != s.byHeading("bom", "parent")
		return c == s.names || s.names != nil && maps.Equal(c.texts, s.names.texts) || isLineNumber
	})
	if s.names != nil {
		p.children = union(p.children, s.names.texts)
		known := union(p.items, s.names.texts)
		s.parents = bestOf(others, func(c *column) int { return c.shared(known) })
	}
	if byHeading := first("parent"); s.parents == nil && slices.Contains(others, byHeading) {
		s.parents = byHeading
	}
	if s.parents == nil && !s.has("bom", "level") {
		// A parent has several lines, and the orders or the table of products have it too.
		s.parents = bestOf(others, func(c *column) int {
			if c.isNumbers || 2*len(c.texts) > s.Len() || !slices.Contains(s.candidates("products", "product"), c) {
				return 0
			}
			return p.usesOf(c, s)
		})
	}
	switch made := s.madeRows(); {
	case s.parents != nil:
		p.parents = union(p.parents, s.parents.texts)
	case len(made) == 0:
		p.parents[p.productOf(s)] = 1
	default:
		for _, row := range made {
			name := s.names.cell(row).Text()
			p.parents[name]++
			p.children[name]--
		}
	}
}

// addFilesOfAssemblies finds the BOMs that have a file each, with nothing but parts and quantities. Such a file has the
// name of a part or a product, or lists a part that has such a file.
func (p *plant) addFilesOfAssemblies() {
	lists := slices.DeleteFunc(slices.Clone(p.sheets), func(s *sheet) bool {
		return len(s.kinds) > 0 || !s.isListOfQuantities() || s.has("position", "on_hand", "on_order") ||
			s.party() != nobody || s.isCalled(stockWords) || s.isCalled(backlogWords)
	})
	known := maps.Clone(p.items)
	for _, s := range lists {
		known = union(known, map[string]int{p.productOf(s): 1})
	}
	hasOtherBOM := len(p.all("bom")) > 0
	for _, s := range lists {
		names, own := s.namesAmong(known, "bom", "component"), p.productOf(s)
		if names == nil || names.texts[own] > 0 {
			continue
		}
		isTied := p.isNamedElsewhere(own, s) ||
			slices.ContainsFunc(lists, func(other *sheet) bool { return names.texts[p.productOf(other)] > 0 })
		if isTied || !hasOtherBOM && len(lists) == 1 {
			s.kinds, s.names = []string{"bom"}, names
			p.children, p.parents[own] = union(p.children, names.texts), 1
		}
		if s.is("bom") && !isTied {
			s.rival = "position"
		}
	}
}

// isNamedElsewhere reports whether a name is in a cell or a heading of any table but one.
func (p *plant) isNamedElsewhere(name string, but *sheet) bool {
	return slices.ContainsFunc(p.sheets, func(s *sheet) bool {
		return s != but && (slices.Contains(s.Header, name) ||
			slices.ContainsFunc(s.columns, func(c *column) bool { return c.texts[name] > 0 }))
	})
}

// madeRows lists the rows of a BOM that stand for what is made: those at level 0 or, if what is used up is negative,
// the positive ones.
func (s *sheet) madeRows() []int {
	if s.names == nil || s.names.cell == nil {
		return nil
	}
	if levels := s.candidates("bom", "level"); len(levels) > 0 {
		return slices.DeleteFunc(s.allRows(), func(row int) bool {
			return strings.Trim(s.Cell(row, levels[0].position).Text(), ".") != "0"
		})
	}
	quantity := s.quantities("bom")[0]
	positive := slices.DeleteFunc(s.allRows(), func(row int) bool {
		number, _ := s.Cell(row, quantity.position).Number()
		return number < 0
	})
	if 2*len(positive) > s.Len() {
		return nil
	}
	return positive
}

// productOf returns the longest name in any table that is part of the name of a BOM's file, or else that name itself.
func (p *plant) productOf(bom *sheet) string {
	if bom.product != "" {
		return bom.product
	}
	called := cmp.Or(bom.Sheet(), bom.stem())
	folded, best := table.Fold(bom.stem()+bom.Sheet()), ""
	for _, s := range p.sheets {
		columns := slices.Concat(s.candidates("products", "product"), s.candidates("components", "component"))
		for _, c := range columns {
			for text := range c.texts {
				isBetter := cmp.Or(len(text)-len(best), strings.Compare(best, text)) > 0
				if s != bom && isBetter && table.Fold(text) != "" && strings.Contains(folded, table.Fold(text)) {
					best = text
				}
			}
		}
	}
	// A file called drive.csv is that of the drive, even if it is listed under a heading that says nothing.
	if bom.product = cmp.Or(best, called); p.isNamedElsewhere(called, bom) {
		bom.product = called
	}
	return bom.product
}

func union(a, b map[string]int) map[string]int {
	both := map[string]int{}
	maps.Copy(both, a)
	for name, count := range b {
		both[name] += count
	}
	return both
}
