package stages

// The descent minimises the objective plus a price on each constraint. Each step runs some fresh spells with evenly
// spread demand. It moves every stock by Adam's rule (Kingma and Ba 2015), in units of the stage's spread, and
// multiplies every price by a factor that grows with its constraint's violation. The steps shrink, and the answer is
// the mean of the last ones.

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
)

const (
	// firstRate is the length of a stock's first steps, in spreads. They shrink to lastShare of that.
	firstRate, lastShare = 0.12, 0.05
	// priceRate is the share by which a price moves if twice as many units are late as may be.
	priceRate = 0.05
	// Steps begin to shrink at shrinkFrom of the descent, and count towards the answer from averageFrom.
	shrinkFrom, averageFrom = 0.3, 0.75
	// The shelves are watched from watchFrom on, and those that have stayed empty are closed at closeAt.
	watchFrom, closeAt = 0.55, 0.65
	// momentum is the memory of Adam's mean of the gradient. That of its square reaches back over a share of the steps
	// so far, so that the large gradients of the start do not keep later steps small.
	momentum, squareMemory = 0.8, 0.4
	// Prices wait for so many steps, in which the stocks answer the first ones. It is also the least memory of squares.
	openingSteps = 20.0
	// Each stock starts so many spreads above its pipeline.
	startSpreads = 1.0
	// lanes is the number of spells in a step. It is fixed, so that the threads change no result.
	lanes = 2
	// A price stays within this factor of its first value, so that it can come back in time.
	priceRange = 1e4
)

// aims are the constraints as the descent sees them. They are a little tighter than those of the goal.
type aims struct {
	// levels holds the promises, as [Solver.levels] does.
	levels []float64
	// budget is for the value on the shelves, and may be infinite.
	budget float64
	limits []float64
}

func (a *aims) service() float64 { return a.levels[len(a.levels)-1] }

// point is where a descent stands.
type point struct {
	stock []float64 // by stage
	// prices holds one for each product's floor, then those of the service target and of the budget, and then one for
	// each limit. They are for a unit that is late, of lost reward, of value and of use.
	prices []float64
	// commonLate is the share of units that may be late for the products whose fill rate is maximised.
	commonLate float64
}

func (p point) clone() point {
	p.stock, p.prices = slices.Clone(p.stock), slices.Clone(p.prices)
	return p
}

// These return places among the prices.
func (n *network) servicePrice() int        { return len(n.products) }
func (n *network) budgetPrice() int         { return len(n.products) + 1 }
func (n *network) limitPrice(limit int) int { return len(n.products) + 2 + limit }

// course says what a descent may change, and how long it is.
type course struct {
	scope
	// free lists the stages whose stocks move. Only a descent of the whole network moves the prices that products
	// share.
	free []int
	// steps is their number, and periods the length of each lane's part in one.
	steps, periods int
	// rate is the share of firstRate to begin with.
	rate float64
	// purpose names its random numbers.
	purpose string
}

// lane is one of the runs that make up a step.
type lane struct {
	*run
	stretch *demand
	room    demand
	// drawn counts the stretches so far, and next is the first period of the stretch that has not been run.
	drawn, next int
	tally       *tally
	gradient    []float64
}

type descent struct {
	*Solver
	course course
	point
	lanes  []*lane
	source stretchSource
	// sample gives the random times.
	sample *draw.Sample
	// slope and square are Adam's means, by stage. lateShare is a running mean of each product's late share.
	slope, square, lateShare []float64
	// recent adds up the steps in which the shelves are watched. It is nil afterwards.
	recent *tally
}

