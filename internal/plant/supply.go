package plant

import (
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/model"
)

// Supply is what chance decides for a whole run, by store. Deliveries do not overtake each other, so a run keeps one
// lead time. And with an order quantity, a plant may never forget the stock position that it started from.
type Supply struct {
	LeadTimes []int
	Surplus   []int64 // on the shelf at the start, beyond the base stock
}

// Supplies draws the supply of a system's runs. It is safe for concurrent use.
type Supplies struct {
	// Items and LeadTimes are by store.
	Items     []model.Stage
	LeadTimes []*leadtime.Distribution

	byName []int   // so that the order of declarations changes no draw
	most   []int64 // by store: the largest surplus
}

// NewSupplies prepares a valid system.
func NewSupplies(system *model.System) *Supplies {
	items, users := Items(system), system.Users()
	s := &Supplies{
		Items:  items,
		byName: arith.ByName(len(items), func(i int) string { return items[i].Name }),
		most:   make([]int64, len(items)),
	}
	for i := range items {
		s.LeadTimes = append(s.LeadTimes, leadtime.Of(&items[i].Component))
		// A component that no product uses is never ordered, so it gets no surplus.
		if i < len(users) && len(users[i]) > 0 {
			s.most[i] = items[i].LeastOrder() - 1
		}
	}
	return s
}

// Vary reports whether one run is not enough to average over the supply.
func (s *Supplies) Vary() bool {
	return slices.ContainsFunc(s.LeadTimes, (*leadtime.Distribution).Varies) ||
		slices.ContainsFunc(s.Items, func(c model.Stage) bool { return c.LeastOrder() > 1 })
}

// LongestWait is the time by which all that is reordered for an order has arrived.
func (s *Supplies) LongestWait(supply Supply) int { return longestWait(s.Items, supply) }

// At returns the supply without a surplus in which each lead time is the given figure of its distribution.
func (s *Supplies) At(figure func(*leadtime.Distribution) int) Supply {
	supply := Supply{Surplus: make([]int64, len(s.Items))}
	for _, leadTime := range s.LeadTimes {
		supply.LeadTimes = append(supply.LeadTimes, figure(leadTime))
	}
	return supply
}

// Draw returns the supplies of so many runs, as a Latin hypercube sample: each random number falls once into each of
// as many equal strata as there are runs, in a random order of its own.
func (s *Supplies) Draw(random *rand.PCG, runs int) []Supply {
	supplies := make([]Supply, runs)
	for run := range supplies {
		supplies[run] = Supply{LeadTimes: make([]int, len(s.Items)), Surplus: make([]int64, len(s.Items))}
	}
	latenessOf := map[string][]float64{} // by the text of late_with
	for _, i := range s.byName {
		lateWith := s.Items[i].LateWith
		lateness, shared := latenessOf[lateWith]
		if !shared || lateWith == "" {
			lateness = stratified(random, runs)
			latenessOf[lateWith] = lateness
		}
		for run, u := range lateness {
			supplies[run].LeadTimes[i] = s.LeadTimes[i].Periods(u)
		}
		if s.most[i] > 0 {
			for run, u := range stratified(random, runs) {
				supplies[run].Surplus[i] = s.Items[i].SurplusAt(u)
			}
		}
	}
	return supplies
}
