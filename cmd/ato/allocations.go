package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/study/allocations"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// addAllocations gives a command the flag --allocations.
func (o *options) addAllocations(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.allocations, "allocations", "",
		"also write to this CSV `FILE` the units that each scenario assembles, by product and wait")
}

// checkAllocations checks the flag --allocations before a long run.
func (o *options) checkAllocations() error {
	switch {
	case o.allocations == standardOutput:
		return usageErrorf("--allocations needs a file, because the answer goes to standard output")
	case namesAnotherFormat(o.allocations):
		return usageErrorf("allocations are written as CSV, so %q would be the wrong name for them", o.allocations)
	case sameFile(o.allocations, o.output) || sameFile(o.allocations, o.report):
		return usageErrorf("--allocations names %s, which another flag writes too; choose another name", o.allocations)
	}
	return o.checkOutput(o.allocations)
}

// checkSolvedAllocations is checkAllocations for solve.
func (o *options) checkSolvedAllocations() error {
	if o.allocations != "" && o.sample == "" {
		return usageErrorf("--allocations needs --sample, because without it solve uses many samples; " +
			"write one with ato sample, or give the flag to ato evaluate")
	}
	return o.checkAllocations()
}

// writeAllocations writes the file of --allocations, if there is one, for the scenarios behind a score.
func (o *options) writeAllocations(system *model.System, score *solve.Score, sample *scenario.Sample) error {
	if o.allocations == "" {
		return nil
	}
	if caveat := allocations.RuleOf(system).Caveat; caveat != "" {
		o.warnf(caveat, o.allocations)
	}
	return writeFile(o.allocations, func(w io.Writer) error {
		return allocations.Write(w, system, score.Stock, sample, score.Scenarios)
	})
}
