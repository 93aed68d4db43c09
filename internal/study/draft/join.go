package draft

// This file finds the columns that a table lacks in another: the date of an order line in the table of orders, and the
// name of a part, which a line gives only by its key in the database, in the item master.

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/table"
)

var documentWords = anyOf(`orders?|documents?|headers?|invoices?|[ps]o|\w*beleg|bestellung|auftrag`)

// joinHeaders gives each table of lines the dates and the status of the documents that they belong to.
func joinHeaders(sheets []*sheet) {
	headers := slices.DeleteFunc(slices.Clone(sheets), func(s *sheet) bool { return !s.couldBeHeader() })
	for _, lines := range sheets {
		if len(lines.quantities("demand")) == 0 {
			continue
		}
		var own, key *column
		bestFit := 0.0
		for _, header := range headers {
			for _, k := range header.where(header.isKey) {
				for _, c := range lines.columns {
					if fit := lines.fitOfKey(c, header, k); fit > bestFit {
						bestFit, lines.header, own, key = fit, header, c, k
					}
				}
			}
		}
		if lines.header != nil {
			lines.join(own, key)
		}
	}
}

// couldBeHeader reports whether a table's rows could be whole orders. They have a date, and no quantity.
func (s *sheet) couldBeHeader() bool {
	hasWords := s.isCalled(documentWords) || s.party() != nobody ||
		slices.ContainsFunc(s.columns, func(c *column) bool { return s.isKey(c) && c.has(documentWords) })
	return hasWords && len(s.where(func(c *column) bool { return c.isDates })) > 0 &&
		len(s.quantities("demand")) == 0 && !s.has("components", leadTimeFields...) && !s.has("position", "on_hand")
}

// fitOfKey says how well a column refers to the key of a header. It is 0 if it does not.
func (s *sheet) fitOfKey(c *column, header *sheet, key *column) float64 {
	// Any two columns of small numbers have some in common, so there the heading must speak for it too.
	isCalledSo := c.has(documentWords) || c.words == key.words && !s.isRowNumber(c)
	isName := c == s.byHeading("demand", "product") || c == s.byHeading("bom", "parent")
	isOtherParty := s.party() != nobody && header.party() != nobody && s.party() != header.party()
	// An export of the orders may start a little later than that of their lines.
	const leastShare = 0.9
	shared := float64(c.shared(key.texts))
	isAmong := shared > 0 && shared >= leastShare*float64(len(c.texts))
	if !isAmong || c.isNumbers && !isCalledSo || isName || isOtherParty {
		return 0
	}
	return shared/float64(len(key.texts)) + float64(oneIf(isCalledSo))
}

func (s *sheet) join(own, key *column) {
	header := s.header
	header.isHeader = true
	for _, c := range header.where(func(c *column) bool { return c.isDates || c == header.status() }) {
		joined := s.lookUp(own, header, key, c)
		s.columns = append(s.columns, joined)
		for _, kind := range kinds {
			for _, field := range []string{"date", "ordered", "received"} {
				if slices.Contains(header.candidates(kind, field), c) {
					s.matches[kind].likely[field] = append(s.matches[kind].likely[field], joined)
				}
			}
		}
	}
}

// lookUp returns a column of another sheet as one of this, whose own column holds the other's key.
func (s *sheet) lookUp(own *column, other *sheet, key, wanted *column) *column {
	rowOf := map[string]int{}
	for row := range other.Len() {
		rowOf[key.cell(row).Text()] = row
	}
	arguments := []string{
		quote(other.path), quote(other.Header[key.position]), own.expression, quote(other.Header[wanted.position]),
	}
	isSheet := func(option string) bool { return fieldOf(option) == "sheet" }
	if at := slices.IndexFunc(other.options, isSheet); at >= 0 {
		arguments = append(arguments, other.options[at])
	}
	joined := &column{
		position:   -1,
		words:      wanted.words,
		expression: "lookup(" + strings.Join(arguments, ", ") + ")",
		cell: func(row int) table.Cell {
			if found, isKnown := rowOf[s.FilledDown(row, own.position).Text()]; isKnown {
				return wanted.cell(found)
			}
			return s.Cell(row, -1)
		},
	}
	joined.look(s.Len())
	return joined
}

// joinItems gives a table the names of the items in one of some columns, if that has their keys in the item master.
func (p *plant) joinItems(s *sheet, candidates []*column) {
	for _, master := range p.all("components") {
		if master.names == nil || master.names.position < 0 {
			continue
		}
		for _, key := range master.where(master.isKey) {
			for _, own := range candidates {
				isKeys := own.position >= 0 && len(own.texts) > 0 && own.shared(key.texts) == len(own.texts)
				if isKeys && own.shared(p.items) == 0 && !s.isRowNumber(own) {
					s.columns = append(s.columns, s.lookUp(own, master, key, master.names))
					return
				}
			}
		}
	}
}
