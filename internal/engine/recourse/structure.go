// Package recourse lays out the second stage: the allocation of components to
// today's orders, once base stocks and demand are known.
//
// Its variables are cumulative. Take a product that earns 10 at once, 4 after one period, and nothing later. It has
// two reward tiers: the units assembled at once, which gain 6 each, and the units assembled within one period, which
// gain 4 each. A unit that is in the first tier is in the second too, so it earns 10.
package recourse

import (
	"fmt"
	"sync"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// mostTerms keeps the layout of one scenario within a few hundred megabytes.
const mostTerms = 20_000_000

// Tier is the units of a product assembled at most Deadline periods after their order.
type Tier struct {
	Product  int
	Deadline int
	Gain     float64 // the reward that a unit loses by missing this deadline
	// Last marks the tier at the end of the window. Any other is followed by the same product's next tier.
	Last bool
}

// Row limits the use of a component by a period to its base stock less the claims of earlier orders.
type Row struct {
	Component int
	Period    int
	Terms     []Term
}

// Term is a product's use of a component.
type Term struct {
	Tier     int
	Quantity int64
}

// Structure is what all scenarios share. Tiers are sorted by product name and
// rows by component name, so that nothing depends on the order of declarations.
type Structure struct {
	// System has its options unfolded: see package option.
	System *model.System
	Tiers  []Tier
	Rows   []Row

	*Ledger
	users [][]user // by component
	// allRows numbers them.
	allRows []int32
	// parts and rows are by tier, and are worked out when they are first needed.
	parts func() [][]Part
	rows  func() [][]int32
	turns func() []turn
}

type user struct {
	firstTier int
	quantity  int64
}

// New lays out a system with one tier for each stretch of equal rewards.
func New(system *model.System) (*Structure, error) { return build(system, false) }

// NewUnreduced lays out a system with a tier for every period of each window.
func NewUnreduced(system *model.System) (*Structure, error) { return build(system, true) }

func build(system *model.System, everyPeriod bool) (*Structure, error) {
	system = option.Unfold(system)
	if feature := goal.WithoutScenarios(system); feature != "" {
		return nil, fmt.Errorf("this works on single scenarios, and so not with %s; ato simulate does", feature)
	}
	s := &Structure{
		System: system,
		users:  make([][]user, len(system.Components)),
		Ledger: NewLedger(system),
	}
	s.parts, s.rows = sync.OnceValue(s.ownParts), sync.OnceValue(s.familyRows)
	s.turns = sync.OnceValue(s.listTurns)
	for _, j := range arith.ByName(len(system.Products), func(j int) string { return system.Products[j].Name }) {
		p := &system.Products[j]
		for _, use := range p.BOM {
			s.users[use.Component] = append(s.users[use.Component],
				user{firstTier: len(s.Tiers), quantity: use.Quantity})
		}
		for k, reward := range p.Rewards {
			if k == len(p.Rewards)-1 {
				s.Tiers = append(s.Tiers, Tier{Product: j, Deadline: k, Gain: reward, Last: true})
			} else if everyPeriod || s.families.endsTier(system, j, k) {
				s.Tiers = append(s.Tiers, Tier{Product: j, Deadline: k, Gain: reward - p.Rewards[k+1]})
			}
		}
	}
	terms := 0
	for _, i := range arith.ByName(len(system.Components), func(i int) string { return system.Components[i].Name }) {
		terms += s.addRows(i, mostTerms-terms)
		if terms > mostTerms {
			return nil, fmt.Errorf("one scenario has more than the limit of %d terms; "+
				"use fewer different rewards in long windows", mostTerms)
		}
	}
	return s, nil
}

// addRows adds a row for each deadline up to the longest wait, after which a later order covers everything.
// It returns the number of terms, and stops early if that passes room.
func (s *Structure) addRows(component, room int) (terms int) {
	longest := draw.LongestWait(&s.System.Components[component])
	users := s.users[component]
	due := make([]int, len(users)) // how many of each user's tiers the rows so far have reached
	nextDeadline := func(u int) int {
		next := users[u].firstTier + due[u]
		if due[u] > 0 && s.Tiers[next-1].Last {
			return longest + 1
		}
		return s.Tiers[next].Deadline
	}
	for terms <= room {
		period := longest + 1
		for u := range users {
			period = min(period, nextDeadline(u))
		}
		if period > longest {
			break
		}
		row := Row{Component: component, Period: period, Terms: make([]Term, 0, len(users))}
		for u, use := range users {
			if nextDeadline(u) == period {
				due[u]++
			}
			if due[u] > 0 {
				row.Terms = append(row.Terms, Term{Tier: use.firstTier + due[u] - 1, Quantity: use.quantity})
			}
		}
		s.allRows, s.Rows = append(s.allRows, int32(len(s.Rows))), append(s.Rows, row)
		terms += len(users)
	}
	return terms
}

// QuantityOf returns the quantity in the row's term for a tier, which it must have.
func (r *Row) QuantityOf(tier int) int64 {
	low, high := 0, len(r.Terms)-1
	for low < high {
		middle := (low + high) / 2
		if r.Terms[middle].Tier < tier {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return r.Terms[low].Quantity
}
