package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/ato-lang/ato/internal/output/plain"
)

// The tables are Markdown. Each row is printed as soon as it has been measured.

func header(names ...string) {
	fmt.Println()
	row(names...)
	fmt.Println("|" + strings.Repeat(" --- |", len(names)))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// twoDigits formats a value with enough decimals to show two significant digits, but with no more than four.
func twoDigits(value float64) string {
	const mostDecimals = 4
	magnitude := int(math.Floor(math.Log10(value)))
	return plain.Fixed(value, max(0, min(1-magnitude, mostDecimals)))
}

// ratio formats a value as a multiple of a baseline. It returns "" if there is no baseline.
func ratio(value, baseline float64) string {
	if baseline == 0 {
		return ""
	}
	return twoDigits(value/baseline) + "×"
}

func (m measurement) time() string { return seconds(m.seconds) }

func (m measurement) memory() string {
	if m.megabytes == 0 {
		return ""
	}
	return twoDigits(m.megabytes) + " MB"
}

func seconds(value float64) string { return twoDigits(value) + " s" }

// share formats a fraction, which may be negative, as a percentage with one decimal.
func share(fraction float64) string { return plain.Fixed(100*fraction, 1) + "%" }

func mean(values []float64) float64 { return stat.Mean(values, nil) }

// middle is the median of some values.
func middle(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
