package solve_test

import (
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/testkit/coverage"
)

// The benchmark's table coverage has all the systems, and enough seeds to measure the rates.
func TestClaimsHoldWithTheDefaultSizes(t *testing.T) {
	// A claim that holds 19 times in 20 fails more often than allowed here with a chance of about 1 in 500.
	const seeds, mostFailures = 12, 3
	cases := coverage.Cases()
	for _, name := range []string{
		"slow mover, target 95%", "rare and dear, target 90%", "rare and dear, first come, target 90%",
		"slow mover, floor 95%", "windows, floors 95%",
	} {
		t.Run(name, func(t *testing.T) {
			c := cases[slices.IndexFunc(cases, func(c coverage.Case) bool { return c.Name == name })]
			runs := coverage.Measure(t.Context(), c, seeds, coverage.Effort{})
			if runs.Errors != nil {
				t.Fatal(runs.Errors)
			}
			for _, claim := range coverage.Claims {
				if held, _ := runs.Held(claim); held < seeds-mostFailures {
					t.Errorf("%s in only %d of %d runs", claim, held, seeds)
				}
			}
			if loss := slices.Sorted(slices.Values(runs.Losses))[seeds/2]; loss > 0.01 {
				t.Errorf("the median spend is above the least, %v, by a share of %v", runs.Optimum, loss)
			}
		})
	}
}
