package recourse

import (
	"cmp"
	"slices"

	"github.com/ato-lang/ato/internal/base/vector"
)

// mostSums keeps those of one block within 32 MB. Past it, they are forgotten and worked out again.
const mostSums = 1 << 18

// sums remembers what the shapes of the BOM weigh in one block, since the parts of an assembly ask for the same sums.
type sums struct {
	// places says where each is, counted from 1. It is by the first component of a shape, and by periods + 1.
	places [][]int32
	known  []vector.Floats
	// asked lists the first component and the periods of each that is known.
	asked [][2]int32
	// recent holds, by periods + 1, the sums of one shape. Those are valid whose stamp is the present one.
	recent             []vector.Floats
	stamps             []int
	stamp, recentShape int
}

func (s *sums) forget() {
	for _, key := range s.asked {
		s.places[key[0]][key[1]+1] = 0
	}
	s.known, s.asked = s.known[:0], s.asked[:0]
	s.stamp++
}

// weighed is [draw.Block.Weigh] for a column's shape. The result is valid until the next call.
func (c *Claims) weighed(column *column, periods int) *vector.Floats {
	if places := c.sums.places[column.first]; periods+1 < len(places) && places[periods+1] > 0 {
		return &c.sums.known[places[periods+1]-1]
	}
	s := &c.sums
	if len(s.known) == mostSums {
		s.forget()
	}
	for len(s.places[column.first]) <= periods+1 {
		s.places[column.first] = append(s.places[column.first], 0)
	}
	s.known, s.asked = append(s.known, vector.Floats{}), append(s.asked, [2]int32{int32(column.first), int32(periods)})
	s.places[column.first][periods+1] = int32(len(s.known))
	c.block.Weigh(&s.known[len(s.known)-1], periods, column.short.products, column.short.quantities)
	return &s.known[len(s.known)-1]
}

// weighedInTurn is [Claims.weighed] for a caller that goes through the components shape by shape. It remembers only the
// present shape, which stays in the processor's cache.
func (c *Claims) weighedInTurn(column *column, periods int) *vector.Floats {
	s := &c.sums
	if s.recentShape != column.first {
		s.recentShape = column.first
		s.stamp++
	}
	for len(s.recent) <= periods+1 {
		s.recent, s.stamps = append(s.recent, vector.Floats{}), append(s.stamps, 0)
	}
	if s.stamps[periods+1] != s.stamp {
		s.stamps[periods+1] = s.stamp
		c.block.Weigh(&s.recent[periods+1], periods, column.short.products, column.short.quantities)
	}
	return &s.recent[periods+1]
}

// turn is a row, in a list that goes shape by shape.
type turn struct {
	row, component, wait int32
	// some is nil unless only some of the component's products have a term in the row. Rows of one shape and wait share
	// it.
	some *shape
}

// prefetch asks for the demand that a later turn needs: of today in some form, and of the past. In a large plant each
// part has few products, and the processor would wait for them one part at a time.
func (c *Claims) prefetch(turns []turn, now, today int) {
	const ahead, fewProducts = 8, 8
	if now+ahead >= len(turns) || c.block.IsCached() {
		return
	}
	later := &turns[now+ahead]
	if column := &c.columns[later.component]; len(column.short.products) <= fewProducts {
		c.block.Prefetch(today, column.short.products)
		if column.isPunctual {
			c.block.Prefetch(column.leadTime-int(later.wait), column.short.products)
		}
	}
}

func (s *Structure) listTurns() []turn {
	turns, known := make([]turn, len(s.Rows)), map[[2]int]*shape{}
	for r, row := range s.Rows {
		column := &s.columns[row.Component]
		key := [2]int{column.first, row.Period}
		if known[key] == nil && len(row.Terms) < len(column.products) {
			some := &shape{}
			for _, term := range row.Terms {
				some.products = append(some.products, int32(s.Tiers[term.Tier].Product))
				some.quantities = append(some.quantities, float64(term.Quantity)/column.multiple)
			}
			known[key] = some
		}
		turns[r] = turn{row: int32(r), component: int32(row.Component), wait: int32(row.Period), some: known[key]}
	}
	slices.SortFunc(turns, func(a, b turn) int {
		return cmp.Or(s.columns[a.component].first-s.columns[b.component].first, int(a.wait-b.wait), int(a.row-b.row))
	})
	return turns
}