// descend returns the mean of a descent's last points. If the context would end first, it hurries, and says so.
func (s *Solver) descend(ctx context.Context, from point, c course, source stretchSource) (_ point, hurried bool) {
	d := &descent{Solver: s, course: c, point: from.clone(), source: source, sample: s.sample(c.purpose, 1)}
	d.slope, d.square = make([]float64, len(from.stock)), make([]float64, len(from.stock))
	d.lateShare, d.recent = make([]float64, len(s.products)), s.newTally()
	for range lanes {
		l := &lane{run: s.newRun(c.scope), tally: s.newTally()}
		l.gradient = make([]float64, len(from.stock))
		d.lanes = append(d.lanes, l)
	}
	mean, averaged := point{stock: make([]float64, len(from.stock)), prices: make([]float64, len(from.prices))}, 0.0
	timeUsed := stopwatch(ctx)
	progress, remembered := 0.0, 0.0
	for step := 1; progress < 1; step++ {
		progress = float64(step) / float64(c.steps)
		// Falling behind the clock counts only from half time on, so that a slow start changes nothing.
		if byClock := float64(2*timeUsed()) - 1; byClock > progress {
			progress, hurried = byClock, true
		}
		rate := c.rate * (1 - float64((1-lastShare)*min(max(progress-shrinkFrom, 0)/(averageFrom-shrinkFrom), 1)))
		newest := 1 / max(squareMemory*float64(step), openingSteps)
		remembered += float64(newest * (1 - remembered))
		t, gradient := d.measure()
		d.moveStocks(gradient, rate, newest, remembered)
		if float64(step) > openingSteps {
			d.movePrices(t, rate)
		}
		d.noteLateShares(t)
		if progress >= watchFrom && d.recent != nil {
			if d.recent.add(t); progress >= closeAt {
				d.closeEmptyShelves()
				d.recent = nil
			}
		}
		if progress >= averageFrom {
			averaged++
			mean.moveTowards(d.point, 1/averaged)
		}
	}
	return mean, hurried
}

func (p *point) moveTowards(other point, share float64) {
	for k := range p.stock {
		p.stock[k] += float64(share * (other.stock[k] - p.stock[k]))
	}
	for k := range p.prices {
		p.prices[k] += float64(share * (other.prices[k] - p.prices[k]))
	}
	p.commonLate += float64(share * (other.commonLate - p.commonLate))
}

// measure runs a step's spells, and returns their tally and the gradient of the loss in one period.
func (d *descent) measure() (*tally, []float64) {
	w := d.weightsAt(d.point)
	for _, j := range d.course.products {
		// Where hardly any unit is in time, a little more stock would not help either, and the gradient would be 0.
		if allowed := d.allowedLate(d.point, j); allowed < 1 {
			w.overdue[j] = w.late[j] * arith.Positive(d.lateShare[j]-(1+allowed)/2)
		}
		if lost := d.lateShare[j] - 0.9; lost > 0 {
			w.overdue[j] += float64(w.reward * d.system.Products[j].Rewards[0] * lost)
		}
	}
	d.pool.For(lanes, func(k int) {
		l := d.lanes[k]
		l.tally.reset()
		clear(l.gradient)
		spells := d.spellsIn(d.course.periods)
		for range spells {
			first := d.nextSpell(l, k, d.course.periods/spells)
			l.pass(l.stretch, d.stock, first, first+d.course.periods/spells)
			l.differentiate(w, l.tally, l.gradient)
		}
	})
	t, gradient := d.lanes[0].tally, d.lanes[0].gradient
	for _, l := range d.lanes[1:] {
		t.add(l.tally)
		for _, k := range d.course.free {
			gradient[k] += l.gradient[k]
		}
	}
	for _, k := range d.course.free {
		gradient[k] = gradient[k]/float64(t.periods) + d.limitCharge(d.point, k)
	}
	return t, gradient
}

// drawer returns a source of fresh demand for a course.
func (s *Solver) drawer(c course) stretchSource {
	sample := s.sample(c.purpose, 1)
	periods := s.history + arith.RoundUp(s.stretch, c.periods/s.spellsIn(c.periods)) + s.ahead
	return func(index int, room *demand) *demand {
		room.draw(s.network, sample, index, periods, false)
		return room
	}
}

