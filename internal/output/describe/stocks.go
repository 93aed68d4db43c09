package describe

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/sketch"
	"github.com/ato-lang/ato/internal/study/stockfile"
	"github.com/ato-lang/ato/model"
)

// Stocks is some base stocks with all that is said about them.
type Stocks struct {
	System *model.System
	// HeldUpBy has each product's causes, and Sketch the curves of money against service. Both take work to find, so
	// they are nil unless a command has set them for a page or a workbook.
	HeldUpBy map[string][]answer.Cause
	Sketch   *sketch.Curves

	*scored
	*answer.Setting
	units
	objective goal.Objective
	// solve is nil if the stocks were given. today and rule are nil unless they are compared with those.
	solve       *answer.Solve
	today, rule *scored
	changes     []answer.Change
	// simulated is a simulation's own test of the floors, or nil. isCutShort says that the simulation ended early.
	simulated  *answer.FloorCheck
	isCutShort bool
	// floors leaves out the idle products, which are never ordered.
	floors map[string]answer.Number
	idle   []string
	// unconfirmed names the products that are known to have too few orders to confirm their floors.
	unconfirmed []string

	split                  answer.Money
	components, products   view.List[string]
	productByName          map[string]*model.Product
	moneyFormat, unitCount view.Format

	// facts holds the headline figures, and method says how they were obtained. notes says what may surprise.
	facts, method view.Facts
	notes         view.Notes
	// componentTable and productTable are those that the command prints. Only a simulation has a shelfTable.
	componentTable, productTable, shelfTable view.Table
}

// scored is one of the sets of stocks that an answer compares.
type scored struct {
	*answer.Score
	// Intervals is nil if the stocks were scored on a given sample.
	Intervals *answer.Intervals
	verdicts
	// These are for the buyers of each choice.
	choiceRates     map[string]answer.Number
	choiceIntervals map[string]answer.Interval
}

// Evaluation describes what given stocks cost and earn.
func Evaluation(system *model.System, e *answer.Evaluation) *Stocks {
	s := (&Stocks{}).describe(system, e)
	s.method = allocationFacts(s.Allocation, len(s.floors) > 0).With("Scored on", s.describeScenarios())
	s.notes = slices.Concat(s.floorNotes(), s.plantNotes(), s.inexactNotes())
	return s
}

// describe fills in what is said of any stocks, however they were chosen and scored.
func (s *Stocks) describe(system *model.System, e *answer.Evaluation) *Stocks {
	s.System, s.Setting, s.units, s.objective, s.split = system, &e.Setting, units(e.Units), e.Sense, e.Money()
	s.findFloors(&e.Score)
	s.scored = s.judge(&e.Score, e.Intervals)
	if s.solve != nil && s.solve.Today != nil {
		s.today, s.changes = s.judge(&s.solve.Today.Score, s.solve.Today.Intervals), s.solve.Changes
	}
	if s.solve != nil && s.solve.PercentileRule != nil {
		s.rule = s.judge(&s.solve.PercentileRule.Score, s.solve.PercentileRule.Intervals)
	}
	s.makeLists()
	s.facts = append(s.scoreFacts(), s.placeFacts()...)
	s.componentTable, s.productTable = s.stockTable(), s.fillRateTable()
	return s
}

// Text shows the stocks. In the whole text the headline figures come last, where a long table leaves them in view.
func (s *Stocks) Text() view.Text {
	text := view.Listed(slices.Concat(s.facts, s.method), s.notes, s.componentTable, s.productTable, s.choiceTable())
	if len(s.Limits) > namesInSentence {
		text.Whole = slices.Insert(text.Whole, len(text.Tables), view.Block(s.limitTable()))
	}
	lead, facts := view.Notes{}.With(s.againstToday()), s.summaryFacts()
	if len(s.changes) == 0 {
		text.Whole = append([]view.Block{lead}, text.Whole...)
		text.Summaries = [][]view.Block{{lead, facts, s.notes}}
		return text
	}
	// The table of all components has today's stocks too, so the lead can stop at the largest changes.
	const changesInLead = 10
	comparison, changes := s.todayTable(), s.changeTable()
	text.Whole = append([]view.Block{lead, comparison, changes.Top(changesInLead)}, text.Whole...)
	// The comparison says what these facts would. On a small screen it gives way to the changes.
	facts = facts.Without(rewardLabel, spendLabel, shelvesLabel, holdingLabel, backlogLabel, ruleLabel)
	text.Summaries = [][]view.Block{
		{lead, comparison, facts.Without(serviceLabel), s.notes},
		{lead, facts.Without(firstComeLabel, worstLabel), s.notes},
	}
	text.Tables = []view.Table{changes, s.productTable}
	return text
}

// summaryFacts are for a screen on which the table of products may not fit. So they name the one that fares worst,
// unless floors look after that.
func (s *Stocks) summaryFacts() view.Facts {
	if len(s.FillRate) < 2 || len(s.floors) > 0 || !s.LowestFillRate().Known() {
		return s.facts
	}
	worst := fmt.Sprintf("%q, with a fill rate of %s", s.products.Ranking[0], plain.Percent(s.LowestFillRate()))
	return slices.Insert(slices.Clone(s.facts), 1, view.Fact{Label: worstLabel, Text: worst})
}

// Rows returns the table of stocks.
func (s *Stocks) Rows() (header []string, rows [][]any) {
	return stockfile.Table(s.System, s.Score, s.Setting)
}

// IsOptimised reports whether the stocks were found, and not given.
func (s *Stocks) IsOptimised() bool { return s.solve != nil }

// Services returns the service level of the stocks, and then that of today's, if they are compared with any.
func (s *Stocks) Services() []float64 {
	if s.today == nil {
		return []float64{float64(s.ServiceLevel)}
	}
	return []float64{float64(s.ServiceLevel), float64(s.today.ServiceLevel)}
}
