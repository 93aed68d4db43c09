package recourse

// Under first come, first served, products do not compete once the stocks are given. A scenario follows one unit of
// each product. That unit has a part within a wait if the part's base stock reaches a threshold:
//
//	threshold = ahead after that wait + the parts of today's units up to and including the followed one
//
// It is in a tier if every part of its BOM reaches its threshold for the tier's deadline.

import (
	"slices"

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

// Follower holds the followed units of one scenario at a time. It is not safe for concurrent use.
type Follower struct {
	structure *Structure
	claims    *Claims
	arrivals  *draw.Arrivals
	// Before is, by row, the units that are claimed before a followed unit of a product that does not use the
	// component. It is far below 0 if the row is [Covered].
	Before []int64
	// earlier is, by component, the part of that which today's orders claim.
	earlier []int64

	parts [][]Part  // by tier
	rows  [][]int32 // by tier
	// configurations is by family. The other lists are room for what the methods return.
	configurations []configuration
	lines          []model.Use
	needs          []Part
	byComponent    []int64
}

// NewFollower returns room for one scenario.
func (s *Structure) NewFollower() *Follower {
	f := &Follower{
		structure: s, claims: s.NewClaims(), arrivals: draw.NewArrivals(s.System),
		Before: make([]int64, len(s.Rows)), earlier: make([]int64, len(s.System.Components)),
		parts: s.parts(), rows: s.rows(),
	}
	for _, family := range s.families.all {
		size := len(family.components)
		c := configuration{shift: make([]int64, size), need: make([]int64, size)}
		f.configurations = append(f.configurations, c)
	}
	return f
}

// Draw makes a scenario of a sample that covers the system the present one.
func (f *Follower) Draw(sample *scenario.Sample, index int) error {
	f.claims.Draw(sample, index)
	(*draw.Sample)(sample).FillArrivals(index, f.claims.Today, f.arrivals)
	copy(f.earlier, f.claims.UnitsForAll(f.arrivals.Ahead))
	for r := range f.structure.Rows {
		row := &f.structure.Rows[r]
		f.Before[r] = f.claims.Ahead(row.Component, row.Period) + f.earlier[row.Component]
		if f.Before[r] > model.MaxStock || f.earlier[row.Component] > model.MaxStock {
			return f.claims.TooManyUnits(row.Component)
		}
	}
	f.configure()
	return nil
}

// Weight is how many units a product's followed unit stands for. It is 0 if there is none.
func (f *Follower) Weight(product int) float64 { return f.arrivals.Weight[product] * f.claims.Weight }

// own is how many units of a product must be added to those in Before, to count its followed unit and all ahead of it.
func (f *Follower) own(product int) int64 { return f.arrivals.Own[product] - f.arrivals.Ahead[product] }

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
		f.byComponent = make([]int64, len(f.earlier))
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
	return f.Before[part.Row] + part.Quantity*own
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
	return stock - f.claims.Ahead(component, wait) - f.earlier[component]
}
