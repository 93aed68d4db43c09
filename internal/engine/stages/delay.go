package stages

// The plant draws each random time once for a whole spell. But every figure that the engine wants is a mean over single
// periods, and the state of a product in one period depends on each stage that goes into it at only one earlier period.
// So a stage may draw its time afresh for each period, without changing any mean. A long run then sees thousands of
// times where a spell sees one.
//
// That fails for a stage that goes into one product by two routes, and for components that are late together. Those
// keep one time for a spell, and consecutive spells step evenly through its distribution.

import (
	"math"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/leadtime"
)

const (
	// A time that is passed with this chance decides how much history a run gets. A longer one is cut short.
	negligibleChance = 1e-6
	// guideSlices is enough for most slices of the random numbers to give only one time.
	guideSlices = 256
)

// delay is the periods from the start of a stage's work, or from the demand for a component, to having the item.
type delay struct {
	// shortest counts the period of a component's order too.
	shortest int
	// cumulative is as in [leadtime.Distribution]. guide holds its first entry for each slice of the random numbers.
	cumulative []float64
	guide      []int16
	// review is 1 for all but a component that is ordered less often.
	review int
	// lateness is -1 if the time is drawn for each period. Otherwise it numbers the spell's random number to use.
	lateness int
	// These count the wait for a review too.
	mean, variance float64
}

func (d *delay) varies() bool { return len(d.cumulative) > 1 }

// at returns the time for a number strictly between 0 and 1.
func (d *delay) at(u float64) int {
	if !d.varies() {
		return d.shortest
	}
	entry := int(d.guide[int(u*guideSlices)])
	for d.cumulative[entry] < u {
		entry++
	}
	return d.shortest + entry
}

func newDelay(s *stage) delay {
	times := leadtime.Of(s.Component)
	d := delay{shortest: times.Shortest, cumulative: times.Cumulative, review: max(s.ReviewPeriod, 1), lateness: -1}
	d.mean = times.Mean() + float64(d.review-1)/2
	d.variance = times.Variance() + float64(d.review*d.review-1)/12
	if s.isBought {
		d.shortest++
		d.mean++
	}
	for slice := 0; slice < guideSlices && d.varies(); slice++ {
		d.guide = append(d.guide, int16(times.Periods(float64(slice)/guideSlices)-times.Shortest))
	}
	return d
}

// addDelays follows addStreams.
func (n *network) addDelays() {
	longest := make([]int, len(n.stages)) // through the stage and all its parts
	for k := range n.stages {
		s := &n.stages[k]
		s.delay = newDelay(s)
		for _, input := range s.inputs {
			longest[k] = max(longest[k], longest[input.stage])
		}
		longest[k] += s.delay.at(1-negligibleChance) + s.delay.review - 1
		n.history = max(n.history, longest[k])
	}

	n.tieDelays()
}

// tieDelays finds the stages that keep one time for a spell.
func (n *network) tieDelays() {
	hasTwoRoutes := make([]bool, len(n.stages))
	productsOf := func(k int) int { return len(n.streams[n.stages[k].stream].products) }
	lateWith := map[string]int{}
	for k := len(n.stages) - 1; k >= 0; k-- {
		s := &n.stages[k]
		routes := 0 // to products, through all its users
		for _, user := range s.users {
			routes += productsOf(user.stage)
			hasTwoRoutes[k] = hasTwoRoutes[k] || hasTwoRoutes[user.stage]
		}
		s.hasRivalUsers = routes > productsOf(k)
		hasTwoRoutes[k] = hasTwoRoutes[k] || s.hasRivalUsers
		switch {
		case !s.delay.varies():
		case s.LateWith != "":
			if _, known := lateWith[s.LateWith]; !known {
				lateWith[s.LateWith] = k
			}
			s.delay.lateness = lateWith[s.LateWith]
		case hasTwoRoutes[k]:
			s.delay.lateness = k
		}
		n.hasSpells = n.hasSpells || s.delay.lateness >= 0 || s.LeastOrder() > 1
	}
}

// restart begins a sequence of spells. Each time that is kept for a spell starts from a random place.
func (r *run) restart(random draw.Random) {
	r.random = random
	for _, k := range r.scope.stages {
		if lateness := r.network.stages[k].delay.lateness; lateness >= 0 {
			r.lateness[lateness] = r.random.Uniform()
		}
	}
}

// stepLateness moves on to the next spell. The steps are irrational, and differ from stage to stage, so the spells
// cover each distribution far more evenly than independent draws would (Richtmyer 1951).
func (r *run) stepLateness() {
	steps := 0
	for k, u := range r.lateness {
		if u == 0 {
			continue
		}
		steps++
		// That counts through the whole numbers that are not squares.
		u += math.Sqrt(float64(steps) + math.Round(math.Sqrt(float64(steps))))
		r.lateness[k] = max(u-math.Floor(u), 0x1p-53)
	}
}
