package formulation

import (
	"fmt"
	"math/big"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/model"
)

// mostTerms limits a program to a file of a few gigabytes, which is beyond what solvers can solve.
const mostTerms = 100_000_000

// size is the most that one scenario adds to a program. It is counted
// without a layout, which long windows would make too large to build.
type size struct{ columns, rows, terms int }

// total adds what belongs to no scenario: the stocks, their twins, the first step of their chains, and the goal.
func (s size) total(scenarios int, system *model.System) size {
	components, limits := len(system.Components), len(system.Limits)
	uses := 0
	for _, c := range system.Components {
		uses += len(c.Uses)
	}
	return size{
		columns: scenarios*s.columns + 3*components + 1,
		rows:    scenarios*s.rows + 3*components + len(system.Products) + limits + 1,
		terms:   scenarios*s.terms + 10*components + uses,
	}
}

func (s size) check(scenarios int) error {
	most := mostTerms / s.terms
	if scenarios <= most {
		return nil
	}
	remedy := fmt.Sprintf("use at most %d scenarios", most)
	if most == 0 {
		remedy = "use shorter windows"
	}
	return fmt.Errorf("the program would have up to %.0f coefficients, above the limit of %d; "+
		"%s, or let ato solve use its own search", float64(s.terms)*float64(scenarios), mostTerms, remedy)
}

func textbookSize(system *model.System, _ bool) size {
	var s size
	periods := make([]int, len(system.Components))
	for j := range system.Products {
		p := &system.Products[j]
		s.columns, s.rows, s.terms = s.columns+len(p.Rewards), s.rows+1, s.terms+2*len(p.Rewards)
		for _, use := range p.BOM {
			i := use.Component
			periods[i] = max(periods[i], min(len(p.Rewards), draw.LongestWait(&system.Components[i])+1))
		}
	}
	for _, count := range periods {
		s.columns, s.rows, s.terms = s.columns+count, s.rows+2*count, s.terms+3*count
	}
	for j := range system.Products {
		p := &system.Products[j]
		for _, use := range p.BOM {
			// The rows of each period hold one more of the product's columns, until its window ends.
			count := periods[use.Component]
			rising := min(count, len(p.Rewards))
			s.terms += rising*(rising+1) + 2*(count-rising)*rising
		}
	}
	return s
}

func strongSize(system *model.System, unreduced bool) size {
	// A tier ends wherever a reward falls, and a component has a row wherever a tier of one of its users does.
	tiers, rows, uses := 0, 0, 0
	ends := make([]big.Int, len(system.Products))
	for j := range system.Products {
		rewards := system.Products[j].Rewards
		for k := range rewards {
			if unreduced || endsTier(rewards, k) {
				ends[j].SetBit(&ends[j], k, 1)
				tiers++
			}
		}
	}
	for i, users := range system.Users() {
		var due big.Int
		for _, j := range users {
			due.Or(&due, &ends[j])
		}
		for k := range min(due.BitLen(), draw.LongestWait(&system.Components[i])+1) {
			rows, uses = rows+int(due.Bit(k)), uses+int(due.Bit(k))*len(users)
		}
	}
	// A row brings at most one step of a chain: two columns, and two rows of seven terms in all.
	return size{columns: tiers + 2*rows, rows: tiers + 3*rows + uses, terms: 3*tiers + 10*rows + 3*uses}
}

// firstComeSize counts a column for each tier, and a row for each part that can make it miss its deadline.
func firstComeSize(system *model.System, unreduced bool, formulation string) size {
	tiers, parts := 0, 0
	ledger := recourse.NewLedger(system)
	for j := range system.Products {
		owner, _ := option.Owner(system, j)
		rewards, components := system.Products[owner].Rewards, ledger.MayTake(j)
		for k := range rewards {
			if !unreduced && !endsTier(rewards, k) {
				continue
			}
			tiers++
			for _, i := range components {
				if k <= draw.LongestWait(&system.Components[i]) {
					parts++
				}
			}
		}
	}
	if formulation == Textbook {
		return size{columns: tiers, rows: parts, terms: 2*tiers + 2*parts}
	}
	// A part brings at most one step of a staircase: a column, a row of two terms, and a term in the stock's row.
	return size{columns: tiers + parts, rows: 2 * parts, terms: 2*tiers + 5*parts}
}

func endsTier(rewards []float64, wait int) bool {
	return wait == len(rewards)-1 || rewards[wait+1] < rewards[wait]
}
