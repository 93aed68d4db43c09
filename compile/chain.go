package compile

import (
	"slices"

	"github.com/ato-lang/ato/mip"
)

// chain states (S - d)⁺ for all of a stock's thresholds d at once, so that scenarios share their binaries.
//
// Its points run from the lowest stock to the highest. For each but the last,
// the binary z says that the stock is above the point, and q is by how much.
type chain struct {
	*builder
	points []int64
	z, q   []int // columns; q[0] is the stock itself, which exceeds its q by points[0]
}

func (b *builder) addChain(name string, stock int, points []int64, start int64) *chain {
	slices.Sort(points)
	c := &chain{builder: b, points: slices.Compact(points), q: []int{stock}}
	last := len(c.points) - 1
	z, q, within, beyond := "z_"+name, "q_"+name, "within_"+name, "beyond_"+name
	for t, point := range c.points[:last] {
		c.z = append(c.z, b.whole(mip.Name{Stem: z, Number: t + 1}, 0, 1, 0, isAbove(start, point)))
		if t > 0 {
			column := mip.Column{Name: mip.Name{Stem: q, Number: t + 1}, Upper: float64(c.points[last] - point)}
			c.q = append(c.q, b.column(column, float64(max(start-point, 0))))
		}
	}
	for t := range last {
		// The stock between this point and the next is none unless z says so, and all if the next z does.
		width := c.points[t+1] - c.points[t]
		b.AddTerm(c.z[t], -float64(width))
		limit := c.addExcess(t, 1) + c.addExcess(t+1, -1)
		if width == 1 {
			b.AddRow(mip.Row{Name: mip.Name{Stem: within, Number: t + 1}, Sense: mip.Equal, Limit: float64(limit)})
			if t+1 < last {
				c.addAbove(t+1, 1)
				c.addAbove(t, -1)
				b.atMost(mip.Name{Stem: beyond, Number: t + 1}, 0)
			}
			continue
		}
		b.atMost(mip.Name{Stem: within, Number: t + 1}, limit)
		c.addAbove(t, 1)
		c.addAbove(t+1, width-1)
		b.atMost(mip.Name{Stem: beyond, Number: t + 1}, c.addExcess(t, -1)+c.addExcess(t+1, 1))
	}
	return c
}

// from returns the first point at or above a number of units, or the last point.
func (c *chain) from(units int64) int {
	t, _ := slices.BinarySearch(c.points[:len(c.points)-1], units)
	return t
}

// addExcess adds a multiple of q at a point to the row being built, and returns what to add to its limit.
func (c *chain) addExcess(t int, multiple int64) (limit int64) {
	if t == len(c.z) {
		return 0
	}
	if c.AddTerm(c.q[t], float64(multiple)); t == 0 {
		return multiple * c.points[0]
	}
	return 0
}

// addAbove adds a multiple of z at a point to the row being built.
func (c *chain) addAbove(t int, multiple int64) {
	if t < len(c.z) {
		c.AddTerm(c.z[t], float64(multiple))
	}
}
