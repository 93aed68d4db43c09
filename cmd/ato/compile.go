package main

import (
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/emit"
	"github.com/ato-lang/ato/internal/backend/formulation"
	"github.com/ato-lang/ato/mip"
)

// smpsFormat is no [emit.Format], because it takes four files.
const smpsFormat = "smps"

var programFormats = []string{string(emit.MPS), string(emit.LP), string(emit.MPSGzip), string(emit.LPGzip)}

// compileOptions adds the flag that only compile has.
type compileOptions struct {
	options
	format string
}

func newCompileCommand() *cobra.Command {
	o := &compileOptions{}
	cmd := onOneModel(o.runCompile, &cobra.Command{
		Use:   "compile MODEL -o FILE",
		Short: "Write the program for another solver",
		Long: `Write the mixed-integer program for the sample that ato sample writes, or for that of --sample.

Its objective is the mean reward: maximised in an LP file, negated and minimised in an MPS file.
Without a budget it is the spend. ato evaluate --solution reads the solver's answer back.

A name that ends in .smps gets the two-stage program, with its .cor, .tim and .sto files beside it.
Add rows of your own only to that one, or to the program of --formulation textbook.

For a model with stages, --formulation guaranteed-service writes the model of Graves and Willems,
which needs no sample.`,
		Example: `  ato compile model.ato --scenarios 100 -o model.mps
  ato compile model.ato --scenarios 100 -o model.smps
  ato compile model.ato --sample demand.csv --formulation textbook -o - --format lp`,
	})
	o.addOutput(cmd, "write to this .mps, .lp, .mps.gz, .lp.gz or .smps `FILE`, or with - to standard output")
	addChoice(cmd, &o.format, "format", "the `FORMAT`, where the name of -o does not say",
		append(slices.Clip(programFormats), smpsFormat)...)
	o.formulation = string(compile.Strong)
	addChoice(cmd, &o.formulation, "formulation", "the `NAME` of the program",
		string(compile.Strong), string(compile.Textbook), formulation.GuaranteedService)
	o.addFlags(cmd, "set", "commonality", "scenarios", "seed", "sample", "decimal", "sheet",
		"threads", "quiet")
	return cmd
}

// programFormat chooses the format from the name of the file to write, or from --format, which may be empty.
func programFormat(path string, asked emit.Format) (emit.Format, error) {
	ofName, nameErr := emit.FormatOf(path)
	switch {
	case path == "":
		return "", usageErrorf("name the file to write, as in -o model.mps")
	case asked == "" && path == standardOutput:
		return "", usageErrorf("-o - needs --format mps or --format lp")
	case asked == "" && nameErr != nil:
		return "", usageErrorf(
			"cannot tell the format of %s; end its name with .mps, .lp, .mps.gz, .lp.gz or .smps",
			path,
		)
	case asked == "":
		return ofName, nil
	case nameErr == nil && asked != ofName, hasExtension(path, "."+smpsFormat):
		return "", usageErrorf("--format %s does not fit the name %s, by which solvers would go", asked, path)
	}
	return asked, nil
}

func (o *compileOptions) runCompile(ctx context.Context, path string) error {
	if o.format == smpsFormat || o.format == "" && hasExtension(o.output, "."+smpsFormat) {
		return o.runCompileSMPS(ctx, path)
	}
	format, err := programFormat(o.output, emit.Format(o.format))
	if err != nil {
		return err
	}
	program, err := o.buildProgram(ctx, path)
	if err != nil {
		return err
	}
	return writeFile(o.output, func(w io.Writer) error { return emit.Write(ctx, w, program, format) })
}

func (o *options) buildProgram(ctx context.Context, path string) (*mip.Program, error) {
	needsSample := o.formulation != formulation.GuaranteedService
	if !needsSample && (o.sample != "" || o.flags.Changed("scenarios") || o.flags.Changed("seed")) {
		return nil, usageErrorf("this program has no sample; leave out --sample, --scenarios and --seed")
	}
	system, sample, err := o.sampleToWrite(path, o.output)
	switch {
	case err != nil:
		return nil, err
	case needsSample:
		return compile.Program(ctx, system, sample, compile.Options{Formulation: compile.Formulation(o.formulation)})
	}
	return compile.GuaranteedService(system)
}

func (o *options) runCompileSMPS(ctx context.Context, path string) error {
	files, err := emit.SMPSFiles(o.output)
	if err != nil {
		return usageError{err}
	}
	if o.flags.Changed("formulation") && o.formulation != string(compile.Textbook) {
		return usageErrorf("SMPS holds the textbook program, the only one with the same columns " +
			"in each scenario; leave out --formulation, or write MPS")
	}
	system, sample, err := o.sampleToWrite(path, files...)
	if err != nil {
		return err
	}
	program, err := compile.TwoStage(ctx, system, sample)
	if err != nil {
		return err
	}
	return emit.WriteSMPS(ctx, o.output, program)
}
