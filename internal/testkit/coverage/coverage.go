// Package coverage counts how often the claims of [solve.SAA] are true, on small systems with exact expectations.
package coverage

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// The claims, each made with 95% confidence. Of several promises or fill rates, the one that held least often counts.
const (
	Promise  = "promise met"
	Service  = "service covered"
	Reward   = "reward covered"
	FillRate = "fill rate covered"
	Bound    = "bound valid"
	Gap      = "gap valid"
)

// commandGap is the default of ato solve --gap.
const commandGap = 0.001

// Claims lists them all.
var Claims = []string{Promise, Service, Reward, FillRate, Bound, Gap}

// Tally is what the runs on one system came to.
type Tally struct {
	// Optimum is the true one.
	Optimum float64
	// Answers counts the runs that gave stocks, and Errors holds what the others said.
	Answers int
	Errors  []error
	// Unconfirmed counts the answers that left a floor unconfirmed, and Unfinished those that are not called optimal.
	Unconfirmed, Unfinished int
	// Losses holds, for each answer, by what share its spend is above the optimum, or its true reward below.
	Losses, Gaps []float64
	Seconds      []float64

	// failures counts by claim, and then by the promise or product that it is about.
	failures map[string]map[int]int
}

// Held returns in how many answers a claim was true, and whether it was made at all.
func (t *Tally) Held(claim string) (answers int, made bool) {
	worst := 0
	for _, failures := range t.failures[claim] {
		worst = max(worst, failures)
	}
	return t.Answers - worst, t.failures[claim] != nil
}

// Effort says when each solve ends. Its zero value is the default tolerance, without a time limit.
type Effort struct {
	Tolerance float64
	TimeLimit time.Duration
}

// Measure solves a case with the default sizes, once for each seed from 1 on.
func Measure(ctx context.Context, c Case, seeds int, effort Effort) *Tally {
	exact, system, copies := testkit.NewExact(c.System), c.System, c.Copies
	if copies > 1 {
		system, effort.Tolerance = testkit.Copies(system, copies), streamedTolerance
	}
	t := &Tally{Optimum: float64(copies) * exact.Optimum()}
	t.Seconds, t.failures = make([]float64, seeds), map[string]map[int]int{}
	results, errs := make([]*solve.Result, seeds), make([]error, seeds)
	parallel.NewPool(0).For(seeds, func(k int) {
		ctx, started := ctx, time.Now()
		if effort.TimeLimit > 0 {
			limited, cancel := context.WithTimeout(ctx, effort.TimeLimit)
			defer cancel()
			ctx = limited
		}
		options := solve.Options{Gap: commandGap, Tolerance: effort.Tolerance, Threads: 1}
		results[k], errs[k] = solve.SAA(ctx, system, model.SAA{Seed: uint64(k + 1)}, options)
		t.Seconds[k] = time.Since(started).Seconds()
	})
	for k, r := range results {
		if errs[k] == nil && copies == 1 && !exact.Fits(r.Stock) {
			errs[k] = fmt.Errorf("the stocks %v break the budget or a limit", r.Stock)
		}
		if errs[k] != nil {
			t.Errors = append(t.Errors, fmt.Errorf("seed %d: %w", k+1, errs[k]))
			continue
		}
		t.Answers++
		var truth testkit.Service
		for stock := range slices.Chunk(r.Stock, len(c.System.Components)) {
			one := exact.Service(stock)
			truth.Reward, truth.Level = truth.Reward+one.Reward, truth.Level+one.Level/float64(copies)
			truth.FillRate = append(truth.FillRate, one.FillRate...)
		}
		t.checkPromises(system, r, truth)
		t.checkIntervals(r, truth)
		t.checkBound(r, truth, exact.HasBudget())
	}
	return t
}

func (t *Tally) count(claim string, about int, held bool) {
	if t.failures[claim] == nil {
		t.failures[claim] = map[int]int{}
	}
	if !held {
		t.failures[claim][about]++
	}
}

// atMost allows for the outcomes that the exact expectations neglect.
func atMost(a, b float64) bool { return a <= b+1e-8*math.Abs(b) }

func (t *Tally) checkPromises(system *model.System, r *solve.Result, truth testkit.Service) {
	if system.ServiceTarget > 0 {
		t.count(Promise, len(system.Products), atMost(system.ServiceTarget, truth.Level))
	}
	for j, p := range system.Products {
		if p.MinFillRate > 0 && !slices.Contains(r.Unconfirmed, j) {
			t.count(Promise, j, atMost(p.MinFillRate, truth.FillRate[j]))
		}
	}
	if len(r.Unconfirmed) > 0 {
		t.Unconfirmed++
	}
	if r.Status != solve.Optimal {
		t.Unfinished++
	}
}

func (t *Tally) checkIntervals(r *solve.Result, truth testkit.Service) {
	covers := func(i solve.Interval, value float64) bool { return atMost(i.Low, value) && atMost(value, i.High) }
	t.count(Service, 0, covers(r.ServiceInterval, truth.Level))
	t.count(Reward, 0, covers(r.RewardInterval, truth.Reward))
	for j, rate := range truth.FillRate {
		t.count(FillRate, j, covers(r.FillRateIntervals[j], rate))
	}
}

func (t *Tally) checkBound(r *solve.Result, truth testkit.Service, hasBudget bool) {
	loss, valid := r.Spend-t.Optimum, atMost(r.BoundInterval.Low, t.Optimum)
	if hasBudget {
		loss, valid = t.Optimum-truth.Reward, atMost(t.Optimum, r.BoundInterval.High)
	}
	t.count(Bound, 0, valid)
	t.count(Gap, 0, atMost(t.Optimum+loss, t.Optimum+r.Gap*max(r.Objective, r.Bound)))
	t.Losses, t.Gaps = append(t.Losses, loss/t.Optimum), append(t.Gaps, r.Gap)
}
