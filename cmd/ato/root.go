package main

import (
	"context"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/base/version"
)

// newRootCommand returns ato with all its commands, and a flag that is set when one of them starts. Cobra's own errors
// come before that, and are all mistakes in the command line.
func newRootCommand() (root *cobra.Command, commandStarted *bool) {
	commandStarted = new(bool)
	root = &cobra.Command{
		Use:   "ato",
		Short: "Base stocks for assemble-to-order systems",
		Long: `ato reads a model of products, components and demand, and finds how much of each component
to stock, what service that buys, and how sure that is.`,
		Example:       "  ato init\n  ato solve model.ato",
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	commands := []*cobra.Command{
		newBacktestCommand(),
		newCheckCommand(),
		newCommonalityCommand(),
		newCompileCommand(),
		newDoctorCommand(),
		newEvaluateCommand(),
		newExplainCommand(),
		newFmtCommand(),
		newInitCommand(),
		newLSPCommand(),
		newOrderCommand(),
		newPlanCommand(),
		newQuoteCommand(),
		newRunCommand(),
		newSampleCommand(),
		newSimulateCommand(),
		newSolveCommand(),
		newVersionCommand(),
	}
	for _, cmd := range commands {
		run := cmd.RunE
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*commandStarted = true
			limitThreads(cmd)
			return run(cmd, args)
		}
		root.AddCommand(cmd)
	}
	return root, commandStarted
}

// limitThreads holds the work that has no pool of the command's, such as preparing demand, to --threads as well.
func limitThreads(cmd *cobra.Command) {
	if flag := cmd.Flags().Lookup("threads"); flag != nil {
		if threads := *flag.Value.(count).value; threads > 0 && threads < runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(threads)
		}
	}
}

// onOneModel has a command take the path of a model as its only argument, and run a function on it.
func onOneModel(run func(ctx context.Context, path string) error, cmd *cobra.Command) *cobra.Command {
	cmd.ValidArgsFunction = completeModel
	cmd.Args = func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return usageErrorf("name a model, such as model.ato")
		case len(args) > 1:
			return usageErrorf("name one model, not also %q", args[1])
		}
		return nil
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), args[0]) }
	return cmd
}

// completeModel makes a shell offer .ato files.
func completeModel(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"ato"}, cobra.ShellCompDirectiveFilterFileExt
}
