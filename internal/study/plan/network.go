package plan

import (
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/model"
)

// network says which stocks each product depends on, and how much demand each stock must cover.
type network struct {
	system *model.System
	stocks []stock // in the order of a vector of base stocks
	// reach is how many periods past its own a base stock looks ahead.
	reach int
}

// stock is an item that has a base stock.
type stock struct {
	*model.Component
	users []user
	// covers has an entry for each slack that its users have, from the least.
	covers []cover
	// transit is the mean number of periods whose demand is on its way: those of its pipeline.
	transit float64
	// grain divides all that the users take, so that any remainder of a stock is never used.
	grain int64
}

// user is a product that takes a quantity of a stock.
type user struct {
	product  int
	quantity float64
	cover    int // an index into the stock's covers, or -1 if the product can wait for a new order
	// offset is how many periods before the product's demand the stock is drawn on, to fill the stocks in between.
	offset float64
}

// cover is the time for which a base stock must last. An order that is placed now is the last that can serve the units
// of some periods, its span. Before those come others, and the stock must last through both.
type cover struct {
	// exposed is the share of the units that could be late at all. The other fields are given that they could.
	exposed float64
	span    float64
	// These are the mean and the central moments of the number of periods before the span.
	before, variance, third float64
}

// newCover takes the slack of a unit: the periods for which it can wait for the item.
func newCover(leadTime *leadtime.Distribution, review, slack int) cover {
	var c cover
	var square, cube, below float64
	for k, atMost := range leadTime.Cumulative {
		lead := leadTime.Shortest + k - slack
		before, span := float64(max(lead, 0)), float64(min(max(lead+review, 0), review))
		weight := (atMost - below) * span / float64(review)
		below = atMost
		c.exposed += weight
		c.span += float64(weight * span)
		c.before += float64(weight * before)
		square += float64(weight * before * before)
		cube += float64(weight * before * before * before)
	}
	if c.exposed == 0 {
		return c
	}
	c.exposed = min(c.exposed, 1)
	c.span, c.before, square, cube = c.span/c.exposed, c.before/c.exposed, square/c.exposed, cube/c.exposed
	c.variance = max(square-float64(c.before*c.before), 0)
	c.third = cube - float64(3*c.before*c.variance) - float64(c.before*c.before*c.before)
	return c
}

// flatNetwork describes a system without stages.
func flatNetwork(system *model.System) *network {
	n := &network{system: system, stocks: make([]stock, len(system.Components)), reach: 1}
	slacks := make([][]int, len(n.stocks))
	for j := range system.Products {
		slack := slackOf(system, &system.Products[j])
		for _, use := range system.Products[j].BOM {
			s := &n.stocks[use.Component]
			s.users = append(s.users, user{product: j, quantity: float64(use.Quantity)})
			s.grain = arith.GCD(s.grain, use.Quantity)
			slacks[use.Component] = append(slacks[use.Component], slack)
		}
	}
	for i := range n.stocks {
		n.stocks[i].Component = &system.Components[i]
		n.setCovers(&n.stocks[i], leadtime.Of(&system.Components[i]), slacks[i])
	}
	return n
}

// stagedNetwork describes a system with stages, each of which quotes a service time: see placement.go.
func stagedNetwork(system *model.System, g *graph, times []int) *network {
	n := &network{system: system, stocks: make([]stock, len(system.Stocked())), reach: 1}
	users := make([]map[int]user, len(g.stages)) // by stage and product
	for k := range users {
		users[k] = map[int]user{}
	}
	for j, k := range g.products {
		users[k][j] = user{product: j, quantity: 1}
	}
	for k := len(g.stages) - 1; k >= 0; k-- {
		stage, lasts := &g.stages[k], 0.0
		if stage.Stock >= 0 {
			s, slack := &n.stocks[stage.Stock], g.slack(k, g.inbound(k, times), times[k])
			s.Component = &stage.Component
			for _, j := range slices.Sorted(maps.Keys(users[k])) {
				s.users, s.grain = append(s.users, users[k][j]), arith.GCD(s.grain, int64(users[k][j].quantity))
			}
			n.setCovers(s, g.leadTimes[k], slices.Repeat([]int{slack}, len(s.users)))
			if len(s.covers) > 0 {
				lasts = s.covers[0].exposed * (s.covers[0].before + s.covers[0].span)
			}
			s.transit = lasts
		}
		for _, input := range stage.Inputs {
			for j, u := range users[k] {
				below := users[input.Stage][j]
				users[input.Stage][j] = user{
					product: j, quantity: below.quantity + float64(u.quantity*float64(input.Quantity)),
					offset: max(below.offset, u.offset+lasts),
				}
			}
		}
		users[k] = nil
	}
	return n
}

// typicalCover is the mean of the stocks' covers, in whole periods.
func (n *network) typicalCover() int {
	const shortest, longest = 3, 60
	var total, count float64
	for i := range n.stocks {
		if covers := n.stocks[i].covers; len(covers) > 0 {
			total, count = total+covers[0].before+covers[0].span, count+1
		}
	}
	return min(max(int(math.Ceil(total/max(count, 1))), shortest), longest)
}

// slackOf is a product's window. Where late units earn less and a service target counts what they earn, it is the wait
// up to which a unit keeps that target's share of its reward.
func slackOf(system *model.System, p *model.Product) int {
	slack := len(p.Rewards) - 1
	for slack > 0 && p.Rewards[slack] < system.ServiceTarget*p.Rewards[0] {
		slack--
	}
	return slack
}

// setCovers takes the slack of each of a stock's users.
func (n *network) setCovers(s *stock, leadTime *leadtime.Distribution, slacks []int) {
	review := max(s.ReviewPeriod, 1)
	s.transit = leadTime.Mean() + float64(float64(review+1)/2)
	distinct := slices.Compact(slices.Sorted(slices.Values(slacks)))
	for _, slack := range distinct {
		const negligible = 1e-6
		if c := newCover(leadTime, review, slack); c.exposed > negligible {
			s.covers = append(s.covers, c)
		}
	}
	for u, slack := range slacks {
		n.reach = max(n.reach, int(s.users[u].offset+s.transit)+1)
		at, _ := slices.BinarySearch(distinct, slack)
		if s.users[u].cover = at; at >= len(s.covers) {
			s.users[u].cover = -1
		} else {
			c := &s.covers[at]
			n.reach = max(n.reach, int(s.users[u].offset+c.before+c.span+math.Sqrt(c.variance))+1)
		}
	}
}

// round returns the nearest base stock that is of use and allowed.
func (s *stock) round(units float64) int64 {
	grain := float64(max(s.grain, 1))
	if s.LeastOrder() > 1 {
		grain = 1 // The surplus makes up any remainder.
	}
	whole := max(int64(min(max(math.Round(units/grain)*grain, 0), model.MaxStock)), s.MinStock)
	whole = min(arith.RoundUp(whole, s.Piece()), model.MaxStock)
	if s.MaxStock != nil {
		whole = min(whole, *s.MaxStock)
	}
	return whole
}

// surplus is the range over which the position after an order lies above the base stock, about evenly. A minimum order
// adds to it only as far as it exceeds the demand between two reviews.
func (s *stock) surplus(betweenReviews float64) float64 {
	return max(float64(max(s.OrderQuantity, 1)-1), float64(s.LeastOrder()-1)-betweenReviews)
}
