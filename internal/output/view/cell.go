package view

import (
	"strings"

	"github.com/ato-lang/ato/internal/output/plain"
)

// Format says how a number is shown.
type Format struct {
	// Write gives its text, for a terminal or a page.
	Write func(float64) string
	// Sheet is in a spreadsheet's notation, which shows the reader's own marks for thousands and decimals.
	Sheet string
}

// The usual formats.
var (
	Whole   = Decimals(0)
	Mean    = Decimals(1)
	Cents   = Decimals(2)
	Amount  = Format{plain.Figure[float64], Cents.Sheet}
	Price   = Format{plain.Figure[float64], "#,##0.00##"}
	Percent = Format{plain.Percent[float64], "0.00%"}
)

// Decimals is the format with so many of them.
func Decimals(count int) Format {
	write := func(number float64) string { return plain.Fixed(number, count) }
	return Format{write, strings.TrimSuffix("#,##0."+strings.Repeat("0", count), ".")}
}

// Quantity is the format of stocks, which have decimals only if some component is used in fractions.
func Quantity(hasFractions bool) Format {
	if hasFractions {
		return Format{plain.Quantity, "#,##0.0#####"}
	}
	return Format{plain.Quantity, Whole.Sheet}
}

// Signed returns the format with a plus before a number above 0.
func (f Format) Signed() Format {
	write := func(number float64) string { return plain.Signed(f.Write(number)) }
	return Format{write, "+" + f.Sheet + ";-" + f.Sheet + ";" + f.Sheet}
}

// Writing returns the format with another way to write its text.
func (f Format) Writing(write func(float64) string) Format { return Format{write, f.Sheet} }

// Cell holds words, or a number in a format. Its zero value is empty.
type Cell struct {
	Words string
	// Number is NaN if it is unknown.
	Number float64
	Format Format
}

// Numeric is any type of number that a cell can hold.
type Numeric interface{ ~int | ~int64 | ~float64 }

// Of returns the cell of a number.
func Of[N Numeric](number N, format Format) Cell {
	return Cell{Number: float64(number), Format: format}
}

// IsNumber reports whether the cell holds a number, which may be unknown.
func (c Cell) IsNumber() bool { return c.Format.Write != nil }

func (c Cell) String() string {
	if c.IsNumber() {
		return c.Format.Write(c.Number)
	}
	return c.Words
}
