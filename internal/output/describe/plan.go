package describe

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/stockfile"
	"github.com/ato-lang/ato/model"
)

// plan is a dated plan.
type plan struct {
	*answer.Plan
	units
	system *model.System
}

// Plan describes a dated plan.
func Plan(system *model.System, a *answer.Plan) view.Answer { return &plan{a, units(a.Units), system} }

// Text shows the first period's stocks with their peaks, the money by period, and what the method has delivered.
func (p *plan) Text() view.Text {
	return view.Listed(p.facts(), p.notes(), p.stockTable(), p.changeTable(), p.periodTable(), p.productTable(),
		p.differenceTable().Top(rowsOnFirstScreen))
}

func (p *plan) Rows() (header []string, rows [][]any) { return stockfile.PlanTable(p.system, p.Plan) }

// lasting writes "4 weeks".
func (u units) lasting(periods int) string { return plain.Counted(periods, u.period()) }

// dated names a period in a sentence: by its date, or as in "week 61".
func (u units) dated(start answer.Start) string {
	if _, isNumber := start.Number(); isNumber {
		return u.period() + " " + string(start)
	}
	return string(start)
}

// peak returns the first of the periods in which some figure is highest.
func (p *plan) peak(of func(*answer.PlanPeriod) float64) *answer.PlanPeriod {
	levels := p.series(of)
	return &p.Periods[slices.Index(levels, slices.Max(levels))]
}

func (p *plan) facts() view.Facts {
	first, peak := &p.Periods[0], p.peak(spendIn)
	spend := fmt.Sprintf("%s at first, of which %s is safety stock", p.money(first.Spend), p.money(first.SafetyValue))
	if peak != first {
		spend += fmt.Sprintf("; at most %s, in %s", p.money(peak.Spend), p.dated(peak.Start))
	}
	label := "Spend"
	if p.system.HasStages() {
		// The spend prices all that is upstream of a stock at that stock's value, and would mislead.
		label, spend = "Safety stock", p.money(first.SafetyValue)+" at first, at the cost of each item"
	}
	return view.Facts{}.
		With("Plan", fmt.Sprintf("%s from %s; plan again after %s",
			p.lasting(len(p.Periods)), p.dated(first.Start), p.lasting(p.Every))).
		With(label, spend).
		With("Ramps", p.describeRamps()).
		With("Changes", p.describeChanges()).
		With("Promised", describePromises(p.Promises)).
		With("In the past", p.describePast()).
		With("On the shelves", p.describeShelves()).
		With("Forecast", p.describeForecast())
}

func (p *plan) describeShelves() string {
	if p.Backtest == nil {
		return ""
	}
	return p.money(p.Backtest.OnHandValue) + " in the mean of those " + p.period() + "s"
}

// describeRamps says when the value of all base stocks next goes up or down.
func (p *plan) describeRamps() string {
	var ramps []string
	for _, m := range p.wholeMoves() {
		ramps = append(ramps, bySign(m.value, "up ", "down ")+p.money(answer.Number(m.size()))+
			" from "+p.dated(p.Periods[m.from+1].Start)+when(m.to > m.from+1, " to "+p.dated(p.Periods[m.to].Start)))
	}
	more := len(ramps) - namesInSentence
	return strings.Join(first(namesInSentence, ramps), "; ") + when(more > 0, "; and "+plain.Count(more)+" more later")
}

func (p *plan) describeChanges() string {
	if p.Changes == nil {
		return ""
	}
	text := fmt.Sprintf("%s of %s in the first %s", plain.Count(len(p.Changes)),
		plain.Counted(len(p.BaseStock), "base stock"), p.period())
	if p.Keep != nil {
		text += fmt.Sprintf("; a plan that ignores today's stocks changes %s, for a spend of %s",
			plain.Count(p.Keep.Changes), p.money(p.Keep.Objective))
	}
	return text
}

// describePromises says what a plan is to keep.
func describePromises(p answer.Promises) string {
	var floors, target string
	if count := len(p.MinFillRate); count > 0 {
		floors = "a fill rate of " + floorRange(p.MinFillRate) +
			" for " + when(count > 1, "each of ") + plain.Counted(count, "product")
	}
	if p.ServiceTarget != nil {
		target = when(floors != "", ", and ") + "a service level of " + plain.ExactPercent(*p.ServiceTarget)
	}
	return floors + target
}

func (p *plan) describePast() string {
	if b := p.Backtest; b != nil {
		return fmt.Sprintf("%s, over the %s from %s", describeDelivered(b, p.Promises), p.lasting(b.Periods),
			p.dated(b.First))
	}
	return when(p.HistoryPeriods > 0, "too little history to tell what this method delivers")
}

