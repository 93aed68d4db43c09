// Package stages places the stock in a system with stages, and scores given stocks there.
//
// Everyone serves in order of arrival, so a stage's state at the end of period t is one moment, up to which all demand
// has been served. Let D(x) be a stage's demand before the moment x, S its base stock and p its delay. Then
//
//	started(t) = D(the earliest moment that any of its parts has served up to by t)
//	supply(t)  = started(t − p) + S
//	served(t)  = the last moment x ≤ t + 1 with D(x) ≤ supply(t)
//
// A component starts all that has been asked for. Its shelf, like any other, holds its supply less what its users have
// started. The orders of period t are in time as far as their customers have started by the end of the window.
//
// Each step is a minimum or a linear interpolation, so one pass backwards gives the gradient for all stocks at once
// (gradient.go). The engine descends along it, with a price on each constraint (descent.go), makes the stocks whole
// (whole.go), and confirms the promises on fresh demand (confirm.go). The problem is not convex, so nothing is proven
// about the objective.
package stages

import (
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/draw"
)

// run works out one spell at a time: some consecutive periods of a stretch of demand. It is not safe for concurrent
// use.
type run struct {
	*network
	scope
	demand *demand
	stock  []float64 // by stage
	random draw.Random
	// The periods from first to before end are measured.
	first, end int

	states    []state // by stage
	shortages []shortage
	lateness  []float64 // the spell's random numbers, by delay.lateness
	// followed lists the streams of the product that is being followed. multiples is the same by stream.
	followed  []term
	multiples []float64
}

// state is what happens at a stage in a spell. It covers only the periods that the measured ones depend on.
type state struct {
	// supply and source begin with the period from. The source of a period is the one whose starts are done by then.
	from   int
	supply []float64
	source []int32
	// started, cause and slope begin with the period startsFrom. The cause of a period is the shortage that holds its
	// starts up, or -1. Its slope is that of the loss in the starts.
	startsFrom int
	started    []float64
	cause      []int32
	slope      []float64
	// The stage's shortages are those of the run from firstShortage to before endShortage.
	firstShortage, endShortage int
}

// shortage is a period at whose end a stage has not served all of its demand.
type shortage struct {
	period int
	served moment
	// slope is that of the loss in the moment served.
	slope float64
}

func (n *network) newRun(sc scope) *run {
	return &run{
		network: n, scope: sc, states: make([]state, len(n.stages)),
		multiples: make([]float64, len(n.streams)), lateness: make([]float64, len(n.stages)),
	}
}

// pass runs a spell. The demand must have the network's history before it, and its longest window after it.
func (r *run) pass(d *demand, stock []float64, first, end int) {
	r.demand, r.stock, r.first, r.end = d, stock, first, end
	r.drawDelays()
	r.shortages = r.shortages[:0]
	for _, k := range r.scope.stages {
		r.start(k)
		if r.network.stages[k].item >= 0 {
			r.serve(k)
		}
	}
}

// drawDelays finds the source of each period, from the customers down, and so which periods are needed.
func (r *run) drawDelays() {
	for _, k := range r.scope.stages {
		r.states[k].from = r.first
	}
	r.stepLateness()
	// All reviews go by one calendar, and the spell may lie anywhere in it.
	const longestCalendar = 1_000_000_000
	today := r.random.Below(longestCalendar)
	for at := len(r.scope.stages) - 1; at >= 0; at-- {
		s, st := &r.network.stages[r.scope.stages[at]], &r.states[r.scope.stages[at]]
		st.source = resized(st.source, r.end+s.ahead-st.from)
		earliest := r.first
		if d := &s.delay; d.varies() && d.lateness < 0 {
			for i := range st.source {
				source := max(st.from+i-d.at(r.random.Uniform()), 0)
				st.source[i], earliest = int32(source), min(earliest, source)
			}
		} else {
			time := d.at(r.lateness[max(d.lateness, 0)])
			for i := range st.source {
				st.source[i] = int32(max(st.from+i-time, 0))
			}
			earliest = min(earliest, int(st.source[0]))
		}
		if review := s.delay.review; review > 1 {
			for i, source := range st.source {
				st.source[i] = max(source-int32((int(source)+today)%review), 0)
			}
			earliest = max(earliest-review, 0)
		}
		st.startsFrom = earliest
		for _, input := range s.inputs {
			r.states[input.stage].from = min(r.states[input.stage].from, earliest)
		}
	}
}

