package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/commonality"
	"github.com/ato-lang/ato/lang"
)

func newCommonalityCommand() *cobra.Command {
	o := &options{timeLimit: defaultTimeLimit}
	cmd := onOneModel(o.runCommonality, &cobra.Command{
		Use:   "commonality MODEL",
		Short: "Find out whether products should share their stocks",
		Long: `Compare full commonality, none and the model's commonality blocks on the same demand, and search
all ways of splitting the stocks for a better one. The search runs on one sample. Without --sample,
the configurations then go through the whole SAA, and are ranked on fresh demand.`,
		Example: `  ato commonality model.ato
  ato commonality model.ato --sample demand.csv --gap 0 --json`,
	})
	o.addOutput(cmd, "also write the best configuration's stock table to a .csv, .tsv or .xlsx `FILE`, "+
		"or all the JSON to a .json one")
	o.addFlags(cmd, "report", "report-sources", "json", "set", "replications", "scenarios", "evaluation", "seed",
		"sample", "decimal", "sheet", "tolerance", "gap", "time-limit", "node-limit", "solver", "formulation",
		"threads", "quiet")
	return cmd
}

func (o *options) runCommonality(ctx context.Context, path string) error {
	m, _, err := o.load(path)
	if err != nil {
		return err
	}
	if m.System.HasStages() {
		return errors.New("ato commonality does not support stages, since an assembly cannot say which pool it " +
			"draws on; give each product parts of its own in a copy of the model, and solve both")
	}
	if err := o.checkStockOutput(); err != nil {
		return err
	}
	c, err := o.compare(ctx, m)
	if err != nil {
		return err
	}
	for _, one := range c.Configurations {
		for _, warning := range one.Warnings {
			warnAlways(one.Name + ": " + warning)
		}
	}
	best, err := draw.Split(m.System, c.Best.Splits)
	if err != nil {
		return err
	}
	c.Timing = answer.Since(started)
	c.Best.Units = unitsOf(m)
	for k := range c.Configurations {
		c.Configurations[k].Units = c.Best.Units
	}
	stocks := describe.Solve(best, &c.Best.Solve, o.limits())
	causesErr := o.findCauses(ctx, m, stocks, solveOverScoring*len(c.Configurations)*c.Best.ScoredScenarios)
	comparison := describe.Commonality(c, stocks, len(m.Configurations), o.limits())
	return cmp.Or(causesErr, o.show(result{path, m, c, comparison}))
}

func (o *options) compare(ctx context.Context, m *lang.Model) (*answer.Commonality, error) {
	settings, err := o.solveOptions()
	if err != nil {
		return nil, err
	}
	sample, err := o.firstSample(m, m.System)
	if err != nil {
		return nil, err
	}
	q := commonality.Question{System: m.System, Declared: m.Configurations, Options: settings, Sample: sample}
	if o.sample == "" {
		q.SAA = &m.StatedSAA
	}
	ctx, cancel := o.withTimeLimit(ctx)
	defer cancel()
	progress := o.startSpinner("solving")
	defer progress.close()
	q.Progress = progress.show
	return commonality.Compare(ctx, q)
}
