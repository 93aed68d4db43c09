// Package describe builds each kind of answer once, out of the tables, facts, sentences and figures of package view.
// Every claim that ato makes of a result is decided here, and the media only draw it.
//
// Each kind of answer has a file of its command's name, with a type that implements [view.Answer]. Those that hold base
// stocks share [Stocks], whose parts have the other files.
package describe

import (
	"cmp"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
)

const (
	// namesInSentence keeps a list of names from taking over a summary.
	namesInSentence = 3
	// causesForAProduct is the number that fit on a line.
	causesForAProduct = 3
	// rowsOnFirstScreen is the number of a table's rows that fit on a laptop's screen, under the cards.
	rowsOnFirstScreen = 8
	// maxBars keeps a chart of components or products to about a screen.
	maxBars = 24
)

// units writes money and time in a model's own words.
type units answer.Units

func (u units) money(amount answer.Number) string { return plain.Money(amount, u.Currency) }

// inCurrency adds the currency to the heading of a column of money.
func (u units) inCurrency(heading string) string { return plain.InCurrency(heading, u.Currency) }

// period returns "period", or a word such as "week".
func (u units) period() string { return cmp.Or(u.Period, "period") }

func (u units) perPeriod() string { return "a " + u.period() }

// inPeriods adds the unit of time to a heading.
func (u units) inPeriods(heading string) string { return heading + " (" + u.period() + "s)" }

// when returns a text if something holds, and otherwise "", which lists of facts, notes and sentences leave out.
func when(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

// counted writes a count with its noun, or "" for none.
func counted(count int, noun string) string { return when(count > 0, plain.Counted(count, noun)) }

func bySign[N ~float64](value N, ifPositive, otherwise string) string {
	if value > 0 {
		return ifPositive
	}
	return otherwise
}

// those returns the items of which something holds, in a slice of their own.
func those[Item any](items []Item, holds func(Item) bool) []Item {
	return slices.DeleteFunc(slices.Clone(items), func(item Item) bool { return !holds(item) })
}

// first returns up to so many of some items.
func first[Item any](count int, items []Item) []Item { return items[:min(count, len(items))] }

// withoutCents rounds a change in an estimate of money, if the estimate itself is too large to be shown with cents.
func withoutCents(change, estimate answer.Number) answer.Number {
	if estimate < plain.CentsMatterBelow || math.Abs(float64(change)) < 1 {
		return change
	}
	return answer.Number(math.Round(float64(change)))
}
