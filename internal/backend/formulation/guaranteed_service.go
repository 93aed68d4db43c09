package formulation

// In the guaranteed-service model of Graves and Willems (2000), each stage quotes its users a service time, and keeps
// it by covering its net replenishment time τ with stock:
//
//	τ = inbound + p − service,   with inbound ≥ the service time of each part, and a product's service ≤ its window
//	base stock = μ·τ + z·√(σ²·τ + μ²·σ_L²)
//
// Here p is the stage's mean delay, rounded up, and σ_L its deviation. The objective is the value of the safety stock,
// which is concave in τ. So a stockable stage has a binary column for each τ, and any other has τ = 0.

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/backend/label"
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
)

// GuaranteedService names the program that needs no sample.
const GuaranteedService = "guaranteed-service"

var errStages = errors.New("the program for a sample cannot state stages; solve the model with ato's own solver, " +
	"or write another model of it with ato compile --formulation " + GuaranteedService)

// mostNetTimes limits the binary columns.
const mostNetTimes = 5_000_000

type serviceProgram struct {
	mip.Program
	system *model.System
	stages []model.Stage
	labels []string // by stage
	// These are by stock.
	stockColumns      []int
	means, deviations []float64
	// byHolding says that stock is valued at its holding cost, and not at its cost.
	byHolding bool
}

// BuildGuaranteedService builds the program of a valid system.
func BuildGuaranteedService(system *model.System) (*mip.Program, error) {
	g := goal.Of(system)
	switch {
	case system.HasOptions():
		return nil, errors.New("the guaranteed-service program cannot state options; the strong formulation can")
	case !g.HasPromises():
		return nil, errors.New("the guaranteed-service program takes its safety factors from floors on fill rates " +
			"or a service target; add target fill_rate = 0.95")
	case g.Service == 1 || slices.Contains(g.Floors, 1):
		return nil, errors.New("the guaranteed-service program has no safety factor for 100%; promise less")
	}
	if slow := goal.TooSlow(system); slow != nil {
		return nil, slow[0].Err()
	}
	p := &serviceProgram{system: system, stages: system.Stages(), labels: label.Stages(system)}
	p.means, p.deviations = dist.OfStocks(system)
	p.byHolding = g.Value(goal.Outcome{HoldingCost: 1}) != 0
	p.Objective = "safety_stock"
	p.Comments = []string{"The guaranteed-service model: the least value of the safety stock."}
	if p.byHolding {
		p.Comments = []string{"The guaranteed-service model: the least holding cost of the safety stock."}
	}
	p.addStocks()
	if err := p.addStages(); err != nil {
		return nil, err
	}
	p.addLimits()
	p.AddColumn(mip.Column{Name: mip.Name{Stem: label.Marker(system)}, Lower: 1, Upper: 1})
	return &p.Program, nil
}

func (p *serviceProgram) addStocks() {
	stocked, labels := p.system.Stocked(), label.Components(p.system)
	p.stockColumns = make([]int, len(stocked))
	for _, i := range arith.ByName(len(stocked), func(i int) string { return stocked[i].Name }) {
		column := mip.Column{Name: mip.Name{Stem: label.StockPrefix + labels[i]}, Upper: math.Inf(1), Integer: true}
		p.stockColumns[i] = p.AddColumn(column)
	}
}

// safetyFactors returns, by stage, the normal quantile of the highest promise that it serves.
func (p *serviceProgram) safetyFactors() []float64 {
	const median = 0.5
	levels := slices.Repeat([]float64{median}, len(p.stages))
	for k, stage := range slices.Backward(p.stages) {
		if stage.Item.Kind == model.ProductKind {
			levels[k] = max(levels[k], p.system.Products[stage.Item.Index].MinFillRate, p.system.ServiceTarget)
		}
		for _, input := range stage.Inputs {
			levels[input.Stage] = max(levels[input.Stage], levels[k])
		}
		levels[k] = dist.NormalQuantile(levels[k])
	}
	return levels
}

