package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

func (r *Reader) declareProducts(in *input) {
	read := func(cells row, fields *value.Record) {
		if cell := cells.cell("distribution"); !cell.Empty() && cells.cell("demand").Empty() {
			fields.Add(value.Field{Name: "demand", Value: cells.distribution(), NameAt: cell, At: cell})
		}
		addFields(fields, cells, schema.Product)
	}
	for _, index := range in.kept() {
		if r.log.Halted() {
			return
		}
		in.declareRow("product", r.declared.Products, index, read)
	}
}

func (r *Reader) reviewProducts() {
	readings := map[*table.Table]*doubt.Reading{}
	for _, in := range r.byKeyword["products"] {
		reading := in.reading(in.reportEntries(in.entries))
		readings[in.Table] = reading
		in.finish(reading.Rows)
		in.warnOfNearMisses(in.entries)
		offerColumns(in, schema.Product)
		in.warnOfUnusedArguments(r.HasTable("demand"))
		in.reviewRewards()
	}
	for _, in := range r.byKeyword["products"] {
		if !r.HasTable("demand") && !r.HasTable("forecast") {
			in.reportMissingDemand()
		}
	}
	r.reportConflicts(r.declared.Products, func(*decl.Declaration) bool { return true }, readings)
}

func (in *input) reportMissingDemand() {
	isReported := in.log.Skipped.Anything
	for _, e := range in.entries {
		d := e.declaration
		if d.Fields.Has("demand") {
			continue
		}
		// A field without a value has had its error.
		d.Fields.Add(value.Field{Name: "demand", NameAt: d.At, At: d.At})
		if in.gives("distribution") {
			in.log.Report(in.Get(e.row, "distribution").Errorf("product %q has no demand", d.Name).
				Hintf(
					`write one of %s, or add demand from "orders.csv"`,
					strings.Join(schema.DistributionNames(), ", "),
				))
		} else if !isReported {
			in.report(in.proposeDistribution(in.NoColumn("distribution")))
			isReported = true
		}
	}
}

// proposeDistribution adds the remedy for a table that does not say how demand is distributed.
func (in *input) proposeDistribution(problem *diag.Diagnostic) *diag.Diagnostic {
	var lines []string
	guess := func(field string) bool {
		if position := in.Guess(field); position >= 0 && !in.gives(field) {
			lines = append(lines, table.Line(field, in.Header[position]))
			return true
		}
		return in.gives(field)
	}
	switch {
	case !guess("mean"):
		return problem.Hintf(`give each product one with its mean, or past orders with demand from "orders.csv"`)
	case guess("sd"):
		lines = append(lines, `distribution = "gamma"`)
		const others = `"gamma" is never negative, "normal" suits large and steady demands, ` +
			`and "negative_binomial" small ones`
		return problem.Hintf("%s; choose one for all rows, as with %s", others, joinLines(lines)).Propose(lines...)
	}
	lines = append(lines, `distribution = "poisson"`)
	return problem.Hintf("for independent orders of one unit each, write %s", joinLines(lines)).Propose(lines...)
}

// warnOfUnusedArguments points out a value that its row's distribution does not take, such as the sd of a Poisson.
func (in *input) warnOfUnusedArguments(hasDemandTable bool) {
	for _, name := range schema.DistributionArguments.Names() {
		if in.Column(name) < 0 || in.IsDefined(name) {
			continue
		}
		var unused []row
		var kinds []string // of those rows, as the table spells them
		for _, e := range in.entries {
			cells := row{input: in, index: e.row}
			kind := cells.cell("distribution").Text()
			isChosen := kind != "" || hasDemandTable && !e.declaration.Fields.Has("demand")
			if isChosen && cells.passesOver(name) {
				unused = append(unused, cells)
				if !slices.Contains(kinds, kind) {
					kinds = append(kinds, kind)
				}
			}
		}
		if len(unused) > 0 {
			in.report(unusedArgument(unused, name, kinds))
		}
	}
}

// passesOver reports whether the row has a value for an argument that its distribution does not take.
func (r row) passesOver(argument string) bool {
	// A Poisson's deviation is the root of its mean, and a table may well say so, rounded.
	const rootTolerance = 0.05
	cell := r.cell(argument)
	if cell.Empty() || cell.IsDash() {
		return false
	}
	number, problem := cell.Number()
	if problem == nil && number == 0 {
		return false
	}
	distribution := findDistribution(r.cell("distribution").Text())
	if distribution == nil {
		return r.cell("distribution").Empty()
	}
	if distribution.Name == model.Poisson && argument == "sd" {
		mean, _ := r.cell("mean").Number()
		return math.Abs(number-math.Sqrt(mean)) > rootTolerance*math.Sqrt(mean)
	}
	return !slices.Contains(distribution.Arguments(), argument)
}

