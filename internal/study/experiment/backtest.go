package experiment

import (
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/plan"
	"github.com/ato-lang/ato/internal/study/stockfile"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// replayed is what decides a backtest, beyond its system and its seed.
type replayed struct {
	Every         int
	Period, Since string
	// Stock holds those of the model's "stock from", or is nil.
	Stock []int64
}

func (g *Grid) replayedIn(m *lang.Model, splits model.Splits) (*replayed, error) {
	r := &replayed{Every: m.Planning.Every, Period: m.Period, Since: g.Experiment.Since}
	if m.Stocks == nil {
		return r, nil
	}
	system, err := m.System.Split(splits)
	if err != nil {
		return nil, err
	}
	file, err := stockfile.Read(stockfile.Source{Path: m.Stocks.File, Stated: m.Stocks.Items}, system)
	if err != nil {
		return nil, err
	}
	r.Stock = file.Stock
	return r, nil
}

// backtest answers a point by replaying its history.
func (g *Grid) backtest(ctx context.Context, in *instance, system *model.System, threads int) answer.Point {
	r := in.Replayed
	b, err := plan.Backtest(ctx, system, plan.Options{
		Planning: model.Planning{Every: r.Every}, Units: answer.Units{Period: r.Period}, Since: r.Since, Stock: r.Stock,
		Seed: in.SAA.Seed, Threads: threads,
	})
	if err != nil {
		return g.unanswered(system, in.SAA, err)
	}
	point := answer.Point{
		Solve: *answer.Unanswered(system, answer.PlanPolicy, answer.Replayed), SAA: answer.SAA(in.SAA),
		Splits: in.Splits, Backtest: b,
	}
	planned := b.Policies[answer.PlanPolicy]
	point.FillRate, point.ServiceLevel, point.OnHandValue = planned.FillRate, planned.ServiceLevel, planned.OnHandValue
	point.Warnings, b.Warnings = b.Warnings, nil
	return point
}

// backtestColumns are those of results.csv that follow the swept values, if the points are backtests.
func backtestColumns(points []answer.Point) []column {
	columns := []column{{"status", func(p *answer.Point) any { return string(p.Status) }}}
	var byProduct []column
	for _, name := range []string{answer.PlanPolicy, answer.TextbookPolicy, answer.StockPolicy} {
		has := func(p answer.Point) bool { return p.Backtest != nil && p.Backtest.Policies[name] != nil }
		if !slices.ContainsFunc(points, has) {
			continue
		}
		add := func(figure string, of func(*answer.Policy) answer.Number) {
			columns = append(columns, column{name + ":" + figure, func(p *answer.Point) any {
				if !has(*p) {
					return nil
				}
				return of(p.Backtest.Policies[name])
			}})
		}
		add("mean_fill_rate", func(p *answer.Policy) answer.Number { return p.MeanFillRate })
		add("service_level", func(p *answer.Policy) answer.Number { return p.ServiceLevel })
		add("on_hand_value", func(p *answer.Policy) answer.Number { return p.OnHandValue })
		if name == answer.TextbookPolicy {
			add("equal_service_on_hand_value", (*answer.Policy).AtEqualService)
		}
		fillRates := func(p *answer.Point) map[string]answer.Number {
			if !has(*p) {
				return nil
			}
			return p.Backtest.Policies[name].FillRate
		}
		byProduct = append(byProduct, columnsByName(points, name+":fill_rate:", fillRates)...)
	}
	columns = append(columns, column{"status:error", func(p *answer.Point) any { return p.Error }})
	return append(columns, byProduct...)
}
