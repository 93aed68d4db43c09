package firstcome

import (
	"math"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// lateParts has parts that are late alone, and a punctual one.
func lateParts() *model.System {
	late := func(weights ...float64) *model.RandomLeadTime {
		values := []int64{0, 1, 3}
		return &model.RandomLeadTime{Draw: model.Demand{Distribution: model.Discrete, Values: values, Weights: weights}}
	}
	upTo := func(most int64) model.Demand { return model.Demand{Distribution: model.Uniform, Max: most} }
	uses := func(components ...int) (bom []model.Use) {
		for _, i := range components {
			bom = append(bom, model.Use{Component: i, Quantity: 1})
		}
		return bom
	}
	return &model.System{
		Components: []model.Component{
			{Name: "a", Cost: 1, LeadTime: 1, RandomLeadTime: late(3, 5, 2)},
			{Name: "b", Cost: 1, LeadTime: 1, RandomLeadTime: late(1, 8, 1)},
			{Name: "c", Cost: 1, LeadTime: 1, RandomLeadTime: late(4, 4, 2)},
			{Name: "d", Cost: 1, LeadTime: 1, RandomLeadTime: late(2, 7, 1)},
			{Name: "e", Cost: 1, LeadTime: 2},
		},
		Products: []model.Product{
			{Name: "x", BOM: uses(0, 1, 2, 3, 4), Demand: upTo(2), Rewards: []float64{1}, MinFillRate: 0.3},
			{Name: "y", BOM: uses(0, 1), Demand: upTo(1), Rewards: []float64{1, 1}, MinFillRate: 0.3},
		},
	}
}

// blamedFillRates are what a stream's blame on a tilted sample leaves, if its firmness stands for some stocks.
func blamedFillRates(t *testing.T, system *model.System, sample *draw.Sample, stock []int64) (rates []float64) {
	pilot := (*scenario.Sample)(sample.First(500))
	s := testkit.Must(NewStream(t.Context(), system, dist.Means(system), pilot, parallel.NewPool(2)))
	for level, i := range s.levels.componentOf {
		if s.firmness[level] = float64(stock[i] - s.levels.least[level]); s.firmness[level] < 0 {
			s.uncovered[level] = 1
		}
	}
	s.setValues()
	found := testkit.Must(s.readStep(t.Context(), (*scenario.Sample)(sample.Tilted()), 0, sample.Len()))
	for j := range system.Products {
		rates = append(rates, 1-found.late[j]/found.ordered[j])
	}
	return rates
}

// The stocks are so low that a unit often lacks several parts, and a wrong share of blame would show.
func TestTheBlameOnATiltedSampleAddsUpToTheLateness(t *testing.T) {
	// The margin is about four standard errors of a difference.
	const scenarios, margin = 100_000, 0.009
	stock := []int64{4, 4, 3, 3, 5}
	check := func(system *model.System, truth func(*scenario.Sample) []float64) {
		sample := testkit.Must(draw.NewGenerator(system, scenarios)).Sample(draw.Stream{}, draw.ByUnit, scenarios)
		got, want := blamedFillRates(t, system, sample, stock), truth((*scenario.Sample)(sample))
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < margin }) {
			t.Errorf("the fill rates are %.4f, want %.4f", got, want)
		}
	}
	system := lateParts()
	check(system, func(*scenario.Sample) []float64 { return testkit.NewExact(system).Service(stock).FillRate })

	// These features have no exact expectations, so the plain sample is scored.
	parts := system.Components
	parts[0].ReviewPeriod, parts[0].OrderQuantity, parts[1].MinOrder = 2, 2, 3
	parts[2].LateWith, parts[3].LateWith = "ship", "ship"
	check(system, func(sample *scenario.Sample) []float64 {
		scorer := testkit.Must(score.New(system, parallel.NewPool(2)))
		scored := testkit.Must(scorer.Score(t.Context(), sample, scenarios, stock))[0]
		return []float64{scored.FillRate(0).Mean, scored.FillRate(1).Mean}
	})
}
