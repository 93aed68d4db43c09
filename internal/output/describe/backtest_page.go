package describe

import (
	"fmt"
	"math"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// policyWords has each policy's name on a page, and what it is.
var policyWords = map[string]view.Fact{
	answer.PlanPolicy: {Label: "ato's plans", Text: "Dated base stocks, each made from the history before it alone."},
	answer.TextbookPolicy: {
		Label: "textbook rule",
		Text:  "Each part's recent use over its lead time, plus a safety factor times its recent errors.",
	},
	answer.StockPolicy: {Label: "given stocks", Text: "The base stocks that were given, which never change."},
}

func (b *backtest) replay() replay {
	r := replay{Promises: b.Promises, units: b.units}
	for _, name := range b.policies() {
		r.policies = append(r.policies, namedPolicy{policyWords[name].Label, b.Policies[name]})
	}
	return r
}

func (b *backtest) heading() view.Heading {
	r, planned := b.replay(), b.Policies[answer.PlanPolicy]
	h := view.Heading{Subject: "Backtest", Action: "There were no orders to deliver."}
	if promised, delivered := r.compare(&planned.Delivered); !math.IsNaN(delivered) {
		h.Action = fmt.Sprintf("The plans would have delivered %s, for a promise of %s.",
			plain.PercentBeside(answer.Number(delivered), answer.Number(promised), nil), plain.Percent(promised))
	}
	h.Lead = fmt.Sprintf("The real orders of %s, from %s, were run through the plant under each policy.",
		b.lasting(planned.Periods), b.spelled(planned.First))
	return h
}

// Page shows first what each policy delivered and held.
func (b *backtest) Page() view.Page {
	r := b.replay()
	var cards []view.Card
	for _, p := range r.policies {
		cards = append(cards, r.card(plain.Capitalised(p.name), p.Policy))
	}
	// The program's name has no capital.
	cards[0].Question = r.policies[0].name
	shelves := r.overTime(b.shelfAxis(), func(d *answer.Delivered) float64 { return float64(d.OnHandValue) })
	return view.Page{
		Heading: b.heading(), Cards: append(cards, b.equalServiceCards()...), Notes: b.notes(),
		Overview: []view.Section{
			{Title: "Promised and delivered", Figures: []view.Figure{r.deliveryFigure()}},
			{Title: "Service against stock", Figures: []view.Figure{b.serviceAgainstStock(r)}},
		},
		Sections: []view.Section{
			{Title: "What lay on the shelves", Figures: []view.Figure{
				{Chart: shelves, Caption: "The mean value, at cost, from each date until the next."},
			}},
			r.productSection(b.productTable()),
			{Title: "The figures in full", Facts: b.facts(), Tables: []view.Table{b.policyTable()}},
			{Title: "What the figures assume", Facts: b.assumptions()},
		},
	}
}

func (u units) shelfAxis() chart.Axis {
	return chart.Axis{Label: "on the shelves", Unit: u.Currency, ZeroLine: true}
}

// equalServiceCards has one card, or none if the textbook rule cannot match the plans.
func (b *backtest) equalServiceCards() []view.Card {
	planned, rule := b.Policies[answer.PlanPolicy], b.Policies[answer.TextbookPolicy]
	if !(rule.AtEqualService() > 0) {
		return nil
	}
	ratio := float64(planned.OnHandValue / *rule.EqualServiceOnHandValue)
	return []view.Card{card("The plans against the rule",
		plain.Percent(math.Abs(ratio-1))+bySign(ratio-1, " more", " less")+" stock",
		fmt.Sprintf("Tuned in hindsight to a mean fill rate of %s, the rule needs %s on the shelves.",
			plain.Percent(*rule.EqualService), b.money(*rule.EqualServiceOnHandValue)),
		when(answer.FallsShort(*rule.EqualService, planned.MeanFillRate),
			"The plans delivered "+plain.Percent(planned.MeanFillRate)+"."))}
}

// serviceAgainstStock draws each policy, and the line along which the textbook rule moves with its safety factor.
func (b *backtest) serviceAgainstStock(r replay) view.Figure {
	// Further out than this many times the most that a policy holds, the line would only squeeze the spots together.
	const reach = 2
	var spots []chart.Spot
	var most answer.Number
	for k, p := range r.policies {
		spots = append(spots,
			chart.Spot{Name: p.name, Kind: policySpots[k], X: float64(p.OnHandValue), Y: float64(p.MeanFillRate)})
		most = max(most, p.OnHandValue)
	}
	rule := b.Policies[answer.TextbookPolicy]
	if rule.AtEqualService() > most {
		most = rule.AtEqualService()
	}
	line := chart.Series{Name: "the rule with other safety factors"}
	for _, at := range rule.Curve {
		if at.OnHandValue <= reach*most {
			line.Points = append(line.Points, chart.PointAt(float64(at.OnHandValue), float64(at.MeanFillRate)))
		}
	}
	// The empty first line gives the rule's the colour of its spot.
	return view.Figure{
		Chart: chart.Curves(b.shelfAxis(), chart.Axis{Label: "mean fill rate", Percent: true},
			[]chart.Series{{}, line}, spots),
		Caption: "Higher and further left is better.",
	}
}

func (b *backtest) assumptions() (facts view.Facts) {
	for _, name := range b.policies() {
		facts = append(facts, policyWords[name])
	}
	facts = facts.With("Start", "Each shelf starts with its base stock and nothing on order, "+
		"so the first periods are not scored.")
	return append(facts, datedAssumptions(b.system, b.Warnings)...)
}

// Book has the policies side by side, by product and over time.
func (b *backtest) Book() *view.Book {
	header, rows := b.Rows()
	results := view.FromRows(header, rows, map[string]view.Format{
		"fill_rate": view.Percent, "mean_fill_rate": view.Percent, "service_level": view.Percent,
		"on_hand_value": view.Whole,
	})
	return &view.Book{
		Heading: b.heading(),
		Summary: []view.Section{
			{Title: "In words", Tables: []view.Table{b.policyTable()}, Facts: b.facts(), Remarks: b.notes()},
		},
		Sheets: []view.Sheet{
			results.Sheet("Results", "A row for each policy and product, for programs."),
			b.productTable().Ranked().Sheet("Products", "Each product's fill rate under each policy."),
			b.replay().spanTable().Sheet("Over time", "What each policy delivered and held, by month or quarter."),
		},
		Assumptions: b.assumptions(),
	}
}
