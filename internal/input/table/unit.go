package table

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/ato-lang/ato/internal/diag"
)

// daysPerUnit gives the length of the units in which a cell may state a time. The single letters are those of the date
// formulas of some ERP systems, such as 2W. A month counts as 30 days, as suppliers quote it.
var daysPerUnit = map[string]float64{
	"d": 1, "day": 1, "days": 1, "tag": 1, "tage": 1,
	"w": 7, "wk": 7, "wks": 7, "week": 7, "weeks": 7, "woche": 7, "wochen": 7,
	"m": 30, "month": 30, "months": 30, "monat": 30, "monate": 30,
}

// DaysIn returns the length of a unit of time such as "weeks", or 0 for any other text.
func DaysIn(unit string) float64 { return daysPerUnit[Fold(unit)] }

// Unit returns what a workbook's format shows beside the cell's number, such as "days" or "%", or "".
func (c Cell) Unit() string {
	if c.Computed() != nil {
		return ""
	}
	return c.table.grid.unit(c.table.grid.rows[c.row], int(c.column))
}

// Duration reads the cell as a time. If the cell or its format has a unit, as in 2 weeks, the time is in days.
func (c Cell) Duration() (length float64, inDays bool, problem *diag.Diagnostic) {
	text := strings.TrimPrefix(strings.TrimSuffix(c.raw(), ">"), "<") // Some date formulas are written <2W>.
	text = strings.TrimPrefix(text, "+")
	// A date formula may be a sum, such as 1W+3D.
	for term := range strings.SplitSeq(text, "+") {
		digits := strings.TrimRightFunc(trim(term), unicode.IsLetter)
		days := daysPerUnit[strings.ToLower(trim(term)[len(digits):])]
		if inDays = days > 0 && digits != ""; !inDays {
			break
		}
		count, problem := c.parseNumber(trim(digits))
		if problem != nil {
			return 0, true, problem
		}
		length += float64(count * days)
	}
	if inDays {
		return length, true, nil
	}
	length, problem = c.Number()
	if days := DaysIn(c.Unit()); days > 0 {
		return length * days, true, problem
	}
	return length, false, problem
}

// currenciesOf lists the currencies that a sign may stand for.
var currenciesOf = map[string]string{
	"$": "USD CAD AUD NZD SGD HKD MXN", "US$": "USD", "A$": "AUD", "C$": "CAD", "R$": "BRL", "€": "EUR", "£": "GBP",
	"¥": "JPY CNY", "RMB": "CNY", "₹": "INR", "₩": "KRW", "₺": "TRY", "kr": "SEK NOK DKK", "kr.": "SEK NOK DKK",
	"zł": "PLN", "Kč": "CZK", "Fr.": "CHF",
}

// Currency returns the sign or the code of the currency in the cell or in its format, or "".
func (c Cell) Currency() string {
	text := c.raw()
	if strings.Trim(text, "0123456789.,") == "" {
		text = c.Unit()
	}
	if text == "" {
		return ""
	}
	return currencyPattern.FindString(text)
}

// IsCurrency reports whether a text is the sign or the code of a currency.
func IsCurrency(text string) bool { return text != "" && currencyPattern.FindString(text) == text }

// IsPercentage reports whether the cell is shown with a percent sign, so that [Cell.Share] is a hundredth of that.
func (c Cell) IsPercentage() bool { return strings.HasSuffix(c.raw(), "%") || c.Unit() == "%" }

// ShowsPercentSign reports whether a format puts a percent sign after the number as mere text, so that 5 is 5%.
func (c Cell) ShowsPercentSign() bool { return c.Unit() == percentAsText }

// SameCurrency reports whether two signs or codes may mean one currency, as $ and USD may.
func SameCurrency(a, b string) bool {
	codes := func(sign string) []string {
		return strings.Fields(cmp.Or(currenciesOf[sign], strings.ToUpper(sign)))
	}
	return slices.ContainsFunc(codes(a), func(code string) bool { return slices.Contains(codes(b), code) })
}
