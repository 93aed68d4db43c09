package draft

// This file decides what a table is for, once the parts and the products are known. Its names and its other party say
// whether it is about sales or about supply. Then each kind of that side gathers points: 4 for a sign that settles the
// matter alone, 2 for a good one, and 1 for a hint. The kind with the most is taken. If another is within a hint of it,
// the draft says so, and offers that one's statement too.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

const (
	hint    = 1
	good    = 2
	settles = 4
)

// A table of open orders may list a few that have just been filled, and a history ends with a few that are open.
const (
	mostlyOpen     = 0.75
	mostlyFinished = 0.5
)

var (
	backlogWords  = anyOf("open|backlog|outstanding|backorders?|unshipped|pending")
	historyWords  = anyOf("history|historical|past|posted|ledger|shipments|invoices|receipts|deliveries")
	forecastWords = anyOf(`forecasts?|fcst|budget|s ?op|mps|(demand|sales) plan|projections?|prognose\w*`)
	stockWords    = anyOf(`stocks?|inventory|on hand|bins?|quants?|counts?|\w*bestand`)
)

// points holds what speaks for each kind.
type points map[string]int

func (p points) add(kind string, worth int, isSign bool) {
	if isSign {
		p[kind] += worth
	}
}

// decide gives a table the kind with the most points.
func (s *sheet) decide(p points, names *column) {
	ranked := slices.SortedFunc(maps.Keys(p), func(a, b string) int {
		return cmp.Or(p[b]-p[a], slices.Index(kinds, a)-slices.Index(kinds, b))
	})
	if len(ranked) == 0 {
		return
	}
	s.kinds, s.names = ranked[:1:1], names
	if len(ranked) > 1 && p[ranked[0]]-p[ranked[1]] <= hint {
		s.rival = ranked[1]
	}
}

// findRoles gives a kind to each table that has none yet.
func (p *plant) findRoles() {
	var sales []*sheet
	for _, s := range p.sheets {
		if len(s.kinds) > 0 || s.isHeader {
			continue
		}
		if s.namesAmong(union(p.items, union(p.parents, p.children)), "position", "component") == nil {
			p.joinItems(s, s.candidates("position", "component"))
		}
		ofProducts := s.namesAmong(p.tops, "demand", "product")
		ofParts := s.namesAmong(union(p.items, p.children), "position", "component")
		isWide := slices.ContainsFunc(s.Header, func(heading string) bool { return p.tops[heading] > 0 })
		isOfSupply := ofParts != nil && s.party() != customers && (ofProducts == nil || s.party() == suppliers)
		switch {
		case ofParts != nil && s.has("position", "on_hand") && s.party() != customers:
			s.kinds, s.names = []string{"position"}, ofParts
		case isOfSupply && (len(p.tops) > 0 || s.party() == suppliers || len(s.dates()) != 1):
			s.decide(s.pointsOfSupply(), ofParts)
		case ofProducts != nil || isWide:
			s.names, sales = ofProducts, append(sales, s)
		case len(p.tops) == 0 && s.mainDate() != nil && s.party() != suppliers:
			s.names, sales = cmp.Or(ofParts, s.byHeading("demand", "product")), append(sales, s)
		case ofParts != nil:
			s.whyUnused = "it has sales of parts, but of none of the products"
		}
		if len(s.kinds) == 0 && isOfSupply {
			s.whyUnused = "it names parts, but says neither what is on hand or on order, " +
				"nor when each delivery was ordered and received"
		}
	}
	for _, s := range sales {
		if s.decide(s.pointsOfSales(sales), s.names); len(s.kinds) == 0 {
			s.whyUnused = "it names products, but has neither dates nor quantities"
		}
	}
	p.findBacklog()
	p.choosePosition()
}

