package plan

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// Backtest replays the history under the plans that would have been made along it, under the textbook rule and, if the
// options have any, under fixed stocks.
func Backtest(ctx context.Context, system *model.System, options Options) (*answer.Backtest, error) {
	p, err := prepare(system, options)
	if err != nil {
		return nil, err
	}
	if p.past.periods() == 0 {
		return nil, errors.New(`a backtest needs a history: give the model one with demand from "orders.csv"`)
	}
	since := p.fairStart()
	if options.Since != "" {
		if since, err = p.readSince(options.Since); err != nil {
			return nil, err
		}
	}
	r, stocks, err := p.replay(ctx, since, options)
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, p.tooShort(since, options)
	}
	b := &answer.Backtest{
		Format: answer.Format, Since: p.past.name(since), Every: p.every, Runs: len(r.supplies),
		Policies: map[string]*answer.Policy{}, Promises: promised(p.system), Units: p.units(options),
		Warnings: slices.Concat(goalWarnings(system), p.backtestWarnings(since)),
	}
	if b.Policies[answer.PlanPolicy], err = r.policy(ctx, stocks); err != nil {
		return nil, err
	}
	rule := newTextbook(p.system, p.past, p.filled, since, p.every)
	b.Policies[answer.TextbookPolicy], err = rule.policy(ctx, r, b.Policies[answer.PlanPolicy].MeanFillRate)
	if err == nil && options.Stock != nil {
		b.Policies[answer.StockPolicy], err = r.policy(ctx, [][]int64{options.Stock})
	}
	return b, err
}

// fairStart is the first renewal at which a plan has seen a few lead times or, if that leaves enough to score, a year.
func (p *planner) fairStart() int {
	const fewestPeriods, fewestSpans = 12, 2
	start, year := max(fewestPeriods, fewestSpans*p.span), int(p.past.calendar().Year+0.5)
	if rest := len(p.past.demand) - year; rest >= max(year/2, 3*p.network.reach) {
		start = max(start, year)
	}
	for !p.isRenewal(start) {
		start++
	}
	return start
}

func (p *planner) readSince(text string) (int, error) {
	moment, err := p.past.read("--since", text)
	if err != nil {
		return 0, err
	}
	since, end := p.past.at(moment), len(p.past.demand)
	if since < 1 || since >= end {
		return 0, fmt.Errorf("--since %s must be within the history, which runs from %s to %s, and after its first %s",
			p.past.spell(moment), p.past.name(0), p.past.name(end-1), p.past.noun())
	}
	return since, nil
}

// replay walks to the end of the past. It returns the replay from a period on and the plans' base stocks in it, or nil
// if no period would be scored.
func (p *planner) replay(ctx context.Context, since int, options Options) (*replay, [][]int64, error) {
	end := len(p.past.demand)
	if p.past.isDrawn {
		since = end
	}
	stocks, err := p.follow(ctx, since, end)
	if err == nil {
		err = p.advance(ctx, end)
	}
	if err != nil || since >= end {
		return nil, nil, err
	}
	r := newReplay(p.system, p.past, p.filled, since, p.every, options.Seed, p.calibration.pool)
	if len(r.scored) == 0 {
		return nil, nil, nil
	}
	return r, stocks, nil
}

// tooShort explains why a backtest would score nothing.
func (p *planner) tooShort(since int, options Options) error {
	end, warmUp := len(p.past.demand), unscored(p.calibration.graph)
	if options.Since != "" {
		return fmt.Errorf("--since leaves %s, and as many as the longest lead time, %d, are not scored; start earlier",
			p.past.count(end-since), warmUp)
	}
	return fmt.Errorf("the history has %s, too few for a backtest: a first plan needs %d, and the next %d are not "+
		"scored, since the shelves start full; use a longer history", p.past.count(end), since, warmUp)
}

func (p *planner) backtestWarnings(since int) (warnings []string) {
	const fewBefore = 12
	if since < fewBefore {
		warnings = append(warnings, fmt.Sprintf("the first plan has only %s to go by", p.past.count(since)))
	}
	isUndated := func(product model.Product) bool {
		return slices.ContainsFunc(product.Forecast, func(f model.Forecast) bool { return f.Made == nil })
	}
	if slices.ContainsFunc(p.system.Products, isUndated) {
		warnings = append(warnings, "the forecast does not say when its figures were made, so the backtest does "+
			"not use it; give it the field made")
	}
	return append(warnings, p.deliveryWarnings(since)...)
}
