package stages

import (
	"cmp"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/model"
)

// network is a system as the engine walks it. Its order does not depend on that of the declarations.
type network struct {
	system  *model.System
	items   []model.Stage     // the system's own
	stocked []model.Component // by stock
	// stages has each after its parts, and then the customers of each product.
	stages []stage
	// streams has each after those that it adds up.
	streams  []stream
	products []product // by the system's index
	// whole is all the stages and products.
	whole scope

	// history is the periods of demand on which a period's state can depend, and ahead is the longest window.
	history, ahead int
	// meanHistory is the longest way through the network, with each delay at its mean.
	meanHistory float64
	// hasSpells is set if chance decides anything for a whole spell.
	hasSpells bool
	// needsMoments is set if a stream that is spread evenly is shared, so that it may meet sequenced ones.
	needsMoments bool
	// meanFull is the mean reward for filling all of a period's orders at once.
	meanFull float64
	sizes    *dist.Sizes
	effort
}

// scope is some products, in name order, with all the stages that go into them.
type scope struct{ stages, products []int }

// stage is an item, or the customers of a product. Those are a stage without stock that takes no time.
type stage struct {
	*model.Component
	item  int // an index into network.items, or -1 for customers
	stock int // an index into a vector of stocks, or -1
	// isBought is set for a component.
	isBought      bool
	inputs, users []link
	// hasRivalUsers is set if two of its users go into the same product.
	hasRivalUsers bool
	// isInLine is set if it has one user, which has no other part. That user starts whatever is supplied, so no moments
	// need to be worked out.
	isInLine bool
	// The stage's demand is a multiple of a stream.
	stream   int
	multiple float64
	delay    delay
	// ahead is the longest window among the products that it goes into.
	ahead int

	// mean is its demand in a period.
	mean float64
	// spread is about the standard deviation of what its stock has to cover while its parts are never short, and
	// fullSpread while they are never stocked.
	spread, fullSpread float64
	// grain is the least change of its stock that can matter.
	grain int64
}

// link is a line of the bill of materials, seen from one of its ends.
type link struct {
	stage    int
	quantity float64
}

type product struct {
	customers int // a stage
	// finished is the stockable stage that serves these customers and nobody else, or -1.
	finished int
	// steps lists the waits after which the reward falls. The last is the window.
	steps []rewardStep
	mean  float64
	lumps lumps
}

type rewardStep struct {
	wait int
	fall float64
}

func (p *product) window() int { return p.steps[len(p.steps)-1].wait }

// newNetwork prepares a valid system.
func newNetwork(system *model.System) (*network, error) {
	n := &network{system: system, items: system.Stages(), stocked: system.Stocked(), sizes: dist.SizesOf(system)}
	n.products = make([]product, len(system.Products))
	n.whole.products = arith.ByName(len(n.products), func(j int) string { return system.Products[j].Name })
	n.addStages()
	n.addStreams()
	n.addDelays()
	for _, j := range n.whole.products {
		n.describeProduct(j)
	}
	for k := len(n.stages) - 1; k >= 0; k-- {
		for _, user := range n.stages[k].users {
			n.stages[k].ahead = max(n.stages[k].ahead, n.stages[user.stage].ahead)
			n.stages[k].isInLine = len(n.stages[k].users) == 1 && len(n.stages[user.stage].inputs) == 1
		}
	}
	n.measureSpreads()
	n.chooseSequenced()
	n.addLumps()
	return n, n.measureEffort()
}

// addStages lists the items level by level, and then the customers. It leaves out a product that merely renames its
// one part.
func (n *network) addStages() {
	levels, users, order := make([]int, len(n.items)), make([]int, len(n.items)), arith.Indices(len(n.items))
	for i, item := range n.items {
		for _, input := range item.Inputs {
			users[input.Stage]++
			levels[i] = max(levels[i], levels[input.Stage]+1)
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		x, y := &n.items[a], &n.items[b]
		return cmp.Or(levels[a]-levels[b], cmp.Compare(x.Name, y.Name), cmp.Compare(x.Item.Kind, y.Item.Kind))
	})
	stageOf := make([]int, len(n.items))
	sold := make([]int, len(n.products))
	for _, i := range order {
		item := &n.items[i]
		s := stage{Component: &item.Component, item: i, stock: item.Stock, isBought: i < len(n.system.Components)}
		for _, input := range item.Inputs {
			s.inputs = append(s.inputs, link{stageOf[input.Stage], float64(input.Quantity)})
		}
		takesTime := item.LeadTime > 0 || item.RandomLeadTime != nil
		if len(s.inputs) == 1 && s.inputs[0].quantity == 1 && s.stock < 0 && !takesTime && users[i] == 0 {
			stageOf[i] = s.inputs[0].stage
		} else {
			stageOf[i] = n.add(s)
		}
		if item.Item.Kind == model.ProductKind {
			sold[item.Item.Index] = stageOf[i]
		}
	}
	for _, j := range n.whole.products {
		customers := stage{Component: &model.Component{}, item: -1, stock: -1, inputs: []link{{sold[j], 1}}}
		n.products[j].customers = n.add(customers)
	}
}

