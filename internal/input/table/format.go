package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/input/calendar"
)

const (
	// maxStyles bounds the memory for styles. Excel itself stops at 1 << 16.
	maxStyles = 1 << 20
	// maxPaddedDigits is longer than any part number.
	maxPaddedDigits = 40
	// maxFormatBytes is the longest format that Excel allows.
	maxFormatBytes = 255
	// shownDigits is how many significant digits a spreadsheet shows. Those beyond are rounding noise.
	shownDigits = 15
	// maxExactDigits is the length up to which a whole number, such as a part number, keeps every digit.
	maxExactDigits = 18
)

// percentAsText is the unit of a format such as 0"%". Unlike 0%, it does not show a hundred times the number.
const percentAsText = "percent"

// cellFormat is as much of a number format as changes a cell's meaning.
type cellFormat struct {
	isDate bool
	// minDigits is the width to which zeros pad a whole number. The format 000 shows 7 as 007.
	minDigits int
	// pattern shows a whole number as a part number, with a digit for each 0. With 000-000, 12345 is 012-345.
	pattern string
	// unit is the text or the currency that is shown beside the number, as in 14 days.
	unit      string
	unitIndex uint8 // its place in workbook.units
}

// readFormats returns the format of each cell style.
func readFormats(r *xmlReader) []cellFormat {
	custom := map[string]cellFormat{}
	var formats []cellFormat
	for r.next() {
		// Other sections have elements of the same names, which cells do not refer to.
		if !r.is("numFmts") && !r.is("cellXfs") {
			continue
		}
		section := string(r.name)
		for r.nextWithin(section) && len(formats) < maxStyles {
			id := r.attribute("numFmtId")
			switch string(r.name) {
			case "numFmt":
				custom[id] = parseFormat(r.attribute("formatCode"))
			case "xf":
				format, isCustom := custom[id]
				if !isCustom {
					format = builtInFormat(id)
				}
				formats = append(formats, format)
			}
		}
	}
	return formats
}

// builtInFormat goes by the lists of formats in ECMA-376, whose codes a file does not hold.
func builtInFormat(id string) cellFormat {
	n, _ := strconv.Atoi(id)
	if n == 9 || n == 10 || n == 67 || n == 68 {
		return cellFormat{unit: "%"}
	}
	western := n >= 14 && n <= 17 || n == 22
	eastAsian := n >= 27 && n <= 31 || n >= 34 && n <= 36 || n >= 50 && n <= 58
	return cellFormat{isDate: western || eastAsian}
}

// parseFormat reads the first section of a format code, which is for positive numbers.
func parseFormat(code string) cellFormat {
	before, digits, after, isDate := splitFormat(code)
	if isDate {
		return cellFormat{isDate: true}
	}
	zeros := strings.Count(digits, "0")
	unit := strings.TrimSpace(before + after)
	onlyZeros := zeros <= maxPaddedDigits && strings.Trim(digits, "0") == ""
	hasPrefix := zeros > 1 && onlyZeros && after == "" && unit != "" && !currencyPattern.MatchString(unit)
	hasDashes := zeros <= maxPaddedDigits && !onlyZeros && strings.Trim(digits, "0-/") == "" && after == ""
	switch {
	case (hasPrefix || hasDashes) && !strings.Contains(before, "0"):
		return cellFormat{minDigits: zeros, pattern: before + digits}
	case onlyZeros:
		return cellFormat{minDigits: zeros, unit: unit}
	}
	return cellFormat{unit: unit}
}

