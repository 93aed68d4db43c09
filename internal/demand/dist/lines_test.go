package dist

import (
	"math"
	"testing"

	"github.com/ato-lang/ato/model"
)

// A line is most likely to be wrong right beside a step, so every step of each table is tried from both sides.
func TestLinesAreExactBesideEveryStep(t *testing.T) {
	for _, demand := range []model.Demand{
		moments(model.Gamma, 500, 2600), moments(model.Gamma, 0.6, 1.5), moments(model.Normal, 9000, 700),
		moments(model.Lognormal, 40, 90), moments(model.NegativeBinomial, 300, 200), moments(model.Poisson, 3, 0),
		{Distribution: model.Uniform, Min: 5, Max: 70_000},
		{Distribution: model.Discrete, Values: []int64{0, 1, 2, 50, 51}, Weights: []float64{500, 1, 1, 1, 300}},
	} {
		s, sure, tried := New(&demand, 1<<17), 0, 0
		for _, step := range s.cumulative {
			for _, u := range []float64{step, math.Nextafter(step, 1), step - 0x1p-31, step + 0x1p-31, step - 1e-6} {
				if u < 1e-15 || u > 1-1e-15 {
					continue
				}
				guess, isSure := s.Guess(u)
				doubts, want := []Doubt{{U: u, Units: guess}}, s.search(u)
				if s.Settle(doubts); isSure && guess != want || doubts[0].Units != want {
					t.Fatalf("%+v at %v: guessed %d, then %d, want %d", demand, u, guess, doubts[0].Units, want)
				}
			}
		}
		for u := 0.00005; u < 1; u += 0.0001 {
			if _, isSure := s.Guess(u); isSure {
				sure++
			}
			tried++
		}
		if sure < tried*85/100 {
			t.Errorf("%+v: the lines give only %d draws of %d", demand, sure, tried)
		}
	}
}
