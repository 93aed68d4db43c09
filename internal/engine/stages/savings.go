package stages

// What an item's stock saves is found by placing the stock again without it. Short descents meet the same demand: one
// from the answer with the item's stock, and without it one from the answer and one from the usual start. Their losses
// include the prices of the constraints, so that a promise which one of them happens to keep a little better does not
// show as a difference.
//
// In a large network the descents cover only the products that the item goes into, and leave alone the stocks that also
// serve others.

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
)

const (
	// Each descent runs between these numbers of periods, and their losses are compared on as many more.
	leastSavingPeriods, mostSavingPeriods = 8_000, 200_000
	// passesPerSaving counts the work of all that in passes over those periods.
	passesPerSaving = 8
	// They need so many periods for each of the network's history too, and so many spells if those keep anything.
	savingPeriodsPerHistory, leastSavingSpells = 300, 400
	savingSteps                                = 250
	// A small network gets at least this work, so that every item has its saving. A quick solve gets a part of it.
	leastSavingsWork, quickShare = 4e9, 0.1
	// savingCells limits the demand that is drawn once for all items. Half of it is for the descents.
	savingCells = 1.2e7
)

// Savings returns, by stock, how much worse the objective would be if an assembly or a product were not stockable. For
// the highest fill rate it is the further value on the shelves that this would take. It is +Inf if a promise could not
// be kept, and NaN for a component or where the work has not sufficed. The shelves that hold most value come first.
func (s *Solver) Savings(ctx context.Context, stock []int64, sc *Score) []float64 {
	savings := slices.Repeat([]float64{math.NaN()}, len(stock))
	var open []int
	for k := range s.stages {
		switch st := &s.stages[k]; {
		case st.stock < 0 || st.isBought:
		case stock[st.stock] == 0:
			savings[st.stock] = 0
		case s.isNeeded(k):
			savings[st.stock] = math.Inf(1)
		default:
			open = append(open, k)
		}
	}
	value := func(k int) float64 { return s.stages[k].Cost * sc.Shelves[s.stages[k].item] }
	open = arith.ByFalling(open, value)
	courses, periods := s.planSavings(open)
	if len(courses) == 0 {
		return savings
	}
	s.options.Progress("finding what each stock saves")
	stretches := s.keepStretches(periods)
	s.pool.For(len(courses), func(at int) {
		if ctx.Err() == nil {
			savings[s.stages[open[at]].stock] = s.saving(open[at], courses[at], stretches)
		}
	})
	s.CutShort = s.CutShort || ctx.Err() != nil
	return savings
}

// isNeeded reports whether a product with a floor could never be in time without a stage's stock.
func (s *Solver) isNeeded(k int) bool {
	// after returns by how many periods the slowest way from a stage to a customer passes the window.
	known := map[int]int{}
	var after func(k int) int
	after = func(k int) int {
		late, isKnown := known[k]
		if isKnown {
			return late
		}
		late = math.MinInt32
		for _, user := range s.stages[k].users {
			switch u := &s.stages[user.stage]; {
			case u.item < 0:
				if s.allowedLate(s.found, s.streams[u.stream].product) < 1 {
					late = max(late, -u.ahead)
				}
			case u.stock < 0:
				late = max(late, u.delay.shortest+after(user.stage))
			}
		}
		known[k] = late
		return late
	}
	var before func(k int) int
	before = func(k int) (periods int) {
		for _, input := range s.stages[k].inputs {
			if s.stages[input.stage].stock < 0 {
				periods = max(periods, before(input.stage))
			}
		}
		return periods + s.stages[k].delay.shortest
	}
	return before(k)+after(k) > 0
}

// planSavings returns a course for as many of some stages as the work allows, and the periods of each descent.
func (s *Solver) planSavings(stages []int) (courses []course, periods int) {
	budget := float64(leastSavingsWork)
	if s.options.Periods > 0 {
		budget *= quickShare
	}
	budget = max(budget, savingsShare*s.work) / passesPerSaving
	least := max(leastSavingPeriods, savingPeriodsPerHistory*s.meanHistory)
	if s.hasSpells {
		least = max(least, float64(leastSavingSpells*s.spell))
	}
	isWhole := float64(len(stages))*s.passWork*2*least <= budget
	work := 0.0
	for _, k := range stages {
		c := course{scope: s.whole, free: s.free, rate: 1}
		if !isWhole {
			c = s.courseAround(k)
		}
		more := s.workOf(c.scope) * s.passWork / s.workOf(s.whole)
		if (work+more)*least > budget {
			break
		}
		courses, work = append(courses, c), work+more
	}
	periods = int(max(min(budget/work, mostSavingPeriods), least))
	for at := range courses {
		courses[at].periods = max(periods/lanes/savingSteps, leastStepPeriods)
		courses[at].steps = periods / lanes / courses[at].periods
	}
	return courses, periods
}

