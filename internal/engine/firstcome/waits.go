package firstcome

import (
	"slices"

	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

// waitsRoom is what [problem.eachWait] needs for one block.
type waitsRoom struct {
	mayWait []vector.Mask // by product
	short   []shortPart
	parts   []recourse.Shortage
}

// shortPart is a part that some stocks lack for as many waits as it has units before it.
type shortPart struct {
	component int32
	need      int64
	before    []int64
}

// visitWait is given a unit that still waits after some periods: its tier, that wait, its weight and the parts that it
// lacks.
type visitWait func(tier, wait int, weight float64, parts []recourse.Shortage)

// eachWait visits each followed unit of a block once for each wait, unless some stocks serve it by then.
func (p *problem) eachWait(waits *recourse.Waits, stock []int64, room *waitsRoom, visit visitWait) {
	room.mayWait = room.mayWait[:0]
	for j := range p.merged.System.Products {
		room.mayWait = append(room.mayWait, waits.MayWait(stock, j))
	}
	for lane := range waits.Lanes().Lanes() {
		waits.Choose(lane)
		for j, mayWait := range room.mayWait {
			if mayWait.Has(lane) {
				room.findShort(waits, stock, j)
				p.visitWaits(waits, room, j, lane, visit)
			}
		}
	}
}

func (room *waitsRoom) findShort(waits *recourse.Waits, stock []int64, product int) {
	bom, own := waits.BOM(product)
	room.short = room.short[:0]
	for _, use := range bom {
		need := use.Quantity * own
		if before := waits.Short(use.Component, stock[use.Component]-need); len(before) > 0 {
			room.short = append(room.short, shortPart{component: int32(use.Component), need: need, before: before})
		}
	}
}

func (p *problem) visitWaits(waits *recourse.Waits, room *waitsRoom, product, lane int, visit visitWait) {
	window := len(p.merged.System.Products[product].Rewards) - 1
	for first := 0; len(room.short) > 0; {
		wait, length := waits.Stretch(product, first)
		first += length
		room.short = slices.DeleteFunc(room.short, func(part shortPart) bool { return len(part.before) <= wait })
		if len(room.short) == 0 {
			return
		}
		tier := len(p.structure.Tiers) + 2*product
		if wait >= window {
			tier++
		}
		room.parts = room.parts[:0]
		for _, part := range room.short {
			shortage := recourse.Shortage{
				Component: part.component, Lane: int32(lane), Threshold: part.before[wait] + part.need,
			}
			room.parts = append(room.parts, shortage)
		}
		visit(tier, wait, waits.Weight(product)*float64(length), room.parts)
	}
}
