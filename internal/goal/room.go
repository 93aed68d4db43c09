package goal

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

// Room is a ceiling on a weighted sum of the stocks: the budget, a limit, or several of them together.
type Room struct {
	// Name is how a sentence refers to it.
	Name   string
	AtMost float64
	use    func(*model.Component) float64
	// set changes AtMost in a system that has limits of its own.
	set func(*model.System, float64)
	// isShelves says that it is the budget for the shelves, which is no weighted sum of the stocks.
	isShelves bool
}

// Rooms lists the budget, if there is one, and the limits.
func (g Goal) Rooms() (rooms []Room) {
	cost := func(c *model.Component) float64 { return c.Cost }
	if g.HasBudget() {
		set := func(s *model.System, to float64) { s.Budget, s.ZeroBudget = to, to == 0 }
		rooms = append(rooms, Room{Name: "the budget", AtMost: g.Budget, use: cost, set: set})
	}
	if g.OnHandBudget != nil {
		set := func(s *model.System, to float64) { s.OnHandBudget = &to }
		rooms = append(rooms,
			Room{Name: "the budget for the shelves", AtMost: *g.OnHandBudget, use: cost, set: set, isShelves: true})
	}
	for k, limit := range g.Limits {
		use := func(c *model.Component) float64 { return c.Uses[limit.Name] }
		set := func(s *model.System, to float64) { s.Limits[k].AtMost = to }
		rooms = append(rooms,
			Room{Name: fmt.Sprintf("the limit %q", limit.Name), AtMost: limit.AtMost, use: use, set: set})
	}
	return rooms
}

// Together is a room that all stocks fit which fit each of the given ones.
func Together(rooms []Room) Room {
	sum := Room{Name: names(rooms)}
	rooms = slices.DeleteFunc(slices.Clone(rooms), func(room Room) bool { return room.AtMost == 0 })
	sum.AtMost = float64(len(rooms))
	sum.use = func(c *model.Component) (shares float64) {
		for _, room := range rooms {
			shares += room.use(c) / room.AtMost
		}
		return shares
	}
	return sum
}

func names(rooms []Room) string {
	var all []string
	for _, room := range rooms {
		all = append(all, room.Name)
	}
	return diag.Phrases(all)
}

// AsCost returns a system with the same promises, no budget and no limits, that asks for the least use of the room.
func (r Room) AsCost(system *model.System) *model.System {
	other := Stated(system)
	other.Objective = model.MinSpend
	if r.isShelves {
		other.Objective = model.MinOnHand
	}
	other.Budget, other.ZeroBudget, other.OnHandBudget, other.Limits = 0, false, nil, nil
	other.Components = slices.Clone(other.Components)
	for i := range other.Components {
		c := &other.Components[i]
		c.Cost, c.Uses = r.use(c), nil
	}
	return other
}

// NoneFound is the error for a solve that has neither found stocks that fit nor shown that there are none.
func (g Goal) NoneFound() error {
	if !g.HasPromises() {
		return infeasiblef("no stocks were found that surely stay within %s; allow a little more", names(g.Rooms()))
	}
	return infeasiblef("no stocks were found that surely keep the promises on service within %s; "+
		"allow a little more, or promise less", names(g.Rooms()))
}
