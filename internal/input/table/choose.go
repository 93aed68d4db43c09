package table

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/ato-lang/ato/internal/diag"
)

// headerSearchBytes is how much of each sheet is unpacked to choose among them. That holds even a very wide header.
const headerSearchBytes = 2 << 20

// loadWorkbook reads the sheet that the options name, or else the one that fits the schema.
func (t *Table) loadWorkbook(data []byte, m *matcher) *diag.Diagnostic {
	g, err := readWorkbook(data, m, t.options.Sheet)
	if err == nil {
		t.grid = g
		return nil
	}
	problem := diag.Diagnostic{Severity: diag.Error, Message: err.Error()}
	if known, ok := errors.AsType[*diag.Diagnostic](err); ok {
		problem = *known
	}
	problem.File = t.File
	return &problem
}

// Sheets names the visible sheets of a workbook. It returns nil for any other file, and for one that cannot be opened.
func Sheets(data []byte) []string {
	if !isWorkbook(data) {
		return nil
	}
	w, err := openWorkbook(data)
	if err != nil {
		return nil
	}
	return namesOf(slices.DeleteFunc(w.sheets, func(sheet sheetInfo) bool { return sheet.hidden }))
}

func readWorkbook(data []byte, m *matcher, sheetName string) (*grid, error) {
	w, err := openWorkbook(data)
	if err != nil {
		return nil, err
	}
	sheet := w.sheets[0]
	if sheetName != "" {
		sheet, err = w.sheetNamed(sheetName)
	} else if len(w.sheets) > 1 {
		sheet, err = w.bestSheet(m)
	}
	if err != nil {
		return nil, err
	}
	g, err := w.readSheet(sheet, MaxBytes, math.MaxInt)
	if err == nil && len(g.rows) == 0 {
		err = workbookError("a "+m.Kind+" table starts with a row of headings", "sheet %q is empty", sheet.name)
	}
	return g, err
}

// sheetNamed looks for the exact name first, and then for one that differs only in case and spacing.
func (w *workbook) sheetNamed(name string) (sheetInfo, error) {
	exactly := norm.NFC.String
	loosely := func(name string) string { return Loose(exactly(name)) }
	for _, normalize := range []func(string) string{exactly, loosely} {
		for _, sheet := range w.sheets {
			if normalize(sheet.name) == normalize(name) {
				return sheet, nil
			}
		}
	}
	return sheetInfo{}, workbookError("the sheets are "+diag.Names(namesOf(w.sheets)), "there is no sheet %q", name)
}

// sheetScore ranks a sheet as the source of a table. Its fields count in this order.
type sheetScore struct {
	columns      int // how many of the required columns it has or, where none is required, of any
	visible      bool
	namedForKind bool // as the sheet "BOM" is for a bom table
}

func (s sheetScore) compare(other sheetScore) int {
	key := func(s sheetScore) []int { return []int{s.columns, oneIf(s.visible), oneIf(s.namedForKind)} }
	return slices.Compare(key(s), key(other))
}

func (w *workbook) score(sheet sheetInfo, m *matcher) (sheetScore, error) {
	top, err := w.readSheet(sheet, headerSearchBytes, headerSearchRows)
	// A long sheet looks damaged here, because only its start was unpacked.
	if err != nil && !errors.Is(err, errDamaged) {
		return sheetScore{}, err
	}
	_, fit := m.findHeader(top)
	score := sheetScore{columns: fit.required, visible: !sheet.hidden, namedForKind: Fold(sheet.name) == Fold(m.Kind)}
	if len(m.required)+len(m.isStated) == 0 {
		score.columns = fit.known
	}
	return score, nil
}

// bestSheet picks the sheet with the highest score. A tie is an error.
func (w *workbook) bestSheet(m *matcher) (sheetInfo, error) {
	var best []sheetInfo
	var bestScore sheetScore
	seen := map[string]bool{}
	for _, sheet := range w.sheets {
		// Sheets that share a part would have it unpacked again and again.
		if seen[sheet.part] {
			return sheetInfo{}, errDamaged
		}
		seen[sheet.part] = true
		score, err := w.score(sheet, m)
		if err != nil {
			return sheetInfo{}, err
		}
		order := score.compare(bestScore)
		if order > 0 {
			best, bestScore = []sheetInfo{sheet}, score
		} else if order == 0 {
			best = append(best, sheet)
		}
	}
	switch {
	case len(best) == 1:
		return best[0], nil
	case bestScore.columns < len(m.required)+len(m.isStated):
		return sheetInfo{}, workbookError("the sheets are "+diag.Names(namesOf(w.sheets)),
			"no sheet has the columns %s, which a %s table needs",
			diag.Names(slices.Concat(m.required, m.Stated)), m.Kind)
	}
	remedy := fmt.Sprintf("name one: sheet = %q in the model, --sheet for a file on the command line", best[0].name)
	return sheetInfo{}, workbookError(remedy, "the sheets %s could each be the %s table",
		diag.Names(namesOf(best)), m.Kind)
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func namesOf(sheets []sheetInfo) (names []string) {
	for _, sheet := range sheets {
		names = append(names, sheet.name)
	}
	return names
}
