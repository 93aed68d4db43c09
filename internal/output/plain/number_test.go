package plain

import (
	"math"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Fixed(1234567.891, 2), "1,234,567.89"},
		{Fixed(999.96, 1), "1,000.0"},
		{Fixed(-123.0, 0), "-123"},
		{Fixed(-0.04, 1), "0.0"},
		{Fixed(math.Inf(1), 0), "unknown"},
		{Signed(Percent(0.0)), "0.0%"},
		{Signed(Percent(0.1)), "+10.0%"},
		{Counted(1, "sample"), "1 sample"},
		{Counted(20000, "scenario"), "20,000 scenarios"},
		{Figure(123456.7), "123,457"},
		{Figure(1234.56), "1,234.6"},
		{Figure(-0.000123456), "-0.00012346"},
		{Figure(1200.0), "1,200"},
		{Figure(0.0), "0"},
		{Figure(math.NaN()), "unknown"},
		{ExactPercent(0.9995), "99.95%"},
		{ExactPercent(0.99999995), "99.999995%"},
		{PercentAtMost(0.0104), "1.1%"},
		{PercentAtMost(0.07), "7.0%"},
		{PercentAtMost(0.00999), "1.0%"},
		{PercentAtMost(0.0), "0.0%"},
		{PercentAtMost(math.NaN()), "unknown"},
		{Figure(RoundUp(1231)), "1,240"},
		{Figure(RoundUp(0.07)), "0.07"},
		{PercentBeside(0.9496, 0.95, nil), "94.96%"},
		{PercentBeside(0.9504, 0.95, nil), "95.0%"},
		{PercentBeside(0.9524, 0.9523, nil), "95.24%"},
		{Quantity(1200), "1,200"},
		{Quantity(12.25), "12.25"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

func TestPercentKeepsApartFromNoneAndAll(t *testing.T) {
	for share, want := range map[float64]string{
		0:         "0.0%",
		0.00012:   "0.012%",
		0.0074:    "0.74%",
		0.9534:    "95.3%",
		0.9997:    "99.97%",
		0.999996:  "99.9996%",
		1 - 1e-15: "100.0%",
		1:         "100.0%",
	} {
		if got := Percent(share); got != want {
			t.Errorf("%v is written %q, want %q", share, got, want)
		}
	}
}