// nextSpell moves a lane on by some periods, and returns the first of them.
func (d *descent) nextSpell(l *lane, index, periods int) int {
	if l.drawn == 0 || l.next+periods+d.ahead > l.stretch.periods() {
		number := l.drawn*lanes + index
		l.stretch = d.source(number, &l.room)
		if l.random = d.sample.Random(number); l.drawn == 0 {
			l.restart(l.random)
		}
		l.drawn, l.next = l.drawn+1, d.history
	}
	l.next += periods * d.stride
	return l.next - periods*d.stride
}

// moveStocks takes a step. The newest square gets a share of each mean square, whose shares add up to remembered.
func (d *descent) moveStocks(gradient []float64, rate, newest, remembered float64) {
	for _, k := range d.course.free {
		s, g := &d.stages[k], gradient[k]
		d.slope[k] += float64((1 - momentum) * (g - d.slope[k]))
		d.square[k] += float64(newest * (float64(g*g) - d.square[k]))
		if d.square[k] > 0 {
			scale := (s.spread + s.fullSpread) / 2
			step := firstRate * rate * scale * d.slope[k] / math.Sqrt(d.square[k]/remembered)
			d.stock[k] = s.clamp(d.stock[k] - step)
		}
	}
}

func (d *descent) noteLateShares(t *tally) {
	const memory = 0.9
	for _, j := range d.course.products {
		if ordered := float64(d.products[j].mean * float64(t.periods)); ordered > 0 {
			d.lateShare[j] += float64((1 - memory) * (min(t.late[j]/ordered, 1) - d.lateShare[j]))
		}
	}
}

func (d *descent) movePrices(t *tally, rate float64) {
	periods := float64(t.periods)
	move := func(price int, violation float64) {
		first := d.firstPrices[price]
		d.prices[price] = min(max(d.prices[price]*growth(priceRate*rate*violation), first/priceRange), first*priceRange)
	}
	for _, j := range d.course.products {
		ordered := float64(d.products[j].mean * periods)
		if ordered == 0 {
			continue
		}
		if allowed := d.allowedLate(d.point, j); allowed < 1 {
			// While far too much is late, the price would otherwise shoot past its mark before the stocks could follow.
			move(j, (t.late[j]-float64(allowed*t.ordered[j]))/(max(allowed, d.lateShare[j])*ordered))
		}
	}
	if len(d.course.products) < len(d.products) {
		return
	}
	if allowed := 1 - d.aims.service(); allowed < 1 {
		move(d.servicePrice(), (t.lost-float64(allowed*t.full))/(allowed*d.meanFull*periods))
	}
	if !math.IsInf(d.aims.budget, 1) {
		// The value on the shelves grows by about a third when all prices are e times as high.
		onHand := d.outcomeOf(t).OnHand
		excess := 3 * (onHand - d.aims.budget) / max(onHand, d.aims.budget, math.SmallestNonzeroFloat64)
		if d.goal.Objective == goal.MaxFillRate {
			const least, most = 1e-4, 0.99
			d.commonLate = min(max(d.commonLate*growth(priceRate*rate*excess/2), least), most)
		} else {
			move(d.budgetPrice(), excess)
		}
	}
	for limit, most := range d.aims.limits {
		var used, spread float64
		for k, stock := range d.stock {
			used += float64(d.uses[limit][k] * stock)
			spread += float64(d.uses[limit][k] * d.stages[k].spread)
		}
		if spread > 0 {
			move(d.limitPrice(limit), 3*(used-most)/spread)
		}
	}
}

// growth is e to a power, which is kept within ±1 so that one freak step cannot throw a price far off.
func growth(power float64) float64 {
	if power < 0 {
		return arith.Decay(min(-power, 1))
	}
	return 1 / arith.Decay(min(power, 1))
}
