package main

// These tables measure dated plans: on real histories, on steady demand, and on large plants.

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/testkit/generate"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/solve"
)

// realHistory is a folder of the data's "histories", with the start of its first plan and the periods between two.
type realHistory struct {
	name, since string
	every       int
}

var realHistories = []realHistory{
	{"carparts", "2000-01-01", 4}, {"hospital", "2003-01-01", 4}, {"jewelry", "1999-02-22", 4},
	{"online_retail", "2011-03-02", 13}, {"orange_juice", "1991-07-08", 4}, {"pbs", "1995-07-01", 6},
	{"supplygraph", "2023-03-05", 7},
}

func (b *bench) historyFile(h realHistory, name string) string {
	return filepath.Join(b.data, "histories", h.name, name)
}

// loadHistory also returns the demand by period and product, and the period of the first plan.
func (b *bench) loadHistory(h realHistory) (m *lang.Model, demand [][]int64, since int) {
	m = must(lang.Load(b.historyFile(h, "model.ato"), lang.Options{}))
	starts := m.System.Products[0].Demand.Timeline.Starts
	demand = make([][]int64, len(starts))
	for t := range demand {
		for _, p := range m.System.Products {
			demand[t] = append(demand[t], p.Demand.Values[t])
		}
	}
	day, _, _ := calendar.ParseUnambiguous(h.since)
	return m, demand, slices.Index(starts, int(day))
}

func (b *bench) backtest(words ...any) (policies map[string]*answer.Policy, m measurement) {
	m = mustRun(append([]any{b.ato, "backtest", "--json"}, words...)...)
	return decoded[answer.Backtest](m).Policies, m
}

// under is the share of the products with orders whose fill rate is below some level.
func under(p *answer.Policy, level answer.Number) float64 {
	var below, all float64
	for _, rate := range p.FillRate {
		if rate < level {
			below++
		}
		if rate.Known() {
			all++
		}
	}
	return below / all
}

// plans backtests each real history, for a promise of 95%.
func (b *bench) plans() {
	header("history", "the plan delivered", "its products under 90%", "the textbook rule delivered",
		"stock, over the rule's at equal service", "`plan`", "`backtest`")
	var rates, shares, rules, stocks []float64
	for _, h := range realHistories {
		path := b.historyFile(h, "model.ato")
		policies, backtest := b.backtest(path, "--since", h.since, "--every", h.every)
		planned, rule := policies[answer.PlanPolicy], policies[answer.TextbookPolicy]
		rates, shares = append(rates, float64(planned.MeanFillRate)), append(shares, under(planned, 0.9))
		rules = append(rules, float64(rule.MeanFillRate))
		stocks = append(stocks, float64(planned.OnHandValue/rule.AtEqualService()))
		last := len(rates) - 1
		row(h.name, share(rates[last]), share(shares[last]), share(rules[last]), plain.Fixed(stocks[last], 2),
			mustRun(b.ato, "plan", path, "--json").time(), backtest.time())
	}
	row("median", share(middle(rates)), share(middle(shares)), share(middle(rules)),
		plain.Fixed(middle(stocks), 2), "", "")
}

// resolves solves each real history afresh at each renewal, from all that was known by then, and follows those stocks.
func (b *bench) resolves() {
	// A loose tolerance keeps the solves short. It allows more stock, and so no less service.
	const tolerance, unscored = 0.05, 8
	header("history", "`solve` delivered")
	for _, h := range realHistories {
		m, demand, since := b.loadHistory(h)
		var stocks [][]int64
		for today := since; today <= len(demand); today += h.every {
			known := *m.System
			known.Products = slices.Clone(known.Products)
			for j := range known.Products {
				d := &known.Products[j].Demand
				d.Values, d.Timeline = d.Values[:today], nil
			}
			options := solve.Options{Gap: 0.001, Tolerance: tolerance}
			stocks = append(stocks, must(solve.SAA(context.Background(), &known, m.StatedSAA, options)).Stock)
		}
		random := rand.NewPCG(1, 1)
		p := must(plant.New(m.System, random))
		p.Open(plant.Opening{Supply: plant.NewSupplies(m.System).Draw(random, 1)[0]}, plant.Replay(demand[since:]),
			func(period int) []int64 { return stocks[period/h.every] })
		ordered, inTime := make([]float64, len(demand[0])), make([]float64, len(demand[0]))
		for t := range demand[since:] {
			if check(p.Step()); t < unscored {
				continue
			}
			for j, units := range p.Ordered {
				ordered[j] += float64(units)
			}
			for _, s := range p.Shipped {
				if s.Wait == 0 {
					inTime[s.Product] += float64(s.Units)
				}
			}
		}
		var rates []float64
		for j, units := range ordered {
			if units > 0 {
				rates = append(rates, inTime[j]/units)
			}
		}
		row(h.name, share(mean(rates)))
	}
}

