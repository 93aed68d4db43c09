package bom

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// A choice is a node with one line, so it is flattened as an assembly is. Only its product knows it.

// slot holds the choices that a product offers under one name.
type slot struct {
	name    string
	choices []*node
}

// addOptions adds the choices in the field "options" of a product's block.
func (g *Graph) addOptions(product *node, d *decl.Declaration) {
	field, given := d.Fields.Find("options")
	if !given {
		return
	}
	product.hasOptions = true
	slots, ok := value.As[*value.Record](g.log, field, "a block like { card = { gpu = 0.1 } }")
	if !ok {
		return
	}
	for _, s := range slots.Fields {
		const wanted = "a block with the share of each choice, like { gpu = 0.1 }"
		choices, ok := value.As[*value.Record](g.log, s.Named(fmt.Sprintf("the slot %q", s.Name)), wanted)
		if !ok || !g.log.Spend(len(choices.Fields), s.At) {
			continue
		}
		for _, c := range choices.Fields {
			g.addChoice(product, decl.BOMLine{
				Parent: d.Name, Child: c.Name, Quantity: 1, ParentAt: d.At, ChildAt: c.NameAt, QuantityAt: c.NameAt,
				Choice: &decl.Choice{Slot: s.Name, Share: c},
			})
		}
	}
}

// addTableChoices takes the products' lines that name a slot out of those of the tables, and returns the others.
func (g *Graph) addTableChoices(lines []decl.BOMLine) []decl.BOMLine {
	return slices.DeleteFunc(lines, func(line decl.BOMLine) bool {
		// A slot of any other parent is an error only if a product needs that parent, which is not known yet.
		isChoice := line.Choice != nil && g.declared.Products.Has(line.Parent)
		if isChoice {
			g.addChoice(g.nodes[line.Parent], line)
		}
		return isChoice
	})
}

func (g *Graph) addChoice(product *node, line decl.BOMLine) {
	product.hasOptions = true
	choice := line.Choice
	share, ok := value.As[float64](g.log, choice.Share.Named("a share"), "a number")
	if ok && (share < 0 || share > 1) {
		g.log.Report(choice.Share.At.Errorf("a share must be between 0 and 1, not %s", value.FormatNumber(share)).
			Hintf("write 0.1 if 10%% of the units take %q", line.Child))
		ok = false
	}
	if !ok || g.log.Halted() {
		return
	}
	at := slices.IndexFunc(product.slots, func(s slot) bool { return s.name == choice.Slot })
	if at < 0 {
		at, product.slots = len(product.slots), append(product.slots, slot{name: choice.Slot})
	}
	if product.choices++; len(product.slots) > model.MaxSlots || product.choices > model.MaxChoices {
		const message = "%s passes the limit of %d slots, or of %d choices"
		g.log.Halt(line.ChildAt.Errorf(message, product, model.MaxSlots, model.MaxChoices).
			Hintf("divide it into several products"))
		return
	}
	line.Choice = nil
	product.slots[at].choices = append(product.slots[at].choices, &node{
		kind: "product", name: product.name, at: line.ChildAt, lines: []decl.BOMLine{line}, inBlock: true,
		chosen: &chosen{name: line.Child, quantity: line.Quantity, share: share},
	})
}

// chosen is what a choice's node has beside its line.
type chosen struct {
	name            string
	quantity, share float64
}

// choiceNodes lists the choices in all of a product's slots.
func (n *node) choiceNodes() (all []*node) {
	for _, s := range n.slots {
		all = append(all, s.choices...)
	}
	return all
}

// flattenChoices checks a product's slots, and flattens their choices.
func (f *flattener) flattenChoices(product *node) {
	for _, s := range product.slots {
		f.nameChoices(product, s)
		total := 0.0
		for _, choice := range s.choices {
			total += choice.chosen.share
			f.flatten(choice)
		}
		const roundingError = 1e-10
		if total > 1+roundingError {
			const message = "the shares in the slot %q of %s add up to %s, which is more than 1"
			f.log.Report(s.choices[0].at.Errorf(message, s.name, product, value.FormatNumber(value.Tidy(total))).
				Hintf("a unit takes one choice in a slot; lower the shares, or give parts that can go together " +
					"a slot each"))
		}
	}
}

// nameChoices tells apart the choices that take different quantities of one part, as "ram" and "2 x ram".
func (f *flattener) nameChoices(product *node, s slot) {
	counts, firsts := map[string]int{}, map[string]report.Site{}
	for _, n := range s.choices {
		counts[n.chosen.name]++
	}
	for _, n := range s.choices {
		c := n.chosen
		if counts[c.name] > 1 && c.quantity != 1 {
			c.name = value.FormatNumber(c.quantity) + " x " + c.name
		}
		if first := firsts[c.name]; first != nil {
			f.log.Report(n.at.Errorf("the slot %q of %s has the choice %q twice", s.name, product, c.name).
				Hintf("the first is at %s; keep one, with both shares added up", first.Place()))
		}
		firsts[c.name] = n.at
	}
}

// checkNoChoices reports the first of a needed assembly's lines that names a slot.
func (f *flattener) checkNoChoices(n *node) {
	for _, line := range n.lines {
		if line.Choice != nil {
			f.log.Report(line.ParentAt.Errorf("%s has the slot %q, but only a product can have options", n,
				line.Choice.Slot).Hintf("give the slot to the products that this assembly goes into"))
			return
		}
	}
}

// options returns a product's slots, without the choices that nobody takes. It is given how to count a flat BOM.
func (n *node) options(inSubunits func(*node) []model.Use) (slots []model.Slot) {
	for _, s := range n.slots {
		var choices []model.Choice
		for _, c := range s.choices {
			if c.chosen.share > 0 {
				choices = append(choices, model.Choice{Name: c.chosen.name, Share: c.chosen.share, BOM: inSubunits(c)})
			}
		}
		if choices != nil {
			slots = append(slots, model.Slot{Name: s.name, Choices: choices})
		}
	}
	return slots
}
