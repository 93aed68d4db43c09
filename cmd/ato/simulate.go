package main

import (
	"cmp"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/simulate"
	"github.com/ato-lang/ato/model"
)

// defaultPeriods is long enough for narrow intervals.
const defaultPeriods = 100_000

// simulateOptions adds the flags that only simulate has.
type simulateOptions struct {
	options
	periods int
	trace   string
}

func newSimulateCommand() *cobra.Command {
	o := &simulateOptions{periods: defaultPeriods}
	cmd := onOneModel(o.runSimulate, &cobra.Command{
		Use:   "simulate MODEL --stock FILE",
		Short: "Run given base stocks period by period",
		Long: `Run the system period by period, with stock on the shelves, open orders and a backlog. Besides the
reward and the fill rates, see the mean stock on hand, how long orders wait, and which components
make them late.`,
		Example: `  ato simulate model.ato --stock stock.csv
  ato simulate model.ato --stock stock.csv --periods 365 --trace year.csv`,
	})
	o.addFlags(cmd, "stock")
	cmd.Flags().Var(count{&o.periods, 1, simulate.MaxPeriods}, "periods", "measure `N` periods, after a warm-up")
	cmd.Flags().StringVar(&o.trace, "trace", "", "write each period as a row of this CSV `FILE`")
	o.addOutput(cmd, stockOutputUsage)
	o.addFlags(cmd, "report", "report-sources", "json", "all", "set", "commonality", "seed", "decimal", "sheet",
		"time-limit", "threads", "quiet")
	return cmd
}

func (o *simulateOptions) runSimulate(ctx context.Context, path string) error {
	switch {
	case o.trace == standardOutput || namesAnotherFormat(o.trace):
		return usageErrorf("a trace is written to a CSV file, so %q would be the wrong name for it", o.trace)
	case sameFile(o.trace, o.output):
		return usageErrorf("give --trace and -o different files")
	}
	m, system, err := o.load(path)
	if err != nil {
		return err
	}
	err = cmp.Or(o.needStocks("there are no stocks to run"), o.checkStockOutput(), o.checkOutput(o.trace))
	if err != nil {
		return err
	}
	stock, err := o.readStock(system)
	if err != nil {
		return err
	}
	result, err := o.simulate(ctx, system, stock, m.SAA.Seed)
	if err != nil {
		return err
	}
	if result.Scenarios < o.periods {
		warnEndedEarly(result.Scenarios, o.periods, "period")
	}
	s := answer.OfSimulation(system, result)
	s.Units, s.Timing = unitsOf(m), answer.Since(started)
	return o.showStocks(ctx, path, m, s, describe.Simulation(system, s), result.Scenarios)
}

// simulate runs the simulation, and writes the file of --trace as it goes.
func (o *simulateOptions) simulate(
	ctx context.Context, system *model.System, stock []int64, seed uint64,
) (*simulate.Result, error) {
	ctx, cancel := o.withTimeBeforeCauses(ctx)
	defer cancel()
	progress := o.startSpinner("simulating")
	defer progress.close()
	settings := simulate.Options{Periods: o.periods, Seed: seed, Threads: o.threads}
	if o.trace == "" {
		return simulate.Run(ctx, system, stock, settings)
	}
	var result *simulate.Result
	err := writeFile(o.trace, func(trace io.Writer) (err error) {
		settings.Trace = trace
		result, err = simulate.Run(ctx, system, stock, settings)
		return err
	})
	return result, err
}
