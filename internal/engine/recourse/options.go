package recourse

// With options, the parts of a followed unit depend on its choices. The followed unit of a stated product draws them.
// That of a choice's buyers is the same unit, at the same place in the queue, but made to take this choice in its
// slot. Choices are independent of all else, so it is a fair draw of such a buyer, and a rare choice is followed in
// every scenario. For each part i that such a unit takes,
//
//	threshold_i = before_i + shift_i + need_i
//
// where need_i is what the unit itself takes. before_i counts the product's units as the followed units of other
// products find them, and shift_i turns that into what is ahead of its own.

import (
	"cmp"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// family is a product with options, and the products that stand for its choices.
type family struct {
	// members starts with the stated product.
	members []int
	// components lists all that a unit may take, in the order of their names.
	components []int
	// Its slots are those from firstSlot up to endSlot in [option.Slots].
	firstSlot, endSlot int
}

// member is a product's place in its family.
type member struct {
	// family is an index into families.all, or noFamily.
	family int
	// slot is that of a choice.
	slot int
	// lines is the product's BOM, with indices into its family's components.
	lines []model.Use
}

const noFamily = -1

// families holds those of a system.
type families struct {
	all     []family
	members []member // by product
}

func newFamilies(system *model.System) *families {
	f := &families{members: slices.Repeat([]member{{family: noFamily}}, len(system.Products))}
	for k, slot := range option.Slots(system) {
		if f.members[slot.Owner].family == noFamily {
			f.members[slot.Owner].family = len(f.all)
			f.all = append(f.all, family{members: []int{slot.Owner}, firstSlot: k})
		}
		last := &f.all[len(f.all)-1]
		last.members, last.endSlot = append(last.members, slot.Choices...), k+1
		for _, j := range slot.Choices {
			f.members[j] = member{family: len(f.all) - 1, slot: k}
		}
	}
	byName := func(a, b int) int { return cmp.Compare(system.Components[a].Name, system.Components[b].Name) }
	for k := range f.all {
		family := &f.all[k]
		for _, j := range family.members {
			for _, use := range system.Products[j].BOM {
				family.components = append(family.components, use.Component)
			}
		}
		slices.SortFunc(family.components, byName)
		family.components = slices.Compact(family.components)
		for _, j := range family.members {
			var lines []model.Use
			for _, use := range system.Products[j].BOM {
				place, _ := slices.BinarySearchFunc(family.components, use.Component, byName)
				lines = append(lines, model.Use{Component: place, Quantity: use.Quantity})
			}
			slices.SortFunc(lines, func(a, b model.Use) int { return a.Component - b.Component })
			f.members[j].lines = lines
		}
	}
	return f
}

// of returns a product's family, or nil.
func (f *families) of(product int) *family {
	if k := f.members[product].family; k != noFamily {
		return &f.all[k]
	}
	return nil
}

// endsTier reports whether a product's reward falls after a wait. The members of a family all have the same tiers, so
// that each component of the family has a row at each of their deadlines.
func (f *families) endsTier(system *model.System, product, wait int) bool {
	falls := func(j int) bool {
		rewards := system.Products[j].Rewards
		return wait+1 < len(rewards) && rewards[wait+1] < rewards[wait]
	}
	if family := f.of(product); family != nil {
		return slices.ContainsFunc(family.members, falls)
	}
	return falls(product)
}

// MayTake lists the components that a product's followed unit may wait for.
func (l *Ledger) MayTake(product int) []int {
	if family := l.families.of(product); family != nil {
		return family.components
	}
	var components []int
	for _, use := range l.system.Products[product].BOM {
		components = append(components, use.Component)
	}
	return components
}

// noRow stands for a component that cannot be short at a deadline.
const noRow = -1

// familyRows lists, by tier, the row of each of its family's components. It is nil for a tier without a family.
func (s *Structure) familyRows() [][]int32 {
	firsts := make([]int, len(s.System.Components))
	for r, row := range slices.Backward(s.Rows) {
		firsts[row.Component] = r
	}
	rows, known := make([][]int32, len(s.Tiers)), map[[2]int][]int32{}
	for t, tier := range s.Tiers {
		family := s.families.of(tier.Product)
		if family == nil {
			continue
		}
		key := [2]int{family.members[0], tier.Deadline}
		if known[key] == nil {
			for _, i := range family.components {
				own := s.Rows[firsts[i]:]
				k := sort.Search(len(own), func(k int) bool {
					return own[k].Component != i || own[k].Period >= tier.Deadline
				})
				row := int32(noRow)
				if k < len(own) && own[k].Component == i && own[k].Period == tier.Deadline {
					row = int32(firsts[i] + k)
				}
				known[key] = append(known[key], row)
			}
		}
		rows[t] = known[key]
	}
	return rows
}

// configuration is a family's followed unit in one scenario. Its lists are by the family's components.
type configuration struct {
	shift, need []int64
	// taken lists the places with a need.
	taken []int
}

// configure works out each family's followed unit.
func (f *Follower) configure() {
	for lane := range f.configurations {
		f.configureLane(lane)
	}
}

func (f *Follower) configureLane(lane int) {
	families, block := f.structure.families, f.claims.block
	for k := range families.all {
		family, c := &families.all[k], &f.configurations[lane][k]
		clear(c.shift)
		clear(c.need)
		for place, j := range family.members {
			ahead := int64(block.Own(j)[lane] - block.Ahead(j)[lane])
			if place == 0 {
				ahead-- // The stated product counts the followed unit itself too.
			}
			addLines(c.shift, families.members[j].lines, ahead)
		}
		addLines(c.need, families.members[family.members[0]].lines, 1)
		for _, j := range block.Chosen(lane)[family.firstSlot:family.endSlot] {
			addLines(c.need, families.linesOf(j), 1)
		}
		c.taken = c.taken[:0]
		for place, need := range c.need {
			if need > 0 {
				c.taken = append(c.taken, place)
			}
		}
	}
}

func (f *families) linesOf(chosen int) []model.Use {
	if chosen == draw.NoChoice {
		return nil
	}
	return f.members[chosen].lines
}

func addLines(units []int64, lines []model.Use, times int64) {
	for _, line := range lines {
		units[line.Component] += times * line.Quantity
	}
}

// configured returns what a member's followed unit takes: places among its family's components, each with shift plus
// need. The list is valid until the next call.
func (f *Follower) configured(product int) []model.Use {
	families := f.structure.families
	m := &families.members[product]
	c := &f.configurations[f.lane][m.family]
	var drawn, forced []model.Use
	if product != families.all[m.family].members[0] {
		drawn, forced = families.linesOf(f.claims.block.Chosen(f.lane)[m.slot]), m.lines
	}
	lines := f.lines[:0]
	for _, line := range forced {
		if c.need[line.Component] == 0 {
			line.Quantity += c.shift[line.Component]
			lines = append(lines, line)
		}
	}
	addLines(c.need, drawn, -1)
	addLines(c.need, forced, 1)
	for _, place := range c.taken {
		if need := c.need[place]; need > 0 {
			lines = append(lines, model.Use{Component: place, Quantity: c.shift[place] + need})
		}
	}
	addLines(c.need, forced, -1)
	addLines(c.need, drawn, 1)
	f.lines = lines
	return lines
}
