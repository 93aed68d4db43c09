package describe

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/explain"
)

const (
	leadTimeValueExplained = "This is the spend that a better lead time would save at the same service, " +
		"with the pipeline and the safety stock together. It is saved once, and not in every period."
	priceExplained = "Each row raises one promise or ceiling a little, leaves the others, and solves anew."
)

// roughly is the format of an estimate that is good to three digits.
var roughly = view.Amount.Writing(func(amount float64) string { return plain.Figure(plain.Roughly(amount)) })

// explanation says why some stocks are as they are.
type explanation struct {
	*Stocks
	found *answer.Explanation
	// byValue lists the components from the one whose lead time is worth most.
	byValue view.List[string]
}

// Explanation adds one to some stocks.
func Explanation(s *Stocks, found *answer.Explanation) view.Answer {
	e := &explanation{s, found, view.List[string]{
		Noun: s.components.Noun, Items: answer.ByFallingValue(found.LeadTimeValue),
		RankedBy: "whose lead times are worth most",
	}}
	s.HeldUpBy = found.HeldUpBy
	isRun := found.AllCauses != nil
	s.method = s.method.With("Explained on", when(!isRun, plain.Counted(found.FollowedScenarios, "scenario"))+
		when(isRun, plain.Counted(found.FollowedScenarios, "simulated period")))
	noRoom := those(answer.ByFallingValue(found.SteadyLeadTimeValue), func(name string) bool {
		return !found.SteadyLeadTimeValue[name].Known()
	})
	if len(noRoom) > 0 {
		s.notes = s.notes.With("With a steady lead time, " + diag.Names(noRoom) +
			" would never come early, and the limits leave no room for the stock that would make up for that.")
	}
	if found.CutShort {
		s.notes = s.notes.With("The explanation was cut short, so some figures are unknown or rest on few scenarios.",
			"A longer --time-limit completes it.")
	}
	if isRun {
		return runExplanation{e}
	}
	if found.Information != nil {
		e.addInformation(found.Information)
	}
	return e
}

// addInformation compares the stocks with those for mean demand, and with knowing demand beforehand.
func (e *explanation) addInformation(info *answer.Information) {
	compare := func(label, whose string, reward answer.Number, field string, isWithinNoise bool) {
		comparison, difference := "as much as", reward.Rounded()-e.Reward.Rounded()
		if isWithinNoise {
			comparison = "within noise of"
		} else if difference != 0 {
			comparison = plain.Figure(math.Abs(difference)) + bySign(difference, " more than", " less than")
		}
		e.facts = e.facts.With(label,
			when(reward.Known(), whose+" "+e.describeRate(reward, field)+", "+comparison+" these stocks"))
	}
	compare("Mean value", "stocks for mean demand earn", info.MeanValue, "mean_value", false)
	// This is estimated on fewer scenarios than the reward, so a small difference may even have the wrong sign.
	compare("Wait and see", "knowing demand beforehand earns", info.WaitAndSee, "wait_and_see",
		e.Intervals.Of("wait_and_see").Overlaps(e.Intervals.Of("reward")))
	e.notes = e.notes.
		With(when(info.MeanValue.Known() && !info.MeanValueProved,
			"The stocks for mean demand were not proven to be the cheapest optimal ones.")).
		With(when(info.WaitAndSeeUnproven > 0,
			fmt.Sprintf("In %s of %s the best stocks were not proven, so wait and see may be higher.",
				plain.Count(info.WaitAndSeeUnproven), plain.Counted(info.WaitAndSeeScenarios, "scenario"))))
}

// Text has the rows that matter most first in each table.
func (e *explanation) Text() view.Text {
	return e.text(e.leadTimeTable(), e.priceTable(), e.heldUpTable(), e.supplierTable())
}

func (e *explanation) text(tables ...view.Table) view.Text {
	text := view.Listed(slices.Concat(e.facts, e.method), e.notes, tables...)
	text.Summaries = [][]view.Block{{e.summaryFacts().Without(rewardLabel, shelvesLabel, ruleLabel, gapLabel), e.notes}}
	return text
}

// Page shows first where a better lead time would save most.
func (e *explanation) Page() view.Page {
	leadTimes := e.leadTimeTable()
	savings := view.Section{
		Title: "What better lead times would save", Paragraphs: []string{leadTimeValueExplained},
		Figures: []view.Figure{
			e.savingFigure(e.found.LeadTimeValue, "What each lead time saves if it is "+e.perPeriod()+" shorter."),
			e.savingFigure(e.found.SteadyLeadTimeValue, "What each random lead time saves if it is always its mean."),
		},
		Tables: []view.Table{ifLong(leadTimes), e.supplierTable()},
	}
	allPrices := view.Section{Title: "Every promise and ceiling", Tables: []view.Table{ifLong(e.priceTable())}}
	lead := onFirstScreen("Lead times", leadTimes.Captioned(leadTimeValueExplained))
	return e.page(e.largestSaving(), lead, savings, allPrices)
}

