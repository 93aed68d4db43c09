package main

import (
	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/internal/output/describe"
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

// solveOptions gathers the flags that say how a sample is solved.
func (o *options) solveOptions() (solve.Options, error) {
	if o.gap == 1 {
		o.warnf("--gap 1 is 100%%, which any stocks are within; for one percent write --gap 1%%")
	}
	solver, err := o.chooseSolver()
	return solve.Options{
		Solver: solver, Gap: o.gap, Tolerance: o.tolerance, NodeLimit: o.nodeLimit, Threads: o.threads,
	}, err
}

// limits tells the output what could have ended a solve.
func (o *options) limits() describe.Limits {
	return describe.Limits{
		Gap: o.gap, TimeLimit: o.timeLimit, Tolerance: o.tolerance, NodeLimit: o.nodeLimit,
		DefaultGap: !o.flags.Changed("gap"), DefaultTimeLimit: !o.flags.Changed("time-limit"),
	}
}
