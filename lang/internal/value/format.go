package value

import (
	"fmt"
	"math"
	"strconv"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
)

const (
	// reliableDigits is how many decimal digits survive being stored in a float64.
	reliableDigits = 15
	// Numbers outside this range are written with an exponent, because their zeros would be hard to count.
	smallestPlain, largestPlain = 1e-9, 1e21
)

// Tidy removes the rounding error of binary arithmetic, so that 0.1 + 0.2 is 0.3. It also turns -0 into 0.
func Tidy(number float64) float64 {
	if number != math.Trunc(number) {
		number = arith.ToDigits(number, reliableDigits)
	}
	return number + 0
}

// FormatNumber writes a number as a user would.
func FormatNumber(number float64) string {
	size := math.Abs(number)
	if size >= largestPlain || (size < smallestPlain && size != 0) {
		return strconv.FormatFloat(number, 'g', reliableDigits, 64)
	}
	return strconv.FormatFloat(Tidy(number), 'f', -1, 64)
}

// Plural writes a count with its noun, as in "1 day" or "3 days".
func Plural(count float64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return FormatNumber(count) + " " + noun
}

// Describe names a value in a message.
func Describe(v Value) string {
	switch v := v.(type) {
	case float64:
		return FormatNumber(v)
	case string:
		return fmt.Sprintf("the text %.40q", v)
	case List:
		return "a list"
	case Days:
		return "a number of days"
	case *Distribution:
		return "a distribution"
	case bool:
		return "the result of a test"
	case calendar.Day:
		return "the date " + v.String()
	case table.Cell:
		return fmt.Sprintf("the cell %.40q", v.Text())
	case interface{ Describe() string }:
		return v.Describe()
	}
	return "a block of fields"
}
