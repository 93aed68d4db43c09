package describe

import (
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/output/terminal"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/today"
)

func compare(s *answer.Solve) {
	s.AgainstToday = s.Against(&s.Today.Score)
	s.Changes, _ = today.Changes(today.Stocks{BaseStock: s.Today.BaseStock}, s.BaseStock, s.Records())
}

// against compares an answer, whose stock of 50 earns 19 of 20, with a stock of today that earns some other reward.
func against(s *answer.Solve, stock float64, reward answer.Number) *Stocks {
	s.Today = &answer.Evaluation{Setting: s.Setting, Score: answer.Score{
		BaseStock: map[string]float64{"motor": stock}, Spend: answer.Number(2 * stock),
		Reward: reward, ServiceLevel: reward / 20, FillRate: map[string]answer.Number{"fan": reward / 20},
	}}
	compare(s)
	s.AgainstToday.Significant = new(true)
	return stocksOf(s, Limits{})
}

func TestTodaysStocksAreNotKeptIfTheyMayMeetAFloorByLuck(t *testing.T) {
	for low, want := range map[answer.Number]bool{0.89: false, 0.9: true} {
		p := against(withFloor(forTarget(), 0.9), 49, 19)
		p.today.FillRate["fan"] = 0.91
		p.today.Intervals = &answer.Intervals{FillRate: map[string]answer.Interval{"fan": {low, 0.93}}}
		if p.todayIsAsGood() != want {
			t.Errorf("with an interval from %v, the advice is %q", low, p.heading().Action)
		}
	}
}

func TestTheAdviceFollowsFromTodaysFigures(t *testing.T) {
	lowTarget := changed(forTarget(), func(s *answer.Solve) { *s.ServiceTarget = 0.9 })
	largeBudget := changed(withinBudget(), func(s *answer.Solve) { *s.Budget = 110 })
	for _, c := range []struct {
		stocks       *Stocks
		action, says string
	}{
		{against(withinBudget(), 50, 19), "Keep today's", "nothing changes"},
		{
			against(withinBudget(), 40, 16), "Raise 1",
			"cost 20 more (25.0%), and their service level is 15.0 points higher.",
		},
		{against(withinBudget(), 60, 20), "Lower 1", "Today's stocks cost more than the budget of 101."},
		{against(withinBudget(), 49, 19), "Keep today's", "you can keep them"},
		{against(largeBudget, 52, 19.5), "Keep today's", "you can keep them"},
		{against(forTarget(), 45, 18), "Raise 1", "miss the target of 95% on this demand"},
		{against(forTarget(), 60, 20), "Lower 1", "pay for more service than the goal asks for"},
		{against(withFloor(forTarget(), 0.95), 45, 18), "Raise 1", `miss the floor for "fan"`},
		{against(lowTarget, 45, 18), "Raise 1", "meet the goal too, and cost less than the new ones"},
	} {
		action, says := c.stocks.heading().Action, c.stocks.againstToday()
		if !strings.HasPrefix(action, c.action) || !strings.Contains(says, c.says) {
			t.Errorf("got %q and %q, want %q and %q", action, says, c.action, c.says)
		}
	}
}

func TestASmallScreenShowsTheDifferenceAndThenTheChanges(t *testing.T) {
	s := changed(withPump(forTarget()), underFirstCome(0.9))
	s.ServiceLevel = 0.949
	text := terminal.Screen{Rows: 24, Columns: 80}.Fit(against(s, 60, 20).Text())
	if !strings.HasPrefix(text, "Against today") || !strings.Contains(text, "motor         60   50     -10") {
		t.Errorf("got:\n%s", text)
	}
}

func TestTodaysStocksAreJudgedAsTheNewOnesAre(t *testing.T) {
	for _, c := range []struct {
		high          answer.Number
		counted, says string
	}{
		{0.951, "1 too close to call",
			`fall short of the floor for "fan" on this demand, but by no more than`},
		{0.949, "1 missed", `miss the floor for "fan"`},
	} {
		a := changed(withFloor(forTarget(), 0.95), asSAA)
		a.ServiceTarget, a.FillRate["fan"] = nil, 0.94
		a.Intervals.FillRate = map[string]answer.Interval{"fan": {0.93, c.high}}
		a.Today = &answer.Evaluation{Setting: a.Setting, Score: a.Score, Intervals: a.Intervals}
		a.Today.BaseStock, a.Today.Spend = map[string]float64{"motor": 51}, 102
		compare(a)
		s := stocksOf(a, Limits{})
		for _, card := range s.cards()[1:3] {
			text := view.Join(append(card.Figures, card.Text)...)
			if !strings.Contains(text, "0 of 1 floor met") || !strings.Contains(text, c.counted) {
				t.Errorf("up to %v, a card says %q", c.high, text)
			}
		}
		if !strings.Contains(s.againstToday(), c.says) {
			t.Errorf("up to %v: %s", c.high, s.againstToday())
		}
	}
}
