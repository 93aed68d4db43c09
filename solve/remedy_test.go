package solve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

var (
	onlyRoom     = regexp.MustCompile(`within (the budget|the limit "\w+") of \S+; raise it to`)
	roomOffer    = regexp.MustCompile(`the (?:budget|limit "(\w+)") to ([\d.]+)`)
	maximumOffer = regexp.MustCompile(`of "(\w+)" from \S+ to (\d+)`)
)

// remedied returns a system with the values that an error offers, times a factor, and how many those are.
func remedied(system *model.System, err error, factor float64) (*model.System, int) {
	other := *system
	other.Limits, other.Components = slices.Clone(system.Limits), slices.Clone(system.Components)
	text := onlyRoom.ReplaceAllString(fmt.Sprint(err), "$1 to")
	rooms, maximums := roomOffer.FindAllStringSubmatch(text, -1), maximumOffer.FindAllStringSubmatch(text, -1)
	for _, offer := range rooms {
		amount := factor * testkit.Must(strconv.ParseFloat(offer[2], 64))
		if k := slices.IndexFunc(other.Limits, func(l model.Limit) bool { return l.Name == offer[1] }); k >= 0 {
			other.Limits[k].AtMost = amount
		} else {
			other.Budget, other.ZeroBudget = amount, false
		}
	}
	for _, offer := range maximums {
		i := slices.IndexFunc(other.Components, func(c model.Component) bool { return c.Name == offer[1] })
		other.Components[i].MaxStock = new(testkit.Must(strconv.ParseInt(offer[2], 10, 64)))
	}
	return &other, len(rooms) + len(maximums)
}

func TestWhatAnErrorOffersForASampleIsEnoughAndAloneIsTheLeast(t *testing.T) {
	counts := map[int]int{} // by the number of values offered
	for seed := range testkit.Seeds(16 * plantKinds) {
		system, sample := tinyPlant(t, int(seed%plantKinds), seed)
		_, err := solve.Sample(t.Context(), system, sample, solve.Options{Threads: 1})
		isEnough := func(factor float64) bool {
			other, _ := remedied(system, err, factor)
			return !math.IsNaN(testkit.NewOracle(other, sample).Optimum())
		}
		_, offers := remedied(system, err, 1)
		counts[offers]++
		isAlone := len(system.Limits) == 0 || len(system.Limits) == 1 && !system.HasBudget()
		if offers > 0 && (!isEnough(1) || isAlone && isEnough(0.999)) {
			t.Errorf("seed %d: %v, for %+v", seed, err, system)
		}
	}
	if counts[1] < 10 || counts[2] < 3 {
		t.Errorf("the errors, by their number of offers, are %v", counts)
	}
}

// crowded returns a system with promises, whose budget, limits or maximum stocks are near what its pipeline takes.
func crowded(seed uint64) *model.System {
	random := rand.New(rand.NewPCG(seed, 5))
	system := testkit.System(seed, testkit.Shape{
		Components: 4, Products: 3, LeadTime: 3, Demand: 20, Quantity: 2, FirstCome: seed%2 == 0,
	})
	system.Budget, system.ZeroBudget, system.ServiceTarget = 0, false, 0.9
	for j := range system.Products {
		p := &system.Products[j]
		p.Demand = model.Demand{Distribution: model.Poisson, Mean: float64(2 + random.IntN(30))}
	}
	var pipeline []int64
	for _, units := range leadtime.Pipeline(system, dist.Means(system)) {
		pipeline = append(pipeline, int64(0.8*units))
	}
	if seed%3 == 0 {
		for i := range system.Components {
			system.Components[i].MaxStock = &pipeline[i]
		}
		return system
	}
	system.Limits = []model.Limit{{Name: "floor"}}
	for i := range system.Components {
		system.Components[i].Uses = map[string]float64{"floor": float64(1 + random.IntN(3))}
	}
	system.Limits[0].AtMost = system.Used(0, pipeline) * (0.2 + random.Float64())
	if seed%3 == 1 {
		// A service target cannot go with a budget.
		system.ServiceTarget, system.Allocation, system.Products[0].MinFillRate = 0, "", 0.9
		system.Budget = system.Spend(pipeline) * 0.3 * random.Float64()
	}
	return system
}

func TestWhatAnErrorOffersIsSolved(t *testing.T) {
	var offered, both int
	for seed := range testkit.Seeds(4) {
		system, settings := crowded(seed), model.SAA{Seed: seed, Evaluation: 100}
		options := solve.Options{Tolerance: 0.2, Threads: 1}
		_, err := solve.SAA(t.Context(), system, settings, options)
		other, offers := remedied(system, err, 1)
		if offers == 0 {
			continue
		}
		offered++
		both += strings.Count(err.Error(), ` or the limit "floor" of`)
		if _, again := solve.SAA(t.Context(), other, settings, options); again != nil {
			t.Errorf("seed %d: %v; and then %v", seed, err, again)
		}
	}
	if offered < 3 || both == 0 {
		t.Errorf("%d errors had offers, and %d named both the budget and the limit", offered, both)
	}
}
