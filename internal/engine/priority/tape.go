package priority

// What a plant buys does not depend on its base stocks, only on its demand. So one run of the plant gives, for each
// period and component, the drawdown: the base stock less the units on the shelf, plus those owed to waiting orders.
// Under any base stock S, the shelf then lacks drawdown - S units to fill all orders. Where no component lacks any,
// nothing waits. Elsewhere the plant's own dispatcher says what does.
//
// Every figure is a sum over the queues at the ends of the periods, and those are kept. A change of some stocks is
// scored by running again only the periods in which one of them is short, and then on until the queue is as it was.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/model"
)

// tape is a recorded run, with the queues that some base stocks give in it.
type tape struct {
	system     *model.System
	kinds      kinds
	dispatcher *plant.Dispatcher
	seed       uint64
	frames     []frame

	// The latest trial changes the tally by change, and would replace the queues of some frames.
	change  tally
	patches []patch
	patched []plant.Waiting // holds the queues of the patches

	// This is working memory.
	lacks  []plant.Lack
	random rand.PCG
}

// frame is one period.
type frame struct {
	drawdowns []int64 // by component
	orders    []plant.Waiting
	queue     []plant.Waiting // at its end
	// isFirst marks the start of a spell, when nothing waits.
	isFirst, isMeasured bool
}

type patch struct{ frame, start, end int }

// tally adds up what waiting has cost.
type tally struct {
	lostReward float64
	// These are by product. waiting and overdue count a unit at the end of each period, and late counts it once.
	waiting, overdue, late []int64
}

func newTally(products int) tally {
	return tally{waiting: make([]int64, products), overdue: make([]int64, products), late: make([]int64, products)}
}

func (t *tally) reset() {
	t.lostReward = 0
	clear(t.waiting)
	clear(t.overdue)
	clear(t.late)
}

// count takes units of a product that are still waiting at the end of a period, so many after their order.
func (t *tally) count(product int, rewards []float64, age int, units int64) {
	t.waiting[product] += units
	switch window := len(rewards) - 1; {
	case age < window:
		t.lostReward += float64(float64(units) * (rewards[age] - rewards[age+1]))
	case age == window:
		t.lostReward += float64(float64(units) * rewards[age])
		t.late[product] += units
		fallthrough
	default:
		t.overdue[product] += units
	}
}

func (t *tally) add(other *tally) {
	t.lostReward += other.lostReward
	for j := range t.late {
		t.waiting[j] += other.waiting[j]
		t.overdue[j] += other.overdue[j]
		t.late[j] += other.late[j]
	}
}

// plenty returns base stocks under which nothing ever waits.
func plenty(system *model.System) []int64 {
	return slices.Repeat([]int64{model.MaxStock}, len(system.Components))
}

// record runs the plant for about so many periods. The tape starts with the queues of [plenty].
func record(ctx context.Context, system *model.System, stream draw.Stream, periods int) (*tape, error) {
	t := &tape{
		system: system, kinds: kinds{known: map[string]int{}}, seed: stream.PlantSeed(),
		change: newTally(len(system.Products)),
	}
	lastSpell := -1
	watch := func(p *plant.Plant, spell int, isWarmUp bool) error {
		orders, err := t.kinds.count(len(t.frames), p)
		f := frame{
			drawdowns: make([]int64, len(p.Stores)), orders: orders,
			isFirst: spell != lastSpell, isMeasured: !isWarmUp,
		}
		for i := range p.Stores {
			f.drawdowns[i] = model.MaxStock - p.Stores[i].OnHand
		}
		t.frames, lastSpell = append(t.frames, f), spell
		return err
	}
	_, err := measure.Run(ctx, system, plenty(system), measure.Options{Periods: periods, Stream: stream, Watch: watch})
	t.dispatcher = plant.NewDispatcher(t.kinds.asSystem(system))
	t.sortOrders()
	return t, err
}

// try scores new stocks, which differ from the old ones only in some components.
func (t *tape) try(old, stock []int64, changed []int) {
	t.change.reset()
	t.patches, t.patched = t.patches[:0], t.patched[:0]
	var queue []plant.Waiting // at the end of the last period
	differs := false
	for period := range t.frames {
		f := &t.frames[period]
		if f.isFirst {
			queue, differs = nil, false
		}
		for k := 0; k < len(changed) && !differs; k++ {
			i := changed[k]
			differs = f.drawdowns[i] > min(old[i], stock[i])
		}
		if !differs {
			queue = f.queue
			continue
		}
		start := len(t.patched)
		queue = t.run(period, queue, stock)
		if differs = !slices.Equal(queue, f.queue); !differs {
			t.patched, queue = t.patched[:start], f.queue
			continue
		}
		t.patches = append(t.patches, patch{period, start, len(t.patched)})
		if f.isMeasured {
			t.count(period, f.queue, -1)
			t.count(period, queue, 1)
		}
	}
	t.dispatcher.Work += int64(len(t.frames))
}

// run appends to patched the queue at the end of a period, and returns it.
func (t *tape) run(period int, before []plant.Waiting, stock []int64) []plant.Waiting {
	f, start := &t.frames[period], len(t.patched)
	t.lacks = t.lacks[:0]
	for i, drawdown := range f.drawdowns {
		if drawdown > stock[i] {
			t.lacks = append(t.lacks, plant.Lack{Component: i, Units: drawdown - stock[i]})
		}
	}
	t.dispatcher.Work += int64(workPerPeriod + len(stock)/comparisonsPerStep)
	if len(t.lacks) == 0 {
		return nil
	}
	t.patched = t.dispatcher.Join(t.patched, before, f.orders)
	// Each period breaks its ties by random numbers of its own, so that one can be run without the others.
	t.random.Seed(t.seed, uint64(period))
	t.dispatcher.Serve(t.patched[start:], t.lacks, &t.random)
	queue := slices.DeleteFunc(t.patched[start:], func(w plant.Waiting) bool { return w.Units == 0 })
	t.patched = t.patched[:start+len(queue)]
	return queue
}

// These count the work of a period in the dispatcher's steps.
const workPerPeriod, comparisonsPerStep = 10, 8

// count adds a queue at the end of a period to the change, or with a sign of -1 takes it off.
func (t *tape) count(period int, queue []plant.Waiting, sign int64) {
	for _, w := range queue {
		for _, j := range t.kinds.products[w.Product] {
			t.change.count(int(j), t.system.Products[j].Rewards, period-w.Ordered, sign*w.Units)
		}
	}
}

// keep makes the latest trial's queues the tape's own.
func (t *tape) keep() {
	for _, p := range t.patches {
		f := &t.frames[p.frame]
		f.queue = append(f.queue[:0], t.patched[p.start:p.end]...)
	}
}
