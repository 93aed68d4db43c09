package goal

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

// Room is a ceiling on a weighted sum of the stocks: the budget, a limit, or several of them together.
type Room struct {
	// Name is how a sentence refers to it.
	Name   string
	AtMost float64
	use    func(*model.Component) float64
	// isSum says that it adds up the shares that are used of several rooms.
	isSum bool
	// isShelves says that it is the budget for the shelves, which is no such sum.
	isShelves bool
}

// Rooms lists the budget, if there is one, and the limits.
func (g Goal) Rooms() (rooms []Room) {
	cost := func(c *model.Component) float64 { return c.Cost }
	if g.HasBudget() {
		rooms = append(rooms, Room{Name: "the budget", AtMost: g.Budget, use: cost})
	}
	if g.OnHandBudget != nil {
		rooms = append(rooms,
			Room{Name: "the budget for the shelves", AtMost: *g.OnHandBudget, use: cost, isShelves: true})
	}
	for _, limit := range g.Limits {
		use := func(c *model.Component) float64 { return c.Uses[limit.Name] }
		rooms = append(rooms, Room{Name: fmt.Sprintf("the limit %q", limit.Name), AtMost: limit.AtMost, use: use})
	}
	return rooms
}

// Together is a room that all stocks fit which fit each of the given ones.
func Together(rooms []Room) Room {
	sum := Room{Name: names(rooms), isSum: true}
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

// TooSmall is the error for a room that the promises need more of than there is. It is given an amount that would do,
// the product whose floor costs most or "", and whether it is beyond doubt that the room is too small.
func (g Goal) TooSmall(r Room, enough float64, dearest string, isSure bool) error {
	verb := "kept"
	if !isSure {
		verb = "assured"
	}
	remedy := "promise less"
	if dearest != "" {
		remedy = fmt.Sprintf("lower a floor; that of %q takes the most", dearest)
	}
	if r.isShelves && !g.HasPromises() {
		return infeasiblef("%s of %s cannot be %s, since parts lie there while they wait for others; raise it to %s",
			r.Name, amount(r.AtMost), verb, roundedUp(enough))
	}
	if r.isSum {
		return infeasiblef("the promises on service cannot be %s within %s together; raise one of them, or %s",
			verb, r.Name, remedy)
	}
	return infeasiblef("the promises on service cannot be %s within %s of %s; raise it to %s, or %s",
		verb, r.Name, amount(r.AtMost), roundedUp(enough), remedy)
}

// roundedUp keeps enough digits for an amount that a sample has estimated, and never writes less than the amount.
func roundedUp(value float64) string {
	const digits = 6
	for raised := value; ; raised *= 1 + 1e-6 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(raised, 'g', digits, 64), 64)
		if rounded >= value {
			return amount(rounded)
		}
	}
}

// NoneFound is the error for a solve that has neither found stocks that fit nor shown that there are none.
func (g Goal) NoneFound() error {
	if !g.HasPromises() {
		return infeasiblef("no stocks were found that surely stay within %s; allow a little more", names(g.Rooms()))
	}
	return infeasiblef("no stocks were found that surely keep the promises on service within %s; "+
		"allow a little more, or promise less", names(g.Rooms()))
}
