package describe

import (
	"reflect"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/output/terminal"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// compared returns a comparison on a given sample in which the search has found a configuration that gains 2 over full.
func compared(s *answer.Solve) *answer.Commonality {
	found := answer.Configuration{Name: "found", Splits: model.Splits{"motor": {{"a"}, {"b"}}}, Gain: 2, Solve: *s}
	return &answer.Commonality{
		Configurations: []answer.Configuration{{Name: "full", Solve: *s}, {Name: "none", Solve: *s}, found},
		Best:           found,
		Proved:         true,
		Search:         answer.Search{Configurations: 5, Solves: 4, Scenarios: 30},
	}
}

func textOf(c *answer.Commonality, declared int, limits Limits) string {
	return terminal.Screen{}.Fit(Commonality(c, stocksOf(&c.Best.Solve, limits), declared, limits).Text())
}

func TestComparison(t *testing.T) {
	significant, stopped, rewardless := compared(withinBudget()), compared(withinBudget()), withinBudget()
	significant.Significant = new(true)
	stopped.Proved, stopped.Search.Status = false, solve.TimeLimit
	rewardless.Objective = 0
	for _, c := range []struct {
		comparison *answer.Commonality
		want       string
	}{
		{compared(withinBudget()), "That earns 2 a period (10.5%) more than full commonality on this sample;"},
		{compared(rewardless), "That earns 2 a period more than full"},
		{compared(forTarget()), "That costs 2 (2.0%) less than full"},
		{compared(forTarget()), "saving over full"},
		{compared(forTarget()), "Proved: on this sample no other configuration beats these by more than 1%."},
		{significant, "which is more than noise. Proved: on the first sample of 30 scenarios"},
		{stopped, "Not proved: another configuration may be better."},
		{stopped, "ran out of time. The search took 4 solves"},
		{stopped, "paste this into the model: commonality found { split motor }"},
	} {
		text := textOf(c.comparison, 0, Limits{Gap: 0.01})
		if !strings.Contains(strings.Join(strings.Fields(text), " "), c.want) {
			t.Errorf("want %q in:\n%s", c.want, text)
		}
	}
}

func TestADeclaredConfigurationIsNotOfferedForPasting(t *testing.T) {
	text := textOf(compared(withinBudget()), 1, Limits{})
	if strings.Contains(text, "paste") {
		t.Error(text)
	}
}

func TestAPastedBlockMeansTheSameSplits(t *testing.T) {
	splits := model.Splits{"fan 12 cm": {{"a", "b b"}, {"c"}}, "motor": {{"a"}, {"b b"}, {"c"}}}
	m := loadModel(t, threeProducts+"budget = 100\n"+commonalityBlock("my way", splits))
	got, err := m.Splits("my way")
	if err != nil || !reflect.DeepEqual(got, splits) {
		t.Errorf("got %v, %v", got, err)
	}
}

// threeProducts is a model without a goal. Its pipeline costs 2 × 6 × 2 + 1 × 6 × 4 = 48.
const threeProducts = `
component motor { cost = 2, lead_time = 1 }
component "fan 12 cm" { cost = 1, lead_time = 3 }
product a { bom = { motor = 1, "fan 12 cm" = 1 }, demand = poisson(1), window = 2 }
product "b b" { bom = { motor = 1, "fan 12 cm" = 1 }, demand = poisson(2), reward = 5 }
product c { bom = { motor = 1, "fan 12 cm" = 1 }, demand = poisson(3) }
`

func loadModel(t *testing.T, text string) *lang.Model {
	t.Helper()
	m, err := lang.Load("model.ato", lang.Options{Files: map[string][]byte{"model.ato": []byte(text)}})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestTheGainOverALossKeepsItsDecimals(t *testing.T) {
	c := compared(withinBudget())
	c.Best.Objective, c.Configurations[2].Gain = -19, 0.25
	if text := textOf(c, 0, Limits{}); !strings.Contains(text, " 0.250\n") {
		t.Error(text)
	}
}
