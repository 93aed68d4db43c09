package describe

import (
	"testing"

	"github.com/ato-lang/ato/internal/study/answer"
)

func TestSummary(t *testing.T) {
	for _, c := range []struct{ added, label, want string }{
		{"budget = 72", "Components", "2, with 2 shared between products"},
		{"budget = 72", "Lead times", "1 to 3 periods"},
		{"budget = 72", "Windows", "0 to 2 periods"},
		{"budget = 72", "Mean demand", "6 units a period, for a reward of up to 14"},
		{"budget = 72", "Pipeline", "costs 48: the mean demand over each lead time and one period more"},
		{"budget = 72", "Budget", "72, which is 1.50 times the pipeline"},
		{"budget = 72", "Target", ""},
		{"budget = 1e6", "Budget", "1,000,000"},
		{"target service = 0.975", "Target", "a service level of 97.5%"},
		{"target service = 0.975", "Budget", ""},
		{
			"budget = 72\nexperiment e { sweep budget = [1, 2, 3], sweep commonality = [full, none] }",
			"Experiment", `"e", with 6 points`,
		},
	} {
		m := loadModel(t, threeProducts+c.added)
		got := factOf(&Stocks{facts: modelFacts(answer.OfModel(m, m.System).Summary, m, m.System)}, c.label)
		if got != c.want {
			t.Errorf("with %s, %s is %q, want %q", c.added, c.label, got, c.want)
		}
	}
}
