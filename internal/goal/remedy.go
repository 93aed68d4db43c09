package goal

// An error about a budget or a limit offers amounts that would do. The least use of each, taken alone, is often not
// enough: other limits are in the way, or the solve needs some slack to confirm its stocks. So each offer is tried.

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

// Shortage says why no stocks fit the budget and the limits.
type Shortage struct {
	// Least holds, for each of [Goal.Rooms] that is too small even without the others, an amount that the promises
	// have been kept with. It holds 0 for the others.
	Least []float64
	// IsSure says that it is beyond doubt that those are too small.
	IsSure bool
	// Dearest is the product whose floor costs most, or "".
	Dearest string
	// Works reports whether a solve finds stocks for the system with larger rooms.
	Works func(*model.System) bool
	// LeastIn returns stocks that keep the promises with little of a room, or nil.
	LeastIn func(Room) []int64
}

// TooSmall is the error for a shortage.
func (g Goal) TooSmall(system *model.System, s Shortage) error {
	var short []string
	rooms := g.Rooms()
	for k, room := range rooms {
		if s.Least[k] > 0 {
			short = append(short, room.Name+" of "+amount(room.AtMost))
		}
	}
	amounts, isTried := s.offer(system, rooms)
	var raises []string
	for k, room := range rooms {
		if amounts[k] > room.AtMost {
			raises = append(raises, room.Name+" to "+amount(amounts[k]))
		}
	}
	if len(raises) == 1 {
		raises[0] = "it to " + amount(amounts[slices.IndexFunc(s.Least, func(least float64) bool { return least > 0 })])
	}
	remedy, verb := "raise "+diag.Phrases(raises), "kept"
	if !isTried {
		remedy += " or more"
	}
	if !s.IsSure {
		verb = "assured"
	}
	if !g.HasPromises() {
		return infeasiblef("%s cannot be %s, since parts lie there while they wait for others; %s",
			diag.Phrases(short), verb, remedy)
	}
	return infeasiblef("the promises on service cannot be %s within %s; %s, or %s",
		verb, diag.Alternatives(short), remedy, promiseLess(s.Dearest))
}

// TooSmallTogether is the error for rooms of which each would do alone.
func (g Goal) TooSmallTogether(dearest string) error {
	return infeasiblef("the promises on service cannot be kept within %s together; raise one of them, or %s",
		names(g.Rooms()), promiseLess(dearest))
}

func promiseLess(dearest string) string {
	if dearest == "" {
		return "promise less"
	}
	return fmt.Sprintf("lower a floor; that of %q takes the most", dearest)
}

// offer returns an amount for each room, and whether a solve has found stocks within them. It raises the rooms that are
// too small alone, and others only if that is not enough.
func (s Shortage) offer(system *model.System, rooms []Room) (amounts []float64, isTried bool) {
	if amounts := s.firstThatWorks(system, rooms, s.Least); amounts != nil {
		return amounts, true
	}
	least := raised(rooms, s.Least, 0)
	if len(rooms) == 1 {
		return least, false
	}
	sums := slices.Clone(rooms)
	for k := range sums {
		sums[k].AtMost = least[k]
	}
	stock := s.LeastIn(Together(slices.DeleteFunc(sums, func(room Room) bool { return room.isShelves })))
	if stock == nil {
		return least, false
	}
	needed := slices.Clone(s.Least)
	for k, room := range rooms {
		if !room.isShelves {
			needed[k] = max(needed[k], room.AsCost(system).Spend(stock))
		}
	}
	if amounts := s.firstThatWorks(system, rooms, needed); amounts != nil {
		return amounts, true
	}
	return raised(rooms, needed, 0), false
}

// firstThatWorks gives the rooms what is needed, with more and more slack. It returns nil if none is enough.
func (s Shortage) firstThatWorks(system *model.System, rooms []Room, needed []float64) []float64 {
	for _, slack := range []float64{0, 0.01, 0.03, 0.1} {
		amounts, other := raised(rooms, needed, slack), *system
		other.Limits = slices.Clone(system.Limits)
		for k, room := range rooms {
			room.set(&other, amounts[k])
		}
		if s.Works(&other) {
			return amounts
		}
	}
	return nil
}

// raised returns the size of each room, or what is needed of it and some slack if that is more.
func raised(rooms []Room, needed []float64, slack float64) (amounts []float64) {
	// An amount with slack is a rough one anyway.
	digits := 6
	if slack > 0 {
		digits = 3
	}
	for k, room := range rooms {
		if amounts = append(amounts, room.AtMost); needed[k] > room.AtMost {
			amounts[k] = roundedUp(needed[k]*(1+slack), digits)
		}
	}
	return amounts
}

// roundedUp keeps so many digits, and never gives less than the value.
func roundedUp(value float64, digits int) float64 {
	for raised := value; ; raised *= 1 + 1e-6 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(raised, 'g', digits, 64), 64)
		if rounded >= value {
			return rounded
		}
	}
}
