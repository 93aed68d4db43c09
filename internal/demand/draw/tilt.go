package draw

// A product with a hundred parts and a floor of 99% can afford each to be short once in 10,000 times, so a plain sample
// says little of any one. A tilted sample makes late deliveries common (importance sampling). Where the plain lead time
// is passed with the chance t, its lead time is the one that is passed with the chance t². With T(ℓ) the chance of a
// lead time above ℓ, a tilted lead time ℓ has the likelihood ratio
//
//	(T(ℓ − 1) − T(ℓ)) / (√T(ℓ − 1) − √T(ℓ)) = √T(ℓ − 1) + √T(ℓ)
//
// That is at most 2, so little is lost where demand is the cause of the shortages. Parts that are late together are
// not tilted. Only one part's ratio may weigh a shortage: see firstcome/stream_blame.go.

import (
	"math"

	"github.com/ato-lang/ato/model"
)

// Tilted returns a sample with longer lead times. It is only for the solver's own use.
func (s *Sample) Tilted() *Sample {
	other := *s
	other.isTilted = true
	return &other
}

// IsLateAlone reports whether a component's lead time is random and independent of all others, so that it is tilted.
func IsLateAlone(c model.Component) bool { return c.RandomLeadTime != nil && c.LateWith == "" }

// tilt turns the random number of a plain lead time into that of the tilted one.
func tilt(u float64) float64 { return inside(1 - float64((1-u)*(1-u))) }

// Untilt says by how many periods a component's plain lead time is shorter than its tilted one in a lane, and returns
// the tilted one's likelihood ratio.
func (b *Block) Untilt(component, lane int) (sooner int, ratio float64) {
	supply := b.Supplies[lane]
	c := &supply.model.components[component]
	if !c.isLateAlone {
		return 0, 1
	}
	var random [1]uint64
	b.sample.fillBits(random[:], b.sample.leadTimeKey^c.lateKey, b.indices[lane:lane+1])
	tilted := supply.LeadTimes[component]
	ratio = math.Sqrt(c.leadTime.Above(tilted-1)) + math.Sqrt(c.leadTime.Above(tilted))
	return tilted - c.leadTime.Periods(uniform(random[0])), ratio
}