// splitFormat returns a format from its first placeholder for a digit to its last, and the text shown on each side.
// The first placeholder of any kind decides between a number and a date.
func splitFormat(code string) (before, digits, after string, isDate bool) {
	var shown strings.Builder // since the last placeholder
	for code != "" && code[0] != ';' {
		first, size := utf8.DecodeRuneInString(code)
		rest, literal := code[size:], ""
		switch {
		case first == '"':
			literal, rest, _ = strings.Cut(rest, `"`)
		case first == '[': // Brackets hold a colour, a condition, or a currency with a locale, as in [$€-407].
			var inner string
			inner, rest, _ = strings.Cut(rest, "]")
			if currency, found := strings.CutPrefix(inner, "$"); found {
				literal, _, _ = strings.Cut(currency, "-")
			}
		case first == '\\' || first == '_' || first == '*': // The next character is a literal or a filler.
			_, size = utf8.DecodeRuneInString(rest)
			if first == '\\' {
				literal = rest[:size]
			}
			rest = rest[size:]
		case strings.ContainsRune("0#?", first) && len(digits) <= maxFormatBytes:
			if digits == "" {
				before = shown.String()
			} else {
				digits += shown.String()
			}
			digits += string(first)
			shown.Reset()
		case digits == "" && (strings.ContainsRune("yYdD", first) || hasPrefixInAnyCase(code, "mmm")):
			return "", "", "", true // A shorter run of m may be minutes.
		case !unicode.IsLetter(first) && first != '@':
			literal = string(first)
		}
		if first != '%' && strings.TrimSpace(literal) == "%" {
			literal = percentAsText
		}
		shown.WriteString(literal)
		code = rest
	}
	return before, digits, shown.String(), false
}

func hasPrefixInAnyCase(text, prefix string) bool {
	return strings.EqualFold(text[:min(len(text), len(prefix))], prefix)
}

// formatOf takes a cell's attribute s, which is empty for a cell that has no style.
func (w *workbook) formatOf(style string) cellFormat {
	if style == "" {
		return cellFormat{}
	}
	index, _ := strconv.Atoi(style)
	if index < 0 || index >= len(w.formats) {
		return cellFormat{}
	}
	return w.formats[index]
}

// formatNumber spells a stored number as a spreadsheet shows it, and a stored date like 2026-03-04.
func (w *workbook) formatNumber(value, style string) cellValue {
	format := w.formatOf(style)
	if format.isDate || !allDigits(value) || len(value) > maxExactDigits {
		number, err := strconv.ParseFloat(value, 64)
		if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
			return cellValue{text: value}
		}
		day, inRange := calendar.FromSerial(number, w.from1904)
		if format.isDate && inRange {
			return cellValue{text: day.String(), numeric: true}
		}
		value = formatFloat(arith.ToDigits(number, shownDigits))
	}
	if len(value) < format.minDigits && allDigits(value) {
		value = strings.Repeat("0", format.minDigits-len(value)) + value
	}
	if format.pattern != "" && allDigits(value) {
		return cellValue{text: fillPattern(format.pattern, value)}
	}
	return cellValue{text: value, numeric: true, unit: format.unitIndex}
}

// fillPattern puts digits in the place of a pattern's zeros. The first zero takes any digits that are left over.
func fillPattern(pattern, digits string) string {
	pieces := strings.Split(pattern, "0")
	extra := len(digits) - (len(pieces) - 1)
	shown := pieces[0] + digits[:extra]
	for k, piece := range pieces[1:] {
		shown += digits[extra+k:extra+k+1] + piece
	}
	return shown
}

// numberUnits lists the units of the formats, so that a cell needs only a byte for its own.
func (w *workbook) numberUnits() {
	w.units = []string{""}
	for k := range w.formats {
		format := &w.formats[k]
		if !slices.Contains(w.units, format.unit) && len(w.units) <= math.MaxUint8 {
			w.units = append(w.units, format.unit)
		}
		format.unitIndex = uint8(max(slices.Index(w.units, format.unit), 0))
	}
}

// formatFloat writes the shortest decimal that reads back exactly, with no exponent. Adding 0 turns -0 into 0.
func formatFloat(number float64) string { return strconv.FormatFloat(number+0, 'f', -1, 64) }
