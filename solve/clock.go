package solve

import (
	"context"
	"errors"
	"time"
)

// grace is the time that the steps after an interruption share, to score what there is.
const grace = time.Second

// stopStatus says why work that did not reach its gap has ended.
func stopStatus(ctx context.Context) Status {
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return Interrupted
	case ctx.Err() != nil:
		return TimeLimit
	}
	return WorkLimit
}

// timeLeft reports false if there is no deadline.
func timeLeft(ctx context.Context) (time.Duration, bool) {
	deadline, limited := ctx.Deadline()
	return max(time.Until(deadline), 0), limited
}

// share returns a context for a step that may take a fraction of the time left.
func share(ctx context.Context, fraction float64) (context.Context, context.CancelFunc) {
	if left, limited := timeLeft(ctx); limited {
		return context.WithTimeout(ctx, scale(left, fraction))
	}
	return context.WithCancel(ctx)
}

// lastShare is share for a step that must run even after an interruption.
func lastShare(ctx context.Context, fraction float64) (context.Context, context.CancelFunc) {
	if stopStatus(ctx) == Interrupted {
		return context.WithTimeout(context.WithoutCancel(ctx), scale(grace, fraction))
	}
	return share(ctx, fraction)
}

// reserving returns a context that leaves so much time for later steps, but no more than a fraction of what is left.
func reserving(ctx context.Context, wanted time.Duration, most float64) (context.Context, context.CancelFunc) {
	left, _ := timeLeft(ctx)
	// A few hundredths cover the solver's overrun and the printing.
	return share(ctx, 1-min(0.03+wanted.Seconds()/(left.Seconds()+1e-9), most))
}

func scale(d time.Duration, factor float64) time.Duration {
	return time.Duration(min(float64(d)*factor, 1<<62))
}
