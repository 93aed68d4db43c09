package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/terminal"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/solve"
)

func newCheckCommand() *cobra.Command {
	o := &options{}
	cmd := onOneModel(o.runCheck, &cobra.Command{
		Use:   "check MODEL",
		Short: "Look for mistakes in a model, and sum it up",
		Long: `Report every error in a model and its tables, and warn of what is legal but probably not meant:
unused parts, a budget far below the pipeline's cost, a normal demand that is often negative, a
product that can never be served. Then say how days and histories were read, and sum up the system.

Warnings alone do not make it fail.`,
		Example: "  ato check model.ato\n  ato check model.ato --set B=9000 --json",
	})
	o.addFlags(cmd, "json", "set", "commonality", "quiet")
	return cmd
}

func (o *options) runCheck(_ context.Context, path string) error {
	// The JSON holds the warnings, so they are not printed as well.
	o.quiet = o.quiet || o.json
	o.plant = &lang.PlantFiles{Commonality: o.commonality}
	m, system, err := o.load(path)
	if err == nil {
		if err := solve.Supported(system); err != nil {
			unsolvable := diag.Warningf(diag.Place{File: path}, "this model can be simulated, but not solved: %v", err)
			m.Warnings = append(m.Warnings, unsolvable)
			o.showWarnings(lang.Diagnostics{unsolvable})
		}
		check := answer.OfModel(m, system)
		return o.print(check, func() string {
			return terminal.Screen{}.Draw(describe.Check(check, m, system, path)...)
		})
	}
	if !o.json {
		return err
	}
	problems, isInModel := errors.AsType[lang.Diagnostics](err)
	if !isInModel {
		// The model was loaded, but --commonality could not be applied to it.
		problems = append(m.Warnings, diag.Errorf(diag.Place{File: path}, "%v", err))
	}
	if err := o.print(answer.OfProblems(problems), nil); err != nil {
		return err
	}
	return errReported
}