// pointsOfSales weighs a table about products, which is one of some.
func (s *sheet) pointsOfSales(all []*sheet) points {
	date, progress := s.mainDate(), s.progress()
	isLong := s.names != nil && len(s.quantities("backlog")) > 0
	hasTimes := date != nil || len(s.where(func(c *column) bool { return c.isNumbers })) > 1 && !progress.isKnown ||
		s.names == nil
	// Another table with the same headings is another year of the same history.
	others := slices.DeleteFunc(slices.Clone(all), func(o *sheet) bool {
		return slices.Equal(o.Header, s.Header) || o.mainDate() == nil
	})
	isAfterAnother := date != nil && slices.ContainsFunc(others, func(o *sheet) bool {
		return date.meanDay > float64(o.mainDate().lastDay)
	})

	p := points{}
	if hasTimes {
		p.add("demand", good, len(s.dates()) > 0 || date == nil)
		p.add("demand", hint, len(others) == 0)
		p.add("demand", settles, progress.isKnown && progress.openShare < mostlyFinished)
		p.add("demand", good, s.isCalled(historyWords))
		p.add("demand", hint, date != nil && len(s.dates()) == 0 && !isAfterAnother)

		// The headings of a wide table are names, and say nothing.
		hasWords := s.names != nil && s.amount(forecastWords) != nil
		p.add("forecast", 2*settles, s.isCalled(forecastWords))
		p.add("forecast", settles+good, hasWords && s.byHeading("demand", "quantity") == nil)
		p.add("forecast", good+hint, isAfterAnother && s.hasOneRowForEachPeriod())
	}
	if isLong {
		p.add("backlog", settles+good, s.isCalled(backlogWords))
		p.add("backlog", settles, progress.isKnown && progress.openShare >= mostlyOpen)
		p.add("backlog", good, !hasTimes)
		p.add("backlog", hint, date != nil && len(s.dates()) == 0)
		p.add("backlog", good, isAfterAnother && s.dueDate() == date)
	}
	return p
}

// hasOneRowForEachPeriod reports whether each product has a figure for each date, as orders seldom do.
func (s *sheet) hasOneRowForEachPeriod() bool {
	if s.names == nil {
		return true
	}
	date, dates := s.mainDate(), map[string]bool{}
	for row := range s.Len() {
		dates[date.cell(row).Text()] = true
	}
	return len(dates) > 1 && len(dates)*len(s.names.texts) == s.Len() && s.reference() == nil
}

// pointsOfSupply weighs a table about parts.
func (s *sheet) pointsOfSupply() points {
	progress, hasQuantity := s.progress(), s.ordered() != nil || s.amount(openWords) != nil
	ordered, _ := s.deliveryDates()
	isMostlyOpen := progress.isKnown && progress.openShare >= mostlyOpen

	found := points{}
	if ordered != nil || s.has("deliveries", leadTimeFields...) {
		found.add("deliveries", good, true)
		found.add("deliveries", good, s.isCalled(historyWords))
		found.add("deliveries", settles, progress.isKnown && !isMostlyOpen)
	}
	if hasQuantity && (progress.isKnown || !s.isCalled(historyWords)) {
		found.add(purchases, settles+good, s.isCalled(backlogWords))
		found.add(purchases, settles, isMostlyOpen || progress.isKnown && found["deliveries"] == 0)
		found.add(purchases, good, s.has("position", "on_order"))
		found.add(purchases, hint, ordered == nil && (s.party() == suppliers || s.mainDate() != nil))
	}
	if s.isListOfQuantities() {
		found.add(purchases, hint, len(found) == 0)
		found.add("position", hint, s.party() == nobody)
		found.add("position", settles, s.isCalled(stockWords))
	}
	return found
}

