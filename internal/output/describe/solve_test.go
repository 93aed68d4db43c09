package describe

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

var notANumber = answer.Number(math.NaN())

// withinBudget returns an answer for a given sample: 50 units at a cost of 2, of which 40 are the pipeline.
func withinBudget() *answer.Solve {
	return &answer.Solve{
		Status: solve.Optimal, Solver: "search", Sense: goal.MaxReward, Objective: 19, Bound: 20, Gap: 0.05,
		GapValue: 1,
		Score: answer.Score{
			Reward: 19, ServiceLevel: 0.95, Spend: 100, ScoredScenarios: 200,
			BaseStock: map[string]float64{"motor": 50}, FillRate: map[string]answer.Number{"fan": 0.95},
		},
		Setting: answer.Setting{
			Budget: new(answer.Number(101)),
			Components: map[string]answer.Component{
				"motor": {Cost: 2, LeadTime: 1, Pipeline: 40, SafetyStock: 10, Spend: 100},
			},
		},
	}
}

// forTarget returns the same stocks as the answer for a service target.
func forTarget() *answer.Solve {
	s := withinBudget()
	s.Sense, s.Objective, s.Bound = goal.MinSpend, 100, 95
	s.GapValue = 5
	s.Budget, s.ServiceTarget = nil, new(answer.Number(0.95))
	return s
}

// changed applies a change to an answer.
func changed(s *answer.Solve, change func(*answer.Solve)) *answer.Solve {
	change(s)
	return s
}

func withRule(s *answer.Solve, reward, spend answer.Number) *answer.Solve {
	s.PercentileRule = &answer.PercentileRule{Score: answer.Score{Reward: reward, ServiceLevel: 0.9, Spend: spend}}
	s.PercentileRule.FillRate = map[string]answer.Number{"fan": 0.9}
	return s
}

func asSAA(s *answer.Solve) {
	s.Intervals = &answer.Intervals{Figures: map[string]answer.Interval{"service_level": {0.94, 0.96}}}
	s.Sizes = &answer.SAA{Replications: 2, Scenarios: 30}
	s.Replications = []answer.Replication{{Objective: 19, Bound: 19}, {Objective: 18, Bound: 18}}
}

func withService(level, low, high answer.Number) *answer.Solve {
	s := changed(withinBudget(), asSAA)
	s.ServiceLevel, s.Intervals.Figures["service_level"] = level, answer.Interval{low, high}
	return s
}

// withPump adds a second product, which competes for the motors.
func withPump(s *answer.Solve) *answer.Solve {
	s.FillRate["pump"] = 0.95
	return s
}

func underFirstCome(service answer.Number) func(*answer.Solve) {
	return func(s *answer.Solve) { s.FirstCome = &answer.FirstCome{ServiceLevel: service} }
}

func withFloor(s *answer.Solve, floor answer.Number) *answer.Solve {
	s.MinFillRate = map[string]answer.Number{"fan": floor}
	return s
}

