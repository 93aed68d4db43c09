package keep

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/study/allocations"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

const (
	// A promise that today's stocks miss by no more than grace asks for no change. Near 100% a fifth of a point would
	// be most of the lateness that is promised, so the grace is at most graceShare of that.
	grace, graceShare = 0.002, 0.2
	// Where the sample is noisy, the grace shrinks, so that the whole interval stays within widestGrace times it.
	widestGrace = 1.5
	// The judge's sample is judgingFactor times the one that scored the solve, since it must tell tenths of a point.
	judgingFactor = 2
)

// judge scores candidates on common demand. Its promises are each product's floor, and then the service target.
type judge struct {
	Question
	// unfolded has the buyers of each choice as a product, so that their floors are judged too.
	unfolded  *model.System
	goal      goal.Goal
	stocked   []model.Component
	generator *draw.Generator
	sample    *scenario.Sample
	// levels holds the promises, with 0 for none, and parts the stocks on which each depends.
	levels []float64
	parts  [][]int
	// kept holds, for a promise that today's stocks meet, the share that is enough for it. It is NaN for the others.
	kept []float64
	// worst is the worst value of the objective that is within the tolerance.
	worst float64
}

// verdict says what some stocks lack.
type verdict struct {
	stock []int64
	score *solve.Score
	// shares holds each promise's share, and needs what that must be.
	shares, needs []float64
	// broken lists the promises that fail, and unconfirmed those that pass only because today's stocks met them.
	broken, unconfirmed []int
	// lead is by how much the objective is better than it must be, and fits says that budgets and limits hold.
	lead float64
	fits bool
}

func (v *verdict) passes() bool { return v.broken == nil && v.lead >= 0 && v.fits }

func newJudge(q Question) (*judge, error) {
	j := &judge{Question: q, unfolded: option.Unfold(q.System), stocked: q.System.Stocked(), sample: q.Sample}
	j.goal, j.levels = goal.Of(j.unfolded), make([]float64, j.service()+1)
	copy(j.levels, j.goal.Floors)
	j.levels[j.service()] = j.goal.Service
	j.parts = stocksBelow(j.unfolded)
	if q.System.HasOptions() {
		ledger := recourse.NewLedger(j.unfolded)
		for k := range j.service() {
			j.parts[k] = ledger.MayTake(k)
		}
	}
	if q.Sample != nil {
		return j, nil
	}
	var err error
	if j.generator, err = draw.NewGenerator(q.System, q.Best.Scenarios); err == nil {
		j.sample = j.draw("keep, judged", judgingFactor*q.Best.Scenarios)
	}
	return j, err
}

func (j *judge) service() int { return len(j.unfolded.Products) }

func (j *judge) draw(purpose string, scenarios int) *scenario.Sample {
	stream := draw.Stream{Seed: j.Best.Sizes.Seed, Purpose: purpose}
	return (*scenario.Sample)(j.generator.Sample(stream, draw.SizeBiased(j.System), scenarios))
}

// stocksBelow lists the stocks that go into each product, at any depth, and then all stocks.
func stocksBelow(system *model.System) [][]int {
	stages := system.Stages()
	below, parts := make([][]int, len(stages)), make([][]int, len(system.Products)+1)
	for k, stage := range stages {
		for _, input := range stage.Inputs {
			below[k] = append(below[k], below[input.Stage]...)
		}
		if stage.Stock >= 0 {
			below[k] = append(below[k], stage.Stock)
			parts[len(system.Products)] = append(parts[len(system.Products)], stage.Stock)
		}
		slices.Sort(below[k])
		below[k] = slices.Compact(below[k])
		if stage.Item.Kind == model.ProductKind {
			parts[stage.Item.Index] = below[k]
		}
	}
	return parts
}

func (j *judge) score(ctx context.Context, stock []int64) (*solve.Score, error) {
	score, err := solve.Evaluate(ctx, j.System, stock, j.sample, solve.Options{Threads: j.Threads})
	if err != nil {
		return nil, err
	}
	return score, ctx.Err()
}

