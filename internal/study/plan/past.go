package plan

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/forecast"
	"github.com/ato-lang/ato/model"
)

// maxDemands limits the periods from the first history's start to the last one's end, times the products.
const maxDemands = 20_000_000

// past lays all the histories of a system on one clock.
type past struct {
	clock
	// demand is by period and product. A product with a stated distribution has draws from it.
	demand [][]float64
	// stated says, by product, that its demand is a distribution and not a history.
	stated []bool
	// isDrawn says that no product has a history, so that all the demand is drawn.
	isDrawn bool
}

// timelineOf returns when a product's history was, or nil if it has none.
func timelineOf(p *model.Product) *model.Timeline {
	d := &p.Demand
	if d.Distribution != model.History || d.Timeline != nil {
		return d.Timeline
	}
	// A system that was built by hand may have none.
	t := &model.Timeline{Starts: make([]int, len(d.Values))}
	for k := range t.Starts {
		t.Starts[k] = k + 1
		if d.Periods != nil {
			t.Starts[k] = d.Periods[k] + 1
		}
	}
	return t
}

// newPast takes the model's period, which may be empty. Without any history, the past ends before today, if that
// is given, or else before the forecast or the period with the number 1.
func newPast(system *model.System, period, today string, seed uint64) (*past, error) {
	p := &past{clock: clock{period: period, first: 1}, stated: make([]bool, len(system.Products))}
	timelines := make([]*model.Timeline, len(system.Products))
	var example *model.Product
	first, last := math.MaxInt, math.MinInt
	for j := range system.Products {
		product := &system.Products[j]
		t := timelineOf(product)
		if timelines[j] = t; t == nil {
			p.stated[j] = !isNew(product)
			continue
		}
		if example == nil {
			example, p.dated = product, t.Dated
			if period == "" {
				p.period = t.Period
			}
		}
		if t.Dated != p.dated || t.Dated && t.Period != p.period {
			return nil, fmt.Errorf("the histories of %q and %q cannot be put side by side: give both dates, "+
				"and give the model a period", example.Name, product.Name)
		}
		first, last = min(first, t.Starts[0]), max(last, t.Starts[len(t.Starts)-1])
	}
	if example == nil {
		return p, p.imagine(system, today, seed)
	}
	p.first = 0
	p.first = p.at(first)
	periods := p.at(last) + 1
	if periods > maxDemands/len(system.Products) {
		return nil, errors.New("the histories span too many periods to plan from; leave the oldest out with since")
	}
	p.extend(periods)
	for j, t := range timelines {
		for k := 0; t != nil && k < len(t.Starts); k++ {
			p.demand[p.at(t.Starts[k])][j] = float64(system.Products[j].Demand.Values[k])
		}
	}
	return p, p.drawStated(system, seed)
}

// extend adds periods whose demand is unknown.
func (p *past) extend(periods int) {
	for range periods {
		p.demand = append(p.demand, p.of(len(p.demand)))
	}
}

// imagine makes a past for a system without any history, so that the calibration has draws to replay.
func (p *past) imagine(system *model.System, today string, seed uint64) error {
	const periods = 300
	start := math.MaxInt
	_, err := strconv.Atoi(today)
	p.isDrawn, p.dated = true, today != "" && err != nil
	for j := range system.Products {
		for _, f := range system.Products[j].Forecast {
			start, p.dated = min(start, f.First), f.Dated
		}
	}
	if p.dated && p.period == "" {
		return errors.New("a plan with dates needs to know how long a period is: add period = day, week or month")
	}
	if today != "" {
		if start, err = p.read("--today", today); err != nil {
			return err
		}
	} else if start == math.MaxInt {
		start = 1
	}
	p.first = 0
	p.first = p.at(start)
	if slices.Contains(p.stated, true) {
		p.extend(periods)
		p.first -= periods
	}
	return p.drawStated(system, seed)
}

// isNew reports whether a product has a forecast, and nothing else that says what its demand is.
func isNew(p *model.Product) bool {
	return p.Forecast != nil && p.Demand.Distribution == model.Constant && p.Demand.Mean == 0
}

// drawStated gives the products that have a distribution a past, so that they take their share of the parts in a
// replay.
func (p *past) drawStated(system *model.System, seed uint64) error {
	if !slices.Contains(p.stated, true) {
		return nil
	}
	generator, err := draw.NewGenerator(system, len(p.demand))
	if err != nil {
		return err
	}
	sample := generator.Sample(draw.Stream{Seed: seed, Purpose: "replay"}, draw.Plain, len(p.demand))
	drawn := make([]int64, len(p.stated))
	for t, demand := range p.demand {
		sample.Fill(t, drawn)
		for j, units := range drawn {
			if p.stated[j] {
				demand[j] = float64(units)
			}
		}
	}
	return nil
}

// of returns a period's demand, by product. All of it is unknown after the history's end.
func (p *past) of(period int) []float64 {
	if period < len(p.demand) {
		return p.demand[period]
	}
	return slices.Repeat([]float64{forecast.Unknown}, len(p.stated))
}

// hasHistory reports whether any product's history has a period.
func (p *past) hasHistory(period int) bool {
	for j, units := range p.of(period) {
		if !p.stated[j] && forecast.IsKnown(units) {
			return true
		}
	}
	return false
}

// periods counts those that some history has.
func (p *past) periods() (count int) {
	for period := range p.demand {
		if p.hasHistory(period) {
			count++
		}
	}
	return count
}
