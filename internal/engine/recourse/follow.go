package recourse

// Under first come, first served, products do not compete once the stocks are given. A scenario follows one unit of
// each product. That unit has a part within a wait if the part's base stock reaches a threshold:
//
//	threshold = ahead after that wait + the parts of today's units up to and including the followed one
//
// It is in a tier if every part of its BOM reaches its threshold for the tier's deadline.

import (
	"slices"

	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Part is a line of a tier's BOM that can be short at the tier's deadline.
type Part struct {
	Component, Row int32
	Quantity       int64
}

// Parts lists, by tier, the parts that can make a unit miss the deadline, in the order of their names. With options,
// they are all that the unit may take, and have no Quantity.
func (s *Structure) Parts() [][]Part {
	parts := slices.Clone(s.parts())
	shared := map[*int32][]Part{} // The members of a family have one list of rows for each deadline.
	for t, rows := range s.rows() {
		if rows == nil {
			continue
		}
		if _, known := shared[&rows[0]]; !known {
			for _, row := range rows {
				if row != noRow {
					shared[&rows[0]] = append(shared[&rows[0]], Part{Component: int32(s.Rows[row].Component), Row: row})
				}
			}
		}
		parts[t] = shared[&rows[0]]
	}
	return parts
}

// ownParts lists the parts that are in each tier's own BOM.
func (s *Structure) ownParts() [][]Part {
	parts := make([][]Part, len(s.Tiers))
	for r, row := range s.Rows {
		for _, term := range row.Terms {
			if s.Tiers[term.Tier].Deadline == row.Period {
				part := Part{Component: int32(row.Component), Row: int32(r), Quantity: term.Quantity}
				parts[term.Tier] = append(parts[term.Tier], part)
			}
		}
	}
	return parts
}

// Follower holds the followed units of a block of scenarios. Its methods for a single scenario are for the one that was
// drawn or chosen last. It is not safe for concurrent use.
type Follower struct {
	structure *Structure
	claims    *Claims
	lane      int
	lanes     vector.Mask
	err       error
	// before is, by row, the units that are claimed before a followed unit of a product that does not use the
	// component, and highest is the most of them. They are far below 0 if the row is [Covered].
	before   []vector.Floats
	highest  []float64
	followed []followed // by product
	untilted []untilted // by component

	parts [][]Part  // by tier
	rows  [][]int32 // by tier
	// configurations is by lane and family. The other lists are room for what the methods return.
	configurations [vector.Lanes][]configuration
	lines          []model.Use
	needs          []Part
	byComponent    []int64
}

// followed is a product's followed units.
type followed struct {
	// own is how many of its units must be added to those before, to count the followed unit and all ahead of it.
	own, weights vector.Floats
	highestOwn   float64
	lanes        vector.Mask
}

// NewFollower returns room for one block.
func (s *Structure) NewFollower() *Follower {
	f := &Follower{
		structure: s, claims: s.NewClaims(), parts: s.parts(), rows: s.rows(),
		before: make([]vector.Floats, len(s.Rows)), highest: make([]float64, len(s.Rows)),
		followed: make([]followed, len(s.System.Products)),
	}
	f.claims.isFollowed = true
	for lane := range f.configurations {
		for _, family := range s.families.all {
			size := len(family.components)
			c := configuration{shift: make([]int64, size), need: make([]int64, size)}
			f.configurations[lane] = append(f.configurations[lane], c)
		}
	}
	return f
}

// Draw makes a scenario of a sample that covers the system the present one. Going through them in order is quickest.
func (f *Follower) Draw(sample *scenario.Sample, index int) error {
	err := f.drawLanes(sample, index, 1<<vector.Lanes-1)
	f.Choose(draw.Lane(index))
	return err
}

// Choose makes one of the present block's scenarios the present one.
func (f *Follower) Choose(lane int) {
	f.lane = lane
	f.claims.choose(lane)
}

func (f *Follower) drawLanes(sample *scenario.Sample, index int, lanes vector.Mask) error {
	block, isNew := f.claims.block, f.claims.drawBlock(sample, index)
	if isNew {
		f.err = f.countBefore()
		f.configure()
		for i := range f.untilted {
			f.untilted[i].known = 0
		}
	}
	for j := 0; j < len(f.followed) && (isNew || lanes != f.lanes); j++ {
		u := &f.followed[j]
		u.highestOwn = vector.AddScaled(&u.own, block.Own(j), -1, block.Ahead(j))
		u.weights = *block.Units(j)
		if (*draw.Sample)(sample).Design() == draw.ByReward {
			for lane, weight := range &block.Weight {
				u.weights[lane] *= weight
			}
		}
		for lane := range (^lanes).Lanes() {
			u.weights[lane] = 0
		}
		u.lanes = vector.Above(&u.weights, 0, &nothing, 0)
	}
	f.lanes = lanes
	return f.err
}

func (f *Follower) countBefore() error {
	var ahead, earlier vector.Floats
	turns := f.structure.turns()
	for k, turn := range turns {
		f.claims.prefetch(turns, k, draw.AheadToday)
		i := int(turn.component)
		if f.earlierInAll(&earlier, i) > model.MaxStock {
			return f.claims.TooManyUnits(i)
		}
		f.claims.aheadInAll(&ahead, i, int(turn.wait))
		highest := vector.AddScaled(&f.before[turn.row], &ahead, 1, &earlier)
		if highest > model.MaxStock {
			return f.claims.TooManyUnits(i)
		}
		f.highest[turn.row] = highest
	}
	return nil
}

// earlierInAll is the units of a component that today's orders claim before a followed unit. It returns the highest.
func (f *Follower) earlierInAll(into *vector.Floats, component int) float64 {
	column := &f.claims.columns[component]
	return vector.AddScaled(into, &nothing, column.multiple, f.claims.weighedInTurn(column, draw.AheadToday))
}

// Weight is how many units a product's followed unit stands for. It is 0 if there is none.
func (f *Follower) Weight(product int) float64 { return f.followed[product].weights[f.lane] }

func (f *Follower) own(product int) int64 { return int64(f.followed[product].own[f.lane]) }

// BOM says what a product's followed unit takes. It has a component once [Follower.Left] reaches own times the line's
// quantity, which with options may be 0 or less. The lines are valid until the next call.
func (f *Follower) BOM(product int) (lines []model.Use, own int64) {
	family := f.structure.families.of(product)
	if family == nil {
		return f.structure.System.Products[product].BOM, f.own(product)
	}
	lines = f.configured(product)
	for k := range lines {
		lines[k].Component = family.components[lines[k].Component]
	}
	return lines, 1
}

// Needs is [Follower.BOM] for the parts that can make a tier's followed unit miss the deadline.
func (f *Follower) Needs(tier int) (parts []Part, own int64) {
	product, rows := f.structure.Tiers[tier].Product, f.rows[tier]
	if rows == nil {
		return f.parts[tier], f.own(product)
	}
	components := f.structure.families.of(product).components
	parts = f.needs[:0]
	for _, line := range f.configured(product) {
		if row := rows[line.Component]; row != noRow {
			parts = append(parts, Part{Component: int32(components[line.Component]), Row: row, Quantity: line.Quantity})
		}
	}
	f.needs = parts
	return parts, 1
}

// Thresholds appends one for each of a tier's [Structure.Parts]. That of a part which the followed unit has not
// chosen is far below 0.
func (f *Follower) Thresholds(tier int, parts []Part, into []int64) []int64 {
	if f.byComponent == nil {
		f.byComponent = make([]int64, len(f.claims.columns))
	}
	for _, part := range parts {
		f.byComponent[part.Component] = NotTaken
	}
	needs, own := f.Needs(tier)
	for _, part := range needs {
		f.byComponent[part.Component] = f.Threshold(part, own)
	}
	for _, part := range parts {
		into = append(into, f.byComponent[part.Component])
	}
	return into
}

// NotTaken is the threshold of a part that a unit has not chosen. Adding [Covered] to it cannot overflow.
const NotTaken = Covered / 2

// Threshold is the least base stock that has a part there in time, given what [Follower.Needs] returns.
func (f *Follower) Threshold(part Part, own int64) int64 {
	return int64(f.before[part.Row][f.lane]) + part.Quantity*own
}

// InTime reports whether some stocks have all of a tier's parts there for its followed unit.
func (f *Follower) InTime(stock []int64, tier int) bool {
	parts, own := f.Needs(tier)
	for _, part := range parts {
		if stock[part.Component] < f.Threshold(part, own) {
			return false
		}
	}
	return true
}

// Left is the units of a component that a base stock leaves for the followed units after any wait, before those of
// [Follower.BOM]. It never falls as the wait grows.
func (f *Follower) Left(component int, stock int64, wait int) int64 {
	column := &f.claims.columns[component]
	earlier := column.scale(f.claims.weighed(column, draw.AheadToday)[f.lane])
	return stock - f.claims.aheadIn(f.lane, component, wait) - earlier
}
