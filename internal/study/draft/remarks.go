package draft

// This file has what a draft says or leaves out beyond the lines of single tables.

import (
	"fmt"
	"maps"
	"slices"
)

// rivals says of each table that could be of another kind what its statement would then be.
func (p *plant) rivals() []remark {
	var remarks []remark
	for _, s := range p.sheets {
		if s.rival == "" || len(s.kinds) == 0 {
			continue
		}
		r := remark{text: doubtMark + fmt.Sprintf("%s is taken for %s, but could hold %s instead.",
			s.name(), uses[s.kinds[0]], uses[s.rival])}
		b := p.block(s, s.rival)
		if r.lines = b.statement(); s.rival == "deliveries" {
			r.text += " If so, take out its statement, and put these lines into that of the parts."
		} else {
			r.text += " If so, read it with these lines instead."
		}
		remarks = append(remarks, r)
	}
	return remarks
}

var reorderWords = anyOf("re ?order (point|level)|meldebestand|minbe")

// todaysStocks offers the reorder points of an item master. They change what solve prints, and so stay a comment.
func (p *plant) todaysStocks() []remark {
	for _, s := range p.all("components") {
		points := s.amount(reorderWords)
		if s.names == nil || points == nil || s.share(func(row int) bool { return points.number(row) > 0 }) == 0 {
			continue
		}
		b := &block{sheet: s, kind: "stock", lines: slices.Clone(s.options)}
		b.set(line("component", s.names.expression))
		b.set(line("reorder_point", fmt.Sprintf("if(%s > 0, %[1]s, -1)", s.orZero(points))))
		return []remark{{
			text: "With these lines, ato compares its answer with today's stocks, and --keep changes few of them. " +
				"They take a reorder point of 0 for no stock.",
			lines: b.statement(),
		}}
	}
	return nil
}

// overlaps doubts two histories of the same products and weeks, such as one of orders and one of shipments.
func (p *plant) overlaps() []remark {
	var remarks []remark
	isUnlike := func(s *sheet) bool { return s.names == nil || s.mainDate() == nil }
	histories := slices.DeleteFunc(p.all("demand"), isUnlike)
	for k, s := range histories {
		for _, other := range histories[:k] {
			own, others := s.mainDate(), other.mainDate()
			if s.names.shared(other.names.texts) > 0 && own.firstDay < others.lastDay && others.firstDay < own.lastDay {
				text := fmt.Sprintf("%s and %s have orders for the same products at the same time. "+
					"If they are the same orders, take one of the two out.", other.name(), s.name())
				remarks = append(remarks, remark{text: doubtMark + text})
				break
			}
		}
	}
	return remarks
}

var retiredWords = anyOf("^(is )?(blocked|discontinued|obsolete|inactive|disabled|archived)$")

// retire takes out the products that the item master marks as no longer sold.
func (p *plant) retire(m *model) {
	retired := map[string]string{}
	for _, s := range p.all("components") {
		for _, c := range s.where(func(c *column) bool { return c.has(retiredWords) && c.cell != nil }) {
			for row := 0; s.names != nil && s.names.cell != nil && row < s.Len(); row++ {
				name := s.names.cell(row).Text()
				if isMarked, _ := c.cell(row).Flag(); isMarked && slices.Contains(m.products, name) {
					retired[name] = s.name() + " marks it as " + quote(s.Header[c.position])
				}
			}
		}
	}
	if len(retired) == 0 || len(retired) == len(m.products) {
		return
	}
	declared := map[string]int{}
	for _, name := range m.products {
		declared[name] = 1
	}
	m.retired = retired
	m.products = slices.DeleteFunc(m.products, func(name string) bool { return retired[name] != "" })
	// Their rows need no warning, but that must not hide one of other products that the model lacks.
	for _, b := range m.blocks {
		names := p.tops
		if (b.kind == "demand" || b.kind == "forecast") && b.names != nil {
			names = b.names.texts
		} else if b.kind != "bom" {
			continue
		}
		hasRetired := slices.ContainsFunc(slices.Collect(maps.Keys(retired)), func(name string) bool {
			return names[name] > 0
		})
		if hasRetired && (&column{texts: declared}).shared(names) == len(names) {
			b.set(line("other_products", quote("ignore")))
		}
	}
}
