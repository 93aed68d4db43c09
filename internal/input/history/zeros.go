package history

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
)

// A run of L zeros among n periods is suspect if chance would hardly give it: if n·p^L is small, where p is the share
// of zeros in the periods outside all long runs.
const (
	runByChance = 0.01
	// A product sells steadily if at most this share of its other periods is 0, and it has only a few long runs.
	steadyZeroShare = 0.1
	mostRuns        = 4
	// minSteadyPeriods is how many other periods it takes to tell. A launch shows sooner, and matters more, since
	// the zeros before it soon outweigh the orders.
	minSteadyPeriods, minPeriodsSinceLaunch = 8, 4
	// A demand that is never 0, and whose mean is so many deviations above 0, is as good as never 0 by chance.
	tightDeviations, tightZeroShare = 3, 0.01

	// minDatesForWeekends is how many dates it takes for chance to miss every weekend only about once in a hundred
	// times.
	minDatesForWeekends = 12
	mostListedPeriods   = 6
	mostZeroWarnings    = 5
)

// findRuns returns a steady seller's suspect runs of zeros, as spans of periods.
func findRuns(demand []int64, shortest int) []span {
	var runs []span
	var count, zeros, sum, squares float64 // of the periods outside the long runs
	for start := 0; start < len(demand); {
		end := start
		for end < len(demand) && demand[end] == 0 {
			end++
		}
		switch units := float64(demand[start]); {
		case end-start >= shortest:
			runs = append(runs, span{start, end - 1})
		case end > start:
			zeros += float64(end - start)
			count += float64(end - start)
		default:
			count++
			sum += units
			squares += float64(units * units)
		}
		start = max(end, start+1)
	}
	isLaunch := len(runs) == 1 && runs[0].first == 0 && count >= minPeriodsSinceLaunch
	if len(runs) > mostRuns || count < minSteadyPeriods && !isLaunch {
		return nil
	}
	mean := sum / count
	share := (zeros + 0.5) / (count + 1)
	variance := squares/count - float64(mean*mean)
	if zeros == 0 && mean*mean > tightDeviations*tightDeviations*variance {
		share = min(share, tightZeroShare)
	}
	// Even orders that come evenly leave a period empty as often as Poisson's do.
	share = max(share, math.Exp(-mean))
	return slices.DeleteFunc(runs, func(run span) bool {
		chance := float64(len(demand)) * math.Pow(share, float64(run.last-run.first+1))
		return share > steadyZeroShare || chance >= runByChance
	})
}

// warnOfZeros points out zeros that are probably not demand: those of every weekend, and runs in a steady seller.
func (r *reader) warnOfZeros(line *timeline) {
	if r.request.ZerosAreReal {
		return
	}
	if line.dated && line.unit == "day" {
		r.warnOfWeekends(line)
	}
	shortest := 2
	if line.unit == "day" || line.unit == "workday" {
		shortest = calendar.WorkdaysPerWeek // A public holiday is no reason to warn.
	}
	var sellers []int
	for product, demand := range r.Demand {
		if len(findRuns(demand, shortest)) > 0 {
			sellers = append(sellers, product)
		}
	}
	for k, product := range sellers[:min(len(sellers), mostZeroWarnings)] {
		r.warnOfRun(line, product, findRuns(r.Demand[product], shortest)[0])
		if k == mostZeroWarnings-1 && len(sellers) > mostZeroWarnings {
			r.Warnings[len(r.Warnings)-1].Message += fmt.Sprintf(" (in all there are %d such products)", len(sellers))
		}
	}
}

func (r *reader) warnOfRun(line *timeline, product int, run span) {
	name := func(period int) string { return line.name(r.Periods[period]) }
	var cause, fix string
	switch {
	case run.first == 0:
		cause, fix = "not yet on sale", "since = "+name(run.last+1)
	case run.last == line.periods-1:
		cause, fix = "sold out or discontinued", "until = "+name(run.first-1)
	case run.last-run.first >= mostListedPeriods:
		cause, fix = "sold out", fmt.Sprintf("skip = range(%s, %s)", name(run.first), name(run.last))
	default:
		var names []string
		for period := run.first; period <= run.last; period++ {
			names = append(names, name(period))
		}
		cause, fix = "sold out", "skip = ["+strings.Join(names, ", ")+"]"
	}
	where := ""
	if len(r.names) > 1 {
		where = " in a history(…) of its own"
	}
	start := strings.TrimSuffix(strings.TrimPrefix(name(run.first), `date("`), `")`)
	r.warn(r.errorf("%q sells steadily, but has %s in a row without orders, from %s on; they count as a demand of 0",
		r.names[product], diag.Counted(run.last-run.first+1, line.unit), start).
		Hintf("if it was %s, write %s%s; if the zeros are real, write skip = []", cause, fix, where).
		Propose(fix))
}

func (r *reader) warnOfWeekends(line *timeline) {
	busyDays := 0
	hasWeekends := false
	for period, original := range r.Periods {
		isWeekend := calendar.Day(line.spanOf(original).first).IsWeekend()
		isBusy := slices.ContainsFunc(
			r.Demand,
			func(demand []int64) bool { return demand != nil && demand[period] > 0 },
		)
		if isWeekend && isBusy {
			return
		}
		hasWeekends = hasWeekends || isWeekend
		if isBusy {
			busyDays++
		}
	}
	if hasWeekends && busyDays >= minDatesForWeekends {
		r.warn(r.errorf("no order falls on a weekend, but Saturdays and Sundays are drawn like other days, as zeros").
			Hintf("write period = workday in the model; if the zeros are real, write skip = []"))
	}
}
