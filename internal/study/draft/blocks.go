package draft

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/table"
)

// This file gives each table the lines that follow from its kind and its names.

func (p *plant) model(path string) *model {
	m := &model{path: path, period: "week"}
	for _, kind := range kinds {
		for _, s := range p.all(kind) {
			if kind != "deliveries" {
				m.blocks = append(m.blocks, p.block(s, kind))
			}
		}
	}
	p.addDeliveries(m)
	if len(p.all("products")) == 0 {
		m.products, m.lacksDemand = p.products(), len(p.all("demand")) == 0
		m.windows = p.windows()
		p.retire(m)
	}
	p.offerAssemblies(m)
	if len(p.all("components")) == 0 {
		m.remarks = append(m.remarks, remark{text: `No table has the parts' costs. Add components from "…".`})
	}
	if len(p.all("bom")) == 0 {
		m.remarks = append(m.remarks, remark{text: `No table says what goes into each product. Add bom from "…".`})
	}
	if len(p.all(purchases)) > 0 && len(p.all("position")) == 0 {
		const text = `No table says what is on hand. For ato order, add another position from "…".`
		m.remarks = append(m.remarks, remark{text: text})
	}
	m.remarks = slices.Concat(m.remarks, p.rivals(), p.overlaps(), p.todaysStocks())
	return m
}

func (p *plant) block(s *sheet, kind string) *block {
	b := &block{sheet: s, kind: kind, use: p.useAs(s, kind), lines: slices.Clone(s.options)}
	switch kind {
	case "components":
		b.take("component", s.names)
		b.offerOthers("cost")
	case "position":
		p.addStockLines(b)
	case "products":
		b.take("product", s.names)
	case "bom":
		p.addBOMLines(b)
	case "demand", "forecast":
		b.take("product", s.names)
		b.take("date", cmp.Or(firstOfDates(s.candidates(kind, "date")), s.mainDate()))
		if s.names != nil && s.byHeading(kind, "quantity") == nil && s.mainDate() != nil {
			b.take("quantity", cmp.Or(s.ordered(), s.amount(forecastWords), s.ofLines(s.quantities(kind))))
		}
	case "backlog":
		b.take("product", s.names)
		b.addOpenLines("quantity")
	case purchases:
		b.take("component", s.names)
		b.addOpenLines("on_order")
	case "deliveries":
		b.take("component", s.names)
		ordered, received := s.deliveryDates()
		b.take("ordered", ordered)
		b.take("received", received)
	}
	return b
}

func (p *plant) addStockLines(b *block) {
	b.take("component", b.names)
	if len(p.all(purchases)) == 0 && b.has("position", "on_hand") {
		return
	}
	b.take("on_hand", b.ofLines(append(b.candidates("position", "on_hand"), b.quantities("bom")...)))
	// The table of purchase orders has what this column sums up, and its dates too.
	if totals := b.candidates("position", "on_order"); len(totals) > 0 && len(p.all(purchases)) > 0 {
		b.set(table.Ignore(b.Header[totals[0].position]))
	}
}

// addOpenLines reads what is still open of each order into a field.
func (b *block) addOpenLines(field string) {
	progress := b.progress()
	if open := b.amount(openWords); open != nil || progress.quantity == "" {
		b.take(field, cmp.Or(open, b.ordered(), b.ofLines(b.quantities("backlog"))))
	} else {
		b.set(line(field, progress.quantity))
	}
	if progress.test != "" {
		b.set(line("where", progress.test))
	}
	// In a table that has past deliveries too, the date of a receipt is not one that is due.
	if due := b.dueDate(); due != nil && (due.has(plannedWords) || !b.is("deliveries") && !b.is("demand")) {
		b.set(line("due", due.expression))
		if reference := b.reference(); reference != nil {
			b.set(line("reference", reference.expression))
		}
	}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// take gives a field a column, unless that is nil or its heading does so already.
func (b *block) take(field string, c *column) {
	if c == nil {
		return
	}
	expression := c.expression
	if c.position >= 0 && (b.kind == "components" || b.kind == "position") {
		expression = b.plain(c) // The rows that continue an item are its other suppliers.
	}
	if c != b.byHeading(b.kind, field) || expression != b.plain(c) {
		b.set(line(field, expression))
	}
}

// offerOthers lists the columns that could give a field which no heading gives. Once the model names one of them, the
// language no longer doubts the others.
func (b *block) offerOthers(field string) {
	candidates := b.candidates(b.kind, field)
	if b.byHeading(b.kind, field) != nil || len(candidates) < 2 {
		return
	}
	for _, c := range candidates[1:] {
		reading := &doubt.Reading{Table: b.Table, Rows: b.allRows()}
		b.doubts = append(b.doubts, remark{
			text:  "column " + quote(b.Header[c.position]) + " could be the " + field + " too",
			lines: []string{doubt.CostLine(reading, c.position)},
		})
	}
}

func (p *plant) addBOMLines(b *block) {
	s := b.sheet
	b.take("parent", s.parents)
	if s.parents == nil && len(s.madeRows()) == 0 {
		parent := line("parent", quote(p.productOf(s)))
		b.set(parent)
		b.reasons = append(b.reasons, remark{
			text:  "no column names the product. This name is taken from that of the table",
			lines: []string{parent},
		})
	}
	if levels := s.candidates("bom", "level"); len(levels) > 0 {
		b.set(line("level", levels[0].expression))
	}
	b.take("component", s.names)
	quantities := s.quantities("bom")
	if own := s.byHeading("bom", "quantity"); own == nil || own.expression != s.plain(own) {
		b.take("quantity", s.ofLines(quantities))
	}
}

// addDeliveries takes the lead times from the first table of deliveries. A planned lead time serves a part that has
// none.
func (p *plant) addDeliveries(m *model) {
	var parts *block
	for _, b := range m.blocks {
		if b.kind == "components" && (parts == nil || b.has("components", leadTimeFields...)) {
			parts = b
		}
	}
	for _, s := range p.all("deliveries") {
		if parts == nil || parts.deliveries != nil {
			s.kinds = slices.DeleteFunc(s.kinds, func(kind string) bool { return kind == "deliveries" })
			s.whyUnused = "it has past deliveries, but no table has the parts"
			if parts != nil {
				s.whyUnused = "the past deliveries are taken from " + parts.deliveries.name()
			}
			continue
		}
		parts.deliveries = p.block(s, "deliveries")
		planned := parts.candidates("components", leadTimeFields...)
		isInDays := parts.byHeading("components", "lead_time_days") != nil ||
			parts.byHeading("components", "lead_time_weeks") != nil
		if len(planned) > 0 && !isInDays && planned[0] != parts.byHeading("components", "lead_time") {
			heading := parts.Header[planned[0].position]
			inDays := doubt.InDays(heading, parts.plain(planned[0]))
			parts.set(line("lead_time_days", strings.TrimSuffix(strings.TrimPrefix(inDays, "days("), ")")))
		}
	}
}

// products lists the parents that have been ordered or, without any orders, those at the top.
func (p *plant) products() []string {
	histories := p.all("demand")
	ordered := map[string]int{}
	for _, s := range histories {
		if s.names != nil {
			ordered = union(ordered, s.names.texts)
			continue
		}
		for _, heading := range s.Header {
			ordered[heading]++
		}
	}
	var products []string
	for _, name := range slices.Sorted(maps.Keys(p.parents)) {
		if ordered[name] > 0 || len(histories) == 0 && p.tops[name] > 0 {
			products = append(products, name)
		}
	}
	return products
}
