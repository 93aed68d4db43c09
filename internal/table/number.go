package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/ato-lang/ato/internal/diag"
)

const currencyCodes = `USD|EUR|GBP|CHF|JPY|CNY|RMB|CAD|AUD|NZD|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|SGD|HKD|KRW|TRY`

func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var (
	currencyInHeading = lazyPattern(`(?i)[ _(\[]+(in )?(` + currencyCodes + `)[)\]]?$`)
	currency          = lazyPattern(`(US|[ACR])?\p{Sc}|` + currencyCodes + `|kr\.?|zł|Kč|Fr\.`)
	// Groups are of three digits, or in the Indian style of two before the last three.
	pointNumber = lazyPattern(`^(\d*|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?([eE][-+]?\d+)?$`)
	commaNumber = lazyPattern(`^(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?([eE][-+]?\d+)?$`)
)

// numberStyle is what a table's numbers reveal about its decimal mark.
type numberStyle struct {
	columns      []int
	surveyed     bool
	point, comma bool // whether some number can only be read with this mark
}

// ExpectNumbers adds a column to those whose cells can settle the decimal mark.
func (t *Table) ExpectNumbers(column int) {
	t.numbers.columns = append(t.numbers.columns, column)
	t.numbers.surveyed = false
}

// Number reads the cell as a number, with any thousands separators and currency sign.
func (c Cell) Number() (float64, *diag.Diagnostic) { return c.number(c.raw()) }

// Whole reads the cell as a whole number from low to high, forgiving float noise.
func (c Cell) Whole(low, high int64) (int64, *diag.Diagnostic) {
	value, err := c.Number()
	if err != nil {
		return 0, err
	}
	whole, ok := NearlyWhole(value)
	if !ok || whole < float64(low) || whole > float64(high) {
		return 0, c.Errorf("%q is not a whole number from %d to %d", c.raw(), low, high)
	}
	return int64(whole), nil
}

// NearlyWhole rounds a number, and reports whether that removed no more than float noise.
func NearlyWhole(value float64) (float64, bool) {
	whole := math.Round(value)
	return whole, math.Abs(value-whole) <= 1e-9+1e-13*math.Abs(value)
}

// IsList reports whether the cell is written in brackets.
func (c Cell) IsList() bool { return strings.HasPrefix(c.raw(), "[") }

// Numbers reads a list such as [90, 90, 60], or with decimal commas [9,5; 6].
func (c Cell) Numbers() ([]float64, *diag.Diagnostic) {
	inner, closed := strings.CutSuffix(strings.TrimPrefix(c.raw(), "["), "]")
	if !c.IsList() || !closed {
		return nil, c.Errorf("%q is not a list", c.raw()).Hintf(`write it like [90, 90, 60], in quotes if commas separate the columns`)
	}
	separator := ","
	switch {
	case strings.Contains(inner, ";"):
		separator = ";"
	case strings.Contains(inner, ", "):
		separator = ", "
	case strings.Contains(inner, ",") && c.table.decimalMark() == ",":
		return nil, c.Errorf("the commas in %q could be decimal marks or separators", c.raw()).Hintf("put a space after each comma that separates")
	}
	var values []float64
	for item := range strings.SplitSeq(strings.TrimRight(inner, ",; "), separator) {
		value, err := c.number(trim(item))
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

func (c Cell) number(text string) (float64, *diag.Diagnostic) {
	if whole, err := strconv.Atoi(text); err == nil {
		return float64(whole), nil
	}
	if text == "" {
		return 0, c.Errorf("the cell is empty").Hintf("enter a number")
	}
	text = unguard(text)
	withPoint, withComma := readings(text)
	pointFits, commaFits := !math.IsNaN(withPoint), !math.IsNaN(withComma)
	stated := c.table.options.Decimal
	switch {
	case !pointFits && !commaFits:
		return 0, c.Errorf("%q is not a number", text)
	case withPoint == withComma || c.stored() && pointFits:
		return withPoint, nil
	case stated == "." && !pointFits, stated == "," && !commaFits:
		return 0, c.Errorf("%q is not a number with %q as its decimal mark", text, stated)
	case !commaFits:
		return withPoint, nil
	case !pointFits:
		return withComma, nil
	}
	switch mark := c.table.decimalMark(); {
	case mark == ",":
		return withComma, nil
	// In a comma-separated file a point is the decimal mark unless something says otherwise.
	case mark == "." || c.table.grid.delimiter == ',' && !c.table.numbers.comma && !strings.Contains(text, ","):
		return withPoint, nil
	}
	return 0, c.Errorf("%q is ambiguous: it could be %v or %v", text, withPoint, withComma).
		Hintf(`write it without a thousands separator, or state the decimal mark: decimal = "." or "," in the model, --decimal for a stock or sample file`)
}

// stored reports whether a workbook holds the cell as a number, so that its spelling is the file format's.
func (c Cell) stored() bool { return false }

// decimalMark returns the mark that was stated or that the table's numbers agree on, or "".
func (t *Table) decimalMark() string {
	if t.options.Decimal != "" {
		return t.options.Decimal
	}
	style := &t.numbers
	for row := 0; !style.surveyed && row < t.Len(); row++ {
		for _, column := range style.columns {
			if cell := t.Cell(row, column); strings.ContainsAny(cell.raw(), ".,") && !cell.stored() {
				withPoint, withComma := readings(cell.raw())
				style.point = style.point || !math.IsNaN(withPoint) && math.IsNaN(withComma)
				style.comma = style.comma || !math.IsNaN(withComma) && math.IsNaN(withPoint)
			}
		}
	}
	style.surveyed = true
	switch {
	case style.point && !style.comma:
		return "."
	case style.comma && !style.point:
		return ","
	}
	return ""
}

// readings returns the text's value with a decimal point and with a decimal comma; NaN where it has none.
func readings(text string) (withPoint, withComma float64) {
	sign := 1.0
	if strings.ContainsFunc(text, func(r rune) bool { return r != '.' && r != ',' && (r < '0' || r > '9') }) {
		text, sign = undecorate(text)
	}
	read := func(pattern *regexp.Regexp, mark rune) float64 {
		if !pattern.MatchString(text) {
			return math.NaN()
		}
		value, err := strconv.ParseFloat(strings.Map(func(r rune) rune {
			if r == mark {
				return '.'
			} else if strings.ContainsRune(".,' ", r) {
				return -1
			}
			return r
		}, text), 64)
		if err != nil {
			return math.NaN()
		}
		return sign * value
	}
	return read(pointNumber(), '.'), read(commaNumber(), ',')
}

// undecorate takes off a currency and a sign, which accountants also write as (5) or 5-.
func undecorate(text string) (digits string, sign float64) {
	text = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r == '’':
			return '\''
		case r == '−' || r == '–':
			return '-'
		}
		return r
	}, text)
	if at := currency().FindStringIndex(text); at != nil {
		before, after := text[:at[0]], text[at[1]:]
		if !strings.ContainsAny(before, "0123456789") || !strings.ContainsAny(after, "0123456789") {
			text = strings.TrimSpace(before + after)
		}
	}
	switch {
	case strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")"):
		return strings.TrimSpace(text[1 : len(text)-1]), -1
	case strings.HasPrefix(text, "-"):
		return strings.TrimSpace(text[1:]), -1
	case strings.HasSuffix(text, ",-") || strings.HasSuffix(text, ".-"):
		return text[:len(text)-1], 1
	case strings.HasSuffix(text, "-"):
		return strings.TrimSpace(text[:len(text)-1]), -1
	}
	return strings.TrimPrefix(text, "+"), 1
}
