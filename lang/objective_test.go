package lang_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

func systemWith(t *testing.T, set map[string]string, files map[string][]byte) *model.System {
	t.Helper()
	m, err := lang.Load("m.ato", lang.Options{Files: files, Set: set})
	if err != nil {
		t.Fatal(err)
	}
	if err := m.System.Validate(); err != nil {
		t.Fatal(err)
	}
	return m.System
}

func TestEveryObjectiveHasItsWord(t *testing.T) {
	for _, objective := range goal.Objectives() {
		text := "import \"std/w_system\" { holding_cost = 1 }\nbudget = 99\n" + objective.Statement()
		s := systemWith(t, map[string]string{"p1.min_fill_rate": "0.5"}, map[string][]byte{"m.ato": []byte(text)})
		_, isListed := syntax.Objectives[objective.Statement()[:len("minimize")]].Find(objective.Word())
		if g := goal.Of(s); g.Objective != objective || g.Budget != 99 || !isListed {
			t.Errorf("%s gives %+v; editors offer it: %v", objective.Statement(), g, isListed)
		}
	}
}

func TestAStatedObjectiveDropsOnlyAnImportedBudget(t *testing.T) {
	files := map[string][]byte{"m.ato": []byte(`import "std/w_system" { holding_cost = 1, backlog_cost1 = 20 }`)}
	for budget, want := range map[string]float64{"": math.Inf(1), "0": 0, "50": 50} {
		set := map[string]string{"minimize": "cost"}
		if budget != "" {
			set["budget"] = budget
		}
		s := systemWith(t, set, files)
		if g := goal.Of(s); g.Objective != goal.MinCost || g.Budget != want || s.Products[0].BacklogCost != 20 {
			t.Errorf("with the budget %q, the goal is %+v", budget, g)
		}
	}
	s := systemWith(t, map[string]string{"budget.on_hand": "30"}, files)
	if g := goal.Of(s); g.Objective != goal.MaxReward || g.HasBudget() || *g.OnHandBudget != 30 || !s.FirstCome() {
		t.Errorf("a budget for the shelves gives %+v", g)
	}
}

func TestHoldingCosts(t *testing.T) {
	const rest = `
		component hose { cost = 104, lead_time = 1 }
		product p { bom = { a = 1, hose = 0.25 }, demand = poisson(1) }
		period = week
		holding_rate = 0.25
		budget = 500`
	// A heading alone gives no holding cost, so that an older table keeps its result.
	for block, want := range map[string]float64{"": 1, `{ holding_cost = column("holding_cost") }`: 7} {
		s := systemWith(t, nil, map[string][]byte{
			"m.ato": []byte(`components from "c.csv" ` + block + rest),
			"c.csv": []byte("component,cost,lead_time,holding_cost\na,208,1,7\n"),
		})
		a, hose := s.Components[0].HoldingCost, s.Components[1].HoldingCost
		if math.Abs(a-want) > 1e-12 || math.Abs(hose-0.125) > 1e-12 {
			t.Errorf("with %q, holding costs %v for a, and %v for a quarter of hose", block, a, hose)
		}
	}
}

func TestACostWithNothingToWeighItAgainstIsWarnedOf(t *testing.T) {
	const part, product = "component c { cost = 1, lead_time = 1", "product p { bom = { c = 1 }, demand = poisson(1)"
	const holding = part + ", holding_cost = 1 }\n" + product + " }\n"
	const backlog = part + " }\n" + product + ", backlog_cost = 9 }\n"
	for text, want := range map[string]string{
		holding + "minimize cost":                         "a late order costs nothing",
		holding + "minimize cost\ntarget fill_rate = 0.9": "",
		holding + "maximize profit":                       "",
		backlog + "minimize cost":                         "holding stock costs nothing",
		backlog + "maximize profit":                       "holding stock costs nothing",
		backlog + "minimize cost\nbudget = 9":             "",
	} {
		got := diagnose(source(text))
		if want == "" && len(got) > 0 || want != "" && (len(got) != 1 || !strings.Contains(got.Error(), want)) {
			t.Errorf("%s\ngot %v, want %q", text, got, want)
		}
	}
}
