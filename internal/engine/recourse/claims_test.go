package recourse

import (
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// Half of the systems have BOMs so long that every product's past is drawn in full.
func TestFollowedUnitsEarnWhatTheOracleGives(t *testing.T) {
	const scenarios = 20
	for seed := range testkit.Seeds(60) {
		system := testkit.System(seed, testkit.Shape{
			Components: []int{3, 24}[seed%2], Products: 3, LeadTime: 2, Window: 2, Demand: 6, Quantity: 3,
			Large: true, FirstCome: true, Supply: seed%3 > 0,
		})
		sample, s := testkit.Draw(t, system, seed, scenarios), testkit.Must(New(system))
		oracle, follower := testkit.NewOracle(system, sample), s.NewFollower()
		for _, tenths := range []int64{4, 6, 8} {
			stock := s.WorstCase(make([]int, len(system.Products)))
			for i := range stock {
				stock[i] = stock[i] * tenths / 10
			}
			reward := 0.0
			for index := range scenarios {
				if err := follower.Draw(sample, index); err != nil {
					t.Fatal(err)
				}
				for k, tier := range s.Tiers {
					if follower.InTime(stock, k) {
						reward += tier.Gain * follower.Weight(tier.Product) / scenarios
					}
				}
			}
			if want := oracle.Reward(stock); !testkit.Close(reward, want) {
				t.Errorf("seed %d: %v earn %v, want %v", seed, stock, reward, want)
			}
		}
	}
}

// Each period claims 17 of the slow part and 7 of the fast one.
func TestTheWorstCaseCoversTheLeadTimeAndTheReviewPeriod(t *testing.T) {
	system := twoProducts()
	system.Components[0].ReviewPeriod = 3
	for _, c := range []struct {
		waits []int
		want  []int64
	}{
		{[]int{0, 0}, []int64{(3 + 3) * 17, 7}},
		{[]int{2, 1}, []int64{(3 + 3 - 1) * 17, 0}},
		{[]int{2, NoDeadline}, []int64{(3 + 3 - 2) * 17, 0}},
	} {
		if got := NewLedger(system).WorstCase(c.waits); !slices.Equal(got, c.want) {
			t.Errorf("for the waits %v got %v, want %v", c.waits, got, c.want)
		}
	}
	system.Products[0].Demand = model.Demand{Distribution: model.Poisson, Mean: 5}
	if got := NewLedger(system).WorstCase([]int{0, 0}); !slices.Equal(got, []int64{Unbounded, 7}) {
		t.Errorf("with a demand that has no largest order, got %v", got)
	}
}

func TestServiceIsCertainOnlyIfChanceCannotChangeIt(t *testing.T) {
	steady, reviewed := twoProducts(), twoProducts()
	reviewed.Components[0].ReviewPeriod = 2
	for name, c := range map[string]struct {
		system          *model.System
		slow            int64
		firstCome, want bool
	}{
		"nothing varies":                  {steady, 67, false, true},
		"the sequence of orders varies":   {steady, 67, true, false},
		"any sequence is served":          {steady, 68, true, true},
		"the place in the review varies":  {reviewed, 84, false, false},
		"any place in a review is served": {reviewed, 85, false, true},
	} {
		if got := NewLedger(c.system).IsCertain([]int64{c.slow, 7}, c.firstCome); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestAheadIfSoonerIsAheadWithAShorterLeadTime(t *testing.T) {
	for seed := range testkit.Seeds(40) {
		shape := testkit.Tiny()
		shape.Supply = true
		system := testkit.System(seed, shape)
		sooner := *system
		sooner.Components = slices.Clone(system.Components)
		for i := range system.Components {
			system.Components[i].RandomLeadTime, sooner.Components[i].RandomLeadTime = nil, nil
			system.Components[i].LateWith, sooner.Components[i].LateWith = "", ""
			sooner.Components[i].LeadTime = max(system.Components[i].LeadTime-1, 0)
		}
		sample := testkit.Draw(t, system, seed, 1)
		now, then := NewLedger(system).NewClaims(), NewLedger(&sooner).NewClaims()
		now.Draw(sample, 0)
		then.Draw(sample, 0)
		for i := range system.Components {
			for wait := range 3 {
				if got, want := now.AheadIfSooner(i, wait), then.Ahead(i, wait); got != want {
					t.Errorf("seed %d, component %d, wait %d: got %d, want %d", seed, i, wait, got, want)
				}
			}
		}
	}
}
