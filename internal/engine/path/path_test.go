package path_test

import (
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/path"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

func pathsOf(t *testing.T, system *model.System) *path.Paths {
	t.Helper()
	sample := testkit.Draw(t, system, 1, 1000)
	return path.New(system, percentile.FromSample(t.Context(), system, sample, parallel.NewPool(1)))
}

// separate returns a system with one component and one product for each mean of Poisson demand. The components' demand
// over their lead time and one period more has four times that mean.
func separate(means ...float64) *model.System {
	system := &model.System{ServiceTarget: 0.9}
	for i, mean := range means {
		name := string(rune('a' + i))
		system.Components = append(system.Components, model.Component{Name: name, Cost: float64(1 + i), LeadTime: 3})
		system.Products = append(system.Products, model.Product{
			Name: "for " + name, BOM: []model.Use{{Component: i, Quantity: 1}}, Rewards: []float64{1},
			Demand: model.Demand{Distribution: model.Poisson, Mean: mean},
		})
	}
	return system
}

// A calibration tests every point of a path at the risk of one test, which is sound only if no stock ever falls.
func TestAPathNeverFallsAndKeepsToTheStockLimits(t *testing.T) {
	for seed := range testkit.Seeds(100) {
		system := testkit.System(seed, testkit.Tiny())
		origin := system.MinimumStocks()
		for i := range origin {
			origin[i] += int64(seed+uint64(i)) % 7
		}
		p, before := pathsOf(t, system).Through(origin), system.MinimumStocks()
		for _, position := range []float64{path.Start, -1, -0.1, 0, 0.1, 0.5, 1, 3.9, 4.1, 10, 1000, path.End} {
			stock := p(position)
			for i, units := range stock {
				if units < before[i] || !system.Components[i].Allows(units) {
					t.Fatalf("seed %d: %v at %v follows %v, or is outside the limits", seed, stock, position, before)
				}
			}
			before = stock
		}
	}
}

func TestStocksMoveInProportionToTheSpreadOfTheirDemand(t *testing.T) {
	origin := []int64{420, 10_100}
	p := pathsOf(t, separate(100, 2500)).Through(origin)
	if !slices.Equal(p(0), origin) {
		t.Errorf("the path starts at %v, want %v", p(0), origin)
	}
	for i, deviation := range []float64{20, 100} {
		if rise := float64(p(1)[i] - origin[i]); rise < 0.85*deviation || rise > 1.15*deviation {
			t.Errorf("component %d rises by %v, want about %v", i, rise, deviation)
		}
	}
}

func TestAFastMoverIsStockedFullyOrNotAtAll(t *testing.T) {
	paths := pathsOf(t, separate(100))
	if got := paths.Through([]int64{0}, []int64{410}, []int64{430})(0)[0]; got != 420 {
		t.Errorf("two of three candidates stock it, and the centre is %d, want their mean of 420", got)
	}
	givenUp := paths.Through([]int64{0}, []int64{0}, []int64{430})
	if givenUp(1)[0] != 0 || givenUp(path.End)[0] < 500 {
		t.Errorf("one of three stocks it, and it has %v soon and %v at the end", givenUp(1), givenUp(path.End))
	}
}

func TestAPartThatAlwaysArrivesWithinTheWindowIsNeverStocked(t *testing.T) {
	system := separate(5)
	system.Products[0].Rewards = []float64{1, 1, 1, 1, 1}
	if got := pathsOf(t, system).Through([]int64{9})(path.End)[0]; got != 0 {
		t.Errorf("its stock is %d, want 0", got)
	}
}

func TestLastFindsTheDearestStocksThatPass(t *testing.T) {
	p := pathsOf(t, separate(100)).Through([]int64{400})
	position, found := p.Last(path.End, func(stock []int64) bool { return stock[0] <= 437 })
	if !found || p(position)[0] != 437 {
		t.Errorf("got %v, %v, want a stock of 437", p(position), found)
	}
	if _, found := p.Last(path.End, func(stock []int64) bool { return stock[0] <= 10 }); found {
		t.Error("a stock far below the start of the path was found on it")
	}
}

func TestAFullLimitStopsOnlyTheComponentsThatUseIt(t *testing.T) {
	system := separate(100, 100)
	system.Limits = []model.Limit{{Name: "shelf", AtMost: 850}}
	system.Components[0].Uses = map[string]float64{"shelf": 2}
	top := pathsOf(t, system).Through([]int64{400, 400}).WithinLimits(system)(10)
	if top[0] != 425 || top[1] < 550 {
		t.Errorf("the stocks are %v, want 425 and about 600", top)
	}
}
