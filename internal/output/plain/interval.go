package plain

import (
	"math"

	"github.com/ato-lang/ato/internal/study/answer"
)

// WithInterval writes an estimate's interval, to follow the estimate. An unknown interval gives "", and so does that of
// an exact figure.
func WithInterval(ends answer.Interval, write func(answer.Interval) string) string {
	if ends == nil || ends.IsExact() {
		return ""
	}
	return " (95% interval " + write(ends) + ")"
}

// PercentRange writes an interval of shares, with as many decimals as keep its ends apart. An unknown one gives "".
func PercentRange(ends answer.Interval) string {
	if ends == nil {
		return ""
	}
	if ends.IsExact() {
		return "exactly " + Percent(ends[0])
	}
	decimals := decimalsApart(ends)
	if decimals == 0 {
		return Percent(ends[0]) + " to " + Percent(ends[1])
	}
	return Fixed(100*ends[0], decimals) + "% to " + Fixed(100*ends[1], decimals) + "%"
}

// decimalsApart returns the decimals of a percentage that keep an interval's ends apart, or 0 if the usual ones do.
func decimalsApart(ends answer.Interval) int {
	if ends == nil || ends.IsExact() || Percent(ends[0]) != Percent(ends[1]) {
		return 0
	}
	decimals := percentDecimals(float64(ends[1]))
	for decimals < mostPercentDecimals && Fixed(100*ends[0], decimals) == Fixed(100*ends[1], decimals) {
		decimals++
	}
	return decimals
}

// FigureRange writes an interval of rewards or of money, with as many decimals as keep its ends apart.
func FigureRange(ends answer.Interval) string {
	low, high := Figure(ends[0]), Figure(ends[1])
	for decimals := DecimalsFor(math.Abs(float64(ends[1]))); low == high && decimals <= maxDecimals; decimals++ {
		low, high = Fixed(ends[0], decimals), Fixed(ends[1], decimals)
	}
	return low + " to " + high
}