func TestFacts(t *testing.T) {
	limits := Limits{Gap: 0.1, DefaultGap: true}
	closeGap := func(s *answer.Solve) { s.Gap = 0 }
	belowPipeline := func(s *answer.Solve) {
		s.Components["motor"] = answer.Component{Cost: 2, Pipeline: 55, SafetyStock: -5, Spend: 100}
	}
	const gap, rule = "Gap to the best", "Percentile rule"
	for _, c := range []struct {
		answer      *answer.Solve
		label, want string
	}{
		{withinBudget(), "Service level", "95.0%"},
		{withinBudget(), "Spend", "100 of a budget of 101: 80 for the pipeline, 20 for safety stock"},
		{forTarget(), "Spend", "100: 80 for the pipeline, 20 for safety stock"},
		{changed(forTarget(), belowPipeline), "Spend", "100: 100 towards a pipeline of 110, 0 for safety stock"},
		{changed(forTarget(), asSAA), "Service level", "95.0% (95% interval 94.0% to 96.0%), for a target of 95%"},
		{withService(0.95, 0.9498, 0.9503), "Service level", "95.00% (95% interval 94.98% to 95.03%)"},
		{withService(0.9953, 0.9951, 0.9954), "Service level", "99.53% (95% interval 99.51% to 99.54%)"},
		{withService(1, 0.996, 1), "Service level", "100.0% on this demand (95% interval 99.6% to 100.0%)"},
		{withService(1, 1, 1), "Service level", "100.0%"},

		{
			withinBudget(), gap,
			"at most 5.0%: on this sample no stocks earn more than 20, which leaves 1 of reward a period",
		},
		{
			forTarget(), gap, "at most 5.0%: on this sample no stocks that meet the goal cost less than 95, " +
				"which leaves 5, or 25.0% of the safety stock",
		},
		{changed(forTarget(), asSAA), gap, "at most 5.0%, with 95% confidence: 5, or 25.0% of the safety stock"},
		{changed(withinBudget(), closeGap), gap, "none: these stocks are optimal for the sample"},
		{changed(changed(withinBudget(), asSAA), closeGap), gap, "too small for these samples to show"},
		{
			changed(changed(forTarget(), asSAA), func(s *answer.Solve) { s.Gap = 1 }), gap,
			"unknown: a bound takes more time or larger samples",
		},
		{changed(changed(forTarget(), asSAA), closeGap), gap, "none, with 95% confidence"},
		{changed(withinBudget(), asSAA), gap, "at most 5.0%, with 95% confidence: 1 of reward a period"},
		{
			changed(withinBudget(), func(s *answer.Solve) { s.Gap = notANumber }), gap,
			"unknown: a bound takes at least 2 samples, and 2 fresh scenarios",
		},

		{
			changed(forTarget(), func(s *answer.Solve) { s.Status, s.Gap = solve.Heuristic, notANumber }), gap,
			"unknown: these stocks were found by a heuristic, which gives no bound",
		},

		{withRule(withinBudget(), 18, 99), rule, "90.0% service for 99; these stocks earn 1 more a period"},
		{
			withRule(withinBudget(), 21, 99), rule,
			"90.0% service for 99; on this demand it earns 2 more a period than these stocks",
		},
		{withRule(withinBudget(), 19, 99), rule, "90.0% service for 99; these stocks earn the same"},
		{withRule(withinBudget(), 19, 100), rule, "90.0% service for 100; as good as these stocks"},
		{withRule(forTarget(), 21, 104), rule, "90.0% service for 104; these stocks cost 4 less"},
		{withRule(forTarget(), 18, 97), rule, "90.0% service for 97; it costs 3 less than these stocks"},
		{
			withRule(withFloor(withinBudget(), 0.94), 21, 99), rule,
			"90.0% service for 99, with 1 floor missed; on this demand it earns 2 more a period than these stocks",
		},

		{
			changed(forTarget(), underFirstCome(0.92)), "First come",
			"the same service, since no two products share a stock",
		},
		{
			changed(withPump(forTarget()), underFirstCome(0.92)), "First come",
			"92.0% service, if orders get their parts as they arrive",
		},

		{withinBudget(), "Solved", "200 given scenarios, by search, to the default gap of 10%"},
		{changed(withinBudget(), closeGap), "Solved", "200 given scenarios, by search, to a proof"},
		{
			changed(changed(forTarget(), asSAA), func(s *answer.Solve) { s.Replications = s.Replications[:1] }),
			"Solved",
			"samples of up to 30 scenarios, by search",
		},
		{changed(withinBudget(), asSAA), "Solved", "2 samples of 30 scenarios, by search, to each sample's optimum"},
		{
			changed(changed(withinBudget(), asSAA), func(s *answer.Solve) { s.Replications[1].Bound++ }), "Solved",
			"2 samples of 30 scenarios, by search, each to the default gap of 10%",
		},
		{
			changed(withinBudget(), func(s *answer.Solve) { s.Status = solve.TimeLimit }), "Solved",
			"200 given scenarios, by search",
		},
	} {
		if got := factOf(stocksOf(c.answer, limits), c.label); got != c.want {
			t.Errorf("%s:\n got %q\nwant %q", c.label, got, c.want)
		}
	}
}

// stocksOf describes an answer for a system with the answer's components and products.
func stocksOf(s *answer.Solve, limits Limits) *Stocks {
	system := &model.System{}
	for _, name := range slices.Sorted(maps.Keys(s.Components)) {
		c := s.Components[name]
		system.Components = append(system.Components,
			model.Component{Name: name, Description: c.Description, OrderQuantity: int64(c.OrderQuantity)})
	}
	for _, name := range slices.Sorted(maps.Keys(s.FillRate)) {
		system.Products = append(system.Products, model.Product{Name: name, BOM: []model.Use{{Quantity: 1}}})
	}
	return Solve(system, s, limits)
}

func factOf(p *Stocks, label string) string {
	for _, fact := range slices.Concat(p.facts, p.method) {
		if fact.Label == label {
			return fact.Text
		}
	}
	return ""
}

