package sweep

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/solve"
)

// facts sums up an experiment: what was swept, what all points share, and how they were solved.
func (s *sweeps) facts() (facts view.Facts) {
	for _, sweep := range s.Sweeps {
		facts = facts.With(sweep, s.describeValues(sweep))
		if leader := s.leaderOf(sweep); leader != sweep {
			facts[len(facts)-1].Text += ", in step with " + leader
		}
	}
	facts = append(facts, s.sharedConstraints()...).With("Points", s.describeStatuses())
	if len(s.answered()) == 0 {
		return facts
	}
	return facts.With("Each point", s.describeMethod()).With("Gap to the best", s.describeGaps())
}

func (s *sweeps) describeValues(sweep string) string {
	// More values than this would not fit on a line.
	const maxListed = 6
	var values []string
	for _, group := range groupBy(s.all(), []string{s.leaderOf(sweep)}) {
		values = append(values, sweptValue(group[0], sweep))
	}
	if len(values) > maxListed {
		return fmt.Sprintf("%d values from %s to %s", len(values), values[0], values[len(values)-1])
	}
	return strings.Join(values, "; ")
}

// sharedConstraints returns a fact for each constraint that is the same at all points with an answer.
func (s *sweeps) sharedConstraints() (facts view.Facts) {
	points := s.answered()
	if len(points) == 0 {
		return nil
	}
	for _, c := range points[0].Goal().Constraints() {
		varies := slices.ContainsFunc(points, func(p *answer.Point) bool {
			return !slices.Contains(p.Goal().Constraints(), c)
		})
		if !varies {
			facts = facts.With(c.Label, describe.ConstraintValue(c, points[0].Currency))
		}
	}
	return facts
}

// statusWords follow a number of points. A stored point never has the status of a time limit or of Ctrl-C.
var statusWords = map[solve.Status]string{
	solve.Optimal:          "solved",
	solve.Heuristic:        "solved without a bound",
	solve.WorkLimit:        "stopped at a limit on work",
	solve.Infeasible:       "with a goal out of reach",
	solve.PartlyInfeasible: "with a target barely in reach",
	solve.Unverified:       "with a solver's claims in doubt",
	answer.Failed:          "failed",
}

func (s *sweeps) describeStatuses() string {
	counts := map[solve.Status]int{}
	for _, p := range s.all() {
		counts[p.Status]++
	}
	var parts []string
	for _, status := range slices.Backward(slices.Sorted(maps.Keys(counts))) {
		parts = append(parts, plain.Count(counts[status])+" "+statusWords[status])
	}
	return strings.Join(parts, ", ")
}

func (s *sweeps) describeMethod() string {
	var replications, scenarios, evaluation []int
	for _, p := range s.answered() {
		replications = append(replications, p.SAA.Replications)
		scenarios = append(scenarios, p.SAA.Scenarios)
		evaluation = append(evaluation, p.SAA.Evaluation)
	}
	samples := describeRange(replications) + " samples"
	if slices.Max(replications) == 1 {
		samples = "samples"
	}
	return fmt.Sprintf("%s of %s scenarios, to a gap of %s; scored on %s fresh scenarios",
		samples, describeRange(scenarios), plain.ExactPercent(s.Settings.Gap),
		describeRange(evaluation))
}

func describeRange(counts []int) string {
	least, most := slices.Min(counts), slices.Max(counts)
	if least == most {
		return plain.Count(least)
	}
	return plain.Count(least) + " to " + plain.Count(most)
}

func (s *sweeps) describeGaps() string {
	var gaps []answer.Number
	for _, p := range s.answered() {
		if p.Gap.Known() {
			gaps = append(gaps, p.Gap)
		}
	}
	slices.Sort(gaps)
	rest := ""
	if len(gaps) < len(s.answered()) {
		rest = "; that leaves out " + plain.Counted(len(s.answered())-len(gaps), "point") + " without a bound"
	}
	switch len(gaps) {
	case 0:
		if s.answered()[0].Status == solve.Heuristic {
			return "unknown: the stocks were found by a heuristic, which gives no bound"
		}
		return "unknown: a bound takes more samples, or larger ones"
	case 1:
		return "at most " + plain.PercentAtMost(gaps[0]) + ", with 95% confidence" + rest
	}
	median, worst := gaps[len(gaps)/2], gaps[len(gaps)-1]
	return fmt.Sprintf("at most %s at half of the points, and %s at the worst, with 95%% confidence",
		plain.PercentAtMost(median), plain.PercentAtMost(worst)) + rest
}

const (
	gapExplained = "The gap is how much better any other stocks could truly be. " +
		"It includes the noise of sampling, and narrows with more or larger samples."
	foundExplained = `"found" is the best that a search finds at each point; results.json has its splits.`
)

// notes explains the page's terms.
func (s *sweeps) notes() view.Notes {
	notes := view.Notes{{Text: gapExplained}}
	if slices.Contains(s.leaders, answer.CommonalitySweep) {
		notes = notes.With(describe.CommonalityExplained)
	}
	anySearched := slices.ContainsFunc(s.answered(), func(p *answer.Point) bool { return p.Proved != nil })
	if anySearched {
		notes[len(notes)-1].Text += " " + foundExplained
	}
	return notes
}
