package main

// These tables are about plants with several stages.

import (
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

const stagesModel = "stages.ato"

// stages solves the real chains with all their stages, and simulates the answers.
func (b *bench) stages() {
	references := b.references()
	header(slices.Concat([]string{
		"chain", "stocks", "status", "time", "processor time", "peak memory", "on the shelves", "in the simulation",
		"over the reference", "saving over guaranteed service",
	}, deliveryHeadings)...)
	var times, ratios, savings []float64
	refuted, tooFew, floors := 0, 0, 0
	for _, chain := range b.chainNames() {
		s := b.solveChain(chain, stagesModel, b.furtherFlags()...)
		if s.Solve == nil {
			row(chain, "", "failed")
			continue
		}
		value, reference := float64(s.OnHandValue), references[chain]
		over, saving := value/reference["prototype"], 1-value/reference["guaranteed_service_repaired"]
		run := b.simulate(chain, stagesModel, s.stock)
		row(slices.Concat([]string{
			chain, plain.Count(len(s.BaseStock)), "`" + string(s.Status) + "`", s.time(), seconds(s.processorSeconds),
			s.memory(), plain.Fixed(value, 0), plain.Fixed(float64(run.OnHandValue), 0), plain.Fixed(over, 3),
			share(saving),
		}, delivery(run))...)
		times, ratios, savings = append(times, s.seconds), append(ratios, over), append(savings, saving)
		refuted, tooFew = refuted+len(run.Floors.Refuted), tooFew+len(run.Floors.TooFewOrders)
		floors += run.Floors.Tested
	}
	if len(times) == 0 {
		return
	}
	fmt.Printf("\nThe median time is %s, and the longest %s. The value is %.3f times the reference in the median, and "+
		"%.3f at worst. The median saving is %s. Of %d floors, %d are refuted, and %d have too few orders to tell.\n",
		seconds(middle(times)), seconds(slices.Max(times)), middle(ratios), slices.Max(ratios), share(middle(savings)),
		floors, refuted, tooFew)
}

func (b *bench) furtherFlags() (flags []any) {
	for _, flag := range strings.Fields(b.solveFlags) {
		flags = append(flags, flag)
	}
	return flags
}

// references reads the values on the shelves that other methods have reached, by chain and method.
func (b *bench) references() map[string]map[string]float64 {
	text := must(os.ReadFile(filepath.Join(b.data, "chains", "reference.csv")))
	rows := must(csv.NewReader(strings.NewReader(string(text))).ReadAll())
	references := map[string]map[string]float64{}
	for _, cells := range rows[1:] {
		references[cells[0]] = map[string]float64{}
		for k, heading := range rows[0] {
			references[cells[0]][heading] = must(strconv.ParseFloat(cells[k], 64))
		}
	}
	return references
}

func placeStock(system *model.System) *solve.Result {
	return must(solve.SAA(context.Background(), system, model.SAA{Seed: 1}, solve.Options{}))
}

// serial compares the stocks for random serial plants with the exact optimum.
func (b *bench) serial() {
	const plants = 20
	header("stages", "mean demand", "exact cost of ato's stocks", "least cost", "excess")
	var excesses []float64
	for seed := range uint64(plants) {
		random := rand.New(rand.NewPCG(seed, 1))
		var leadTimes []int
		holdingCosts, holding := []float64{}, 0.0
		for range 2 + random.IntN(5) {
			holding += []float64{0.1, 0.5, 1, 3}[random.IntN(4)]
			leadTimes, holdingCosts = append(leadTimes, 1+random.IntN(4)), append(holdingCosts, holding)
		}
		mean := []float64{0.3, 2, 10, 50}[seed%4]
		system := testkit.Serial(mean, holding*[]float64{4, 9, 39}[random.IntN(3)], leadTimes, holdingCosts)
		cost, least := testkit.ClarkScarf(system, placeStock(system).Stock), testkit.ClarkScarf(system, nil)
		excesses = append(excesses, cost/least-1)
		row(fmt.Sprint(len(leadTimes)), plain.Figure(mean), plain.Figure(cost), plain.Figure(least),
			plain.Fixed(100*(cost/least-1), 2)+"%")
	}
	fmt.Printf("\nThe largest excess is %.2f%%.\n", 100*slices.Max(excesses))
}

// enumeration compares the stocks for small plants with the best that the unit-by-unit plant finds near them.
func (b *bench) enumeration() {
	const plants = 8
	header("plant", "products stockable", "ato's stocks", "least above a floor", "the best found", "ato's excess")
	for seed := range uint64(plants) {
		stockable := seed%2 == 0
		shape := testkit.StageShape{Components: 2, Assemblies: 1, Products: 2, MostMean: 3, Plain: seed%4 < 2}
		if shape.StockableProducts = stockable; stockable {
			shape.Components = 1
		}
		system := testkit.Stages(100+seed, shape)
		own := simulateShelves(system, placeStock(system).Stock, longRun)
		best := bestNear(system, own)
		row(fmt.Sprint(seed+1), fmt.Sprint(stockable), fmt.Sprint(own.stock), plain.Fixed(100*own.room, 2)+" points",
			fmt.Sprint(best.stock), share(own.value/best.value-1))
	}
}

// Stocks are sifted on a short run, and those that come near the best are compared on a long one.
const shortRun, longRun = 10_000, 1_000_000

// simulated is some stocks with their value on the shelves, and the least by which a fill rate is above its floor.
type simulated struct {
	stock       []int64
	value, room float64
}

func simulateShelves(system *model.System, stock []int64, periods int) simulated {
	options := measure.Options{Periods: periods, Stream: draw.Stream{Seed: otherSeed}}
	r := must(measure.Run(context.Background(), system, stock, options))
	s := simulated{stock: slices.Clone(stock), value: r.Money.OnHandValue.Mean, room: 1}
	for j, fill := range r.FillRates {
		s.room = min(s.room, fill.Mean-system.Products[j].MinFillRate)
	}
	return s
}

// bestNear tries all stocks within some units of the given ones. Since no fill rate falls when a stock rises, it skips
// those that lie below stocks which clearly fail.
func bestNear(system *model.System, own simulated) simulated {
	const reach, noise, mostCompared = 3, 0.004, 8
	ownShort := simulateShelves(system, own.stock, shortRun)
	var failed, near []simulated
	var try func(stock []int64)
	try = func(stock []int64) {
		if i := len(stock); i < len(own.stock) {
			for units := own.stock[i] + reach; units >= max(own.stock[i]-reach, 0); units-- {
				try(append(stock, units))
			}
			return
		}
		covers := func(s simulated) bool {
			return slices.EqualFunc(s.stock, stock, func(a, b int64) bool { return a >= b })
		}
		if slices.ContainsFunc(failed, covers) {
			return
		}
		// The long run of the given stocks corrects the luck of the short one.
		s := simulateShelves(system, stock, shortRun)
		if s.room += own.room - ownShort.room; s.room < -noise {
			failed = append(failed, s)
		} else if s.value < ownShort.value {
			near = append(near, s)
		}
	}
	try(nil)
	slices.SortFunc(near, func(a, b simulated) int { return cmp.Compare(a.value, b.value) })
	best := own
	for _, candidate := range near[:min(len(near), mostCompared)] {
		if s := simulateShelves(system, candidate.stock, longRun); s.room >= 0 && s.value < best.value {
			best = s
		}
	}
	return best
}

// treeNode is a stage of a tree, as gsm_stockpyl.py reads it.
type treeNode struct {
	Time      int     `json:"time"`
	Cost      float64 `json:"cost"`
	Parts     []int   `json:"parts"`
	Deviation float64 `json:"deviation"`
	Window    int     `json:"window"`
	isUsed    bool
}

// guaranteedService has HiGHS solve ato's program for random trees, beside stockpyl's dynamic program.
func (b *bench) guaranteedService() {
	if b.lacks("stockpyl.gsm_tree, highspy") {
		return
	}
	const trees = 20
	var arguments []any
	for seed := range uint64(trees) {
		stem := b.path(fmt.Sprint("tree", seed))
		nodes := randomTree(rand.New(rand.NewPCG(seed, 2)), 3+int(seed))
		check(os.WriteFile(stem+".ato", treeModel(nodes), 0o600))
		check(os.WriteFile(stem+".json", must(json.Marshal(nodes)), 0o600))
		mustRun(b.ato, "compile", stem+".ato", "--formulation", "guaranteed-service", "-o", stem+".mps")
		arguments = append(arguments, stem)
	}
	optima := decoded[[]struct{ HiGHS, Stockpyl float64 }](b.runScript("gsm_stockpyl", arguments...))
	header("stages", "HiGHS on ato's program", "stockpyl")
	agree := 0
	for k, o := range optima {
		row(fmt.Sprint(3+k), plain.Fixed(o.HiGHS, 4), plain.Fixed(o.Stockpyl, 4))
		if math.Abs(o.HiGHS-o.Stockpyl) <= 1e-6*o.Stockpyl {
			agree++
		}
	}
	fmt.Printf("\n%d of %d optima agree to six digits.\n", agree, trees)
}

// randomTree ties each node to an earlier one, as its part or as its user.
func randomTree(random *rand.Rand, size int) []treeNode {
	nodes := make([]treeNode, size)
	for k := range nodes {
		nodes[k] = treeNode{Time: 1 + random.IntN(6), Cost: float64(1 + random.IntN(50)), Parts: []int{}}
		if k == 0 {
			continue
		}
		part, user := k, random.IntN(k)
		if k > 1 && random.IntN(2) == 0 {
			part, user = user, part
		}
		nodes[user].Parts, nodes[part].isUsed = append(nodes[user].Parts, part), true
	}
	for k := range nodes {
		if !nodes[k].isUsed {
			nodes[k].Deviation, nodes[k].Window = float64(1+random.IntN(10)), random.IntN(4)
		}
	}
	return nodes
}

func treeModel(nodes []treeNode) []byte {
	text := []byte("target fill_rate = 0.95\n")
	for k, n := range nodes {
		if len(n.Parts) == 0 {
			// A bought part takes one period more than its lead time.
			text = fmt.Appendf(text, "component n%d { cost = %v, lead_time = %d }\n", k, n.Cost, n.Time-1)
			continue
		}
		var bom []string
		for _, part := range n.Parts {
			bom = append(bom, fmt.Sprintf("n%d = 1", part))
		}
		kind, sold := "assembly", ""
		if !n.isUsed {
			kind, sold = "product", fmt.Sprintf(", demand = normal(100, %v), window = %d", n.Deviation, n.Window)
		}
		text = fmt.Appendf(text, "%s n%d { bom = { %s }, cost = %v, lead_time = %d, stockable = true%s }\n",
			kind, k, strings.Join(bom, ", "), n.Cost, n.Time, sold)
	}
	return text
}
