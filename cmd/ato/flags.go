package main

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ato-lang/ato/model"
)

// What ends a solve unless the user says otherwise.
const (
	defaultGap       = 0.001
	defaultTimeLimit = 60 * time.Second
)

// options holds the flags that mean the same in every command. Each command has its own.
type options struct {
	flags *pflag.FlagSet

	set                 assignments
	commonality         string
	sample, stock       string
	decimal, sheet      string
	saa                 model.SAA
	solver, formulation string
	gap                 float64
	nodeLimit           int
	timeLimit           time.Duration // its value before addFlags is the default
	threads             int
	json, quiet         bool
	output, report      string
}

// addFlags gives a command the shared flags of these names.
func (o *options) addFlags(cmd *cobra.Command, names ...string) {
	f := cmd.Flags()
	o.flags, f.SortFlags = f, false
	for _, name := range names {
		switch name {
		case "set":
			f.Var(&o.set, name, "override a param or a field, as `NAME=VALUE`; may be repeated")
		case "commonality":
			f.StringVar(&o.commonality, name, "full", "the configuration: full, none or a commonality block's `NAME`")
		case "sample":
			f.StringVar(&o.sample, name, "", "use the scenarios in this `FILE` instead of drawing any")
		case "stock":
			f.StringVar(&o.stock, name, "", "the base stocks: a `FILE` with the columns component and base_stock, or the JSON of solve")
		case "decimal":
			addChoice(cmd, &o.decimal, name, "the decimal `MARK` of a stock or sample file that leaves it open", ".", ",")
		case "sheet":
			f.StringVar(&o.sheet, name, "", "the `NAME` of the sheet in a stock or sample workbook that leaves it open")
		case "replications":
			f.Var(count{&o.saa.Replications, 1, model.MaxReplications}, name, "solve `M` samples (default: the model's, or 10)")
		case "scenarios":
			f.Var(count{&o.saa.Scenarios, 1, model.MaxScenarios}, name, "draw `N` scenarios for each sample (default: the model's, or 1000)")
		case "evaluation":
			f.Var(count{&o.saa.Evaluation, 1, model.MaxEvaluation}, name, "score stocks on `N` fresh scenarios (default: the model's, or 20000)")
		case "seed":
			f.Uint64Var(&o.saa.Seed, name, 0, "start the random numbers from `N` (default: the model's, or 1)")
		case "solver":
			o.solver = "auto"
			addChoice(cmd, &o.solver, name, "the solver's `NAME`", "auto", "search", "highs", "cbc")
		case "formulation":
			o.formulation = "strong"
			addChoice(cmd, &o.formulation, name, "the `NAME` of the program for another solver", "strong", "textbook")
		case "gap":
			o.gap = defaultGap
			f.Var((*fraction)(&o.gap), name, "stop solving a sample within this `FRACTION` of its optimum; 0 asks for a proof")
		case "node-limit":
			f.Var(count{&o.nodeLimit, 0, 1<<31 - 1}, name, "stop solving a sample after `N` nodes, which unlike time is reproducible")
		case "time-limit":
			f.Var((*duration)(&o.timeLimit), name, "end the whole command after this `TIME`, such as 30s or 5m; 0 for never")
		case "threads":
			f.Var(count{&o.threads, 0, 4096}, name, "use `N` threads (default: every core)")
		case "json":
			f.BoolVar(&o.json, name, false, "print one JSON object")
		case "report":
			f.StringVar(&o.report, name, "", "also write a page to this HTML `FILE`")
		case "quiet":
			f.BoolVarP(&o.quiet, name, "q", false, "show no progress and no warnings")
		default:
			panic(fmt.Sprintf("no shared flag %q", name))
		}
	}
}

// addOutput gives a command -o, whose meaning is its own.
func (o *options) addOutput(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&o.output, "output", "o", "", usage)
}

func addChoice(cmd *cobra.Command, value *string, name, usage string, choices ...string) {
	c := choice{value, choices}
	cmd.Flags().Var(c, name, usage+": "+c.list())
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// withTimeLimit returns a context that ends when the command's time is up.
func (o *options) withTimeLimit(ctx context.Context) (context.Context, context.CancelFunc) {
	if o.timeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, started.Add(o.timeLimit))
}

// decidingFlags spells out the flags that were given and that can change a result, in a fixed order.
func (o *options) decidingFlags() (words []string) {
	for _, name := range slices.Sorted(maps.Keys(o.set)) {
		words = append(words, "--set", name+"="+o.set[name])
	}
	for _, name := range []string{
		"commonality", "replications", "scenarios", "evaluation", "seed", "decimal", "sheet", "gap", "node-limit", "solver", "formulation",
	} {
		if o.flags.Changed(name) {
			words = append(words, "--"+name, o.flags.Lookup(name).Value.String())
		}
	}
	return words
}