func unusedArgument(rows []row, argument string, kinds []string) *diag.Diagnostic {
	cell, kind := rows[0].cell(argument), rows[0].cell("distribution")
	warning := cell.Warningf(
		"this value is not used, since a %s demand has no %s",
		cmp.Or(kind.Text(), "history"),
		argument,
	)
	warning.Message += inAll(len(rows))
	line := table.Ignore(cell.Heading())
	if kind.Heading() != "" && len(rows) < len(rows[0].entries) {
		tests := make([]string, len(kinds))
		for k, name := range kinds {
			tests[k] = table.Reference(kind.Heading()) + " == " + syntax.QuoteLiteral(name)
		}
		line = fmt.Sprintf(
			`%s = if(%s, "", %s)`,
			argument,
			strings.Join(tests, " or "),
			table.Reference(cell.Heading()),
		)
	}
	remedy := "to use it, choose a distribution that has one"
	if argument == "sd" {
		remedy = "to use it, choose negative_binomial or gamma as the distribution"
	}
	return warning.Hintf("%s; otherwise write %s", remedy, line).Propose(line)
}

// distribution reads the column "distribution", and the columns of that distribution's arguments.
// It returns nil after an error.
func (r row) distribution() value.Value {
	cell := r.cell("distribution")
	if fault := nameFault(cell); fault != nil {
		r.log.Report(fault)
		return nil
	}
	distribution := findDistribution(cell.Text())
	if distribution == nil {
		known := schema.DistributionNames()
		r.log.Report(cell.Errorf("%q is not a distribution", cell.Text()).
			Hintf("write one of %s", strings.Join(known, ", ")).
			Suggest(cell.Text(), known))
		return nil
	}
	for _, name := range distribution.Required {
		if r.cell(name).Empty() {
			r.log.Report(cell.Errorf("a %s demand needs its %s", distribution.Name, name).
				Hintf("fill in the column %q", name))
			return nil
		}
	}
	fields := schema.DistributionArguments
	if distribution.Name == model.History {
		fields = schema.HistoryArguments
	}
	arguments := &value.Record{}
	for _, name := range distribution.Arguments() {
		addField(arguments, r, fields.Find(name))
	}
	return &value.Distribution{Kind: distribution.Name, Arguments: arguments, At: cell, WrittenIn: r.File}
}

// findDistribution finds a distribution by its name in any case and spacing, as in "Negative Binomial".
func findDistribution(name string) *schema.Distribution {
	folded := table.Fold(name)
	for k, distribution := range schema.Distributions {
		if table.Fold(string(distribution.Name)) == folded {
			return &schema.Distributions[k]
		}
	}
	return nil
}

// reviewRewards says where a table leaves rewards at 1, which is seldom meant, and which column gave the rewards.
func (in *input) reviewRewards() {
	var emptyRows []int
	filled := 0
	for _, e := range in.entries {
		if !in.Get(e.row, "reward").Empty() {
			filled++
		} else if !e.declaration.Fields.Has("reward") {
			emptyRows = append(emptyRows, e.row)
		}
	}
	if filled == 0 && len(emptyRows) == len(in.entries) {
		in.log.Note(in.Title() + `: there is no column "reward" with values, so each of its products has a reward of 1`)
	}
	if filled == 0 || in.IsDefined("reward") {
		return
	}
	column := in.Column("reward")
	report.WarnEach(in.log, emptyRows, "such products", func(index int) *diag.Diagnostic {
		return in.Cell(index, column).Errorf("the cell is empty, so the reward is 1").Hintf("fill it in")
	})
	heading := in.Header[column]
	if strings.Contains(table.Fold(heading), "reward") {
		return
	}
	in.log.Note(fmt.Sprintf("%s: the column %q is read as the reward, in money for each unit", in.Title(), heading))
	// A workbook stores a margin of 35% as 0.35.
	if !hasAny(in, column, func(reward float64) bool { return reward >= 1 }) && hasAny(in, column, isPositive) {
		line := table.Line("reward", heading)
		in.report(in.Cell(headerRow, column).Warningf("these rewards are all below 1, like shares of a price").
			Hintf("give the money that one unit earns; if this is it, write %s", line).Propose(line))
	}
}

func isPositive(number float64) bool { return number > 0 }
