package promise

// Stocks that truly give a share p show less than p − margin on n scenarios with a probability of about Φ(−z), where
//
//	margin = z·√(v/n) + (z²/4 + 1/2)·ρ/n
//
// Here v is the variance of one scenario's share, and ρ is a large order over the mean one. The second term stands for
// the skewness and the steps of a count of shortages, and matters only where a sample holds few of them.

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/model"
)

// noise is v and ρ.
type noise struct{ variance, resolution float64 }

func (n noise) margin(z float64, scenarios int) float64 {
	count := float64(scenarios)
	return float64(z*math.Sqrt(n.variance/count)) + float64((float64(z*z)/4+0.5)*n.resolution)/count
}

// noiseAt returns the noise of stocks that just give a level, from a share that was measured near it.
func noiseAt(level float64, measured score.Share, scenarios int) noise {
	n := noise{variance: measured.Error * measured.Error * float64(scenarios)}
	n.resolution = measured.Resolution * float64(scenarios)
	if math.IsNaN(n.variance + n.resolution) {
		// Nothing was ordered, so an order is rarer than one in all these scenarios.
		return noise{variance: float64(scenarios), resolution: float64(scenarios)}
	}
	// The variance is greatest if each scenario serves all or nothing. Below that it grows with the shortfall.
	most := max(level*(1-level)*n.resolution, n.variance)
	const fewestShortages = 10
	if (1-measured.Mean)*float64(scenarios) < fewestShortages*n.resolution && n.variance == 0 {
		n.variance = most
	} else if measured.Mean > level && measured.Mean < 1 {
		n.variance = min(n.variance*(1-level)/(1-measured.Mean), most)
	}
	return n
}

// quantile is the z that a normal number passes with some risk.
func quantile(risk float64) float64 { return -dist.NormalQuantile(risk) }

// service is the place of the service target in [solver.levels].
func (s *solver) service() int { return len(s.system.Products) }

// setLevels lists the promises that need a test. One of 100% cannot be tested, and is kept by minimum stocks instead.
func (s *solver) setLevels() error {
	s.levels = make([]float64, s.service()+1)
	copy(s.levels, s.goal.Floors)
	s.levels[s.service()] = s.goal.Service
	if err := s.assure(); err != nil {
		return err
	}
	for j, mean := range s.Generator.Means() {
		if mean == 0 || s.levels[j] == 1 {
			s.levels[j] = 0
		}
	}
	if s.goal.Service == 1 || s.meanFull == 0 {
		s.levels[s.service()] = 0
	}
	for _, level := range s.levels {
		s.noises = append(s.noises, noise{variance: level * (1 - level), resolution: math.Ceil(level)})
	}
	return nil
}

// shifted returns a copy of a system in which each promise that is tested is moved by an amount. A promise rises at
// most half the way to 100%, since no sample shows what more would cost.
func (s *solver) shifted(system *model.System, by func(promise int) float64) *model.System {
	moved := *system
	moved.Products = slices.Clone(moved.Products)
	for k, level := range s.levels {
		if level == 0 {
			continue
		}
		level = max(min(level+by(k), (1+level)/2), 0)
		if k == s.service() {
			moved.ServiceTarget = level
		} else {
			moved.Products[k].MinFillRate = level
		}
	}
	return &moved
}

// tightened is the system to solve for a candidate. Its promises are raised by about what the calibration will ask.
func (s *solver) tightened(r round) *model.System {
	margin := func(n noise) float64 {
		return n.margin(r.answerZ, r.calibration) + float64(s.caution*n.margin(1, r.scenarios))
	}
	system := s.shifted(s.assured, func(k int) float64 { return margin(s.noises[k]) })
	shiftOnHand(system, -margin(s.onHandNoise))
	return system
}

// promises counts those that need a test.
func (s *solver) promises() int {
	return len(slices.DeleteFunc(slices.Clone(s.levels), func(level float64) bool { return level == 0 }))
}