// add appends a stage, and returns its index.
func (n *network) add(s stage) int {
	k := len(n.stages)
	slices.SortStableFunc(s.inputs, func(a, b link) int { return a.stage - b.stage })
	for _, input := range s.inputs {
		part := &n.stages[input.stage]
		part.users = append(part.users, link{k, input.quantity})
		part.grain = arith.GCD(part.grain, int64(input.quantity))
	}
	n.stages, n.whole.stages = append(n.stages, s), append(n.whole.stages, k)
	return k
}

func (n *network) describeProduct(j int) {
	p, rewards := &n.products[j], n.system.Products[j].Rewards
	// No order waits longer than the history.
	rewards = rewards[:min(len(rewards), n.history+1)]
	for wait, reward := range rewards {
		if wait == len(rewards)-1 {
			p.steps = append(p.steps, rewardStep{wait, reward})
		} else if rewards[wait+1] < reward {
			p.steps = append(p.steps, rewardStep{wait, reward - rewards[wait+1]})
		}
	}
	p.mean = n.sizes.Means[j]
	n.meanFull += float64(rewards[0] * p.mean)
	n.stages[p.customers].ahead = p.window()
	n.ahead = max(n.ahead, p.window())
	p.finished = n.stages[p.customers].inputs[0].stage
	if s := &n.stages[p.finished]; s.stock < 0 || len(s.users) > 1 {
		p.finished = -1
	}
}

// measureSpreads sets the figures by which steps in the stocks are scaled. They need only be roughly right.
func (n *network) measureSpreads() {
	// These describe the slowest way to each stage's end, in periods.
	times, variances := make([]float64, len(n.stages)), make([]float64, len(n.stages))
	for k := range n.stages {
		s := &n.stages[k]
		for _, input := range s.inputs {
			times[k], variances[k] = max(times[k], times[input.stage]), max(variances[k], variances[input.stage])
		}
		times[k] += s.delay.mean
		variances[k] += s.delay.variance
		n.meanHistory = max(n.meanHistory, times[k])
		demand := &n.streams[s.stream]
		s.mean = float64(s.multiple * demand.mean)
		spread := func(time, variance float64) float64 {
			ofDemand := math.Sqrt(float64(demand.variance*max(time, 1)) + float64(demand.mean*demand.mean*variance))
			return max(float64(s.multiple*max(ofDemand, demand.order)), float64(s.LeastOrder())/3, s.mean/8)
		}
		s.spread, s.fullSpread = spread(s.delay.mean, s.delay.variance), spread(times[k], variances[k])
		if s.grain == 0 || s.LeastOrder() > 1 {
			s.grain = 1
		}
		if s.Piece() > 1 {
			s.grain = s.Piece()
		}
	}
}

// least and most are the limits on a stage's stock. One that is not stockable has 0.
func (s *stage) least() float64 { return float64(s.MinStock) }

func (s *stage) most() float64 {
	switch {
	case s.stock < 0:
		return 0
	case s.MaxStock != nil:
		return float64(*s.MaxStock)
	}
	return model.MaxStock
}

func (s *stage) clamp(stock float64) float64 { return min(max(stock, s.least()), s.most()) }

func (n *network) largestStocks() []float64 {
	largest := make([]float64, len(n.stages))
	for k := range largest {
		largest[k] = n.stages[k].most()
	}
	return largest
}

// byStage turns a vector of stocks into one with a number for each stage.
func (n *network) byStage(stock []int64) []float64 {
	levels := make([]float64, len(n.stages))
	for k := range n.stages {
		if i := n.stages[k].stock; i >= 0 {
			levels[k] = float64(stock[i])
		}
	}
	return levels
}

// byStock is the reverse of byStage, for whole numbers.
func (n *network) byStock(levels []float64) []int64 {
	stock := make([]int64, len(n.stocked))
	for k := range n.stages {
		if i := n.stages[k].stock; i >= 0 {
			stock[i] = int64(levels[k])
		}
	}
	return stock
}

// scopeOf returns the scope of some products, which must be in name order.
func (n *network) scopeOf(products []int) scope {
	sc := scope{products: products}
	isIn := map[int]bool{}
	var visit func(k int)
	visit = func(k int) {
		if isIn[k] {
			return
		}
		isIn[k] = true
		sc.stages = append(sc.stages, k)
		for _, input := range n.stages[k].inputs {
			visit(input.stage)
		}
	}
	for _, j := range products {
		visit(n.products[j].customers)
	}
	slices.Sort(sc.stages)
	return sc
}
