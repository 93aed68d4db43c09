package describe

import (
	"fmt"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// backtest is a replay of the history under several policies.
type backtest struct {
	*answer.Backtest
	units
	system *model.System
}

// Backtest describes a backtest.
func Backtest(system *model.System, a *answer.Backtest) view.Answer {
	return &backtest{a, units(a.Units), system}
}

func (b *backtest) Text() view.Text {
	return view.Listed(b.facts(), b.notes(), b.policyTable(), b.productTable())
}

// Rows has one for each policy and product.
func (b *backtest) Rows() (header []string, rows [][]any) {
	for _, name := range b.policies() {
		p := b.Policies[name]
		for j := range b.system.Products {
			product := b.system.Products[j].Name
			rows = append(rows, []any{
				name, product, p.FillRate[product].Rounded(),
				p.MeanFillRate.Rounded(), p.ServiceLevel.Rounded(), p.OnHandValue.Rounded(),
			})
		}
	}
	return []string{"policy", "product", "fill_rate", "mean_fill_rate", "service_level", "on_hand_value"}, rows
}

// policies names those that were replayed, in a fixed order.
func (b *backtest) policies() []string {
	return those([]string{answer.PlanPolicy, answer.TextbookPolicy, answer.StockPolicy},
		func(name string) bool { return b.Policies[name] != nil })
}

func (b *backtest) facts() view.Facts {
	planned := b.Policies[answer.PlanPolicy]
	return view.Facts{}.
		With("Replayed", fmt.Sprintf("from %s, with a new plan after every %s%s", b.dated(b.Since), b.lasting(b.Every),
			when(b.Runs > 1, ", under "+plain.Count(b.Runs)+" draws of the lead times"))).
		With("Scored", fmt.Sprintf("%s, from %s to %s",
			b.lasting(planned.Periods), b.dated(planned.First), b.dated(planned.Last))).
		With("Promised", describePromises(b.Promises)).
		With("The plans gave", describeDelivered(planned, b.Promises)).
		With("At equal service", b.describeEqualService())
}

func (b *backtest) describeEqualService() string {
	planned, rule := b.Policies[answer.PlanPolicy], b.Policies[answer.TextbookPolicy]
	switch {
	case rule.EqualService == nil:
		return ""
	case !rule.EqualServiceOnHandValue.Known():
		return "no safety factor gives the textbook rule a mean fill rate of " + plain.Percent(*rule.EqualService)
	}
	needed := *rule.EqualServiceOnHandValue
	return fmt.Sprintf("the textbook rule needs %s on the shelves for %s%s", b.money(needed),
		plain.Percent(*rule.EqualService),
		when(needed > 0, "; the plans held "+plain.Fixed(planned.OnHandValue/needed, 2)+" times that"))
}

func (b *backtest) notes() view.Notes {
	planned := b.Policies[answer.PlanPolicy]
	return view.Notes{}.With(describeMissed(planned, b.Promises)).
		With(when(planned.Ranges == nil, "So few periods cannot show how much of these figures is chance."))
}

// policyTable sets the policies side by side.
func (b *backtest) policyTable() view.Table {
	of := func(field func(*answer.Policy) answer.Number) func(string) answer.Number {
		return func(name string) answer.Number { return field(b.Policies[name]) }
	}
	missed := func(name string) int { return verdictsOn(b.Policies[name], b.Promises).count(answer.Missed) }
	return view.List[string]{Noun: "policy", Items: b.policies()}.Table(
		view.Names("policy", view.Itself, nil),
		view.Numbers("mean fill rate", view.Percent,
			of(func(p *answer.Policy) answer.Number { return p.MeanFillRate })),
		view.Numbers("service level", view.Percent, of(func(p *answer.Policy) answer.Number { return p.ServiceLevel })),
		view.Numbers("floors clearly missed", view.Whole, missed).
			If(len(b.MinFillRate) > 0 && b.Policies[answer.PlanPolicy].Ranges != nil),
		view.Numbers(b.inCurrency("on the shelves"), view.Amount,
			of(func(p *answer.Policy) answer.Number { return p.OnHandValue })))
}

// productTable has each product's fill rate under each policy.
func (b *backtest) productTable() view.Table {
	planned := b.Policies[answer.PlanPolicy]
	list, names := productList(b.system, planned)
	columns := []view.Column[string]{names, floorColumn(b.Promises)}
	for _, name := range b.policies() {
		columns = append(columns, view.Numbers(name, view.Percent, view.In(b.Policies[name].FillRate)))
		if name == answer.PlanPolicy {
			columns = append(columns, rangeColumn(planned))
		}
	}
	return list.Table(columns...)
}
