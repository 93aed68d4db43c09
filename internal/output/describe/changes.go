package describe

// This file says which base stocks change, why, and what it has saved to stay near today's.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

var reasonWords = map[answer.Reason]string{
	answer.ForDemand: "demand", answer.ForLeadTime: "lead time", answer.ForCost: "cost", answer.ForNewPart: "new part",
	answer.ForOtherParts: "other parts",
}

func reasonOf(c answer.Change) string {
	if c.Reason == nil {
		return ""
	}
	return reasonWords[*c.Reason]
}

// changeTable lists the base stocks that differ from today's, the largest change in money first.
func (s *Stocks) changeTable() view.Table {
	type change = answer.Change
	return view.List[change]{Noun: "change", Items: s.changes, RankedBy: "that move the most money"}.Table(
		view.Names(s.components.Noun, func(c change) string { return c.Component },
			func(c change) string { return s.Components[c.Component].Description }),
		view.Numbers("today", s.unitCount, func(c change) float64 { return c.From }),
		view.Numbers("new", s.unitCount, func(c change) float64 { return c.To }),
		view.Numbers("change", s.unitCount.Signed(), func(c change) float64 { return c.To - c.From }),
		view.Numbers("in "+cmp.Or(s.Currency, "money"), s.moneyFormat.Signed(), func(c change) answer.Number {
			return c.Value
		}),
		view.Words("reason", reasonOf).Optional())
}

// reasons returns the column of the reasons, for a list of all components.
func (s *Stocks) reasons() view.Column[string] {
	byName := map[string]string{}
	for _, c := range s.changes {
		byName[c.Component] = reasonOf(c)
	}
	return view.Words("reason for the change", view.In(byName)).Optional()
}

// changeFacts says what the changes come to by reason, and how many more a solve that ignores today's stocks makes.
func (s *Stocks) changeFacts() view.Facts {
	var amounts []string
	for _, reason := range answer.Reasons() {
		if value := s.solve.ValueByReason[reason]; value.Rounded() != 0 {
			sign := bySign(float64(value), "+", "-")
			amounts = append(amounts, reasonWords[reason]+" "+sign+s.money(max(value, -value)))
		}
	}
	return view.Facts{}.With("Change by reason", strings.Join(amounts, ", ")).With("Kept", s.describeKept())
}

func (s *Stocks) describeKept() string {
	k, m := s.solve.Keep, s.measure()
	if k == nil {
		return ""
	}
	text := plain.Count(len(s.BaseStock)-len(s.changes)) + " of " + plain.Counted(len(s.BaseStock), "base stock")
	if k.Changes == len(s.changes) && k.Objective == s.solve.Objective {
		return text
	}
	text += "; the best stocks found would change " + plain.Count(k.Changes)
	if lead := m.Lead(float64(k.Objective), float64(s.solve.Objective)); lead > 0 {
		return text + ", and " + m.Verb() + " " + m.by(answer.Number(lead))
	}
	return text
}

// changeNotes names the new parts, and the promises that are kept but not confirmed.
func (s *Stocks) changeNotes() (notes view.Notes) {
	if parts := s.solve.NewParts; len(parts) > 0 {
		notes = notes.With("Today's stocks lack " + diag.Names(parts) + ", which " +
			cmp.Or(when(len(parts) == 1, "counts"), "count") + " as new, with a stock of 0.")
	}
	k := s.solve.Keep
	if k == nil {
		// Among a few changes, a reader can judge each.
		const manyChanges = 10
		return notes.With(when(len(s.changes) > manyChanges && !s.todayIsAsGood(),
			"Many stocks are about equally good, so some of these changes may gain little."), "--keep makes fewer.")
	}
	var promises []string
	if k.Target {
		promises = append(promises, "the target")
	}
	if len(k.Floors) > 0 {
		promises = append(promises, "the floor for "+diag.NamesUpTo(k.Floors, namesInSentence))
	}
	if promises != nil {
		notes = notes.With("Kept, but not confirmed: " + diag.Phrases(promises) + ". On a large sample, today's " +
			"stocks and these reach what is promised, or come within a fifth of a point.")
	}
	if k.CutShort {
		notes = notes.With("The run ended before any stocks with fewer changes were found.",
			"A longer --time-limit may find some.")
	}
	return notes
}

// isKept reports whether a product's floor has asked for no change, though it is not confirmed.
func (s *Stocks) isKept(product string) bool {
	if s.solve == nil || s.solve.Keep == nil {
		return false
	}
	_, found := slices.BinarySearch(s.solve.Keep.Floors, product)
	return found
}
