package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/simulate"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// priority compares the stocks for allocation = priority with all others, on small random systems.
func (b *bench) priority() {
	const systemsPerGoal = 2
	header("system", "goal", "`solve`", "its stocks", "the best stocks", "loss", "promises kept")
	goals := []string{
		"minimize cost", "maximize profit", "budget = BUDGET", "target service = 0.93",
		"target fill_rate = 0.9\nminimize on_hand", "budget on_hand = SHELVES",
	}
	worst := 0.0
	for seed := range uint64(systemsPerGoal * len(goals)) {
		stated := goals[int(seed)%len(goals)]
		path := b.write("priority.ato", smallPriorityModel(seed, stated))
		system := must(lang.Load(path, lang.Options{})).System
		a := printed[answer.Solve](b.ato, "solve", path, "--time-limit", 0)
		best := enumerate(system)
		found := simulateStocks(system, a.Counted(system), longestTrial)
		loss := (best.gain - found.gain) / math.Abs(best.gain)
		worst = max(worst, loss)
		row(fmt.Sprint(seed+1), "`"+strings.ReplaceAll(stated, "\n", "`, `")+"`", seconds(float64(a.Timing.Seconds)),
			fmt.Sprint(found.stock), fmt.Sprint(best.stock), plain.Fixed(100*loss, 2)+"%", fmt.Sprint(found.meets(0)))
	}
	fmt.Printf("\nThe worst loss is %s%%.\n", plain.Fixed(100*worst, 2))
}

// smallPriorityModel returns a system of three components and two or three products.
func smallPriorityModel(seed uint64, stated string) string {
	random := rand.New(rand.NewPCG(seed, 1))
	boms := [][]string{
		{"a = 1, c = 1", "b = 1, c = 1"},                 // W
		{"a = 1, c = 1", "a = 1, b = 1", "b = 1, c = 1"}, // a ring
		{"a = 1", "a = 1, b = 1", "a = 1, b = 1, c = 2"}, // nested
	}[random.IntN(3)]
	var text strings.Builder
	pipeline := 0.0
	for _, name := range []string{"a", "b", "c"} {
		cost, leadTime := 1+random.IntN(9), random.IntN(4)
		fmt.Fprintf(&text, "component %s { cost = %d, holding_cost = %[2]d / 4, lead_time = %d }\n",
			name, cost, leadTime)
		pipeline += float64(cost * (leadTime + 1) * 3)
	}
	for j, bom := range boms {
		fmt.Fprintf(&text, "product p%d { bom = { %s }, demand = poisson(%v), reward = %d, window = %d, "+
			"backlog_cost = %d, priority = %d }\n",
			j, bom, float64(2+random.IntN(4))/2, 10+random.IntN(30), random.IntN(3)/2,
			2+random.IntN(20), 1+random.IntN(2))
	}
	amounts := strings.NewReplacer("BUDGET", fmt.Sprint(pipeline), "SHELVES", fmt.Sprint(math.Round(pipeline/2)))
	return text.String() + "allocation = priority\n" + amounts.Replace(stated) + "\n"
}

// trial is some stocks in a simulation.
type trial struct {
	*simulate.Result
	system *model.System
	stock  []int64
	gain   float64
}

// The first trials of an enumeration are short, and each later round is so many times as long.
const shortestTrial, trialGrowth, longestTrial = 1000, 8, 512_000

func simulateStocks(system *model.System, stock []int64, periods int) trial {
	options := simulate.Options{Periods: periods, Seed: otherSeed}
	r := must(simulate.Run(context.Background(), system, stock, options))
	objective := goal.Of(system).Objective
	gain := objective.Gain(goal.Outcome{
		Spend: r.Spend, OnHand: r.OnHandValue, Reward: r.Reward, HoldingCost: r.HoldingCost, BacklogCost: r.BacklogCost,
	})
	return trial{r, system, stock, gain}
}

// meets reports whether the stocks meet the goal, if each figure is so many of its margins better than it was seen.
func (t trial) meets(margins float64) bool {
	shift := func(i solve.Interval) float64 { return margins * (i.High - i.Low) / 2 }
	for j, p := range t.system.Products {
		if t.FillRate[j]+shift(t.FillRateIntervals[j]) < p.MinFillRate {
			return false
		}
	}
	budget := t.system.OnHandBudget
	return t.ServiceLevel+shift(t.ServiceInterval) >= t.system.ServiceTarget &&
		(budget == nil || t.OnHandValue-shift(t.OnHandInterval) <= *budget)
}

// enumerate simulates all stocks up to ample ones. The best go on to longer and longer runs, all on the same
// demand: the best of those that may meet the goal, of those that seem to, and of those that surely do.
func enumerate(system *model.System) trial {
	const ampleDeviations = 4
	stocks := [][]int64{nil}
	for _, pipeline := range leadtime.Pipeline(system, dist.Means(system)) {
		var longer [][]int64
		for units := range int64(pipeline + ampleDeviations*math.Sqrt(pipeline) + 2) {
			for _, stock := range stocks {
				longer = append(longer, append(slices.Clone(stock), units))
			}
		}
		stocks = longer
	}
	stocks = slices.DeleteFunc(stocks, func(stock []int64) bool { return !system.Affords(stock) })
	for periods, kept := shortestTrial, 120; ; periods, kept = trialGrowth*periods, kept/5 {
		var trials []trial
		for _, stock := range stocks {
			trials = append(trials, simulateStocks(system, stock, periods))
		}
		slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.gain, a.gain) })
		best := func(margins float64) []trial {
			return slices.DeleteFunc(slices.Clone(trials), func(t trial) bool { return !t.meets(margins) })
		}
		if periods == longestTrial {
			return best(0)[0]
		}
		stocks = nil
		for _, margins := range []float64{1, 0, -1} {
			for _, t := range best(margins)[:min(kept, len(best(margins)))] {
				stocks = append(stocks, t.stock)
			}
		}
		slices.SortFunc(stocks, slices.Compare)
		stocks = slices.CompactFunc(stocks, slices.Equal)
	}
}

// priorityGains solves two larger systems first come, first served, and with no holdback.
func (b *bench) priorityGains() {
	header("system", "allocation", "`solve`", "processor time", "service in `simulate`", "reward", "gain")
	stock := b.path("stocks.json")
	for _, name := range []string{"desktops", "bikes"} {
		var firstCome answer.Number
		for _, allocation := range []model.Allocation{model.FirstCome, model.Priority} {
			setting := "--set=allocation=" + string(allocation)
			solved := mustRun(b.ato, "solve", b.model(name), setting, "-o", stock)
			run := printed[answer.Simulation](b.ato, "simulate", b.model(name), setting, "--stock", stock,
				"--periods", 400_000)
			if allocation == model.FirstCome {
				firstCome = run.Reward
			}
			row(name, "`"+string(allocation)+"`", solved.time(), seconds(solved.processorSeconds),
				service(run.ServiceLevel), plain.Figure(run.Reward), share(float64(run.Reward/firstCome-1)))
		}
	}
}
