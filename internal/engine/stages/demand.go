package stages

import (
	"math"
	"sort"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/draw"
)

// A sequenced unit fills one of so many slots of its period. Its parts are spread evenly over the slot, so that a
// moment can also say how many of them have been served.
const slots = 1 << 24

// moment is a point in time: a period, and the share of it that has passed.
type moment struct {
	period int
	share  float64
}

func (m moment) before(other moment) bool {
	return m.period < other.period || m.period == other.period && m.share < other.share
}

// demand is a stretch of demand, by stream. It does not depend on the stocks.
type demand struct {
	curves []curve
	// isExact is set if the streams that call for it are sequenced, and counted in whole units.
	isExact bool
	// random is what is left of the stretch's random numbers.
	random draw.Random

	drawn  []int64 // by period and product
	labels []int32
	gaps   []float64
}

// stretchSource returns the stretch with an index. It may draw it into the room that it is offered.
type stretchSource func(index int, room *demand) *demand

func (d *demand) periods() int { return len(d.curves[0].totals) - 1 }

// curve is a stream's cumulative demand.
type curve struct {
	// totals[t] is the demand before period t.
	totals []float64
	// guide[b] is the period in which the demand passes b / guideScale.
	guide      []int32
	guideScale float64

	// For a sequenced stream, first[t] is the first unit of period t. By unit, slot says when it comes, and before is
	// the demand before it. Both are empty for other streams.
	first  []int32
	slot   []int32
	before []float64
}

// draw makes the demand one of a sample's stretches.
func (d *demand) draw(n *network, sample *draw.Sample, index, periods int, isExact bool) {
	products := len(n.products)
	d.isExact, d.random = isExact, sample.Random(index)
	d.drawn = arith.Resize(d.drawn, periods*products)
	sample.Fill(index, d.drawn)
	if d.curves == nil {
		d.curves = make([]curve, len(n.streams))
	}
	for c := range n.streams {
		s, cv := &n.streams[c], &d.curves[c]
		cv.totals = arith.Resize(cv.totals, periods+1)
		totals := cv.totals
		for t := 0; t < periods && s.product >= 0; t++ {
			totals[t+1] = totals[t] + float64(d.drawn[t*products+s.product])
		}
		for _, part := range s.terms {
			multiple := float64(part.multiple)
			for t, units := range d.curves[part.stream].totals[:len(totals)] {
				totals[t] += float64(multiple * units)
			}
		}
		cv.makeGuide()
		cv.first, cv.slot, cv.before = cv.first[:0], cv.slot[:0], cv.before[:0]
	}
	if isExact {
		d.sequence(n, periods)
	}
}

func (c *curve) makeGuide() {
	periods := len(c.totals) - 1
	c.guideScale = float64(periods) / max(c.totals[periods], 1)
	c.guide = arith.Resize(c.guide, periods+3)
	// Counting the periods that end in each bucket, and adding those counts up, needs no branch.
	for _, total := range c.totals[1:] {
		c.guide[int(total*c.guideScale)+1]++
	}
	for b := range periods + 2 {
		c.guide[b+1] += c.guide[b]
	}
}

// sequence gives the units of the sequenced streams their slots.
func (d *demand) sequence(n *network, periods int) {
	var sequenced []int
	for c := range n.streams {
		if n.streams[c].isSequenced {
			sequenced = append(sequenced, c)
			d.curves[c].before = append(d.curves[c].before, 0)
		}
	}
	for t := 0; t <= periods && sequenced != nil; t++ {
		d.labels = d.labels[:0]
		for _, c := range sequenced {
			cv := &d.curves[c]
			cv.first = append(cv.first, int32(len(cv.slot)))
			if j := n.streams[c].product; j >= 0 && t < periods {
				for range d.drawn[t*len(n.products)+j] {
					d.labels = append(d.labels, int32(c))
				}
			}
		}
		d.place(n)
	}
}

// place shuffles a period's units, and gives them the order statistics of uniform moments. The gaps between those are
// in proportion to independent exponential numbers. Where only the sequence matters, they are equal.
func (d *demand) place(n *network) {
	units := len(d.labels)
	if units == 0 {
		return
	}
	d.gaps = d.gaps[:0]
	sum := 0.0
	for range units + 1 {
		if n.needsMoments {
			sum -= arith.Log(d.random.Uniform())
		} else {
			sum++
		}
		d.gaps = append(d.gaps, sum)
	}
	scale := float64(max(slots-units-1, 0)) / sum
	for k := range units {
		other := k + d.random.Below(units-k)
		own := d.labels[other]
		d.labels[other] = d.labels[k]
		slot := int32(d.gaps[k]*scale) + int32(k)
		for _, feed := range n.streams[own].feeds {
			cv := &d.curves[feed.stream]
			cv.before = append(cv.before, cv.before[len(cv.slot)]+float64(feed.multiple))
			cv.slot = append(cv.slot, slot)
		}
	}
}

// rate is the demand of a period.
func (c *curve) rate(period int) float64 { return c.totals[period+1] - c.totals[period] }

// upTo is the demand before a moment.
func (c *curve) upTo(m moment) float64 {
	if len(c.first) == 0 {
		return c.totals[m.period] + float64(m.share*c.rate(m.period))
	}
	position := float64(m.share * slots)
	slot := int32(position)
	first, end := int(c.first[m.period]), int(c.first[m.period+1])
	unit := first + countUpTo(c.slot[first:end], slot-1, m.share)
	if unit < end && c.slot[unit] == slot {
		return c.before[unit] + float64((position-float64(slot))*(c.before[unit+1]-c.before[unit]))
	}
	return c.before[unit]
}

// reach is the last moment up to which the demand is at most some units. Those must be less than all of it.
func (c *curve) reach(units float64) moment {
	bucket := int(units * c.guideScale)
	// The guide is mostly right or one period early. Which of the two cannot be predicted, so that step has no branch.
	period := int(c.guide[bucket])
	period += oneIf(c.totals[period+1] <= units)
	if c.totals[period+1] <= units {
		ends := c.totals[period+2 : c.guide[bucket+1]+1]
		period += 1 + sort.Search(len(ends), func(k int) bool { return ends[k] > units })
	}
	share := (units - c.totals[period]) / c.rate(period)
	if len(c.first) == 0 {
		return moment{period, share}
	}
	first, end := int(c.first[period]), int(c.first[period+1])
	unit := first + countUpTo(c.before[first+1:end], units, share)
	inside := (units - c.before[unit]) / (c.before[unit+1] - c.before[unit])
	return moment{period, (float64(c.slot[unit]) + inside) / slots}
}

// countUpTo returns how many of some ascending values are at most a limit, given about what share of them is. Units
// are spread evenly over their period, so a walk from there is short, and much faster than bisection.
func countUpTo[T int32 | float64](values []T, limit T, share float64) int {
	count := int(share * float64(len(values)))
	for count < len(values) && values[count] <= limit {
		count++
	}
	for count > 0 && values[count-1] > limit {
		count--
	}
	return count
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// slack forgives the rounding of a count that should be whole.
const slack = 1e-5

func wholeUnits(units float64) float64 { return math.Floor(units + slack) }
