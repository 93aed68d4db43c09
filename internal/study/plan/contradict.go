package plan

// A solve takes the periods of a history to be alike and independent. If they were, their real order would be as good
// as any other. So the solve's stocks are replayed in that order, and in many shuffled ones: a permutation test. It
// sees trends, seasons, launches and runs of busy periods alike, in a product or only in a shared part, and only if
// they cost service. The latest part of a short history holds few lead times, so chance explains nearly any shortfall
// there. It also counts, therefore, if the use of some part rises more steadily than in the shuffled orders.
//
// The shuffled orders go through the quick replay of fluid.go. The figure that is reported comes from the plant.

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/forecast"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

const (
	// A shortfall is clear if it is at least clearShortfall, and if chance gives one as large once in oneIn orders.
	clearShortfall, oneIn = 0.015, 200
	// The shuffles cost up to about shuffleWork, in lines of the BOM times periods.
	shuffleWork                  = 200_000_000
	fewestShuffles, mostShuffles = 99, 399
	// The latest part of a history is its last third.
	latestPart = 3
	// A longer history is cut to its last periods, so that the fewest shuffles stay within that work.
	fewestTested = 160
)

// Claim is some base stocks that a solve has found, with the service level that it expects of them.
type Claim struct {
	Stock        []int64
	ServiceLevel float64
	// Period is the model's, and may be empty.
	Period  string
	Seed    uint64
	Threads int
}

// check is one comparison of a replay with what was promised.
type check struct {
	figure   string
	isLatest bool
}

// The figures of an [answer.Contradiction].
const (
	serviceFigure = "service_level"
	meanFigure    = "mean_fill_rate"
	productFigure = "fill_rate"
)

// trial is the test of a claim.
type trial struct {
	*replay
	Claim
	graph  *graph
	checks []check
	// leadTimes holds a draw for each period. Every order of the periods gets the same.
	leadTimes []plant.Supply
}

// Contradict returns how the stocks of a valid system would have clearly missed their promise on its own history, or
// nil if they would not.
func Contradict(ctx context.Context, system *model.System, claim Claim) (*answer.Contradiction, error) {
	t := newTrial(system, claim)
	if t == nil {
		return nil, nil
	}
	unlikely, err := t.unlikely(ctx)
	if err != nil || len(unlikely) == 0 {
		return nil, err
	}
	o, err := t.run(ctx, [][]int64{claim.Stock})
	if err != nil {
		return nil, err
	}
	// A figure of all products says more than one of the worst, and of two such the lower one does.
	var found *answer.Contradiction
	for _, c := range unlikely {
		periods := t.periodsOf(c)
		next := t.judge(c, t.totals(o, periods))
		next.First, next.Last = t.past.name(t.since+periods[0]), t.past.name(t.since+periods[len(periods)-1])
		isWorse := found == nil || next.Figure == found.Figure && shortfall(&next) > shortfall(found)
		if shortfall(&next) >= clearShortfall && isWorse {
			found = &next
		}
	}
	return found, nil
}

func shortfall(c *answer.Contradiction) float64 { return float64(c.Promised - c.Delivered) }

// newTrial returns nil if the system has no histories that could be replayed.
func newTrial(system *model.System, claim Claim) *trial {
	if !slices.ContainsFunc(system.Products, func(p model.Product) bool { return timelineOf(&p) != nil }) {
		return nil
	}
	past, err := newPast(system, claim.Period, "", claim.Seed)
	if err != nil {
		return nil // The histories have no common order.
	}
	t := &trial{Claim: claim, graph: newGraph(system)}
	random := rand.NewPCG(claim.Seed, 3)
	since := max(len(past.demand)-max(shuffleWork/fewestShuffles/t.graph.lines(), fewestTested), 0)
	filled := past.filledAtRandom(system, rand.New(random))
	t.replay = newReplay(system, past, filled, since, 0, claim.Seed, parallel.NewPool(claim.Threads))
	if len(t.scored) < 2*latestPart {
		return nil
	}
	t.leadTimes = plant.NewSupplies(system).Draw(random, len(t.demand))
	var figures []string
	if system.ServiceTarget > 0 || !system.HasFloors() {
		figures = append(figures, serviceFigure)
	}
	if system.HasFloors() {
		figures = append(figures, meanFigure, productFigure)
	}
	for _, figure := range figures {
		t.checks = append(t.checks, check{figure, false}, check{figure, true})
	}
	return t
}

// filledAtRandom gives each period that a product's history lacks one of its others, as a solve's samples do.
func (p *past) filledAtRandom(system *model.System, random *rand.Rand) [][]float64 {
	filled := make([][]float64, len(p.demand))
	for t := range filled {
		filled[t] = slices.Clone(p.demand[t])
		for j, units := range filled[t] {
			if forecast.IsKnown(units) {
				continue
			}
			if filled[t][j] = 0; system.Products[j].Demand.Values != nil {
				values := system.Products[j].Demand.Values
				filled[t][j] = float64(values[random.IntN(len(values))])
			}
		}
	}
	return filled
}

func (t *trial) periodsOf(c check) []int {
	if c.isLatest {
		return t.scored[len(t.scored)-len(t.scored)/latestPart:]
	}
	return t.scored
}

