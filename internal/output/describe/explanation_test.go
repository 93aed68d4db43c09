package describe

import (
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/study/answer"
)

func TestWaitAndSeeIsComparedOnlyBeyondNoise(t *testing.T) {
	cases := map[answer.Number]string{18.9: "within noise of these stocks", 21: "2 more than these stocks"}
	for reward, want := range cases {
		s := changed(withinBudget(), asSAA)
		s.Intervals.Figures["reward"] = answer.Interval{18.9, 19.1}
		s.Intervals.Figures["wait_and_see"] = answer.Interval{reward - 0.5, reward + 0.5}
		p := stocksOf(s, Limits{})
		Explanation(p, &answer.Explanation{Information: &answer.Information{MeanValue: notANumber, WaitAndSee: reward}})
		got := factOf(p, "Wait and see")
		if !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
