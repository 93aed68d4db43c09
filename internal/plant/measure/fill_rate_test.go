package measure

import (
	"math"
	"testing"
)

func TestIndependentUnitsGetTheLimitsOfClopperAndPearson(t *testing.T) {
	for _, c := range []struct{ inTime, units, low, high float64 }{
		{5, 5, 0.4782, 1},
		{0, 10, 0, 0.3085},
		{8, 10, 0.4439, 0.9748},
		{950_000, 1_000_000, 0.9496, 0.9504},
	} {
		rate := c.inTime / c.units
		got := fillEstimate{
			rate: rate, standardError: math.Sqrt(rate * (1 - rate) / c.units), batches: 1e5, blockShare: 1 / c.units,
		}.interval()
		if math.Abs(got.Low-c.low) > 1e-4 || math.Abs(got.High-c.high) > 1e-4 {
			t.Errorf("%v of %v: got %v", c.inTime, c.units, got)
		}
	}
}
