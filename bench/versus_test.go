package main

import (
	"testing"

	"github.com/ato-lang/ato/internal/study/answer"
)

func solvedIn(seconds float64, objective, bound answer.Number) solved {
	s := solved{measurement: measurement{seconds: seconds, processorSeconds: 2 * seconds}, Solve: &answer.Solve{}}
	s.Objective, s.Bound = objective, bound
	return s
}

func TestShortSolvesStayOutOfTheMeanSpeedUp(t *testing.T) {
	got := compare([]pair{
		{ours: solvedIn(1, 100, 99), theirs: solvedIn(8, 100, 99)},
		{ours: solvedIn(5, 103, 99), theirs: solvedIn(10, 100, 99)},
		{ours: solvedIn(1, 100, 99), theirs: solvedIn(0.1, 100, 99)},
	})
	want := "Both solved 3 models. The objective differs by +1.00% on average. On the 2 that took the other " +
		"over 2 s, this clone is 4.0× as fast in the geometric mean (4.0× in processor time), " +
		"and 2.0× at the least."
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAnObjectiveBeyondTheOthersBoundIsAContradiction(t *testing.T) {
	theirs := solvedIn(1, 100, 99)
	if (pair{ours: solvedIn(1, 99.5, 98), theirs: theirs}).contradicts() {
		t.Error("ranges that overlap are called a contradiction")
	}
	if !(pair{ours: solvedIn(1, 98.5, 98), theirs: theirs}).contradicts() {
		t.Error("a spend below the other's lower bound is not called a contradiction")
	}
}
