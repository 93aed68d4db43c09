package describe

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// Check sums up a model without errors. The tables and notes come first, so that the summary stays in view.
func Check(c *answer.Check, m *lang.Model, system *model.System, path string) (blocks []view.Block) {
	for _, t := range c.Tables {
		blocks = append(blocks, describeReading(t))
	}
	warnings := cmp.Or(counted(len(c.Diagnostics), "warning"), "no warnings")
	return append(blocks, lines(c.Notes...), modelFacts(c.Summary, m, system),
		lines(path+" has no errors and "+warnings+"."))
}

// lines keeps each text on a line of its own, however long.
func lines(texts ...string) view.Code {
	var code strings.Builder
	for _, text := range texts {
		code.WriteString(diag.Printable(text) + "\n")
	}
	return view.Code(code.String())
}

// describeReading shows a table's fields as lines that can be pasted into its block. Those under their own names share
// a line.
func describeReading(r answer.TableReading) view.Code {
	texts := []string{fmt.Sprintf("%s: %s of %s used", r.Table, plain.Count(r.RowsUsed), plain.Counted(r.Rows, "row"))}
	for _, cause := range r.LeftOut {
		texts = append(texts, "  left out: "+cause)
	}
	var ownNames []string
	var others []answer.FieldReading
	width := 0
	for _, f := range r.Fields {
		if f.Expression == `column("`+f.Field+`")` {
			ownNames = append(ownNames, f.Field)
		} else {
			others, width = append(others, f), max(width, len(f.Field))
		}
	}
	for _, f := range others {
		texts = append(texts, fmt.Sprintf("  %-*s = %s", width, f.Field, f.Expression))
	}
	if len(ownNames) > 0 {
		texts = append(texts, "  from columns of the same name: "+strings.Join(ownNames, ", "))
	}
	return lines(texts...)
}

// countComponents counts those of which something holds, as in "3 components". It returns "" for none.
func countComponents(system *model.System, holds func(model.Component) bool) string {
	return counted(len(those(system.Components, holds)), "component")
}

func hasRandomLeadTime(c model.Component) bool { return leadtime.Of(&c).Varies() }

func modelFacts(s *answer.Summary, m *lang.Model, system *model.System) view.Facts {
	u := units{Currency: m.Currency, Period: m.Period}
	random := countComponents(system, hasRandomLeadTime)
	reviewed := countComponents(system, func(c model.Component) bool { return c.ReviewPeriod > 1 })
	inLots := countComponents(system, func(c model.Component) bool { return c.LeastOrder() > 1 })
	facts := view.Facts{}.
		With("Components", plain.Count(s.Components)+", with "+plain.Count(s.SharedComponents)+
			" shared between products").
		With("Products", plain.Count(s.Products)+
			when(s.Correlations > 0, ", with "+plain.Counted(s.Correlations, "correlated pair"))).
		With("Stages", describeStages(system)).
		With("Options", describeOptions(system)).
		With("Lead times", when(random != "", "about ")+u.span(s.LeadTimes)+
			when(random != "", " on average; random for "+random)).
		With("Windows", u.span(s.Windows)).
		With("Mean demand", plain.Units(s.MeanDemand)+" "+u.perPeriod()+", for a reward of up to "+
			plain.Figure(s.FullReward)).
		With("Review periods", when(reviewed != "", "for "+reviewed)).
		With("Order quantities", when(inLots != "", "for "+inLots)).
		With("Pipeline", "costs "+u.money(s.PipelineCost)+": the mean demand over each lead time and one "+u.period()+
			" more"+when(reviewed != "", ", and since the last review"))
	facts = facts.With("Objective", when(system.Objective != "", describeObjective(s.Sense)))
	for _, c := range goal.Of(system).Constraints() {
		facts = facts.With(describeConstraint(c, s, system))
	}
	facts = append(facts, allocationFacts(s.Allocation, len(s.MinFillRate) > 0)...).
		With("Sampling", describeSampling(m))
	if len(s.Commonalities) > 0 {
		facts = facts.With("Commonality", diag.Names(s.Commonalities)+", besides full and none")
	}
	for _, e := range s.Experiments {
		facts = facts.With("Experiment", fmt.Sprintf("%q, with %s", e.Name, plain.Counted(e.Points, "point")))
	}
	return facts
}

// span writes the shortest and the longest of some times, as in "2 to 5 weeks".
func (u units) span(ends [2]int) string {
	if ends[0] == ends[1] {
		return plain.Counted(ends[0], u.period())
	}
	return fmt.Sprintf("%d to %s %ss", ends[0], plain.Count(ends[1]), u.period())
}

func describeConstraint(c goal.Constraint, s *answer.Summary, system *model.System) (label, text string) {
	// A ratio above this tells a reader nothing, and the pipeline may even cost 0.
	const maxRatio = 1000
	text = ConstraintValue(c, s.Currency)
	switch c.Kind {
	case goal.BudgetKind:
		ratio := c.Value / float64(s.PipelineCost)
		text += when(ratio < maxRatio, ", which is "+plain.Fixed(ratio, 2)+" times the pipeline")
	case goal.ServiceKind:
		return "Target", "a service level of " + text
	case goal.FloorsKind:
		return floorsLabel, "a fill rate of " + describeFloorsAsked(s.MinFillRate, s.Products) +
			andChoices(len(those(buyersOf(system), func(b buyers) bool { return s.MinFillRate[b.product] > 0 })))
	case goal.LimitKind:
		text = "at most " + text
	}
	return c.Label, text
}

func describeSampling(m *lang.Model) string {
	samples := "as many scenarios as the precision needs"
	isStated := m.StatedSAA.Replications > 0 || m.StatedSAA.Scenarios > 0
	if isStated {
		samples = plain.Counted(m.SAA.Replications, "sample") + " of " + plain.Counted(m.SAA.Scenarios, "scenario")
	}
	samples += when(isStated || m.StatedSAA.Evaluation > 0, ", scored on "+plain.Count(m.SAA.Evaluation))
	return fmt.Sprintf("%s; seed %d", samples, m.SAA.Seed)
}