// writeWithHistory writes a factory with floors of 95% twice: with its distributions, and with weeks that are drawn
// from them and multiplied by a factor. It returns the paths of the two models.
func (b *bench) writeWithHistory(f generate.Factory, weeks int, factor func(week int) float64) (known, drawn string) {
	folder := b.path(fmt.Sprintf("plan-%d-%d-%d", f.Components, f.Seed, f.Others))
	must(f.Write(folder))
	system := f.System()
	sample := must(draw.NewGenerator(system, weeks)).Sample(draw.Stream{Seed: otherSeed}, draw.Plain, weeks)
	var history, products strings.Builder
	history.WriteString("date")
	products.WriteString("product,window\n")
	for _, p := range system.Products {
		fmt.Fprint(&history, ",", p.Name)
		fmt.Fprintf(&products, "%s,%d\n", p.Name, len(p.Rewards)-1)
	}
	demand := make([]int64, len(system.Products))
	for week := range weeks {
		sample.Fill(week, demand)
		fmt.Fprint(&history, "\n", mondayOf(week))
		for _, units := range demand {
			fmt.Fprintf(&history, ",%.0f", float64(units)*factor(week))
		}
	}
	const common = "period = week\ncomponents from \"components.csv\"\nbom from \"bom.csv\"\ntarget fill_rate = 0.95\n"
	for name, text := range map[string]string{
		"demand.csv": history.String(), "windows.csv": products.String(),
		"known.ato": common + `products from "products.csv"`,
		"drawn.ato": common + "products from \"windows.csv\"\ndemand from \"demand.csv\"",
	} {
		check(os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666))
	}
	return filepath.Join(folder, "known.ato"), filepath.Join(folder, "drawn.ato")
}

func mondayOf(week int) string {
	return time.Date(2000, time.January, 3+7*week, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

// steady sets plans that must learn a steady demand beside the stocks of a solve that is told its distribution.
func (b *bench) steady() {
	const weeks, since, seeds = 10 * 52, 2 * 52, 4
	header("components × products", "the plan delivered", "`solve` delivered", "on the shelves, over `solve`",
		"at most")
	for _, size := range [][2]int{{10, 4}, {60, 30}} {
		var planned, solved, stocks []float64
		for seed := range uint64(seeds) {
			f := generate.Factory{Components: size[0], Products: size[1], Seed: seed + 1}
			known, drawn := b.writeWithHistory(f, weeks, func(int) float64 { return 1 })
			stock := b.path("steady.json")
			mustRun(b.ato, "solve", known, "--time-limit", 0, "-o", stock)
			policies, _ := b.backtest(drawn, "--since", mondayOf(since), "--stock", stock)
			plan, fixed := policies[answer.PlanPolicy], policies[answer.StockPolicy]
			planned, solved = append(planned, float64(plan.MeanFillRate)), append(solved, float64(fixed.MeanFillRate))
			stocks = append(stocks, float64(plan.OnHandValue/fixed.OnHandValue))
		}
		row(fmt.Sprint(size[0], " × ", size[1]), share(mean(planned)), share(mean(solved)),
			plain.Fixed(mean(stocks), 2), plain.Fixed(slices.Max(stocks), 2))
	}
}

// largePlans times the plan of a large plant with three years of weeks, and of ten such plants in one model.
func (b *bench) largePlans() {
	const weeks = 3 * 52
	season := func(week int) float64 { return 0.7 + 0.6*float64(min(week%52, 52-week%52))/26 }
	header("components × products", "lines of the BOM", "time", "processor time", "peak memory")
	for _, times := range []int{1, 10} {
		f := generate.Factory{Components: 2000, Products: 300, Seed: 1, Windows: 0.3, Others: times - 1}
		lines := 0
		for _, p := range f.System().Products {
			lines += len(p.BOM)
		}
		_, drawn := b.writeWithHistory(f, weeks, season)
		m := mustRun(b.ato, "plan", drawn, "-o", b.path("plan.csv"))
		row(plain.Count(times*f.Components)+" × "+plain.Count(times*f.Products), plain.Count(lines), m.time(),
			seconds(m.processorSeconds), m.memory())
	}
}
