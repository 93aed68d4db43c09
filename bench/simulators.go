package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// serialPlant has three stages. A bought part takes one period more than its lead time, so they take 2, 1 and 1.
const serialPlant = `component a { cost = 2, holding_cost = 2, lead_time = 1 }
assembly b { bom = { a = 1 }, holding_cost = 4, lead_time = 1, stockable = true }
product c { bom = { b = 1 }, holding_cost = 7, lead_time = 1, stockable = true, demand = poisson(5), backlog_cost = 37 }
minimize cost
`

// simulators scores the same stocks of a serial plant with ato and with stockpyl.
func (b *bench) simulators() {
	if b.lacks("stockpyl.sim") {
		return
	}
	const peerPeriods, periods = 3000, 3_000_000
	stock := []int64{11, 5, 8}
	path, peerFile := b.write("serial.ato", serialPlant), b.path("serial.json")
	rows := fmt.Sprintf("component,base_stock\na,%d\nb,%d\nc,%d\n", stock[0], stock[1], stock[2])
	stockFile := b.write("serial.csv", rows)
	system := must(lang.Load(path, lang.Options{})).System
	demand := make([]int64, peerPeriods)
	must(scenario.Draw(system, scenario.Stream{Seed: 1}, 1)).Scenario(0, demand)
	check(os.WriteFile(peerFile, must(json.Marshal(map[string]any{
		"lead_times": []int{2, 1, 1}, "holding_costs": []int{2, 4, 7}, "backlog_cost": 37,
		"base_stocks": stock, "demand": demand,
	})), 0o600))

	peer := decoded[struct{ Cost, Seconds float64 }](b.runScript("simulate_stockpyl", peerFile))
	own := mustRun(b.ato, "simulate", path, "--stock", stockFile, "--periods", periods)
	peerRate, ownRate := peerPeriods/peer.Seconds, periods/own.processorSeconds
	header("simulator", "cost of the same "+plain.Counted(peerPeriods, "period"),
		"periods a processor second", "speed")
	row("stockpyl", plain.Figure(peer.Cost), plain.Fixed(peerRate, 0), "1×")
	row("`ato simulate`", plain.Figure(replayCost(system, stock, demand)), plain.Fixed(ownRate, 0),
		ratio(ownRate, peerRate))
}

// replayCost is the total cost of a plant with one product, from full shelves.
func replayCost(system *model.System, stock, demand []int64) (cost float64) {
	random := rand.NewPCG(1, 1)
	p := must(plant.New(system, random))
	p.Open(plant.Opening{Supply: plant.NewSupplies(system).Draw(random, 1)[0]},
		func(period int) []int64 { return demand[period : period+1] }, plant.Fixed(stock))
	for range demand {
		check(p.Step())
		charges := measure.ChargesOf(system, p)
		cost += charges.Holding + charges.Backlog
	}
	return cost
}
