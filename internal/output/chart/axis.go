package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"

	"github.com/ato-lang/ato/internal/output/plain"
)

// Axis says what a coordinate means.
type Axis struct {
	Label    string
	Unit     string // follows the label, in brackets
	Percent  bool   // the values are fractions, and are shown as percentages
	Log      bool   // the scale is logarithmic, so the values must be positive
	Dates    bool   // the values are days since 1970
	ZeroLine bool   // the y axis of a line chart reaches 0, and has a line there
}

const (
	// maxAxisLabel is the number of letters that fit along the shorter axis.
	maxAxisLabel = 40
	// labelPadding is the space, in points, between an axis's label and its numbers.
	labelPadding = 5
	// rangePadding is the share of its range that an axis goes on beyond the data, so that no point is on the edge.
	rangePadding = 0.02
	// maxTickSteps is the number of steps between ticks that leaves room for long numbers under the x axis.
	maxTickSteps = 6
	// maxFineLogRatio is the widest logarithmic range that has room for ticks at 2 and 5 between the powers of ten.
	maxFineLogRatio = 300
	// roundingError is the relative difference below which two values count as equal.
	roundingError = 1e-9
)

// style sets up one of gonum's axes. It has no line and no tick marks, since the grid does their job.
func (a Axis) style(axis *plot.Axis) {
	axis.Label.Text = shorten(plain.InCurrency(a.Label, a.Unit), maxAxisLabel)
	axis.Label.Padding = labelPadding
	axis.Label.TextStyle = inChartFont(axis.Label.TextStyle)
	axis.Tick.Label = inChartFont(axis.Tick.Label)
	axis.Tick.Marker = roundTicks{a}
	axis.Tick.Width = 0
	axis.Width = 0
	axis.Padding = hairline
	if a.Log {
		axis.Scale = plot.LogScale{}
	}
}

// cover widens an axis to include a range.
func cover(axis *plot.Axis, low, high float64) {
	axis.Min = min(axis.Min, low)
	axis.Max = max(axis.Max, high)
}

// pad widens an axis a little beyond its data. If the data is a single value, it gives the axis a range around that.
func (a Axis) pad(axis *plot.Axis) {
	// The range around a single value is 1% of it each way, or a tenth of a percentage point around zero.
	const singleValueShare, aroundZero = 0.01, 0.001
	size := math.Abs(axis.Max)
	spread := axis.Max - axis.Min
	below := float64(rangePadding * spread)
	above := below
	switch {
	case spread == 0 && size == 0:
		below, above = 0, aroundZero
	case spread <= roundingError*size:
		below = float64(singleValueShare * size)
		above = below
	case a.Log:
		// On this scale equal distances are equal ratios.
		const logPadding = 0.05
		below = float64(logPadding * axis.Min)
		above = float64(logPadding * axis.Max)
	}
	cover(axis, axis.Min-below, axis.Max+above)
}

// roundTicks is a plot.Ticker that marks round values, and writes them as the tables do.
type roundTicks struct{ Axis }

// Ticks implements plot.Ticker.
func (t roundTicks) Ticks(low, high float64) []plot.Tick {
	if t.Dates {
		return dateTicks(low, high)
	}
	if t.Log {
		ticks := logTicks(low, high)
		if len(ticks) > 1 {
			return ticks
		}
	}
	multiple, exponent := tickStep(high - low)
	step := multiple * math.Pow10(exponent)
	first := int64(math.Ceil(low/step - roundingError))
	last := int64(math.Floor(high/step + roundingError))
	var ticks []plot.Tick
	for k := first; k <= last; k++ {
		value := float64(k) * step
		label := t.label(value, exponent, max(high, -low))
		ticks = append(ticks, plot.Tick{Value: min(max(value, low), high), Label: label})
	}
	return ticks
}

// roundMultiples are the leading digits of round numbers.
var roundMultiples = []float64{1, 2, 5}

// tickStep returns the smallest round step, multiple × 10^exponent, that spans a range in maxTickSteps steps.
func tickStep(spread float64) (multiple float64, exponent int) {
	exponent = int(math.Floor(math.Log10(spread / maxTickSteps)))
	for _, multiple := range roundMultiples {
		if spread/(multiple*math.Pow10(exponent)) <= maxTickSteps {
			return multiple, exponent
		}
	}
	return 1, exponent + 1
}

func logTicks(low, high float64) []plot.Tick {
	multiples := roundMultiples
	if high/low >= maxFineLogRatio {
		multiples = []float64{1}
	}
	var ticks []plot.Tick
	for power := math.Pow10(int(math.Floor(math.Log10(low)))); power <= high; power *= 10 {
		for _, multiple := range multiples {
			value := multiple * power
			if low <= value && value <= high {
				ticks = append(ticks, plot.Tick{Value: value, Label: plain.Figure(value)})
			}
		}
	}
	return ticks
}

// label writes a multiple of 10^exponent, on an axis whose largest absolute value is given.
func (t roundTicks) label(value float64, exponent int, largest float64) string {
	const million, trillion = 1e6, 1e12
	switch {
	case t.Percent:
		return plain.Fixed(100*value, max(-exponent-2, 0)) + "%"
	case largest >= trillion:
		return strconv.FormatFloat(value, 'g', 4, 64)
	case largest >= million && value != 0:
		return plain.Fixed(value/million, max(6-exponent, 0)) + "M"
	}
	return plain.Fixed(value, max(-exponent, 0))
}