// start works out how many units a stage has started by each period.
func (r *run) start(k int) {
	s, st := &r.network.stages[k], &r.states[k]
	cv, end := &r.demand.curves[s.stream], r.end+s.ahead
	st.started = resized(st.started, end-st.startsFrom)
	totals := cv.totals[st.startsFrom+1:][:len(st.started)]
	if r.followsLine(s) {
		r.startInLine(s, st, totals)
		return
	}
	for i, total := range totals {
		st.started[i] = float64(s.multiple * total)
	}
	if s.isBought {
		r.addSurplus(s, st)
		return
	}
	st.cause = resized(st.cause, len(st.started))
	for i := range st.cause {
		st.cause[i] = -1
	}
	for _, input := range s.inputs {
		first, end := r.states[input.stage].firstShortage, r.states[input.stage].endShortage
		if r.isSplit(&r.network.stages[input.stage]) {
			first, end = r.splitShortages(input.stage, k)
		}
		for at := first; at < end; at++ {
			short := &r.shortages[at]
			i := short.period - st.startsFrom
			if i < 0 || i >= len(st.cause) {
				continue
			}
			if st.cause[i] < 0 || short.served.before(r.shortages[st.cause[i]].served) {
				st.cause[i] = int32(at)
			}
		}
	}
	for i, cause := range st.cause {
		if cause >= 0 {
			st.started[i] = r.startedBy(s, r.shortages[cause].served)
		}
	}
}

// followsLine reports whether a stage's one part has no other user.
func (n *network) followsLine(s *stage) bool {
	return len(s.inputs) == 1 && n.stages[s.inputs[0].stage].isInLine
}

func (r *run) startInLine(s *stage, st *state, totals []float64) {
	part, quantity := &r.states[s.inputs[0].stage], s.inputs[0].quantity
	for i, supply := range part.supply[st.startsFrom-part.from:][:len(totals)] {
		if quantity > 1 {
			supply = r.inUnits(s, supply/quantity)
		}
		st.started[i] = min(supply, float64(s.multiple*totals[i]))
	}
}

// startedBy is a stage's demand before a moment.
func (r *run) startedBy(s *stage, m moment) float64 {
	return r.inUnits(s, float64(s.multiple*r.demand.curves[s.stream].upTo(m)))
}

// inUnits drops the part of a unit that has not got all of its parts.
func (r *run) inUnits(s *stage, started float64) float64 {
	if r.demand.isExact && r.streams[s.stream].isWhole {
		return wholeUnits(started)
	}
	return started
}

// addSurplus adds what a component's orders have brought beyond its demand, by the rule of the plant.
func (r *run) addSurplus(s *stage, st *state) {
	if s.LeastOrder() <= 1 || s.mean == 0 {
		return
	}
	// The sources are reviews, apart from one that was cut short.
	review := s.delay.review
	first := (int(st.source[len(st.source)-1]) - st.startsFrom) % review
	ordered := st.started[first] + float64(s.SurplusAt(r.random.Uniform()))
	for i := first; i < len(st.started); i += review {
		if shortfall := int64(st.started[i] - ordered); shortfall > 0 {
			ordered += float64(arith.RoundUp(max(shortfall, s.MinOrder), max(s.OrderQuantity, 1)))
		}
		st.started[i] = ordered
	}
}

// serve works out a stage's supply, and lists its shortages.
func (r *run) serve(k int) {
	s, st := &r.network.stages[k], &r.states[k]
	cv, stock := &r.demand.curves[s.stream], r.stock[k]
	st.supply = resized(st.supply, len(st.source))
	st.firstShortage, st.endShortage = len(r.shortages), len(r.shortages)
	if s.isInLine {
		for i, source := range st.source {
			st.supply[i] = st.started[int(source)-st.startsFrom] + stock
		}
		return
	}
	totals := cv.totals[st.from+1:][:len(st.source)]
	for i, source := range st.source {
		supply := st.started[int(source)-st.startsFrom] + stock
		st.supply[i] = supply
		// The second test matters only for counts that are too large to be exact.
		if supply+slack < float64(s.multiple*totals[i]) && supply/s.multiple < totals[i] {
			r.shortages = append(r.shortages, shortage{period: st.from + i, served: cv.reach(supply / s.multiple)})
		}
	}
	st.endShortage = len(r.shortages)
}

// resized returns a slice of some length, whose elements are left as they happen to be.
func resized[T any](old []T, length int) []T {
	if cap(old) < length {
		return make([]T, length, length+length/4)
	}
	return old[:length]
}
