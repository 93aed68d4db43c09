package stages

import (
	"context"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// Score is what stocks give in the long run.
type Score struct {
	// Periods is how many were run. It is less than was asked for if the context has ended.
	Periods int
	// Z95 is the quantile for the 95% intervals of the shares.
	Z95       float64
	FillRates []score.Share // by product
	Service   score.Share
	// MeanFull is the mean reward a period for filling every order at once.
	MeanFull float64

	OnHand, HoldingCost, BacklogCost, Cost, Profit stats.Estimate
	// OnOrder is the value of the purchases on their way, and InWork that of the parts in work that has started.
	OnOrder, InWork float64
	// Shelves holds the mean units on hand, by [model.System.Stages].
	Shelves []float64
}

// Evaluate scores the stocks of a valid system with stages, on as many periods as the sample has scenarios.
func Evaluate(
	ctx context.Context, system *model.System, stock []int64, sample *draw.Sample, pool *parallel.Pool,
) (*Score, error) {
	n, err := newNetwork(system)
	if err != nil {
		return nil, err
	}
	return newScorer(n, pool).Score(ctx, stock, sample), nil
}

// Score is [Evaluate] for the system that has been prepared.
func (s *scorer) Score(ctx context.Context, stock []int64, sample *draw.Sample) *Score {
	e := s.estimate(ctx, sample, s.byStage(stock), false)
	sc := &Score{
		Periods: min(e.periods, sample.Len()), Z95: e.z95(), Service: e.serviceLevel(), MeanFull: s.meanFull,
		OnHand:      e.onHand(),
		HoldingCost: e.mean(func(o goal.Outcome) float64 { return o.HoldingCost }),
		BacklogCost: e.mean(func(o goal.Outcome) float64 { return o.BacklogCost }),
		Cost:        e.mean(goal.MinCost.Value),
		Profit:      e.mean(goal.MaxProfit.Value),
		Shelves:     make([]float64, len(s.items)),
	}
	for j := range s.products {
		sc.FillRates = append(sc.FillRates, e.fillRate(j))
	}
	// The shelves get the same correction for luck as their value, so that they add up to it.
	correction := 1.0
	if counted := s.outcomeOf(e.total).OnHand; counted > 0 {
		correction = max(sc.OnHand.Mean, 0) / counted
	}
	for k := range s.stages {
		st := &s.stages[k]
		if st.item < 0 {
			continue
		}
		if units := e.total.onHand[k] / float64(e.total.periods); units > slack {
			sc.Shelves[st.item] = units * correction
		}
		// By Little's law, so many units are on their way.
		underway := float64(st.mean * (st.delay.mean - float64(st.delay.review-1)/2))
		if st.isBought {
			sc.OnOrder += float64(st.Cost * underway)
		}
		for _, input := range s.items[st.item].Inputs {
			sc.InWork += float64(float64(float64(input.Quantity)*s.items[input.Stage].Cost) * underway)
		}
	}
	return sc
}
