package main

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// These end a solve unless the user says otherwise.
const (
	defaultGap       = 0.001
	defaultTimeLimit = 60 * time.Second
)

// maxThreads is above the cores of any one machine, and catches a slip of the keyboard.
const maxThreads = 4096

// saaFlags are the flags that override the fields of the same names in a model's saa block.
var saaFlags = []string{"replications", "scenarios", "evaluation", "seed"}

// options holds the flags that mean the same in every command. Each command has its own copy.
type options struct {
	flags *pflag.FlagSet

	set                 assignments
	commonality         string
	sample, stock       string
	solution            string
	today               string
	decimal, sheet      string
	saa                 model.SAA
	solver, formulation string
	gap, tolerance      float64
	nodeLimit           int
	timeLimit           time.Duration // its value before addFlags is the default
	// forOutput is about the time that writing the answer will take, once the model is known.
	forOutput           time.Duration
	threads             int
	json, quiet, all    bool
	reportSources, keep bool
	output, report      string
	allocations         string
	changes             string

	// ignoredStocks holds the files of --stock that a later one has replaced.
	ignoredStocks []string
	// statedStocks holds the rows of the model's "stock from", once that has taken the place of --stock.
	statedStocks []lang.BaseStock
	// plant is set by a command that reads the position and the backlog with the model.
	plant *lang.PlantFiles
	// givenSample is the sample of --sample, once it has been read.
	givenSample *scenario.Sample
	// recordedDraws is set once the file of --stock has been read, if that is an answer which records them.
	recordedDraws *answer.Draws
}

// addFlags gives a command the shared flags of these names. Its help lists them in this order.
func (o *options) addFlags(cmd *cobra.Command, names ...string) {
	o.flags = cmd.Flags()
	o.flags.SortFlags = false
	for _, name := range names {
		o.addFlag(cmd, name)
	}
	if slices.Contains(names, "tolerance") {
		for _, size := range []string{"replications", "scenarios", "evaluation"} {
			usage, _, _ := strings.Cut(cmd.Flag(size).Usage, "(default")
			cmd.Flag(size).Usage = usage + "(default: the model's, or what the tolerance needs)"
		}
	}
}