// describeDelivered gives the figure that was promised, with its range.
func describeDelivered(b *answer.Policy, promises answer.Promises) string {
	name, share := "a mean fill rate", b.MeanFillRate
	if promises.ServiceTarget != nil {
		name, share = "a service level", b.ServiceLevel
	}
	if !share.Known() {
		return "no orders"
	}
	return name + " of " + plain.Percent(share) + describeRange(b, promises)
}

// describeRange says how far that figure could be off by chance, if that is known.
func describeRange(b *answer.Policy, promises answer.Promises) string {
	if b.Ranges == nil {
		return ""
	}
	ends := b.Ranges.MeanFillRate
	if promises.ServiceTarget != nil {
		ends = b.Ranges.ServiceLevel
	}
	return when(ends != nil, " (likely "+plain.PercentRange(ends)+")")
}

func (p *plan) describeForecast() string {
	own := "ato's own, from " + p.lasting(p.HistoryPeriods) + " of history"
	f := p.FirmForecast
	switch {
	case f == nil && p.HistoryPeriods == 0:
		return "steady demand, as the model states it"
	case f == nil:
		return own
	case f.Bias.Known():
		return fmt.Sprintf("the firm's where it has a figure; in the past it was %s %s demand",
			plain.Percent(math.Abs(float64(f.Bias))), bySign(f.Bias, "above", "below"))
	}
	return "the firm's where it has a figure"
}

func (p *plan) notes() (notes view.Notes) {
	if b := p.Backtest; b != nil {
		notes = notes.With(view.Join("The past figures are those of plans that were made along the history, each from "+
			"the periods before it. They promise nothing of a future that is unlike the past.",
			describeMissed(b, p.Promises)), "ato backtest sets them beside the textbook rule.")
	}
	f := p.FirmForecast
	if f == nil {
		return notes
	}
	if f.Scored == 0 && p.HistoryPeriods > 0 {
		notes = notes.With("No past figure of the firm's forecast could be scored, so its errors are assumed to be "+
			"like those of ato's own"+when(p.Backtest != nil, ", which the past figures are of")+".",
			"Give it its past figures and the field made, and their errors set the safety stocks.")
	}
	return notes.With(when(len(f.NewProducts) > 0, "There is no history of "+
		diag.NamesUpTo(f.NewProducts, namesInSentence)+", so the errors of products of the same size stand in."))
}

// describeMissed names the products that clearly got less than their floors.
func describeMissed(b *answer.Policy, promises answer.Promises) string {
	missed := verdictsOn(b, promises).having(answer.Missed)
	return when(len(missed) > 0, "The plans clearly missed the floor of "+diag.NamesUpTo(missed, namesInSentence)+".")
}

// stockTable has each base stock of the first period, and its highest.
func (p *plan) stockTable() view.Table {
	spends := map[string]answer.Number{}
	noun, covered, value := "component", "pipeline", "spend"
	if p.system.HasStages() {
		noun, covered, value = "item", "forecast covered", "value"
	}
	list := view.List[string]{Noun: noun, RankedBy: "with the most " + value}
	for _, item := range p.system.Stocked() {
		list.Items, spends[item.Name] = append(list.Items, item.Name), p.Components[item.Name].Spend
	}
	list.Ranking = answer.ByFallingValue(spends)
	peak := func(name string) *answer.PlanPeriod {
		return p.peak(func(period *answer.PlanPeriod) float64 { return period.BaseStock[name] })
	}
	rises := func(name string) bool { return peak(name) != &p.Periods[0] }
	of := func(field func(answer.Component) answer.Number) func(string) answer.Number {
		return func(name string) answer.Number { return field(p.Components[name]) }
	}
	stock := p.stockFormat()
	return list.Table(
		view.Names(noun, view.Itself, func(name string) string { return p.Components[name].Description }),
		view.Numbers("base stock", stock, view.In(p.BaseStock)),
		view.Numbers(covered, view.Mean, of(func(c answer.Component) answer.Number { return c.Pipeline })).
			Dispensable(1),
		view.Numbers("safety stock", view.Mean, of(func(c answer.Component) answer.Number { return c.SafetyStock })).
			Dispensable(2),
		view.Numbers(p.inCurrency(value), view.Amount, view.In(spends)).Summed(),
		view.Numbers("peak", stock, func(name string) float64 { return peak(name).BaseStock[name] }).Where(rises),
		view.Words("peak in", func(name string) string { return string(peak(name).Start) }).Where(rises))
}