func (p *serviceProgram) addStages() error {
	factors, services, longest := p.safetyFactors(), make([]int, len(p.stages)), make([]int, len(p.stages))
	for k := range p.stages {
		stage := &p.stages[k]
		name := func(prefix string) mip.Name { return mip.Name{Stem: prefix + p.labels[k]} }
		for _, input := range stage.Inputs {
			longest[k] = max(longest[k], longest[input.Stage])
		}
		inbound := p.AddColumn(mip.Column{Name: name("inbound_"), Upper: float64(longest[k])})
		for n, input := range stage.Inputs {
			p.AddTerm(inbound, 1)
			p.AddTerm(services[input.Stage], -1)
			p.AddRow(mip.Row{Name: mip.Name{Stem: "part_" + p.labels[k], Number: n + 1}, Sense: mip.AtLeast})
		}
		delay := meanDelay(stage)
		longest[k] += delay
		slowest := longest[k]
		if stage.Item.Kind == model.ProductKind {
			slowest = min(slowest, len(p.system.Products[stage.Item.Index].Rewards)-1)
		}
		services[k] = p.AddColumn(mip.Column{Name: name("service_"), Upper: float64(slowest)})
		if len(p.Columns)+longest[k] > mostNetTimes {
			return fmt.Errorf("the program would pass the limit of %d columns; use a longer period", mostNetTimes)
		}
		for netTime, column := range p.addNetTimes(k, longest[k], factors[k]) {
			p.AddTerm(column, float64(netTime))
		}
		p.AddTerm(services[k], 1)
		p.AddTerm(inbound, -1)
		p.AddRow(mip.Row{Name: name("net_time_"), Sense: mip.Equal, Limit: float64(delay)})
	}
	return nil
}

// meanDelay counts the periods that a component waits for its review too.
func meanDelay(stage *model.Stage) int {
	mean := leadtime.Of(&stage.Component).Mean()
	delay := int(math.Ceil(mean - arith.Noise(mean)))
	if stage.Item.Kind == model.ComponentKind {
		delay += max(stage.ReviewPeriod, 1)
	}
	return delay
}

// addNetTimes lets a stockable stage choose one net time, and returns the column of each from 0 on.
func (p *serviceProgram) addNetTimes(k, longest int, factor float64) (columns []int) {
	stage := &p.stages[k]
	if stage.Stock < 0 {
		return nil
	}
	mean, deviation := p.means[stage.Stock], p.deviations[stage.Stock]
	ofTime := float64(mean * mean * leadtime.Of(&stage.Component).Variance())
	price := stage.Cost
	if p.byHolding {
		price = stage.HoldingCost
	}
	var stocks []float64
	for netTime := range longest + 1 {
		safety := float64(factor * math.Sqrt(float64(deviation*deviation*float64(netTime))+ofTime))
		stock := float64(mean*float64(netTime)) + safety
		stock = max(math.Ceil(stock-arith.Noise(stock)), float64(stage.MinStock))
		if stage.MaxStock != nil && stock > float64(*stage.MaxStock) {
			if netTime > 0 {
				break
			}
			stock = float64(*stage.MaxStock)
		}
		name := mip.Name{Stem: fmt.Sprintf("net%d_%s", netTime, p.labels[k])}
		columns = append(columns, p.AddColumn(mip.Column{Name: name, Cost: price * safety, Upper: 1, Integer: true}))
		stocks = append(stocks, stock)
	}
	for _, column := range columns {
		p.AddTerm(column, 1)
	}
	p.AddRow(mip.Row{Name: mip.Name{Stem: "one_" + p.labels[k]}, Sense: mip.Equal, Limit: 1})
	for at, column := range columns {
		p.AddTerm(column, stocks[at])
	}
	p.AddTerm(p.stockColumns[stage.Stock], -1)
	p.AddRow(mip.Row{Name: mip.Name{Stem: "stock_" + p.labels[k]}, Sense: mip.Equal})
	return columns
}

func (p *serviceProgram) addLimits() {
	stocked, labels := p.system.Stocked(), label.Limits(p.system)
	for l, limit := range p.system.Limits {
		for i := range stocked {
			p.AddTerm(p.stockColumns[i], stocked[i].Uses[limit.Name])
		}
		room := limit.AtMost - p.system.Used(l, make([]int64, len(stocked)))
		p.AddRow(mip.Row{Name: mip.Name{Stem: "limit_" + labels[l]}, Limit: room})
	}
}
