// Package plain writes numbers, amounts and intervals as a person reads them, the same way in every medium.
package plain

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/study/answer"
)

// unknown stands for a number that is NaN or infinite.
const unknown = "unknown"

// Fixed writes a number with the given number of decimals, and commas between its thousands.
func Fixed[N ~float64](number N, decimals int) string {
	value := float64(number)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return unknown
	}
	text := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	roundsToZero := strings.Trim(text, "0.") == ""
	if value < 0 && !roundsToZero {
		return "-" + text
	}
	return text
}

// Count writes a whole number.
func Count[N ~int | ~int64](count N) string { return Fixed(float64(count), 0) }

// Quantity writes a stock, which has decimals only if its component is used in fractions.
func Quantity(units float64) string {
	const mostDecimals = 6
	return withoutLastZeros(Fixed(units, mostDecimals))
}

func withoutLastZeros(number string) string {
	if strings.Contains(number, ".") {
		return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
	}
	return number
}

// RoundUp rounds a bound above 0 so that it stays a bound.
func RoundUp(bound answer.Number) answer.Number {
	// This is all the precision that a bound on a gap deserves.
	const digits = 3
	if bound <= 0 {
		return bound
	}
	step := math.Pow10(int(math.Floor(math.Log10(float64(bound)))) + 1 - digits)
	return answer.Number(math.Ceil((bound / answer.Number(step)).Rounded()) * step)
}

// Counted writes a count with its noun, as in "1 scenario" and "1,000 scenarios".
func Counted(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return Count(count) + " " + noun + "s"
}

// Units writes a mean number of units.
func Units[N ~float64](mean N) string {
	if Figure(mean) == "1" {
		return "1 unit"
	}
	return Figure(mean) + " units"
}

const (
	// significantDigits is enough to tell apart two answers that differ by the default gap of 0.1%.
	significantDigits = 5
	// maxDecimals keeps a figure that is almost 0 from filling the line.
	maxDecimals = 12
)

// DecimalsFor returns the number of decimals that shows at least the significant digits of a positive figure.
func DecimalsFor[N ~float64](figure N) int {
	value := float64(figure)
	if math.IsNaN(value) || value <= 0 || value >= math.Pow10(significantDigits-1) {
		return 0
	}
	wholeDigits := int(math.Floor(math.Log10(value))) + 1
	return min(significantDigits-wholeDigits, maxDecimals)
}

// Figure writes a reward or an amount of money with at least five digits, and drops zeros at the end of its decimals.
func Figure[N ~float64](figure N) string {
	return withoutLastZeros(Fixed(figure, DecimalsFor(math.Abs(float64(figure)))))
}

// CentsMatterBelow is the amount from which cents are less than the five digits of a Figure would show.
const CentsMatterBelow = 1000

// Money writes an amount as a Figure or, if the model names a currency, as a price in it.
func Money[N ~float64](amount N, currency string) string {
	size := math.Abs(float64(amount))
	switch {
	case currency == "":
		return Figure(amount)
	case size < 1:
		return Figure(amount) + " " + currency
	case size < CentsMatterBelow:
		return strings.TrimSuffix(Fixed(amount, 2), ".00") + " " + currency
	}
	return Fixed(amount, 0) + " " + currency
}

// InCurrency adds a currency, if there is one, to the heading of a column or an axis.
func InCurrency(heading, currency string) string {
	if currency == "" {
		return heading
	}
	return heading + " (" + currency + ")"
}

// Points writes a difference between two shares in percentage points.
func Points[N ~float64](difference N) string {
	return strings.TrimSuffix(Percent(difference), "%") + " points"
}

// Signed puts a plus before a written number that is above 0.
func Signed(number string) string {
	digits, _, _ := strings.Cut(number, " ")
	if strings.HasPrefix(digits, "-") || strings.Trim(digits, "0.%") == "" || digits == unknown {
		return number
	}
	return "+" + number
}

// Capitalised makes a text fit to start a sentence or a heading.
func Capitalised(text string) string {
	_, first := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:first]) + text[first:]
}

// Roughly rounds an estimate to three digits, since it is no more precise than that.
func Roughly[N ~float64](estimate N) N { return N(arith.ToDigits(float64(estimate), 3)) }

// Percent writes a share with one decimal, or with as many more as keep it apart from 0 and 100%.
// Near 0 it shows two digits, as in 0.012%. Near 100% it shows the first digit that is not a 9, as in 99.97%.
func Percent[N ~float64](share N) string {
	if !answer.Number(share).Known() {
		return unknown
	}
	return Fixed(100*share, percentDecimals(float64(share))) + "%"
}

// mostPercentDecimals stops short of the rounding errors of sums.
const mostPercentDecimals = 9

func percentDecimals(share float64) int {
	// A distance smaller than this comes from the rounding errors of sums.
	const roundingError = 1e-9
	// The distance to the nearer end is scaled so that it is at least 1 once there are enough decimals.
	distance := min(100*math.Abs(share), 1000*math.Abs(1-share))
	decimals := 1
	for distance > roundingError && distance < 1 && decimals < mostPercentDecimals {
		decimals++
		distance *= 10
	}
	return decimals
}

// PercentAtMost writes an upper bound as Percent does, but rounds it up.
func PercentAtMost[N ~float64](share N) string {
	scale := 100 * math.Pow10(percentDecimals(float64(share)))
	return Percent(math.Ceil(answer.Number(float64(share)*scale).Rounded()) / scale)
}

// PercentBeside writes a share as Percent does, with as many more decimals as keep it on its own side of a target,
// and within its interval as that is written. The target may be 0, and the interval nil.
func PercentBeside(share, target answer.Number, ends answer.Interval) string {
	if !share.Known() {
		return unknown
	}
	decimals := max(percentDecimals(float64(share)), decimalsApart(ends))
	for ; decimals < mostPercentDecimals; decimals++ {
		shown, _ := strconv.ParseFloat(strconv.FormatFloat(100*float64(share), 'f', decimals, 64), 64)
		if answer.FallsShort(answer.Number(shown/100), target) == answer.FallsShort(share, target) {
			break
		}
	}
	return Fixed(100*share, decimals) + "%"
}

// ExactPercent writes a share that the user gave, with the decimals that it has.
func ExactPercent[N ~float64](share N) string { return fmt.Sprintf("%.12g%%", 100*float64(share)) }