// deliveryDates returns the columns of the days on which parts were ordered and received, or nil twice.
func (s *sheet) deliveryDates() (ordered, received *column) {
	// Beside a posting date, a document date is that of the supplier's delivery note, and not that of the order.
	isPosted := slices.ContainsFunc(s.columns, func(c *column) bool { return c.has(postingWords) })
	dates := slices.DeleteFunc(s.dates(), func(c *column) bool {
		return isPosted && c.position >= 0 && c.has(documentDateWords)
	})
	// What is done has the date on which it was done, even under a heading such as Odoo's "Date Scheduled".
	own := s.where(func(c *column) bool { return c.isDates && c.position >= 0 })
	if len(own) == 1 && own[0].has(plannedWords) && s.progress().openShare < mostlyFinished {
		dates = append(dates, own[0])
	}
	slices.SortStableFunc(dates, func(a, b *column) int { return cmp.Compare(a.meanDay, b.meanDay) })
	if len(dates) < 2 {
		return nil, nil
	}
	// Of the other columns, the earliest holds the order and the latest the receipt.
	takeOut := func(field string, otherwise func() *column) *column {
		c := s.byHeading("deliveries", field)
		if !slices.Contains(dates, c) {
			c = otherwise()
		}
		dates = slices.DeleteFunc(dates, func(other *column) bool { return other == c })
		return c
	}
	received = takeOut("received", func() *column { return dates[len(dates)-1] })
	ordered = takeOut("ordered", func() *column { return dates[0] })
	isLater := func(row int) bool {
		from, isDate := ordered.day(row)
		to, _ := received.day(row)
		return isDate && to > from
	}
	if s.share(isLater) == 0 {
		return nil, nil
	}
	return ordered, received
}

var (
	postingWords      = anyOf("posting date|budat|buchungsdatum|movement type")
	documentDateWords = anyOf("doc(ument)? date|bldat|belegdatum")
)

// isListOfQuantities reports whether a table has a quantity for each of some parts, and no date.
func (s *sheet) isListOfQuantities() bool { return len(s.quantities("bom")) > 0 && s.mainDate() == nil }

// findBacklog takes the open orders from a history that says which they are, unless they have a table of their own.
func (p *plant) findBacklog() {
	if len(p.all("backlog")) > 0 {
		return
	}
	for _, s := range p.all("demand") {
		progress := s.progress()
		if s.names != nil && progress.isKnown && progress.openShare > 0 && s.ordered() != nil {
			s.kinds, s.rival = append(s.kinds, "backlog"), ""
		}
	}
}

// choosePosition takes what is on hand and what is on order from one kind of table each, since an item master's totals
// would count a second time beside the rows that they sum up.
func (p *plant) choosePosition() {
	if len(p.all(purchases)) == 0 && !slices.ContainsFunc(p.sheets, (*sheet).hasTotalsOnOrder) {
		for _, s := range p.all("deliveries") {
			if progress := s.progress(); progress.isKnown && progress.openShare > 0 {
				s.kinds = append(s.kinds, purchases)
			}
		}
	}
	if len(p.all("position")) > 0 {
		return
	}
	for _, s := range p.all("components") {
		if s.has("position", "on_hand") && (s.hasTotalsOnOrder() || len(p.all(purchases)) > 0) {
			s.kinds = append(s.kinds, "position")
			return
		}
	}
}

func (s *sheet) hasTotalsOnOrder() bool {
	return (s.is("components") || s.is("position")) && s.has("position", "on_order")
}

var uses = map[string]string{
	"components":   "the parts",
	"products":     "the products",
	"bom":          "BOM lines",
	"correlations": "correlations",
	"demand":       "past orders",
	"forecast":     "a forecast",
	"deliveries":   "past deliveries",
	"position":     "what is on hand",
	purchases:      "what is on order",
	"backlog":      "open orders",
}

// use says in words what a table was taken for.
func (p *plant) use(s *sheet) string {
	if s.isHeader {
		return "the dates of the orders whose lines another table has"
	}
	if len(s.kinds) == 0 {
		return "not used: " + cmp.Or(s.whyUnused, "neither its headings nor its names tie it to the others")
	}
	text := p.useAs(s, s.kinds[0])
	for _, kind := range s.kinds[1:] {
		text += ", and " + p.useAs(s, kind)
	}
	if s.rival != "" {
		text += fmt.Sprintf("; but it could hold %s instead", uses[s.rival])
	}
	return text
}

func (p *plant) useAs(s *sheet, kind string) string {
	if kind == "position" && s.hasTotalsOnOrder() && len(p.all(purchases)) == 0 {
		return "what is on hand or on order"
	}
	return uses[kind]
}