func (p *plan) changeTable() view.Table {
	return view.List[answer.Change]{Noun: "change", Items: p.Changes, RankedBy: "with the most value"}.Table(
		view.Names("change", func(c answer.Change) string { return c.Component }, nil),
		view.Numbers("today", quantity, func(c answer.Change) float64 { return c.From }),
		view.Numbers("new", quantity, func(c answer.Change) float64 { return c.To }),
		view.Numbers(p.inCurrency("value"), view.Amount.Signed(),
			func(c answer.Change) answer.Number { return c.Value }),
		view.Words("reason", reasonOf).Optional())
}

// periodTable has the money in stock. A long plan is shown by its renewals.
func (p *plan) periodTable() view.Table {
	const mostRows = 30
	var periods []*answer.PlanPeriod
	for k := range p.Periods {
		if len(p.Periods) <= mostRows || k%max(p.Every, len(p.Periods)/mostRows+1) == 0 {
			periods = append(periods, &p.Periods[k])
		}
	}
	return view.List[*answer.PlanPeriod]{Noun: p.period(), Items: periods, RankedBy: "that come first"}.Table(
		view.Names(p.period(), func(period *answer.PlanPeriod) string { return string(period.Start) }, nil),
		view.Numbers("forecast units", view.Mean, func(period *answer.PlanPeriod) (units answer.Number) {
			for j := range p.system.Products {
				units += period.Forecast[p.system.Products[j].Name]
			}
			return units
		}),
		view.Numbers(p.inCurrency(cmp.Or(when(p.system.HasStages(), "base stocks"), "spend")), view.Whole,
			func(period *answer.PlanPeriod) answer.Number { return period.Spend }),
		view.Numbers("for safety stock", view.Whole,
			func(period *answer.PlanPeriod) answer.Number { return period.SafetyValue }))
}

// productList ranks the products from the lowest fill rate of a policy, which may be nil.
func productList(system *model.System, b *answer.Policy) (view.List[string], view.Column[string]) {
	list := view.List[string]{Noun: "product", RankedBy: "that come first"}
	descriptions, shortfalls := map[string]string{}, map[string]answer.Number{}
	for j := range system.Products {
		p := &system.Products[j]
		list.Items, descriptions[p.Name], shortfalls[p.Name] = append(list.Items, p.Name), p.Description, -1
		if b != nil && b.FillRate[p.Name].Known() {
			shortfalls[p.Name] = 1 - b.FillRate[p.Name]
		}
	}
	if b != nil {
		list.Ranking, list.RankedBy = answer.ByFallingValue(shortfalls), "with the lowest fill rates"
	}
	return list, view.Names("product", view.Itself, view.In(descriptions))
}

func floorColumn(promises answer.Promises) view.Column[string] {
	return view.Numbers("floor", view.Percent.Writing(plain.ExactPercent), view.In(promises.MinFillRate)).Optional()
}

// rangeColumn says how uncertain each product's fill rate under a policy is. The policy may be nil.
func rangeColumn(b *answer.Policy) view.Column[string] {
	return view.Words("likely", func(name string) string {
		return plain.PercentRange(b.Ranges.FillRate[name])
	}).Dispensable(1).If(b != nil && b.Ranges != nil)
}

// productTable has each product's forecast, and what the method has delivered of it.
func (p *plan) productTable() view.Table {
	list, names := productList(p.system, p.Backtest)
	return list.Table(names,
		view.Numbers("forecast "+p.perPeriod(), view.Mean, func(name string) (mean answer.Number) {
			for k := range p.Periods {
				mean += p.Periods[k].Forecast[name] / answer.Number(len(p.Periods))
			}
			return mean
		}),
		floorColumn(p.Promises),
		view.Numbers("in the past", view.Percent, func(name string) answer.Number { return p.Backtest.FillRate[name] }).
			If(p.Backtest != nil),
		rangeColumn(p.Backtest))
}

// differenceTable lists the products for which the firm's forecast and ato's differ most.
func (p *plan) differenceTable() view.Table {
	if p.FirmForecast == nil {
		return view.Table{}
	}
	type row = answer.ForecastDifference
	list := view.List[row]{Noun: "product", Items: p.FirmForecast.Differences, RankedBy: "whose forecasts differ most"}
	return list.Table(
		view.Names("forecasts that differ", func(d row) string { return d.Product }, nil),
		view.Numbers("the firm's", view.Whole, func(d row) answer.Number { return d.Firm }),
		view.Numbers("ato's", view.Whole, func(d row) answer.Number { return d.Own }),
		view.Numbers("difference", view.Percent.Signed(), func(d row) answer.Number { return d.Firm/d.Own - 1 }),
		view.Numbers("past bias", view.Percent.Signed(), func(d row) answer.Number {
			return p.FirmForecast.BiasByProduct[d.Product]
		}).Optional())
}
