package describe

// This file says what may surprise in some stocks. The notes on floors are in floors.go.

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// foundNotes is for stocks that were optimised.
func (s *Stocks) foundNotes() view.Notes {
	// A service level below this makes a reader ask why.
	const poorService = 0.9
	var notes view.Notes
	pipeline := answer.Number(s.split.WholePipeline)
	if s.Budget != nil && *s.Budget < pipeline && s.ServiceLevel < poorService {
		notes = notes.With("The budget is below the " + s.money(pipeline) + " that the pipeline alone costs. " +
			"A base stock counts what is on order as well as what is on the shelf, so the budget must pay for both.")
	}
	notes = notes.With(s.explainTarget())
	if f := s.underFirstCome(); f != nil && f.againstTarget(s.ServiceTarget) == answer.Missed {
		notes = notes.With("If your plant reserves parts in the order of arrival, these stocks miss the target.",
			"To allow for that, set allocation = first_come.")
	}
	notes = append(notes, s.floorNotes()...)
	unserved := those(s.Unserved(), func(product string) bool { return s.floors[product] == 0 })
	if len(unserved) > 0 {
		notes = notes.With("No order for "+diag.Names(unserved)+" is filled in time on this demand. "+
			"The goal allows that for a product without a floor.", "To rule it out, give the product a min_fill_rate.")
	}
	return slices.Concat(notes, s.plantNotes(), s.inexactNotes())
}

// explainTarget explains a service level below the target, or says how little a sample shows of a target of 100%.
func (s *Stocks) explainTarget() (text, remedy string) {
	verdict := s.againstTarget(s.ServiceTarget)
	switch {
	case verdict == "":
		return "", ""
	case !answer.FallsShort(s.ServiceLevel, *s.ServiceTarget):
		return when(*s.ServiceTarget == 1 && s.Intervals == nil,
			"These stocks fill every order of the sample. Other demand may need more."), ""
	case verdict == answer.InDoubt:
		return "The stocks fall short of the target on this fresh demand, but by no more than noise.",
			"A larger --evaluation tells more."
	case verdict == answer.Missed && s.Intervals != nil && (s.solve.Keep == nil || !s.solve.Keep.Target):
		return "The stocks were set to meet the target with 95% confidence, " +
			"but on this fresh demand they fall short by more than noise.", "Solve again with another --seed."
	}
	return "The stocks fall short of the target on this demand.", ""
}

// plantNotes holds what is worth saying of any stocks, however they were chosen and scored.
func (s *Stocks) plantNotes() (notes view.Notes) {
	// The parts of waiting orders always add a little to the spend. From this ratio on, the spend misleads.
	const misleadingRatio = 1.1
	if tiedUp := s.OnHandValue + s.OnOrderValue; tiedUp > misleadingRatio*s.Spend && !s.System.HasStages() {
		notes = notes.With("These stocks tie up " + s.money(tiedUp) + ", which is more than the spend. " +
			"The parts for orders that wait are on the shelves or on order too, and no base stock counts them.")
	}
	return append(notes, s.shelfNotes()...).With(describeLateTogether(s.System))
}

// describeLateTogether returns "" unless two components with random lead times share a late_with.
func describeLateTogether(system *model.System) string {
	sharing := map[string]int{}
	for _, c := range system.Components {
		if c.LateWith != "" && hasRandomLeadTime(c) {
			sharing[c.LateWith]++
			if sharing[c.LateWith] > 1 {
				return "Parts with the same late_with are taken to be late together, which is the best case. " +
					"If they are late at different times, the same stocks can give far less."
			}
		}
	}
	return ""
}

const mayEarnMore = "so these stocks may earn slightly more than is shown."

func (s *Stocks) inexactNotes() view.Notes {
	return view.Notes{}.With(when(s.InexactScenarios > 0,
		fmt.Sprintf("In %s of %s the best allocation was not proven, %s",
			plain.Count(s.InexactScenarios), plain.Counted(s.ScoredScenarios, "scenario"), mayEarnMore)))
}
