package draw

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// These are the rows of a product in a block. After today's demand come the sums over the last 1, 2, … periods before.
const (
	unitsRow = iota
	ownRow
	aheadRow
	todayRow
)

// These say what [Block.Weigh] adds up, as does a number of periods before today that is above 0.
const (
	AheadToday = aheadRow - todayRow
	AllOfToday = 0
)

// Block holds neighbouring scenarios of a sample, one in each lane. It draws one product at a time for them all, so
// that the product's tables stay in the processor's cache. It is not safe for concurrent use.
type Block struct {
	// Weight is how many plain scenarios each stands for.
	Weight   vector.Floats
	Supplies [vector.Lanes]*Supply

	sample *Sample
	// indices says which scenario each lane holds. Lanes past the end of a sample's file repeat its last.
	indices [vector.Lanes]int
	// rows holds the demand of the unfolded system, and starts is each product's first row.
	rows   []vector.Floats
	starts []int32
	// periods says, by product, how many periods of demand are drawn.
	periods []int
	// totals lists sets of products whose demand is added up, into a further product each.
	totals [][]int32
	ones   []float64

	nameKeys []uint64 // by stated product
	slots    []slot
	chosen   [vector.Lanes][]int
	coins    [vector.Lanes]coins
	numbers  numbers
	// These are room for the doubts of one product's draws, and for one period's demand.
	masks  []vector.Mask
	doubts []dist.Doubt
	period []int64
}

// NewBlock returns room for the scenarios of an unfolded system. For [Block.Weigh], the total of each set of products
// counts as a further product. The products of a set must always be drawn for the same number of periods.
func NewBlock(system *model.System, supply *SupplyModel, totals ...[]int32) *Block {
	b := &Block{starts: make([]int32, len(system.Products)+len(totals)), slots: newSlots(system), totals: totals}
	b.ones = slices.Repeat([]float64{1}, len(system.Products))
	for j := range option.Stated(system) {
		b.nameKeys = append(b.nameKeys, nameKey(system.Products[j].Name))
	}
	b.period = make([]int64, len(b.nameKeys))
	first := supply.NewSupply()
	for lane := range vector.Lanes {
		b.Supplies[lane], b.chosen[lane] = first.inLane(lane), make([]int, len(b.slots))
	}
	return b
}

// Lane is that of a scenario, in whichever block holds it.
func Lane(index int) int { return index % vector.Lanes }

// MoveTo makes this the block of a scenario, and draws its supply. It reports false if it is that block already.
func (b *Block) MoveTo(sample *Sample, index int) bool {
	if b.sample == sample && b.indices[Lane(index)] == index && b.indices[0] == index-Lane(index) {
		return false
	}
	b.sample = sample
	for lane := range b.indices {
		b.indices[lane] = index - Lane(index) + lane
		if sample.stored != nil {
			b.indices[lane] = min(b.indices[lane], len(sample.stored.Demand)-1)
		}
	}
	sample.fillSupplies(b.indices[:], b.Supplies[:])
	return true
}

func (b *Block) row(product, row int) *vector.Floats { return &b.rows[int(b.starts[product])+row] }

// demands are a product's rows from today on.
func (b *Block) demands(product int) []vector.Floats {
	return b.rows[b.starts[product]+todayRow:][:b.periods[product]]
}

// Today is a product's demand.
func (b *Block) Today(product int) *vector.Floats { return b.row(product, todayRow) }

// Weigh adds up some products' demand over the last periods before today, each times its quantity. So many periods must
// have been drawn for each.
func (b *Block) Weigh(into *vector.Floats, periods int, products []int32, quantities []float64) {
	vector.Weigh(into, b.rows[todayRow+periods:], b.starts, products, quantities)
}

// IsCached reports whether the block fits into a usual processor's own cache.
func (b *Block) IsCached() bool {
	const cachedRows = 8192
	return len(b.rows) <= cachedRows
}

// Prefetch brings what [Block.Weigh] will need into that cache.
func (b *Block) Prefetch(periods int, products []int32) {
	for _, j := range products {
		vector.Prefetch(b.rows[int(b.starts[j])+todayRow+periods:][:1])
	}
}

// FillDemand draws so many periods of each product's demand, today's included. With followed, it also draws the
// arrivals (arrival.go).
func (b *Block) FillDemand(periods []int, followed bool) {
	b.layOut(periods)
	g, isDrawn := b.sample.generator, !b.isAllGiven()
	var bias *sizeBias
	if followed && b.sample.design == ByUnit {
		bias = g.bySize()
	}
	for j := 0; j < len(b.nameKeys) && isDrawn; j++ {
		if j+1 < len(b.nameKeys) {
			g.sources[j+1].sampler.Prefetch()
			b.prefetchOwnDemand(j+1, bias)
		}
		b.drawProduct(j)
		if bias != nil && !bias.dependent[j] {
			b.drawOwnDemand(j, bias)
		}
		if b.isSimple() && g.sources[j].group == nil {
			vector.Accumulate(b.demands(j)[1:])
		}
	}
	if isDrawn {
		b.drawGroups()
	}
	b.takeGiven()
	b.Weight.Fill(1)
	if b.sample.design == ByReward {
		b.redrawByReward()
	}
	b.fillChoices()
	for j := range b.periods {
		if !b.isSimple() || g.sources[j].group != nil {
			vector.Accumulate(b.demands(j)[1:])
		}
	}
	if followed {
		b.fillArrivals(bias)
	}
	for k, products := range b.totals {
		for ago := AheadToday; ago < periods[products[0]]; ago++ {
			if followed || ago != AheadToday {
				b.Weigh(b.row(len(periods)+k, todayRow+ago), ago, products, b.ones)
			}
		}
	}
}

