package emit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/mip"
)

// SCIP takes any row of a stochastic file whose name contains obj, OBJ or MINI for the objective, and no other.
// So the objective gets such a name, and other rows get a dot, which no name has otherwise.
const smpsObjective = "obj"

var unlikeObjective = strings.NewReplacer("obj", "ob.j", "OBJ", "OB.J", "MINI", "MIN.I")

// scipCopy matches the names that SCIP gives to a scenario's copy of a column.
var scipCopy = regexp.MustCompile(`^(.+)_1_(0|[1-9][0-9]*)$`)

// SMPSFiles returns the paths that [WriteSMPS] writes: the given one, which lists the others, and then those of the
// core, the time and the stochastic file.
func SMPSFiles(path string) ([]string, error) {
	extension, name := filepath.Ext(path), filepath.Base(path)
	if !strings.EqualFold(extension, ".smps") {
		return nil, fmt.Errorf("SMPS is written as four files, so it needs a name that ends in .smps, not %q", path)
	}
	if strings.ContainsFunc(name, unicode.IsSpace) || strings.HasPrefix(name, "*") {
		return nil, fmt.Errorf("an SMPS file cannot list a name that has a blank or starts with *, as %q does; "+
			"choose another name", name)
	}
	stem := strings.TrimSuffix(path, extension)
	return []string{path, stem + ".cor", stem + ".tim", stem + ".sto"}, nil
}

// WriteSMPS writes a two-stage program to the files that [SMPSFiles] names. Like an MPS file, they always minimise.
func WriteSMPS(ctx context.Context, path string, program *mip.TwoStage) error {
	paths, err := SMPSFiles(path)
	if err != nil {
		return err
	}
	if err := checkTwoStage(program); err != nil {
		return err
	}
	w := smpsWriter{TwoStage: program, listed: paths[1:]}
	for _, row := range program.Core.Rows() {
		w.rows = append(w.rows, unlikeObjective.Replace(row.Name.String()))
	}
	var files textfile.Batch
	for k, write := range []func(*output){w.list, w.core, w.time, w.stochastic} {
		err := files.Write(paths[k], func(file io.Writer) error {
			out := &output{ctx: ctx, to: file}
			write(out)
			return out.flush()
		})
		if err != nil {
			break
		}
	}
	return files.Commit()
}

func checkTwoStage(p *mip.TwoStage) error {
	if err := check(p.Core); err != nil {
		return err
	}
	columns, rows := len(p.Core.Columns), len(p.Core.Rows())
	if min(p.FirstColumns, p.FirstRows, columns-p.FirstColumns, rows-p.FirstRows, len(p.Scenarios)) < 1 {
		return errors.New("the program needs a scenario, and a column and a row in each stage")
	}
	for _, at := range p.Random {
		isCost := at.Row == mip.ObjectiveRow && at.Column >= p.FirstColumns
		isInRow := at.Row >= p.FirstRows && at.Row < rows && at.Column >= mip.LimitColumn
		if !isCost && !isInRow || at.Column >= columns {
			return fmt.Errorf("the random number at %+v is not in the second stage", at)
		}
	}
	for s, values := range p.Scenarios {
		if len(values) != len(p.Random) || slices.ContainsFunc(values, notFinite) {
			return fmt.Errorf("scenario %d does not have %d finite numbers", s+1, len(p.Random))
		}
	}
	return checkCopies(p)
}

// checkCopies refuses two columns of which SCIP would silently take one for a scenario's copy of the other.
func checkCopies(p *mip.TwoStage) error {
	names := map[string]bool{}
	for _, column := range p.Core.Columns {
		names[column.Name.String()] = true
	}
	for _, column := range p.Core.Columns {
		match := scipCopy.FindStringSubmatch(column.Name.String())
		if match != nil && names[match[1]] {
			return fmt.Errorf("SCIP would take the column %s for a scenario's copy of %s; rename one of them, "+
				"or write MPS", match[0], match[1])
		}
	}
	return nil
}

type smpsWriter struct {
	*mip.TwoStage
	listed []string // the paths of the core, the time and the stochastic file
	rows   []string // the rows' names
}

func (w *smpsWriter) list(out *output) {
	for _, path := range w.listed {
		out.line(filepath.Base(path))
	}
}

func (w *smpsWriter) core(out *output) {
	renamed := *w.Core
	renamed.Objective = smpsObjective
	writeMPSWithRows(
		out,
		&renamed,
		newNameTable(len(w.rows), func(r int) mip.Name { return mip.Name{Stem: w.rows[r]} }),
	)
}

// time names the first column and the first row of each stage.
func (w *smpsWriter) time(out *output) {
	out.line("TIME          ato")
	out.line("PERIODS       IMPLICIT")
	for stage, first := range []mip.Position{{}, {Row: w.FirstRows, Column: w.FirstColumns}} {
		out.add("    ")
		out.text = appendField(
			appendField(out.text, w.Core.Columns[first.Column].Name.Append(nil)),
			[]byte(w.rows[first.Row]),
		)
		out.line("               STAGE" + strconv.Itoa(stage+1))
	}
	out.line("ENDATA")
}

func (w *smpsWriter) stochastic(out *output) {
	out.line("STOCH         ato")
	out.line("SCENARIOS     DISCRETE")
	places := make([]string, len(w.Random))
	for k, at := range w.Random {
		places[k] = w.place(at)
	}
	for s := 0; s < len(w.Scenarios) && out.err == nil; s++ {
		out.add(fmt.Sprintf(" SC %-9s ROOT      ", "S"+strconv.Itoa(s+1)))
		out.number(1 / float64(len(w.Scenarios)))
		out.line("   STAGE2")
		for k, value := range w.Scenarios[s] {
			if w.Random[k].Row == mip.ObjectiveRow && w.Core.Maximize {
				value = -value
			}
			out.add(places[k])
			out.number(value)
			out.endLine()
		}
	}
	out.line("ENDATA")
}

// place returns the start of the line that gives the number at a position.
func (w *smpsWriter) place(at mip.Position) string {
	column, row := rightHandSide, smpsObjective
	if at.Column != mip.LimitColumn {
		column = w.Core.Columns[at.Column].Name.String()
	}
	if at.Row != mip.ObjectiveRow {
		row = w.rows[at.Row]
	}
	return string(appendField(appendField([]byte("    "), []byte(column)), []byte(row)))
}
