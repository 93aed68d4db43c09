package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/plan"
	"github.com/ato-lang/ato/internal/study/stockfile"
	"github.com/ato-lang/ato/internal/study/today"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// planOptions adds the flags of plan and backtest.
type planOptions struct {
	options
	planning model.Planning
	since    string
}

func newPlanCommand() *cobra.Command {
	o := &planOptions{}
	cmd := onOneModel(o.runPlan, &cobra.Command{
		Use:   "plan MODEL",
		Short: "Plan base stocks for demand that changes",
		Long: `Forecast each product from its history, or take the firm's own forecast, and give each component
a base stock for each coming period. Also see what the same method would have delivered over
the history. With --stock, see what changes in the first period.`,
		Example: `  ato plan model.ato -o plan.xlsx --report plan.html
  ato plan model.ato --today 2026-03-02 --every 2 --horizon 12
  ato plan model.ato --stock today.csv --keep -o plan.csv`,
	})
	o.addOutput(cmd, "also write a `FILE`: the plan as .csv or .tsv, a workbook as .xlsx, or the JSON as .json")
	o.addFlags(cmd, "today")
	cmd.Flag("today").Usage = "start with the period that holds this `DATE`, or now (default: after the history)"
	o.addEvery(cmd)
	cmd.Flags().Var(count{&o.planning.Horizon, 1, model.MaxPeriods}, "horizon",
		"show `N` periods (default: the model's, or about half a year)")
	o.addFlags(cmd, "stock", "keep", "changes", "report", "report-sources", "json", "all", "set", "commonality",
		"seed", "decimal", "sheet", "threads", "quiet")
	cmd.Flags().Var((*fraction)(&o.tolerance), "tolerance",
		"with --keep, spend up to this `FRACTION` more (default: 1%)")
	cmd.Flag("stock").Usage = "compare with today's base stocks: a `FILE` with the columns component and base_stock"
	return cmd
}

func newBacktestCommand() *cobra.Command {
	o := &planOptions{}
	cmd := onOneModel(o.runBacktest, &cobra.Command{
		Use:   "backtest MODEL",
		Short: "Replay the history, to see what a plan would have delivered",
		Long: `Run the history through the plant in its real order, under the plans that ato plan would have
made along the way, under the textbook rule for safety stocks and, with --stock, under fixed
base stocks. No policy sees a period before it has passed.`,
		Example: `  ato backtest model.ato
  ato backtest model.ato --since 2025-01-06 --stock today.csv --report backtest.html`,
	})
	o.addOutput(cmd, "also write a `FILE`: the fill rates as .csv or .tsv, a workbook as .xlsx, or the JSON as .json")
	cmd.Flags().StringVar(&o.since, "since", "",
		"start with the period that holds this `DATE` (default: as early as a plan can fairly be made)")
	o.addEvery(cmd)
	o.addFlags(cmd, "stock", "report", "report-sources", "json", "all", "set", "commonality", "seed", "decimal",
		"sheet", "threads", "quiet")
	cmd.Flag("stock").Usage = "also replay fixed base stocks: a `FILE` with the columns component and base_stock"
	return cmd
}

func (o *planOptions) addEvery(cmd *cobra.Command) {
	cmd.Flags().Var(count{&o.planning.Every, 1, model.MaxPeriods}, "every",
		"plan again after `N` periods (default: the model's, or about a month)")
}

// settings joins the flags to what a model states.
func (o *planOptions) settings(m *lang.Model) plan.Options {
	settings := plan.Options{
		Planning: m.Planning, Units: unitsOf(m), Today: o.today, Since: o.since, Seed: m.SAA.Seed, Threads: o.threads,
	}
	if o.planning.Every > 0 {
		settings.Every = o.planning.Every
		if settings.Horizon > 0 {
			settings.Horizon = max(settings.Horizon, settings.Every)
		}
	}
	settings.Horizon = cmp.Or(o.planning.Horizon, settings.Horizon)
	return settings
}

func (o *planOptions) runPlan(ctx context.Context, path string) error {
	m, system, err := o.load(path)
	if err != nil {
		return err
	}
	settings := o.settings(m)
	if o.keep {
		err = o.needStocks("--keep needs today's stocks")
		settings.KeepWithin = cmp.Or(o.tolerance, defaultKeepTolerance)
	}
	if err := cmp.Or(err, o.checkChanges(), o.checkStockOutput()); err != nil {
		return err
	}
	var todays *stockfile.File
	if o.stock != "" {
		if todays, err = o.readFixedStocks(system, stockfile.ReadToday); err != nil {
			return err
		}
		settings.Stock = todays.Stock
	}
	progress := o.startSpinner("forecasting, and replaying the history")
	a, err := plan.Make(ctx, system, settings)
	progress.close()
	if err != nil {
		return err
	}
	records := (&answer.Setting{Components: a.Components}).Records()
	if todays != nil {
		stock := answer.InUnits(system, todays.Stock)
		before := today.Stocks{BaseStock: stock, New: todays.New, Records: todays.Records}
		a.NewParts = todays.New
		a.Changes, a.ValueByReason = today.Changes(before, a.BaseStock, records)
	}
	warnAlways(a.Warnings...)
	a.Timing = answer.Since(started)
	return cmp.Or(o.writeChanges(system, a.Changes, records), o.show(result{path, m, a, describe.Plan(system, a)}))
}

func (o *planOptions) runBacktest(ctx context.Context, path string) error {
	m, system, err := o.load(path)
	if err != nil {
		return err
	}
	if err := o.checkStockOutput(); err != nil {
		return err
	}
	settings := o.settings(m)
	if o.stock != "" {
		file, err := o.readStockFile(system, stockfile.Read)
		if err != nil {
			return err
		}
		if settings.Stock = file.Stock; file.Plan != nil {
			return usageErrorf("%s is a dated plan, which has seen the history that it would be tested on; "+
				"a backtest makes its own plans, and --stock takes only fixed base stocks", o.stock)
		}
	}
	progress := o.startSpinner("replaying the history")
	a, err := plan.Backtest(ctx, system, settings)
	progress.close()
	if err != nil {
		return err
	}
	warnAlways(a.Warnings...)
	a.Timing = answer.Since(started)
	return o.show(result{path, m, a, describe.Backtest(system, a)})
}