// isSimple reports whether nothing replaces or reads a past period's demand. It can then be added up while it is still
// in the processor's cache.
func (b *Block) isSimple() bool { return b.sample.stored == nil && b.slots == nil }

// Uncovered is [Supply.Uncovered] in all lanes. It returns the highest.
func (b *Block) Uncovered(into *[vector.Lanes]int, component, wait int) (highest int) {
	hasReviews := b.Supplies[0].model.components[component].review > 1
	highest = math.MinInt
	for lane, supply := range &b.Supplies {
		into[lane] = supply.LeadTimes[component] - wait
		if hasReviews {
			into[lane] = supply.Uncovered(component, wait)
		}
		highest = max(highest, into[lane])
	}
	return highest
}

// layOut gives the products that are drawn together the same number of periods, and makes room for them.
func (b *Block) layOut(periods []int) {
	b.periods = append(b.periods[:0], periods...)
	level := func(products []int) (most int) {
		for _, j := range products {
			most = max(most, b.periods[j])
		}
		for _, j := range products {
			b.periods[j] = most
		}
		return most
	}
	for k := range b.slots {
		s := &b.slots[k]
		b.periods[s.Owner] = max(b.periods[s.Owner], level(s.Choices))
	}
	for _, group := range b.sample.generator.groups {
		level(group.Products)
	}
	rows := 0
	for j, count := range b.periods {
		b.starts[j] = int32(rows)
		rows += todayRow + count
	}
	for k, products := range b.totals {
		b.starts[len(periods)+k] = int32(rows)
		rows += todayRow + periods[products[0]]
	}
	if len(b.rows) < rows {
		b.rows = arith.Resize(b.rows, rows)
		b.rows = b.rows[:cap(b.rows)]
	}
	b.masks = arith.Resize(b.masks, slices.Max(b.periods))
}

func (b *Block) drawProduct(product int) {
	source, rows := &b.sample.generator.sources[product], b.demands(product)
	switch {
	case source.history != nil:
		b.numbers.start(b, b.sample.keys[product], len(rows))
		for age := range rows {
			for lane := range vector.Lanes {
				rows[age][lane] = float64(source.draw(b.numbers.bits(age, lane)))
			}
		}
	case source.group == nil:
		b.drawRows(rows, &source.sampler, b.sample.keys[product])
	}
}

// drawRows fills some rows from one distribution.
func (b *Block) drawRows(rows []vector.Floats, sampler *dist.Sampler, key uint64) {
	b.numbers.start(b, key, len(rows))
	vector.Lookup(rows, b.masks, b.numbers.positions(len(rows)), sampler.Lines())
	doubts := b.doubts[:0]
	for age, mask := range b.masks[:len(rows)] {
		for lane := range mask.Lanes() {
			u := uniform(b.numbers.bits(age, lane))
			doubts = append(doubts, dist.Doubt{U: u, Units: int64(rows[age][lane]), Place: age*vector.Lanes + lane})
		}
	}
	sampler.Settle(doubts)
	for _, d := range doubts {
		rows[d.Place/vector.Lanes][Lane(d.Place)] = float64(d.Units)
	}
	b.doubts = doubts
}

func (b *Block) drawGroups() {
	g := b.sample.generator
	var normals []float64
	for k := range g.groups {
		group := &g.groups[k]
		for age := range b.periods[group.Products[0]] {
			for lane, index := range &b.indices {
				normals = independentNormals(normals[:0], group, b.sample.keys, index, age)
				g.fillGroup(group, normals, b.period)
				for _, j := range group.Products {
					b.row(j, todayRow+age)[lane] = float64(b.period[j])
				}
			}
		}
	}
}

// isAllGiven reports whether the sample's file has all the periods that are wanted.
func (b *Block) isAllGiven() bool {
	return b.sample.stored != nil && !slices.ContainsFunc(b.indices[:], func(index int) bool {
		return len(b.sample.stored.Demand[index]) < len(b.masks)*len(b.nameKeys)
	})
}

func (b *Block) takeGiven() {
	for lane := 0; lane < vector.Lanes && b.sample.stored != nil; lane++ {
		given := b.sample.stored.Demand[b.indices[lane]]
		for j := range b.nameKeys {
			rows := b.demands(j)
			for age, at := 0, j; age < len(rows) && at < len(given); age, at = age+1, at+len(b.nameKeys) {
				rows[age][lane] = float64(given[at])
			}
		}
	}
}

func (b *Block) redrawByReward() {
	for lane, index := range &b.indices {
		for j := range b.period {
			b.period[j] = int64(b.Today(j)[lane])
		}
		b.Weight[lane] = b.sample.redrawByReward(index, b.period)
		for j, units := range b.period {
			b.Today(j)[lane] = float64(units)
		}
	}
}