// courseAround covers the products that a stage goes into, and frees the stocks that serve only those.
func (s *Solver) courseAround(k int) course {
	own := s.streams[s.stages[k].stream].products
	var products []int
	isIn := map[int]bool{}
	for _, p := range own {
		products, isIn[p.stream] = append(products, s.streams[p.stream].product), true
	}
	c := course{scope: s.scopeOf(products), rate: 1}
	for _, k := range c.stages {
		st := &s.stages[k]
		servesOthers := slices.ContainsFunc(s.streams[st.stream].products, func(p term) bool { return !isIn[p.stream] })
		if st.least() < st.most() && st.mean > 0 && !servesOthers {
			c.free = append(c.free, k)
		}
	}
	return c
}

// keepStretches draws demand for the descents and for the comparisons, as far as memory allows.
func (s *Solver) keepStretches(periods int) []*demand {
	length := s.history + max(s.stretch, periods/savingSteps) + s.ahead
	count := min(2*periods/s.stretch, savingCells/(len(s.streams)*length))
	stretches := make([]*demand, arith.RoundUp(max(count, 1), 2*lanes))
	sample := s.sample("savings", 1)
	s.pool.For(len(stretches), func(at int) {
		stretches[at] = &demand{}
		stretches[at].draw(s.network, sample, at, length, false)
		stretches[at].drawn = nil
	})
	return stretches
}

// saving compares the descents for a stage. It returns NaN if they do not tell.
func (s *Solver) saving(k int, c course, stretches []*demand) float64 {
	half := len(stretches) / 2
	if s.missesAFloorWithout(k, c, stretches) {
		return math.Inf(1)
	}
	kept := func(index int, _ *demand) *demand { return stretches[index%half] }
	with, _ := s.descend(context.Background(), s.found, c, kept)
	c.free = slices.DeleteFunc(slices.Clone(c.free), func(other int) bool { return other == k })
	warm, fresh := s.found.clone(), s.found.clone()
	s.handOn(warm.stock, k, warm.stock[k])
	covering := s.coveringStocks(k)
	for _, other := range c.free {
		fresh.stock[other] = covering[other]
	}
	saving := math.NaN()
	for _, start := range []point{warm, fresh} {
		start.stock[k] = 0
		without, _ := s.descend(context.Background(), start, c, kept)
		if s.hasRunAway(without, with) {
			continue
		}
		// Its own prices say what it would take this answer to serve just as the other does.
		lossWith, _ := s.lossOn(stretches[half:], c, with.stock, without)
		lossWithout, _ := s.lossOn(stretches[half:], c, without.stock, without)
		if difference := max(lossWithout-lossWith, 0); !(saving < difference) {
			saving = difference
		}
	}
	return saving
}

// hasRunAway reports whether a price has risen so far that its constraint is at the edge of what can be met, or beyond.
func (s *Solver) hasRunAway(p, usual point) bool {
	const factor = 20
	for at, price := range p.prices {
		if price > factor*max(usual.prices[at], s.firstPrices[at]) {
			return true
		}
	}
	return false
}

// missesAFloorWithout reports whether even the largest other stocks clearly miss a floor, as with a random time.
func (s *Solver) missesAFloorWithout(k int, c course, stretches []*demand) bool {
	largest := s.largestStocks()
	largest[k] = 0
	c.steps /= 4
	_, t := s.lossOn(stretches, c, largest, s.found)
	return slices.ContainsFunc(c.products, func(j int) bool {
		const clearly = 1.25
		return t.late[j] > clearly*(1-s.system.Products[j].MinFillRate)*t.ordered[j]
	})
}

// handOn shares some of a stage's stock among the next stages that can hold it, by their demand.
func (s *Solver) handOn(stock []float64, k int, units float64) {
	periods := units / s.stages[k].mean
	var visit func(k int)
	isVisited := map[int]bool{}
	visit = func(k int) {
		for _, user := range s.stages[k].users {
			u := &s.stages[user.stage]
			switch {
			case isVisited[user.stage]:
			case u.stock >= 0:
				stock[user.stage] = u.clamp(stock[user.stage] + float64(periods*u.mean))
			default:
				visit(user.stage)
			}
			isVisited[user.stage] = true
		}
	}
	visit(k)
}

// lossOn returns the mean loss of some stocks at a point's prices, and the tally that it comes from.
func (s *Solver) lossOn(stretches []*demand, c course, stock []float64, prices point) (float64, *tally) {
	r, t, sample := s.newRun(c.scope), s.newTally(), s.sample("savings", 1)
	for index := 0; t.periods < lanes*c.steps*c.periods; index++ {
		d := stretches[index%len(stretches)]
		r.restart(sample.Random(index))
		r.countSpells(d, stock, t)
	}
	loss := s.lossIn(t, s.weightsAt(prices)) / float64(t.periods)
	for _, k := range c.stages {
		loss += float64(s.limitCharge(prices, k) * stock[k])
	}
	return loss, t
}
