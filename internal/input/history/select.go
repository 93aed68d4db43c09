package history

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
)

// Selection says which periods of a history to use.
type Selection struct {
	Since, Until *Mark
	Skip         []Mark
	// ZerosAreReal confirms that no period without demand needs to be left out.
	ZerosAreReal bool
}

// Mark is a time by which a model names a period: a number, or else the day, week or month that starts on a day.
type Mark struct {
	IsDate bool
	Number int
	Day    calendar.Day
	Unit   calendar.Unit
	// Errorf makes an error at the place where it is written.
	Errorf func(format string, args ...any) *diag.Diagnostic
}

// span is a range of days or of periods' numbers, with both its ends.
type span struct{ first, last int }

// withYear joins a period's number to its year, as 202610 does. A day of the year takes three digits.
func withYear(year, number int, unit string) int {
	if unit == "day" || unit == "workday" {
		return 1000*year + number
	}
	return 100*year + number
}

// locate returns a mark in the terms of the timeline's spans.
func (l *timeline) locate(m *Mark) (span, *diag.Diagnostic) {
	const smallestWithYear = 100_000
	days := span{int(m.Day), daysOf(m.Unit, m.Unit.Index(m.Day)).last}
	switch {
	case l.dated && m.IsDate:
		return days, nil
	case l.dated:
		return span{}, m.Errorf("the history has dates, so %d names none of its periods", m.Number).
			Hintf(`write a date, such as date("2026-03-14")`)
	case m.IsDate && l.hasYears && l.unit != "period":
		number := func(day int) int {
			year, inYear := calendar.Day(day).InYear(calendar.UnitNamed(l.unit))
			return withYear(year, inYear, l.unit)
		}
		return span{number(days.first), number(days.last)}, nil
	case m.IsDate:
		return span{}, m.Errorf("the history has no dates, so %s names none of its periods", m.Day).
			Hintf("write the period's number")
	case l.hasYears && m.Number < smallestWithYear:
		return span{}, m.Errorf("the history has years, so %d does not name one period", m.Number).
			Hintf("write the year before it, as in %d", l.spanOf(0).first)
	}
	return span{m.Number, m.Number}, nil
}

// keepSelected takes the periods that are not selected out of the timeline.
func (r *reader) keepSelected(line *timeline) *diag.Diagnostic {
	kept, problem := line.selected(&r.request.Selection)
	if problem != nil {
		return problem
	}
	r.Span = line.periods
	renumbered := make([]int, line.periods)
	for period, isKept := range kept {
		renumbered[period] = -1
		if isKept {
			renumbered[period] = len(r.Periods)
			r.Periods = append(r.Periods, period)
		}
	}
	if len(r.Periods) == 0 {
		return r.errorf("since, until and skip leave none of the history's %s", diag.Counted(line.periods, line.unit)).
			Hintf("it runs from %s to %s", line.name(0), line.name(line.periods-1))
	}
	if len(r.Periods) == line.periods {
		return nil
	}
	for item, period := range line.periodOf {
		if line.has(item) {
			line.periodOf[item] = renumbered[period]
		}
	}
	line.description += fmt.Sprintf("; since, until and skip leave out %d of the %ss", r.Span-len(r.Periods), line.unit)
	line.periods = len(r.Periods)
	return nil
}

// selected says of each period whether it is used.
func (l *timeline) selected(s *Selection) ([]bool, *diag.Diagnostic) {
	kept := slices.Repeat([]bool{true}, l.periods)
	spans := make([]span, l.periods)
	for period := range spans {
		spans[period] = l.spanOf(period)
	}
	leaveOut := func(m *Mark, goes func(period, marked span) bool) *diag.Diagnostic {
		if m == nil {
			return nil
		}
		marked, problem := l.locate(m)
		for period := range kept {
			kept[period] = kept[period] && !goes(spans[period], marked)
		}
		return problem
	}
	if problem := leaveOut(s.Since, func(p, m span) bool { return p.last < m.first }); problem != nil {
		return nil, problem
	}
	if problem := leaveOut(s.Until, func(p, m span) bool { return p.first > m.last }); problem != nil {
		return nil, problem
	}
	overlap := func(p, m span) bool { return p.last >= m.first && p.first <= m.last }
	for k := range s.Skip {
		if problem := leaveOut(&s.Skip[k], overlap); problem != nil {
			return nil, problem
		}
	}
	return kept, nil
}

// name spells a period of the whole timeline, as a model would in since, until or skip.
func (l *timeline) name(period int) string {
	s := l.spanOf(period)
	switch {
	case !l.dated:
		return fmt.Sprint(s.first)
	case l.unit == "workday":
		return fmt.Sprintf(`date("%s")`, calendar.Day(s.last))
	}
	return fmt.Sprintf(`date("%s")`, calendar.Day(s.first))
}