// page has a section beside the prices on its first screen, and some others before those of any stocks.
func (e *explanation) page(action string, lead view.Section, sections ...view.Section) view.Page {
	prices := onFirstScreen("What a little more would change", e.priceTable().Captioned(priceExplained))
	return view.Page{
		Heading: view.Heading{Subject: "The reasons behind the base stocks", Action: action, Lead: e.mainCause()},
		Cards:   e.cards(), Overview: []view.Section{lead, prices}, Notes: e.notes,
		Sections: append(sections, e.details()...),
	}
}

// ifLong returns a table unless the first screen has all of it.
func ifLong(t view.Table) view.Table {
	if t.Len() <= rowsOnFirstScreen {
		return view.Table{}
	}
	return t
}

// Book has the values of the lead times among the components' columns, and a sheet of prices.
func (e *explanation) Book() *view.Book {
	saved := func(heading string, values map[string]answer.Number) view.Column[string] {
		return view.Numbers(e.inCurrency("saved if "+heading), e.moneyFormat, view.In(values)).Summed()
	}
	return e.withPrices(e.book(saved(e.perPeriod()+" sooner", e.found.LeadTimeValue),
		saved("steady", e.found.SteadyLeadTimeValue).Where(e.isRandom)))
}

func (e *explanation) withPrices(book *view.Book) *view.Book {
	// Shares and amounts have columns of their own, for their formats.
	isAmount := func(p answer.Price) bool { return !isShare(p) }
	prices := e.prices().Table(view.Names("raising the", priceName, nil),
		view.Cells("from the share", priceFrom).Where(isShare), view.Cells("to the share", priceTo).Where(isShare),
		view.Cells("from the amount", priceFrom).Where(isAmount), view.Cells("to the amount", priceTo).Where(isAmount),
		e.priceChanges())
	book.Sheets = append(book.Sheets, prices.Sheet("Prices", priceExplained))
	return book
}

// Rows adds the values of the lead times to the table of stocks.
func (e *explanation) Rows() (header []string, rows [][]any) {
	header, rows = e.Stocks.Rows()
	for i, name := range e.components.Items {
		rows[i] = append(rows[i], e.found.LeadTimeValue[name].Rounded(), e.found.SteadyLeadTimeValue[name].Rounded())
	}
	return append(header, "lead_time_value", "steady_lead_time_value"), rows
}

func (e *explanation) largestSaving() string {
	values, names := e.found.LeadTimeValue, e.byValue.Items
	switch {
	case slices.ContainsFunc(names, func(name string) bool { return !values[name].Known() }):
		return "What some of the lead times are worth is not known."
	case len(names) == 0 || values[names[0]] <= 0:
		return "Making one lead time " + e.perPeriod() + " shorter saves nothing at the same service."
	}
	return fmt.Sprintf("The lead time of %q is worth most: %s less would save about %s.",
		names[0], e.perPeriod(), e.money(plain.Roughly(values[names[0]])))
}

func (e *explanation) mainCause() string {
	for _, c := range e.causes(1).Items {
		return fmt.Sprintf("%q has a fill rate of %s, and %s of its late units lack %q.",
			c.product, plain.Percent(e.FillRate[c.product]), plain.Percent(c.Share), c.Component)
	}
	return "No late order was found."
}

func (e *explanation) savingFigure(savings map[string]answer.Number, caption string) view.Figure {
	names := those(answer.ByFallingValue(savings), func(name string) bool { return savings[name] > 0 })
	caption += when(len(names) > maxBars,
		fmt.Sprintf(" These are the %d largest of %s.", maxBars, plain.Count(len(names))))
	axis := chart.Axis{Label: "spend saved", Unit: e.Currency}
	return view.Figure{Chart: e.componentBars(axis, names, savings), Caption: caption}
}

// savings returns the columns of what a shorter and a steady lead time save.
func (e *explanation) savings(shorter, steady map[string]answer.Number) (a, b view.Column[string]) {
	saves := " saves" + when(e.objective.ChargesWaiting(), " in spend")
	return view.Numbers(e.inCurrency(e.perPeriod()+" less"+saves), roughly, view.In(shorter)),
		view.Numbers(e.inCurrency("a steady one"+saves), roughly, view.In(steady))
}

