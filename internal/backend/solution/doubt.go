package solution

import (
	"cmp"
	"fmt"
	"math"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

const (
	// A solver's figure may differ from ours by this share, because files round and solvers have tolerances.
	claimTolerance = 1e-6
	// A service level or a fill rate may miss its promise by this share, which the order of its sums can account for.
	serviceTolerance = 1e-11
)

// Doubt compares the solver's claims with our own score of its stocks on its sample. It returns the first
// difference, as the end of a sentence about the file, or "" if there is none.
func (s Solution) Doubt(system *model.System, outcome goal.Outcome, service float64, fillRates []float64) string {
	g := goal.Of(system)
	// A file does not say whether its objective was negated, and a profit may truly be below 0.
	s.Objective = math.Copysign(s.Objective, g.Value(outcome))
	contradiction := cmp.Or(brokenPromise(system, service, fillRates), s.falseClaim(g.Objective, g.Value(outcome)))
	if outcome.OnHand > g.MostOnHand() {
		contradiction = fmt.Sprintf("has stocks that leave %.10g on the shelves, above the budget", outcome.OnHand)
	}
	if contradiction == "" {
		return s.understatement(g.Objective, g.Value(outcome))
	}
	return contradiction + "; it is for another sample, model or program, or the solver has erred"
}

// understatement says why stocks do better here than the solver found, or returns "" if they do not.
func (s Solution) understatement(objective goal.Objective, value float64) string {
	if !(objective.Lead(value, s.Objective) > claimTolerance*max(math.Abs(value), 1)) {
		return ""
	}
	return fmt.Sprintf("has a %s of %.10g, where ato finds %.10g: ato takes only its stocks, and not what it "+
		"assembles, so rows that were added on that do not count here; or the solver stopped at a gap",
		objective.Name(), s.Objective, value)
}

// brokenPromise names the service target or a floor that the stocks miss, or returns "".
func brokenPromise(system *model.System, service float64, fillRates []float64) string {
	g := goal.Of(system)
	if service < g.Service*(1-serviceTolerance) {
		return fmt.Sprintf("has stocks with a service level of %.10g, below the target", service)
	}
	for j, floor := range g.Floors {
		if fillRates[j] < floor*(1-serviceTolerance) {
			return fmt.Sprintf("has stocks that give %q a fill rate of %.10g, below its floor",
				system.Products[j].Name, fillRates[j])
		}
	}
	return ""
}

// falseClaim names the solver's figure that the true value of its stocks contradicts, or returns "".
func (s Solution) falseClaim(objective goal.Objective, value float64) string {
	tolerance := claimTolerance * max(math.Abs(value), 1)
	// A solver that stops at a gap need not have allocated well, so its stocks may earn more than it claims.
	// What they cost does not depend on the allocation.
	overstatement := objective.Lead(s.Objective, value)
	if objective.IsExact() {
		overstatement = math.Abs(overstatement)
	}
	truth := fmt.Sprintf("but its stocks %s %.10g", objective.Verb(), value)
	switch {
	case overstatement > tolerance:
		return fmt.Sprintf("claims a %s of %.10g, %s", objective.Name(), s.Objective, truth)
	case objective.Lead(value, s.Bound) > tolerance:
		return fmt.Sprintf("claims a bound of %.10g, %s", s.Bound, truth)
	}
	return ""
}
