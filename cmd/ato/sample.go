package main

import (
	"cmp"
	"context"
	"io"

	"github.com/spf13/cobra"
)

func newSampleCommand() *cobra.Command {
	o := &options{}
	cmd := onOneModel(o.runSample, &cobra.Command{
		Use:   "sample MODEL",
		Short: "Write a sample of demand",
		Long: `Write a sample of random demand as CSV: a row for each scenario and period, and a column for
each product. A seed gives the same sample in every release, and for every configuration.`,
		Example: "  ato sample model.ato --scenarios 100 --seed 7 -o demand.csv",
	})
	o.addOutput(cmd, "write to this CSV `FILE` instead of standard output")
	o.addFlags(cmd, "set", "commonality", "scenarios", "seed", "threads", "quiet")
	return cmd
}

func (o *options) runSample(ctx context.Context, path string) error {
	if namesAnotherFormat(o.output) {
		return usageErrorf("a sample is written as CSV, so %q would be the wrong name for it", o.output)
	}
	_, sample, err := o.sampleToWrite(path, o.output)
	if err != nil {
		return err
	}
	return writeFile(cmp.Or(o.output, standardOutput), func(w io.Writer) error { return sample.Write(ctx, w) })
}