func TestNotesAppearOnlyWhenTheyAreTrue(t *testing.T) {
	for _, c := range []struct {
		answer *answer.Solve
		change func(*answer.Solve)
		want   string // "" for no note
	}{
		{forTarget(), func(s *answer.Solve) { s.ServiceLevel = 0.95 - 1e-13 }, ""},
		{forTarget(), func(s *answer.Solve) { s.ServiceLevel = 0.949 }, "fall short of the target on this demand"},
		{changed(forTarget(), asSAA), func(s *answer.Solve) { s.ServiceLevel = 0.949 }, "by no more than noise"},
		{changed(forTarget(), asSAA), func(s *answer.Solve) { *s.ServiceTarget = 0.961 }, "by more than noise"},
		{forTarget(), func(s *answer.Solve) { s.OnHandValue, s.OnOrderValue = 25, 80 }, ""},
		{forTarget(), func(s *answer.Solve) { s.OnHandValue, s.OnOrderValue = 45, 80 }, "tie up 125"},
		{forTarget(), func(s *answer.Solve) { s.Status = solve.WorkLimit }, "ato's own limit on work"},
		{forTarget(), func(s *answer.Solve) { *s.ServiceTarget, s.ServiceLevel = 1, 1 }, "Other demand may need more"},
		{withPump(forTarget()), underFirstCome(0.95), ""},
		{withPump(forTarget()), underFirstCome(0.92), "order of arrival"},
		{forTarget(), underFirstCome(0.92), ""},
		{withinBudget(), func(s *answer.Solve) { s.ServiceLevel = 0.5 }, ""},
		{withinBudget(), func(s *answer.Solve) { *s.Budget = 79 }, ""},
		{withinBudget(), func(s *answer.Solve) { *s.Budget, s.ServiceLevel = 79, 0.5 }, "below the 80 that"},
		{withinBudget(), func(s *answer.Solve) { s.FillRate["fan"] = notANumber }, ""},
		{withinBudget(), func(s *answer.Solve) { s.FillRate["fan"] = 0 }, `No order for "fan"`},
		{withinBudget(), func(s *answer.Solve) { s.InexactScenarios = 3 }, "In 3 of 200 scenarios"},
		{withinBudget(), func(s *answer.Solve) { s.Status = solve.TimeLimit }, "within the time limit of 90s."},
	} {
		notes := stocksOf(changed(c.answer, c.change), Limits{TimeLimit: 90 * time.Second}).notes
		isRight := len(notes) == 0
		if c.want != "" {
			isRight = len(notes) == 1 && strings.Contains(notes[0].String(), c.want)
		}
		if !isRight {
			t.Errorf("want a note with %q, got %q", c.want, notes)
		}
	}
}

func TestStockRowsShowCentsOnlyWhereTheyMatter(t *testing.T) {
	for _, c := range []struct {
		spend, total answer.Number
		want         string
	}{{100, 100, "100"}, {100.25, 200, "100.25"}, {100.25, 200_000, "100"}} {
		s := withinBudget()
		s.Components["motor"], s.Spend = answer.Component{Pipeline: 40, SafetyStock: 10, Spend: c.spend}, c.total
		got := stocksOf(s, Limits{}).stockTable().Texts()[1]
		if want := []string{"motor", "50", "40.0", "10.0", c.want}; !reflect.DeepEqual(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestEachObjectiveHasItsOwnWords(t *testing.T) {
	for objective, want := range map[goal.Objective]string{
		goal.MaxReward:   "earn 0.5 more a week",
		goal.MinSpend:    "cost 0.5 EUR less",
		goal.MinOnHand:   "hold 0.5 EUR less",
		goal.MinCost:     "cost 0.5 EUR less a week",
		goal.MaxProfit:   "make 0.5 EUR more a week",
		goal.MaxFillRate: "reach 50.0 points more",
	} {
		m := measure{objective, units{Currency: "EUR", Period: "week"}}
		if got := m.Verb() + " " + m.by(0.5); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestACardComparesTheSpendIfTheShelvesAreUnknown(t *testing.T) {
	for shelves, want := range map[answer.Number]string{30: "10 less on the shelves", notANumber: "4 less spend"} {
		a := withRule(forTarget(), 21, 104)
		a.OnHandValue, a.PercentileRule.OnHandValue = 20, shelves
		if got := stocksOf(a, Limits{}).cards()[2].Figures[0]; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
