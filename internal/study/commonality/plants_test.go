package commonality

import (
	"errors"
	"math"
	"testing"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// plant returns a system with some of first come, floors, limits and real supply, as the bits of the seed say.
func plant(seed uint64) *model.System {
	system := testkit.System(seed, testkit.Shape{
		Components: 3, Products: 3, LeadTime: 2, Window: 1, Demand: 5, Quantity: 2, Large: true, Target: seed%3 == 0,
		FirstCome: seed&1 > 0, Floors: seed&3 == 3, Limits: seed&4 > 0, Supply: seed&8 > 0,
	})
	withTwins(system, seed, seed%5 < 2)
	if seed%7 == 0 {
		draw := model.Demand{Distribution: model.Uniform, Max: 2}
		c := &system.Components[0]
		c.DedicatedLeadTime = nil
		c.DedicatedRandomLeadTime = map[string]*model.RandomLeadTime{}
		for _, j := range system.Users()[0] {
			c.DedicatedRandomLeadTime[system.Products[j].Name] = &model.RandomLeadTime{Draw: draw}
		}
	}
	return system
}

func TestBestIsTheBestOfAllPartitionsInRealPlants(t *testing.T) {
	t.Parallel()
	unanswered, impossible := map[string]int{}, 0
	for seed := range testkit.Seeds(240) {
		system := plant(seed)
		sample := testkit.Draw(t, system, seed, 5)
		c, err := Compare(t.Context(), Question{System: system, Sample: sample})
		want := bestOfAll(t, system, sample)
		if math.IsNaN(want) && errors.Is(err, model.ErrInfeasible) {
			impossible++
			continue
		}
		if err != nil || !c.Proved || !testkit.Close(float64(c.Best.Objective), want) {
			t.Fatalf("seed %d: got %+v, %v, want %v", seed, c, err, want)
		}
		for _, one := range c.Configurations {
			if (one.Status == solve.Infeasible) != math.IsNaN(optimum(t, system, one.Splits, sample)) {
				t.Errorf("seed %d: %s is said to be %s", seed, one.Name, one.Status)
			}
			if one.Error != "" {
				unanswered[one.Name]++
			}
		}
	}
	if unanswered["full"] == 0 || unanswered["none"] == 0 || impossible == 0 {
		t.Errorf("a case was not met: %v without an answer, and %d with none at all", unanswered, impossible)
	}
}

func TestARelaxationBoundsEveryConfigurationOfARealPlant(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Seeds(100) {
		system := plant(seed)
		s := newSpace(system)
		if !s.canRelax(nil) {
			continue
		}
		sample := testkit.Draw(t, system, seed, 5)
		bound, best := optimum(t, testkit.Must(s.relaxed(nil)), nil, sample), bestOfAll(t, system, sample)
		if beats(goal.Of(system).Objective, best, bound) {
			t.Fatalf("seed %d: %v beats the bound of %v", seed, best, bound)
		}
	}
}

func TestTheorem1IsClaimedOnlyWhereItHolds(t *testing.T) {
	t.Parallel()
	late := &model.RandomLeadTime{Draw: model.Demand{Distribution: model.Uniform, Max: 3}}
	for name, c := range map[string]struct {
		change func(system *model.System, shared []model.Component)
		holds  bool
	}{
		"first come": {func(s *model.System, _ []model.Component) { s.Allocation = model.FirstCome }, true},
		"a floor": {func(s *model.System, _ []model.Component) {
			s.Allocation, s.Budget, s.Products[0].MinFillRate = model.FirstCome, 0, 0.8
		}, true},
		"a limit": {func(s *model.System, c []model.Component) {
			s.Limits, c[0].Uses = []model.Limit{{Name: "room", AtMost: 5}}, map[string]float64{"room": 1}
		}, true},
		"equal reviews": {func(_ *model.System, c []model.Component) {
			c[0].ReviewPeriod, c[1].ReviewPeriod = 2, 2
		}, true},
		"unequal reviews": {func(_ *model.System, c []model.Component) { c[0].ReviewPeriod = 3 }, false},
		"a late supplier": {func(_ *model.System, c []model.Component) { c[0].RandomLeadTime = late }, false},
		"a full box":      {func(_ *model.System, c []model.Component) { c[0].OrderQuantity = 3 }, false},
	} {
		partialWins := 0
		for seed := range uint64(40) {
			system := twoProducts(seed, 2)
			c.change(system, system.Components[2:])
			if obstacle := theoremObstacle(system); (obstacle == "") != c.holds {
				t.Fatalf("%s: the obstacle is %q", name, obstacle)
			}
			sample, objective := testkit.Draw(t, system, seed, 6), goal.Of(system).Objective
			best := bestOfAll(t, system, sample)
			if beats(objective, best, optimum(t, system, nil, sample)) &&
				beats(objective, best, optimum(t, system, system.NoCommonality(), sample)) {
				partialWins++
			}
		}
		if (partialWins == 0) != c.holds {
			t.Errorf("%s: a partial configuration won %d times", name, partialWins)
		}
	}
}

func TestUnderFloorsALeadMustExceedTheGaps(t *testing.T) {
	with := func(name string, pools int, spend, gap float64) *entry {
		e := &entry{system: &model.System{Components: make([]model.Component, pools)}}
		e.Name, e.result = name, &solve.Result{Score: solve.Score{Spend: spend}, Objective: spend, Gap: gap}
		return e
	}
	lead := withGaps(exactLead(goal.MinSpend))
	for gap, want := range map[float64]string{0.005: "none", 0.02: "full"} {
		entries := []*entry{with("full", 1, 1000, gap), with("none", 2, 990, 0)}
		if got := recommend(entries, entries[full], lead); got.Name != want {
			t.Errorf("with a gap of %v, %s is recommended", gap, got.Name)
		}
	}
}
