package describe

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/solve"
)

const (
	// builtInConfigurations counts full and none, with which every comparison starts.
	builtInConfigurations = 2
	// maxSplitsBelowTable is the longest block that leaves the table above it in view.
	maxSplitsBelowTable = 10

	// CommonalityExplained says what the configurations are.
	CommonalityExplained = `Under "full" commonality all products draw on one stock of each component. ` +
		`Under "none" each has its own. Other configurations lie in between.`
)

// comparison is one of the ways to share stocks. Its workbook and its rows are those of the best one's stocks.
type comparison struct {
	*answer.Commonality
	*Stocks
	declared int
	limits   Limits
}

// Commonality describes a comparison of the built-in configurations with so many that the model declares.
func Commonality(c *answer.Commonality, best *Stocks, declared int, limits Limits) view.Answer {
	return &comparison{c, best, declared, limits}
}

// Text also offers the block of a configuration that the search has added, if that is at least as good as full.
func (c *comparison) Text() view.Text {
	advice := view.Notes{}.With(c.recommend("; run without --sample to learn whether that is more than noise."))
	blocks := []view.Block{c.table(), advice, c.remarks()}
	found := c.Configurations[len(c.Configurations)-1]
	if len(c.Configurations) == builtInConfigurations+c.declared || found.Gain < 0 || found.Error != "" {
		return view.Text{Whole: blocks}
	}
	block := view.Code("To use the configuration that the search found, paste this into the model:\n\n" +
		commonalityBlock(found.Name, found.Splits))
	if len(found.Splits) > maxSplitsBelowTable {
		return view.Text{Whole: append([]view.Block{block}, blocks...)}
	}
	return view.Text{Whole: append(blocks, block)}
}

// Page shows the comparison, and then the best configuration's stocks.
func (c *comparison) Page() view.Page {
	var bars []chart.Bar
	for k := range c.Configurations {
		if one := &c.Configurations[k]; one.Error == "" {
			bars = append(bars, chart.Bar{Name: one.Name, Parts: []float64{Outcome(&one.Solve).Y}})
		}
	}
	remarks := append(c.remarks(), c.foundNotes()...)
	configurations := view.Section{
		Title: "The configurations",
		Figures: []view.Figure{{Chart: chart.Bars(OutcomeAxis(&c.Best.Solve), nil, bars),
			Caption: CommonalityExplained}},
		Tables:  []view.Table{c.table()},
		Remarks: those(remarks, func(n view.Note) bool { return n.Remedy == "" }),
		Code:    view.Code(when(len(c.Best.Splits) > 0, commonalityBlock(c.Best.Name, c.Best.Splits))),
	}
	return view.Page{
		Heading: view.Heading{Subject: "Shared or separate stocks", Action: c.recommend(", which may be noise.")},
		// Among the page's own notes, a remedy is kept off the first screen.
		Notes: those(remarks, func(n view.Note) bool { return n.Remedy != "" }),
		Cards: c.cards(), Sections: append([]view.Section{configurations}, c.details()...),
	}
}

// isOnFreshDemand reports whether the configurations were ranked on that, and not on a sample that was given.
func (c *comparison) isOnFreshDemand() bool { return c.Significant != nil }

func (c *comparison) table() view.Table {
	type one = answer.Configuration
	isAnswered := func(o one) bool { return o.Error == "" }
	// Full has no gain over itself.
	hasGain := func(o one) bool { return isAnswered(o) && o.Name != c.Configurations[0].Name && o.Gain.Known() }
	gain := view.Decimals(plain.DecimalsFor(max(c.Best.Objective, -c.Best.Objective)))
	interval := func(o one) string {
		if ends := o.Intervals.Of("gain"); ends != nil && hasGain(o) {
			return gain.Write(float64(ends[0])) + " to " + gain.Write(float64(ends[1]))
		}
		return ""
	}
	gainHeading := "saving over full"
	if c.objective.Maximizes() {
		gainHeading = "gain over full"
	}
	return view.List[one]{Noun: "configuration", Items: c.Configurations}.Table(slices.Concat(
		[]view.Column[one]{
			view.Names("configuration", func(o one) string { return o.Name }, nil),
			view.Numbers("stocks", view.Whole, func(o one) int { return o.Pools }),
		},
		ResultColumns(c.Configurations, "no answer", func(o one) (*answer.Solve, bool) {
			return &o.Solve, isAnswered(o)
		}),
		[]view.Column[one]{
			view.Numbers(gainHeading, gain, func(o one) answer.Number { return o.Gain }).Where(hasGain),
			view.Words("95% interval", interval).If(c.isOnFreshDemand()),
		})...)
}

// ResultColumns sum up one answer in each row. A row without an answer has only some words, in the first of them.
func ResultColumns[Row any](
	rows []Row, otherwise string, of func(Row) (a *answer.Solve, isAnswered bool),
) []view.Column[Row] {
	column := func(heading, words string, f view.Format, figure func(*answer.Solve) answer.Number) view.Column[Row] {
		return view.Cells(heading, func(row Row) view.Cell {
			if a, isAnswered := of(row); isAnswered {
				return view.Of(figure(a), f)
			}
			return view.Cell{Words: words}
		})
	}
	// The objective gets a column of its own, unless it is the reward or the spend, or differs between the rows.
	var largestReward, largest answer.Number
	objectives, m := map[goal.Objective]bool{}, measure{Objective: goal.MinSpend}
	for _, row := range rows {
		if a, isAnswered := of(row); isAnswered {
			objectives[a.Sense], m = true, measure{a.Sense, units(a.Units)}
			if a.Reward > largestReward {
				largestReward = a.Reward
			}
			largest = max(largest, a.Objective, -a.Objective)
		}
	}
	reward, objective := view.Decimals(plain.DecimalsFor(largestReward)), view.Decimals(plain.DecimalsFor(largest))
	if m.Unit() == goal.Share {
		objective = view.Percent
	}
	return []view.Column[Row]{
		column("service level", otherwise, view.Percent, func(a *answer.Solve) answer.Number { return a.ServiceLevel }),
		column("reward", "", reward, func(a *answer.Solve) answer.Number { return a.Reward }),
		column("spend", "", view.Amount, func(a *answer.Solve) answer.Number { return a.Spend }),
		column(m.Name(), "", objective, func(a *answer.Solve) answer.Number { return a.Objective }).
			If(len(objectives) == 1 && (m.ChargesWaiting() || m.RaisesFloor())),
		column("gap", "", view.Percent.Writing(plain.PercentAtMost), func(a *answer.Solve) answer.Number {
			return a.Gap
		}),
	}
}