func (e *explanation) leadTimeTable() view.Table {
	tenths := func(periods answer.Number) string { return strings.TrimSuffix(plain.Fixed(periods, 1), ".0") }
	leadTime := func(name string) string {
		return tenths(e.Components[name].LeadTime) + when(e.isRandom(name), " ± "+tenths(e.Components[name].LeadTimeSD))
	}
	c := e.componentColumns()
	shorter, steady := e.savings(e.found.LeadTimeValue, e.found.SteadyLeadTimeValue)
	return e.byValue.Table(c.name, c.baseStock, view.Words("lead time", leadTime), shorter, steady.Where(e.isRandom))
}

// supplierTable adds up the values of each supplier's lead times. It has no rows if the model names no supplier.
func (e *explanation) supplierTable() view.Table {
	shorter, steady := map[string]answer.Number{}, map[string]answer.Number{}
	parts, varies := map[string]int{}, map[string]bool{}
	for _, name := range e.byValue.Items {
		if supplier := e.supplier(name); supplier != "" {
			shorter[supplier] += e.found.LeadTimeValue[name]
			steady[supplier] += e.found.SteadyLeadTimeValue[name]
			parts[supplier]++
			varies[supplier] = varies[supplier] || e.isRandom(name)
		}
	}
	ifShorter, ifSteady := e.savings(shorter, steady)
	return view.List[string]{Noun: "supplier", Items: answer.ByFallingValue(shorter),
		RankedBy: e.byValue.RankedBy}.Table(
		view.Names("supplier", view.Itself, nil), view.Numbers("components", view.Whole, view.In(parts)),
		ifShorter, ifSteady.Where(view.In(varies)),
	).Captioned("A supplier's figures are the sums of its components' figures.")
}

// heldUpTable has a row for each product. Its causes stand in the place of a description, where a screen can cut them.
func (e *explanation) heldUpTable() view.Table {
	t := e.products.Table(view.Names("product", view.Itself, e.describeCauses), e.fillRates("fill rate", e.scored, nil))
	t.DescribedAs = "held up by"
	return t.Ranked()
}

func (e *explanation) describeCauses(product string) string {
	var texts []string
	for _, c := range first(causesForAProduct, e.HeldUpBy[product]) {
		texts = append(texts, c.Component+" "+when(c.Share < 0.01, "<")+plain.Fixed(max(100*c.Share, 1), 0)+"%")
	}
	others, description := len(e.HeldUpBy[product])-len(texts), e.describeProduct(product)
	return cmp.Or(strings.Join(texts, ", "), "no late unit found") +
		when(others > 0, ", "+plain.Count(others)+" more") +
		when(description != "", " ("+description+")")
}

// prices puts the floors last, from the dearest on.
func (e *explanation) prices() view.List[answer.Price] {
	rank := func(p answer.Price) float64 {
		if p.Constraint != explain.Floor || p.OutOfReach {
			return math.Inf(1)
		}
		return math.Abs(float64(p.Change))
	}
	prices := arith.ByFalling(e.found.Prices, rank)
	return view.List[answer.Price]{Noun: "constraint", Items: prices, RankedBy: "that matter most"}
}

// priceTable says what raising each constraint does.
func (e *explanation) priceTable() view.Table {
	return e.prices().Table(view.Names("raising the", priceName, nil),
		view.Cells("from", priceFrom), view.Cells("to", priceTo), e.priceChanges())
}

func (e *explanation) priceChanges() view.Column[answer.Price] {
	return view.Cells("changes the "+e.measure().heading()+" by", func(p answer.Price) view.Cell {
		if p.OutOfReach {
			return view.Cell{Words: "out of reach"}
		}
		return view.Of(p.Change, roughly.Signed())
	})
}

func priceName(p answer.Price) string {
	return map[explain.Kind]string{
		explain.Budget: "budget", explain.OnHand: "budget for the shelves", explain.Target: "target",
		explain.Floor: "floor of " + p.Name, explain.Limit: "limit " + p.Name,
	}[p.Constraint]
}

func isShare(p answer.Price) bool {
	return p.Constraint == explain.Floor || p.Constraint == explain.Target
}

func priceFrom(p answer.Price) view.Cell { return constraintCell(p, p.From) }

func priceTo(p answer.Price) view.Cell { return constraintCell(p, p.To) }

func constraintCell(p answer.Price, value answer.Number) view.Cell {
	if isShare(p) {
		return view.Of(value.Rounded(), view.Percent.Writing(plain.ExactPercent))
	}
	return view.Of(value, view.Amount)
}