// judge compares some totals with the promise. Without orders, nothing falls short.
func (t *trial) judge(c check, sum totals) answer.Contradiction {
	found := answer.Contradiction{Figure: c.figure, IsLatest: c.isLatest}
	if c.figure == serviceFigure {
		if sum.full > 0 {
			found.Delivered, found.Promised = answer.Number(sum.earned/sum.full), answer.Number(t.ServiceLevel)
		}
		if t.system.ServiceTarget > 0 {
			found.Promised = min(found.Promised, answer.Number(t.system.ServiceTarget))
		}
		return found
	}
	floors := 0.0
	for j, units := range sum.ordered {
		p := &t.system.Products[j]
		if p.MinFillRate == 0 || units == 0 {
			continue
		}
		rate, floor := answer.Number(sum.inTime[j]/units), answer.Number(p.MinFillRate)
		if floors++; c.figure == meanFigure {
			found.Delivered += (rate - found.Delivered) / answer.Number(floors)
			found.Promised += (floor - found.Promised) / answer.Number(floors)
		} else if floor-rate > found.Promised-found.Delivered {
			found.Product, found.Delivered, found.Promised = p.Name, rate, floor
		}
	}
	return found
}

// unlikely returns the checks in which the real order falls further short than chance explains.
func (t *trial) unlikely(ctx context.Context) ([]check, error) {
	order := arith.Indices(len(t.demand))
	shuffles := min(max(shuffleWork/(t.graph.lines()*len(order)), fewestShuffles), mostShuffles)
	// The rise comes after the checks. Chances says how many more shuffles may do as badly before chance explains each.
	uses := t.standardUses()
	measure := func() []float64 { return append(t.shortfalls(order), steepestRise(uses, order)) }
	actual, rise := measure(), len(t.checks)
	chances := make([]int, len(actual))
	for k, c := range t.checks {
		if actual[k] >= clearShortfall {
			if chances[k] = max((shuffles+1)/oneIn, 1); c.isLatest {
				chances[rise] = chances[k]
			}
		}
	}
	random := rand.New(rand.NewPCG(t.Seed, 4))
	for ; shuffles > 0 && slices.Max(chances) > 0; shuffles-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		random.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
		for k, shuffled := range measure() {
			if shuffled >= actual[k] {
				chances[k]--
			}
		}
	}
	var unlikely []check
	for k, c := range t.checks {
		if chances[k] > 0 || c.isLatest && chances[rise] > 0 && actual[k] >= clearShortfall {
			unlikely = append(unlikely, c)
		}
	}
	return unlikely, nil
}

// standardUses returns, by period and stage, by how many deviations its use is above its mean.
func (t *trial) standardUses() [][]float64 {
	uses, periods := make([][]float64, len(t.demand)), float64(len(t.demand))
	for period := range uses {
		demand := make([]float64, len(t.system.Products))
		for j, units := range t.demand[period] {
			demand[j] = float64(units)
		}
		uses[period] = t.graph.explode(demand)
	}
	for k := range t.graph.stages {
		var sum, squares float64
		for _, use := range uses {
			sum += use[k]
		}
		for _, use := range uses {
			use[k] -= sum / periods
			squares += float64(use[k] * use[k])
		}
		for _, use := range uses {
			use[k] /= math.Sqrt(max(squares, 1) / periods)
		}
	}
	return uses
}

// steepestRise is the highest covariance of a stage's use with time, if the periods come in some order.
func steepestRise(uses [][]float64, order []int) float64 {
	sums := make([]float64, len(uses[0]))
	for now, period := range order {
		for k, use := range uses[period] {
			sums[k] += float64(float64(now) * use)
		}
	}
	return slices.Max(sums)
}

// shortfalls replays the periods in some order, and returns that of each check.
func (t *trial) shortfalls(order []int) []float64 {
	products := len(t.system.Products)
	whole, latest, latestFrom := newTotals(products), newTotals(products), t.periodsOf(check{isLatest: true})[0]
	f, demand := newFluid(t.graph, t.Stock, 1), make([]float64, products)
	for now, period := range order {
		for j, units := range t.demand[period] {
			demand[j] = float64(units)
		}
		f.order(demand, t.Stock)
		served := f.serve(0, t.leadTimes[now].LeadTimes)
		for j, stage := range t.graph.products {
			rewards := t.system.Products[j].Rewards
			due := now - len(rewards) + 1
			if due < t.scored[0] || !forecast.IsKnown(t.past.demand[t.since+order[due]][j]) {
				continue
			}
			units := float64(t.demand[order[due]][j])
			inTime := float64(units * (1 - waiting(due, served[stage])))
			if whole.add(j, units, inTime, rewards[0]); due >= latestFrom {
				latest.add(j, units, inTime, rewards[0])
			}
		}
	}
	shortfalls := make([]float64, len(t.checks))
	for k, c := range t.checks {
		sum := whole
		if c.isLatest {
			sum = latest
		}
		found := t.judge(c, sum)
		shortfalls[k] = shortfall(&found)
	}
	return shortfalls
}

// add counts some orders of a product, of which those in time earn a reward each.
func (t *totals) add(product int, units, inTime, reward float64) {
	t.ordered[product], t.inTime[product] = t.ordered[product]+units, t.inTime[product]+inTime
	t.full, t.earned = t.full+float64(units*reward), t.earned+float64(inTime*reward)
}
