package main

import (
	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/solve"
)

// chooseSolver follows --solver and --formulation.
func (o *options) chooseSolver() (solve.Solver, error) {
	switch o.solver {
	case "highs":
		return solve.HiGHS(compile.Formulation(o.formulation))
	case "cbc":
		return solve.CBC(compile.Formulation(o.formulation))
	}
	if o.flags.Changed("formulation") {
		o.warnf("--formulation has no effect without --solver highs or --solver cbc")
	}
	return solve.Search(), nil
}
