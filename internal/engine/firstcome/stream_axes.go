package firstcome

import (
	"math/bits"
	"slices"
)

const (
	// An axis reaches so many spreads above the lowest stock, and at least to the pilot's largest threshold.
	axisSpreads = 10
	// The steering has at most about allLevels, which a step goes through in a millisecond, and between so many for
	// each component.
	allLevels, fewestLevels, mostLevels = 25_000, 32, 256
	// The bound loses the price of one cell of each component, so a level has up to 2^cellBits of them.
	cellBits = 5
	// The last level stands for all thresholds above the axis. It is so many axes up, or far more if it is forbidden.
	beyondAxes, forbiddenAxes = 4, 1 << 10
)

// axis divides a component's thresholds above its lowest stock into cells, for the bound, and into levels, for the
// steering. Cell k holds the next 2^cellShift after those of cell k − 1, and the last cell all that are left.
type axis struct {
	lo                    int64
	firstCell, firstLevel int32
	lastCell              int32
	cellShift, levelShift uint8
}

// place returns a threshold's cell and level. Each axis has one more of both first, for its lowest stock.
func (a *axis) place(threshold int64) (cell, level int32) {
	k := int32(min((threshold-a.lo-1)>>(a.cellShift&63), int64(a.lastCell)))
	return a.firstCell + 1 + k, a.firstLevel + 1 + k>>(a.levelShift&31)
}

// layOut makes the axes, and the steering's levels. A level's stock serves all of its thresholds.
func (s *Stream) layOut(pilot *subproblem) {
	count, most := len(pilot.lo), s.highestStocks()
	l := &levels{spread: slices.Clone(pilot.levels.spread)}
	s.subproblem = &subproblem{box: pilot.clone(), tiers: make([]units, len(s.kinds)), levels: l}
	wanted, cells := int64(min(max(allLevels/count, fewestLevels), mostLevels)), int32(0)
	for i, lo := range s.lo {
		l.spread[i] = max(l.spread[i], 1)
		width := max(min(max(int64(axisSpreads*l.spread[i]), s.hi[i]-lo), most[i]-lo), 1)
		shift := bits.Len64(uint64((width - 1) / wanted))
		a := axis{lo: lo, firstCell: cells, firstLevel: int32(len(l.least)), levelShift: uint8(min(shift, cellBits))}
		a.cellShift = uint8(shift) - a.levelShift
		steps := (width-1)>>shift + 1
		a.lastCell = int32(steps) << a.levelShift
		for k := range steps + 1 {
			l.least = append(l.least, lo+k<<shift)
		}
		beyond := int64(beyondAxes)
		if s.hi[i] = min(lo+steps<<shift, most[i]); s.hi[i] == most[i] {
			beyond = forbiddenAxes
		}
		l.least = append(l.least, lo+beyond*steps<<shift)
		l.componentOf = append(l.componentOf, slices.Repeat([]int32{int32(i)}, int(steps)+2)...)
		l.first, s.axes, cells = append(l.first, a.firstLevel), append(s.axes, a), cells+a.lastCell+2
	}
	l.first = append(l.first, int32(len(l.least)))
}

// cells returns the bound's levels. A cell's stock is its least threshold, and counts as serving them all.
func (s *Stream) cells() *levels {
	l := &levels{}
	for _, a := range s.axes {
		l.first, l.least = append(l.first, a.firstCell), append(l.least, a.lo)
		for k := range int64(a.lastCell) + 1 {
			l.least = append(l.least, a.lo+1+k<<a.cellShift)
		}
	}
	l.first = append(l.first, int32(len(l.least)))
	return l
}