// first sets the standard, and judges today's stocks by it. A stock outside its own limits is moved to the nearest.
func (j *judge) first(ctx context.Context) (*verdict, error) {
	best := &j.Best.Score
	if !j.goal.Objective.IsExact() && j.Sample == nil {
		// On the same demand, the noise of two objectives mostly cancels.
		var err error
		if best, err = j.score(ctx, best.Stock); err != nil {
			return nil, err
		}
	}
	value := j.value(best)
	j.worst = j.goal.Objective.Worsened(value, j.Tolerance*math.Abs(value))
	stock := slices.Clone(j.Today)
	for i := range stock {
		stock[i] = min(max(stock[i], j.stocked[i].MinStock), highest(&j.stocked[i]))
	}
	score, err := j.score(ctx, stock)
	if err != nil {
		return nil, err
	}
	for k, level := range j.levels {
		share, noise := j.share(score, k)
		allowed := min(grace, graceShare*(1-level))
		allowed = min(allowed, max(widestGrace*allowed-noise, 0))
		j.kept = append(j.kept, math.NaN())
		if j.Sample == nil && level < 1 && share >= level-allowed {
			j.kept[k] = min(share, level)
		}
	}
	return j.verdictOn(score), nil
}

func highest(c *model.Component) int64 {
	if c.MaxStock == nil {
		return model.MaxStock
	}
	return *c.MaxStock
}

func (j *judge) judge(ctx context.Context, stock []int64) (*verdict, error) {
	if slices.Equal(stock, j.Best.Stock) {
		return &verdict{stock: stock, fits: true}, nil
	}
	score, err := j.score(ctx, stock)
	if err != nil {
		return nil, err
	}
	return j.verdictOn(score), nil
}

// share returns what a promise gets, and how far its interval reaches below that. A product without orders lacks none.
func (j *judge) share(score *solve.Score, promise int) (share, noise float64) {
	share, interval := score.ServiceLevel, score.ServiceInterval
	if promise < j.service() {
		share = option.At(score.FillRate, score.OptionFillRate, promise)
		interval = option.At(score.FillRateIntervals, score.OptionFillRateIntervals, promise)
	}
	switch {
	case math.IsNaN(share):
		return 1, 0
	case j.Sample != nil:
		return share, 0
	case math.IsNaN(interval.Low):
		return share, share
	}
	return share, share - interval.Low
}

// roundingError forgives the order of a sum, so that 19 units of 20 meet a floor of 0.95.
const roundingError = 1e-12

func (j *judge) verdictOn(score *solve.Score) *verdict {
	if slices.Equal(score.Stock, j.Best.Stock) {
		return &verdict{stock: score.Stock, fits: true}
	}
	v := &verdict{stock: score.Stock, score: score, lead: j.goal.Objective.Lead(j.value(score), j.worst)}
	v.fits = j.System.Affords(v.stock) &&
		(j.System.OnHandBudget == nil || score.OnHandInterval.High <= *j.System.OnHandBudget)
	for k, level := range j.levels {
		share, noise := j.share(score, k)
		need := level + noise
		isConfirmed := level == 0 || j.inherits(k, v.stock) ||
			share >= need-roundingError && (level < 1 || j.Sample != nil)
		if !math.IsNaN(j.kept[k]) {
			need = j.kept[k]
		}
		v.shares, v.needs = append(v.shares, share), append(v.needs, need)
		switch {
		case isConfirmed:
			v.needs[k] = min(need, share)
		case share >= j.kept[k]:
			v.unconfirmed = append(v.unconfirmed, k)
		default:
			v.broken = append(v.broken, k)
		}
	}
	return v
}

// inherits reports whether a promise is as sure as under the solve's stocks, because none of its parts has less.
func (j *judge) inherits(promise int, stock []int64) bool {
	isLower := func(i int) bool { return stock[i] < j.Best.Stock[i] }
	return allocations.RuleOf(j.System).IsMonotone && !slices.ContainsFunc(j.parts[promise], isLower)
}

func (j *judge) value(score *solve.Score) float64 {
	return j.goal.Objective.Value(answer.OutcomeOf(j.System, score))
}
