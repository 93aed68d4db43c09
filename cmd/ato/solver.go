package main

import (
	"fmt"

	"github.com/ato-lang/ato/solve"
)

// chooseSolver follows --solver and --formulation.
func (o *options) chooseSolver() (solve.Solver, error) {
	if o.solver == "auto" || o.solver == "search" {
		return solve.Search(), nil
	}
	return nil, fmt.Errorf("this build has no solver %q", o.solver)
}