// addFlag defines a shared flag. One that can change a result must also be listed in resultFlags.
func (o *options) addFlag(cmd *cobra.Command, name string) {
	f := cmd.Flags()
	switch name {
	// What is read.
	case "set":
		f.Var(&o.set, name, "override a param or a field, as `NAME=VALUE`; may be repeated")
	case "commonality":
		f.StringVar(&o.commonality, name, "full", "the configuration: full, none or a commonality block's `NAME`")
	case "sample":
		f.StringVar(&o.sample, name, "", "use the scenarios in this `FILE` instead of drawing any")
	case "stock":
		f.Var(lastFile{&o.stock, &o.ignoredStocks}, name,
			"the base stocks: a `FILE` with the columns component and base_stock, or the JSON of solve")
	case "today":
		f.StringVar(&o.today, name, "", "today's `DATE`, such as 2026-03-04, or now")
	case "decimal":
		addChoice(cmd, &o.decimal, name, "the decimal `MARK` of a stock or sample file that leaves it open", ".", ",")
	case "sheet":
		f.StringVar(&o.sheet, name, "", "the `NAME` of the sheet in a stock or sample workbook that leaves it open")

	// What is drawn.
	case "replications":
		f.Var(count{&o.saa.Replications, 1, model.MaxReplications}, name,
			"solve `M` samples (default: the model's, or 10)")
	case "scenarios":
		f.Var(count{&o.saa.Scenarios, 1, model.MaxScenarios}, name,
			"draw `N` scenarios for each sample (default: the model's, or 1000)")
	case "evaluation":
		f.Var(count{&o.saa.Evaluation, 1, model.MaxEvaluation}, name,
			"score stocks on `N` fresh scenarios (default: the model's, or 20000)")
	case "seed":
		f.Uint64Var(&o.saa.Seed, name, 0, "start the random numbers from `N` (default: the model's, or 1)")

	// How it is solved.
	case "solver":
		o.solver = "auto"
		addChoice(cmd, &o.solver, name, "the solver's `NAME`", "auto", "search", "highs", "cbc")
	case "formulation":
		o.formulation = "strong"
		addChoice(cmd, &o.formulation, name, "the `NAME` of the program for another solver", "strong", "textbook")
	case "gap":
		o.gap = defaultGap
		f.Var((*fraction)(&o.gap), name,
			"stop solving a sample within this `FRACTION` of its optimum; 0 asks for a proof")
	case "tolerance":
		f.Var(
			(*fraction)(&o.tolerance),
			name,
			"enlarge the samples until the answer's gap is within this `FRACTION` "+
				"(default: 1%, or 0.1% if that is cheap)",
		)
	case "keep":
		f.BoolVar(&o.keep, name, false, "change as few of today's stocks as the promises and the tolerance allow")
	case "changes":
		f.StringVar(&o.changes, name, "", "also write the stocks that change to a `FILE`, with an ERP system's fields")
	case "node-limit":
		f.Var(count{&o.nodeLimit, 0, math.MaxInt32}, name,
			"stop solving a sample after `N` nodes, which unlike time is reproducible")
	case "time-limit":
		f.Var((*duration)(&o.timeLimit), name,
			"end the whole command after this `TIME`, such as 30s or 5m; 0 for never")
	case "threads":
		f.Var(count{&o.threads, 0, maxThreads}, name, "use `N` threads (default: every core)")

	// What is shown.
	case "json":
		f.BoolVar(&o.json, name, false, "print one JSON object")
	case "report":
		f.StringVar(&o.report, name, "", "also write a page to this HTML `FILE`")
	case "report-sources":
		f.BoolVar(&o.reportSources, name, false, "put the model's text into the page")
	case "all":
		f.BoolVar(&o.all, name, false, "show every row, even on a terminal that has no room for them")
	case "quiet":
		f.BoolVarP(&o.quiet, name, "q", false, "show no progress and no warnings")
	default:
		panic(fmt.Sprintf("no shared flag %q", name))
	}
}

// addOutput gives a command the flag -o, which means something else in each.
func (o *options) addOutput(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&o.output, "output", "o", "", usage)
}

// addChoice gives a command a flag that takes one of a few words, which a shell can then complete.
func addChoice(cmd *cobra.Command, value *string, name, usage string, choices ...string) {
	cmd.Flags().Var(choice{value, choices}, name, usage+": "+diag.Alternatives(choices))
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// withTimeLimit returns a context that ends when the command's time is up, but for what its output will take.
func (o *options) withTimeLimit(ctx context.Context) (context.Context, context.CancelFunc) {
	if o.timeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, started.Add(o.timeLimit-min(o.forOutput, o.timeLimit/2)))
}

// resultFlags are the flags that can change a result, apart from --set, the input files and the time limit.
var resultFlags = slices.Concat(
	[]string{"commonality"},
	saaFlags,
	[]string{"decimal", "sheet", "tolerance", "gap", "node-limit", "solver", "formulation"},
)

// argumentsToRepeat returns the arguments that another run needs to give the same result, in a fixed order.
func (o *options) argumentsToRepeat() []string {
	var arguments []string
	for _, name := range slices.Sorted(maps.Keys(o.set)) {
		arguments = append(arguments, "--set", name+"="+o.set[name])
	}
	return append(arguments, o.givenFlags(resultFlags...)...)
}

// givenFlags returns, as arguments, those of the named flags that the user gave.
func (o *options) givenFlags(names ...string) []string {
	var arguments []string
	for _, name := range names {
		if o.flags.Changed(name) {
			arguments = append(arguments, "--"+name, o.flags.Lookup(name).Value.String())
		}
	}
	return arguments
}
