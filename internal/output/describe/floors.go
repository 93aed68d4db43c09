package describe

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// findFloors takes the floor from each product that has had no order, and whose demand can give none.
func (s *Stocks) findFloors(score *answer.Score) {
	s.floors = maps.Clone(s.MinFillRate)
	for j := range s.System.Products {
		p := &s.System.Products[j]
		if s.floors[p.Name] > 0 && !score.FillRate[p.Name].Known() && dist.Mean(&p.Demand) == 0 {
			delete(s.floors, p.Name)
			s.idle = append(s.idle, p.Name)
		}
	}
	s.addFloorsOfChoices()
}

// judge gives each floor its verdict, alike for the answer's stocks, today's and the percentile rule's.
func (s *Stocks) judge(score *answer.Score, intervals *answer.Intervals) *scored {
	judged := newScored(score, intervals)
	for product, floor := range s.floors {
		rate, ends := judged.fillRateOf(product)
		verdict := answer.Judge(rate, floor, ends, intervals != nil)
		if s.simulated != nil && slices.Contains(s.simulated.Refuted, product) {
			verdict = answer.Missed
		} else if s.simulated != nil && verdict == answer.Missed {
			// A simulation tests all products together, which takes more to refute a floor than one interval.
			verdict = answer.InDoubt
		}
		if _, isRare := slices.BinarySearch(s.unconfirmed, product); isRare && verdict != answer.Missed {
			verdict = answer.TooFewOrders
		}
		judged.verdicts[product] = verdict
	}
	return judged
}

// againstTarget judges the service level. Without a target, there is no verdict.
func (s *scored) againstTarget(target *answer.Number) answer.Verdict {
	if target == nil {
		return ""
	}
	return answer.Judge(s.ServiceLevel, *target, s.Intervals.Of("service_level"), s.Intervals != nil)
}

// worstFirst sorts products by how far some stocks leave them above their floors. Those without orders come last.
func (s *Stocks) worstFirst(of *scored, products []string) []string {
	return arith.ByFalling(products, func(product string) answer.Number {
		rate, _ := of.fillRateOf(product)
		return s.floors[product] - rate
	})
}

// describeFloorsAsked says which floors there are, as in "90% to 95% for 3 of 4 products".
func describeFloorsAsked(floors map[string]answer.Number, products int) string {
	if len(floors) == 0 {
		return ""
	}
	return floorRange(floors) + when(products > 1,
		" for "+when(len(floors) < products, plain.Count(len(floors))+" of ")+plain.Counted(products, "product"))
}

// floorRange writes the lowest and the highest of at least one floor.
func floorRange(floors map[string]answer.Number) string {
	all := slices.Sorted(maps.Values(floors))
	lowest, highest := all[0], all[len(all)-1]
	return plain.ExactPercent(lowest) + when(highest > lowest, " to "+plain.ExactPercent(highest))
}

func (s *Stocks) describeFloors() string {
	asked, rare := s.describeFloorsOfSystem(), len(s.unconfirmed)
	switch {
	case len(s.floors) == 0:
		return ""
	case s.simulated != nil:
		return fmt.Sprintf("%s of %s refuted, by a 95%% test of all products together",
			plain.Count(s.count(answer.Missed)), plain.Count(s.simulated.Tested)) +
			when(rare > 0, "; "+plain.Count(rare)+" with too few orders to tell")
	case s.count(answer.Met) == len(s.floors):
		return asked + ": met on this demand"
	}
	return asked + ": " + plain.Count(s.count(answer.Met)) + " met on this demand, " +
		strings.Join(s.countUnmetFloors("short by no more than noise"), ", ")
}

// floorNotes names the products whose floors are missed, cannot be confirmed, or do not count.
func (s *Stocks) floorNotes() (notes view.Notes) {
	missed, rare := s.having(answer.Missed), s.having(answer.TooFewOrders)
	if len(missed) > 0 {
		notes = notes.With("These stocks miss the floor for " + diag.Names(missed) + " on this demand.")
	}
	if len(missed)+s.count(answer.InDoubt) > 0 && s.describeAssurance() != "" {
		notes = notes.With(s.describeAssurance()+" They are scored on other demand, "+
			"where a fill rate can fall short by chance.", "A larger --evaluation tells more.")
	}
	if len(rare) > 0 {
		notes = notes.With("There were too few orders to confirm the floor for "+diag.Names(rare)+".",
			s.howToGetMoreOrders())
	}
	if len(s.idle) > 0 {
		notes = notes.With("No floor applies to " + diag.Names(s.idle) + ", whose demand is always 0 in whole units.")
	}
	return notes
}

// describeAssurance says what a solve on drawn demand promises of the floors. For other stocks it returns "".
func (s *Stocks) describeAssurance() string {
	someAreKept := s.solve != nil && s.solve.Keep != nil && s.solve.Keep.Floors != nil
	return when(s.solve != nil && s.Intervals != nil, "The stocks were set so that each floor"+
		when(len(s.unconfirmed) > 0, " with enough orders")+" holds with 95% confidence"+
		when(someAreKept, ", apart from those that are kept")+".")
}

func (s *Stocks) howToGetMoreOrders() string {
	switch {
	case s.isCutShort:
		return "A longer --time-limit gives more orders."
	case s.simulated != nil:
		return "More --periods give more orders."
	case len(s.unconfirmed) > 0:
		return "That takes larger samples than this run has solved."
	}
	return when(s.Intervals != nil, "A larger --evaluation gives more orders.")
}

// markedFloor writes a product's floor for a table, with its verdict unless that is Met.
func (s *Stocks) markedFloor(product string) string {
	floor, verdict := plain.ExactPercent(s.floors[product]), s.verdicts[product]
	switch {
	case s.isKept(product) && verdict != answer.Missed:
		return "kept: " + floor
	case verdict == "" || verdict == answer.Met:
		return when(verdict != "", floor)
	case verdict == answer.Missed && s.simulated != nil:
		return "refuted: " + floor
	}
	return string(verdict) + ": " + floor
}
