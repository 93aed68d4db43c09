package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ato-lang/ato/internal/base/shell"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/study/commonality"
	"github.com/ato-lang/ato/internal/study/experiment"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/solve"
)

// request reads a model, and combines one of its experiments with the flags. names holds the experiment's name, if the
// user gave one.
func (o *runOptions) request(path string, names []string) (*experiment.Request, error) {
	m, err := lang.Load(path, lang.Options{Set: o.set})
	if err != nil {
		return nil, err
	}
	o.showWarnings(m.Warnings)
	e, err := chooseExperiment(m, names)
	if err != nil {
		return nil, err
	}
	// The configuration "found" is the result of a search, so the model need not declare it.
	_, err = m.Splits(o.commonality)
	if err != nil && o.commonality != commonality.Found {
		return nil, err
	}
	if err := o.checkSweepsAreFree(e); err != nil {
		return nil, err
	}
	if e.Backtest && o.export != "" {
		return nil, usageErrorf("the experiment runs backtests, which have no programs to export")
	}
	settings, err := o.pointOptions(e)
	if err != nil {
		return nil, err
	}
	// The stored command names a fixed folder, so that the results are the same wherever they are written.
	command := append([]string{"ato", "run", filepath.Base(path), e.Name, "-o", "results"}, o.argumentsToRepeat()...)
	request := &experiment.Request{
		Path:        path,
		Model:       m,
		Experiment:  e,
		Set:         o.set,
		Commonality: o.commonality,
		AdjustSAA:   o.overrideSAA,
		Command:     shell.Join(command),
		Options:     settings,
	}
	if settings.Solver.Name() != "search" {
		request.Formulation = o.formulation
	}
	return request, nil
}

// chooseExperiment returns the experiment that was asked for or, if none was, the model's only one.
func chooseExperiment(m *lang.Model, asked []string) (*lang.Experiment, error) {
	if len(asked) == 0 && len(m.Experiments) == 1 {
		return &m.Experiments[0], nil
	}
	var names []string
	for k, e := range m.Experiments {
		if slices.Contains(asked, e.Name) {
			return &m.Experiments[k], nil
		}
		names = append(names, e.Name)
	}
	switch {
	case len(names) == 0:
		return nil, errors.New("the model has no experiment; " +
			"add one such as: experiment budgets { sweep budget = range(5000, 9000, 500) }")
	case len(asked) == 0:
		return nil, usageErrorf("the model has the experiments %s; name one", diag.Names(names))
	}
	return nil, fmt.Errorf("the model has no experiment %q; it has %s", asked[0], diag.Names(names))
}

// checkSweepsAreFree refuses a flag that would fix a value which the experiment sweeps.
func (o *runOptions) checkSweepsAreFree(e *lang.Experiment) error {
	flagOfSweep := map[string]string{"commonality": "commonality"}
	for _, flag := range saaFlags {
		flagOfSweep["saa."+flag] = flag
	}
	for _, sweep := range e.Sweeps {
		flag := flagOfSweep[sweep.Name]
		_, isSet := o.set[sweep.Name]
		if isSet || o.flags.Changed(flag) {
			return usageErrorf("the experiment sweeps %s, so --%s cannot fix it", sweep.Name, cmp.Or(flag, "set"))
		}
	}
	return nil
}

// pointOptions says how each point is solved. A flag comes first, then the experiment's block, then the default.
func (o *runOptions) pointOptions(e *lang.Experiment) (solve.Options, error) {
	// An export needs no other solver, so it must not fail for the lack of one.
	settings := solve.Options{Solver: solve.Search(), Gap: o.gap, NodeLimit: o.nodeLimit, Threads: o.threads}
	if o.export == "" {
		var err error
		settings, err = o.solveOptions()
		if err != nil {
			return settings, err
		}
	}
	if e.Gap != nil && !o.flags.Changed("gap") {
		settings.Gap = *e.Gap
	}
	if !o.flags.Changed("node-limit") {
		settings.NodeLimit = defaultPointNodes
		if e.NodeLimit != nil {
			settings.NodeLimit = *e.NodeLimit
		}
	}
	return settings, nil
}
