package answer

import (
	"encoding/json"
	"io"
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
)

// Number is a figure that may be unknown: NaN here, and null in JSON.
type Number float64

// unknown returns the Number that is written as null.
func unknown() Number { return Number(math.NaN()) }

// Known reports whether the number is finite.
func (n Number) Known() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// significantDigits is few enough to hide the rounding errors of sums.
const significantDigits = 14

// Rounded returns the number as it is stored.
func (n Number) Rounded() float64 {
	rounded := arith.ToDigits(float64(n), significantDigits)
	if rounded == 0 {
		return 0 // A negative zero would be written as -0.
	}
	return rounded
}

// MarshalJSON writes the rounded number, or null.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Known() {
		return []byte("null"), nil
	}
	return json.Marshal(n.Rounded())
}

// UnmarshalJSON reads null as unknown.
func (n *Number) UnmarshalJSON(text []byte) error {
	*n = unknown()
	return json.Unmarshal(text, (*float64)(n))
}

// WriteJSON writes a value as every command does: indented, and without escaping <, > and & in names.
func WriteJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