// remarks says how sure the comparison is.
func (c *comparison) remarks() view.Notes {
	notes := view.Notes{}.With(c.describeProof() + " " + describeSearchEffort(&c.Search)).
		With(c.describeTheorem() + " The manual's page on commonality explains it, and the twin rule.")
	isUnequal := false
	for _, one := range c.Configurations {
		notes = notes.With(when(one.Error != "", fmt.Sprintf("With %s, %s.", one.Name, one.Error)))
		isUnequal = isUnequal || one.Error == "" && one.ScoredScenarios != c.Best.ScoredScenarios
	}
	if len(c.KeptWhole) > 0 {
		notes = notes.With("A component with stock limits is never split, not even under none. " +
			"That keeps " + diag.Names(c.KeptWhole) + " whole.")
	}
	if c.isOnFreshDemand() && isUnequal && !c.objective.IsExact() {
		notes = notes.With("The configurations were scored on different numbers of scenarios. " +
			"Go by the gains, which are paired, and not by the " + c.objective.Name() + "s.")
	}
	for _, one := range c.Configurations {
		if text, remedy := explainStatus(one.Status, c.limits); text != "" {
			return notes.With(text, remedy)
		}
	}
	return notes
}

// recommend names the best configuration, and says what it gains over full. A gain on a given sample gets an ending.
func (c *comparison) recommend(ending string) string {
	best, full, m := &c.Best, &c.Configurations[0], c.measure()
	if best.Name == full.Name {
		return view.Join("Best: full. Let all products share their stocks.", c.describeTies())
	}
	switch {
	case !c.isOnFreshDemand():
		ending = " on this sample" + ending
	case *c.Significant:
		ending = ", which is more than noise."
	default:
		ending = ", which may be noise."
	}
	gain := fmt.Sprintf("That %s %s%s%s %s than full commonality%s", m.verbForOne(), m.difference(best.Gain), m.rate(),
		when(full.Objective != 0, " ("+plain.Percent(best.Gain/max(full.Objective, -full.Objective))+")"), m.better(),
		ending)
	if full.Error != "" {
		gain = "No stocks were found that meet the goal with full commonality."
	}
	split := fmt.Sprintf("Best: %s. Split %s.", best.Name, diag.Names(slices.Sorted(maps.Keys(best.Splits))))
	return view.Join(split, gain, c.describeTies())
}

// describeTies returns a sentence to follow the recommendation, or "" if nothing ties with the best configuration.
func (c *comparison) describeTies() string {
	var ties []string
	for _, one := range c.Configurations {
		if one.TiesWithBest {
			ties = append(ties, one.Name)
		}
	}
	if len(ties) == 0 {
		return ""
	}
	return fmt.Sprintf("It cannot be told apart from %s, and is preferred for having no more stocks to keep.",
		diag.Names(ties))
}

// searchEndings says why a search has no proof, by its status.
var searchEndings = map[solve.Status]string{
	solve.TimeLimit:   "ran out of time",
	solve.Interrupted: "was interrupted",
	solve.WorkLimit:   "could not settle them all",
}

// describeProof says whether the search has ruled out all other configurations.
func (c *comparison) describeProof() string {
	sample := "this sample"
	if c.isOnFreshDemand() {
		sample = "the first sample of " + plain.Counted(c.Search.Scenarios, "scenario")
	}
	switch {
	case !c.Proved:
		return fmt.Sprintf("Not proved: another configuration may be better. "+
			"The search improved by local moves on %s, and %s.", sample, searchEndings[c.Search.Status])
	case c.limits.Gap > 0:
		return fmt.Sprintf("Proved: on %s no other configuration beats these by more than %s.",
			sample, plain.ExactPercent(c.limits.Gap))
	}
	return fmt.Sprintf("Proved: on %s no other configuration beats these.", sample)
}

func describeSearchEffort(search *answer.Search) string {
	// A count of ten digits or more reads better as a power of ten.
	const exponentFrom = 1e9
	count := "beyond counting"
	if search.Configurations < exponentFrom {
		count = plain.Fixed(search.Configurations, 0)
	} else if search.Configurations.Known() {
		count = fmt.Sprintf("%.1e", search.Configurations)
	}
	return fmt.Sprintf("The search took %s; the number of configurations that the twin rule leaves is %s.",
		plain.Counted(search.Solves, "solve"), count)
}

func (c *comparison) describeTheorem() string {
	switch {
	case c.Theorem.Applies:
		return "Theorem 1 settles the matter: with two such products, full or none is always best."
	case c.Search.Configurations <= builtInConfigurations:
		return fmt.Sprintf("Theorem 1 does not apply (%s), but only full and none can be best all the same.",
			c.Theorem.Obstacle)
	}
	return fmt.Sprintf("Theorem 1, that full or none is best, does not apply: %s.", c.Theorem.Obstacle)
}
