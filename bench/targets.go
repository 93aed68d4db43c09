package main

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// targets solves each real chain for a service target, with the defaults and in a hurry, and checks the answers.
func (b *bench) targets() {
	b.targetTable("With the defaults")
	b.targetTable("With `--time-limit 5s`", "--time-limit", "5s")
}

func (b *bench) targetTable(title string, flags ...any) {
	const wantedGap, moreScenarios = 0.01, 10
	fmt.Printf("\n%s:\n", title)
	header(slices.Concat([]string{"chain", "components × products"}, solveHeadings,
		[]string{"other scenarios", "service on them", "95% interval", "target"})...)
	var solves []solved
	for _, chain := range b.chainNames() {
		s := b.solveChain(chain, targetModel, flags...)
		solves = append(solves, s)
		if s.Solve == nil {
			row(append([]string{chain, ""}, s.cells()...)...)
			continue
		}
		// A solve in a hurry may score so few scenarios that ten times as many would refute nothing.
		scenarios := min(max(moreScenarios*s.ScoredScenarios, model.DefaultSAA().Evaluation), model.MaxEvaluation)
		e := printed[answer.Evaluation](b.ato, "evaluate", b.chainModel(chain, targetModel), "--stock", s.stock,
			"--seed", otherSeed, "--evaluation", scenarios)
		interval := e.Intervals.Of("service_level")
		row(slices.Concat([]string{chain, s.size()}, s.cells(), []string{
			plain.Count(e.ScoredScenarios), service(e.ServiceLevel),
			service(interval[0]) + " to " + service(interval[1]), verdict(interval, *s.ServiceTarget),
		})...)
	}
	summarise(solves, wantedGap)
}

func (s solved) size() string {
	return plain.Count(len(s.BaseStock)) + " × " + plain.Count(len(s.FillRate))
}

// service formats a service level or a fill rate.
func service(level answer.Number) string { return plain.Fixed(100*float64(level), 2) + "%" }

func verdict(interval answer.Interval, target answer.Number) string {
	switch {
	case interval[0] >= target:
		return "met"
	case interval[1] >= target:
		return "within the interval"
	}
	return "**missed**"
}
