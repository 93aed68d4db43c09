package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"

	"github.com/ato-lang/ato/internal/plain"
)

// ticks marks a few round values, written as a planner would.
type ticks struct{ Axis }

func (t ticks) Ticks(low, high float64) (marks []plot.Tick) {
	if t.Log {
		for decade := math.Pow10(int(math.Floor(math.Log10(low)))); decade <= high; decade *= 10 {
			for _, multiple := range []float64{1, 2, 5} {
				if value := decade * multiple; value >= low && value <= high && (multiple == 1 || high < 300*low) {
					marks = append(marks, plot.Tick{Value: value, Label: plain.Figure(value)})
				}
			}
		}
		return marks
	}
	exponent := int(math.Floor(math.Log10((high - low) / 5)))
	step := math.Pow10(exponent)
	for _, multiple := range []float64{2, 2.5, 2} {
		if (high-low)/step > 5.5 {
			step *= multiple
		}
	}
	if step > 9*math.Pow10(exponent) {
		exponent++
	}
	for k := math.Ceil(low/step - 1e-9); k*step <= high+step*1e-9 && len(marks) < 10; k++ {
		marks = append(marks, plot.Tick{Value: min(max(k*step, low), high), Label: t.label(k*step, exponent, max(high, -low))})
	}
	return marks
}

// label writes a multiple of 10^exponent, on an axis that reaches largest.
func (t ticks) label(value float64, exponent int, largest float64) string {
	switch {
	case t.Share:
		return plain.Fixed(100*value, max(-exponent-2, 0)) + "%"
	case largest >= 1e12:
		return strconv.FormatFloat(value, 'g', 4, 64)
	case largest >= 1e6 && value != 0:
		return plain.Fixed(value/1e6, max(6-exponent, 0)) + "M"
	}
	return plain.Fixed(value, max(-exponent, 0))
}
