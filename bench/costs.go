package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// costs solves a random W system for each seed, and holds the answers against exact expectations.
func (b *bench) costs() {
	var losses, gaps []float64
	var covered, boundValid, gapValid float64
	count := func(times *float64, holds bool) {
		if holds {
			*times += 1 / float64(b.seeds)
		}
	}
	for seed := range uint64(b.seeds) {
		w := testkit.RandomW(seed)
		r := must(solve.SAA(context.Background(), w.System(), model.SAA{Seed: seed + 1}, solve.Options{Gap: 0.001}))
		cost, least := w.Cost(r.Stock), w.Least(r.Stock)
		count(&covered, r.CostInterval.Low <= cost && cost <= r.CostInterval.High)
		count(&boundValid, r.BoundInterval.Low <= least)
		count(&gapValid, cost-least <= r.Gap*max(r.Objective, r.Bound))
		losses, gaps = append(losses, cost/least-1), append(gaps, r.Gap)
	}
	header("W systems", "mean loss", "largest loss", "cost covered", "bound valid", "gap valid", "median gap")
	row(fmt.Sprint(b.seeds), plain.Fixed(100*mean(losses), 3)+"%", plain.Fixed(100*slices.Max(losses), 3)+"%",
		share(covered), share(boundValid), share(gapValid), plain.Percent(middle(gaps)))
}

// shelves solves each firm for the least value on the shelves, and compares that with the answer for the least spend.
func (b *bench) shelves() {
	header(append([]string{"chain", "on the shelves", "saved there", "more spend"}, solveHeadings...)...)
	var solves []solved
	for _, chain := range b.chainNames() {
		least, usual := b.solveChain(chain, firmModel, "--set", "minimize=on_hand"), b.solveChain(chain, firmModel)
		cells := []string{chain, "", "", ""}
		if least.Solve != nil && usual.Solve != nil {
			cells[1], cells[3] = plain.Figure(least.OnHandValue), share(float64(least.Spend/usual.Spend-1))
			if usual.OnHandValue > 0 {
				cells[2] = share(float64(1 - least.OnHandValue/usual.OnHandValue))
			}
		}
		row(append(cells, least.cells()...)...)
		solves = append(solves, least)
	}
	summarise(solves, 0.05)
}
