package rounds

import (
	"context"
	"math"
	"testing"
	"testing/synctest"
	"time"
)

// after returns a schedule whose one round took so much work.
func after(t *testing.T, work float64) *Schedule {
	s := &Schedule{Tolerance: 0.01, Aim: 0.001}
	if err := s.Play(t.Context(), func(context.Context) error { s.Work += work; return nil }); err != nil {
		t.Fatal(err)
	}
	return s
}

// withRoot lets a gap fall with the square root of the samples' size.
func withRoot(growth float64) float64 { return 1 / math.Sqrt(growth) }

func TestBothWaysToGrowEndForTheSameReasons(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		ctx                         context.Context
		work, gap, room             float64
		goesOn, outOfWork, cutShort bool
	}{
		"at the aim":               {ctx: t.Context(), work: 1e6, gap: 0.001, room: 100},
		"the aim is cheap":         {ctx: t.Context(), work: 1e6, gap: 0.005, room: 100, goesOn: true},
		"the aim is dear":          {ctx: t.Context(), work: 1e9, gap: 0.005, room: 100},
		"above the tolerance":      {ctx: t.Context(), work: 1e9, gap: 0.05, room: 100, goesOn: true},
		"at the cap on work":       {ctx: t.Context(), work: 40e9, gap: 0.05, room: 100, outOfWork: true},
		"the samples are too full": {ctx: t.Context(), work: 1e6, gap: 0.05, room: 1.5, outOfWork: true},
		"interrupted":              {ctx: ended, work: 1e6, gap: 0.05, room: 100, cutShort: true},
	} {
		now := Standing{Gap: c.gap, HasAnswer: true, IsSettled: true, Room: c.room}
		fixed, sized := after(t, c.work), after(t, c.work)
		growth, _ := sized.Growth(c.ctx, now, withRoot)
		for s, goesOn := range map[*Schedule]bool{fixed: fixed.Allows(c.ctx, now, 4), sized: growth > 0} {
			if goesOn != c.goesOn || s.OutOfWork != c.outOfWork || s.CutShort != c.cutShort {
				t.Errorf("%s: goes on: %v, with %+v", name, goesOn, s)
			}
		}
	}
}

func TestARoundIsSizedForTheGap(t *testing.T) {
	now := Standing{Gap: 0.02, HasAnswer: true, IsSettled: true, Room: 100}
	if growth, isLast := after(t, 1e9).Growth(t.Context(), now, withRoot); growth < 4 || growth > 5.5 || !isLast {
		t.Errorf("halving the gap takes a growth of %v; last: %v", growth, isLast)
	}
}

func TestARoundThatCountsNoWorkHasStillTakenItsTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		s := &Schedule{Tolerance: 0.01, Aim: 0.001, Closing: 0.25}
		if err := s.Play(ctx, func(ctx context.Context) error { <-ctx.Done(); return nil }); err != nil {
			t.Fatal(err)
		}
		if growth, _ := s.Growth(ctx, Standing{Gap: 1, Room: 1000}, withRoot); growth > 1 {
			t.Errorf("with a fifth of the time left, the next round is %v times as large", growth)
		}
	})
}

func TestARoundBeforeTheLastStaysMuchSmaller(t *testing.T) {
	now := Standing{Gap: 0.05, HasAnswer: true, IsSettled: true, Room: 1000}
	if growth, isLast := after(t, 1e6).Growth(t.Context(), now, withRoot); growth > 4 || isLast {
		t.Errorf("a gap that needs 30 times the size leads to a growth of %v; last: %v", growth, isLast)
	}
}
