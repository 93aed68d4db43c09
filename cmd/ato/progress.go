package main

import (
	"fmt"
	"math"
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/ato-lang/ato/internal/clock"
	"github.com/ato-lang/ato/internal/plain"
	"github.com/ato-lang/ato/solve"
)

// meter is a line of progress on a terminal. It appears only if the work takes more than a moment.
type meter struct {
	text       atomic.Pointer[string]
	stop, gone chan struct{}
}

// startMeter returns a meter that must be closed before anything else is printed.
func (o *options) startMeter(text string) *meter {
	m := &meter{stop: make(chan struct{}), gone: make(chan struct{})}
	if m.show(text); o.quiet || !term.IsTerminal(int(os.Stderr.Fd())) {
		close(m.gone)
	} else {
		go m.draw()
	}
	return m
}

func (m *meter) show(text string) { m.text.Store(&text) }

func (m *meter) showSolve(p solve.Progress) { m.show(describeProgress(p)) }

func describeProgress(p solve.Progress) string {
	switch {
	case p.Total > 0 && p.Stage == "solving":
		return fmt.Sprintf("solving: %d of %d samples done", p.Done, p.Total)
	case !math.IsNaN(p.Gap):
		return p.Stage + ": gap " + plain.Percent(p.Gap)
	}
	return p.Stage
}

func (m *meter) draw() {
	defer close(m.gone)
	ticker := time.NewTicker(200 * time.Millisecond)
	defer ticker.Stop()
	var bar *progressbar.ProgressBar
	for {
		select {
		case <-m.stop:
			if bar != nil {
				_ = bar.Clear()
			}
			return
		case <-ticker.C:
		}
		if bar == nil {
			bar = progressbar.NewOptions(-1, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSpinnerType(9),
				progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetElapsedTime(false))
		}
		bar.Describe(fmt.Sprintf("%s  %s", time.Since(started).Truncate(time.Second), *m.text.Load()))
	}
}

func (m *meter) close() {
	close(m.stop)
	<-m.gone
}

// counting returns a function to call as each of so many points is done. The meter then shows the time left.
func (m *meter) counting(total int) func() {
	var done atomic.Int64
	begun := time.Now()
	m.show(fmt.Sprintf("0 of %d points", total))
	return func() { m.showCount(int(done.Add(1)), total, begun) }
}

func (m *meter) showCount(done, total int, begun time.Time) {
	left := clock.Scale(time.Since(begun), float64(total-done)/float64(done))
	m.show(fmt.Sprintf("%d of %d points, about %s left", done, total, left.Round(time.Second)))
}
