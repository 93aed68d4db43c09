package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
)

// This file chooses among the rows that have one key. keep_lowest and keep_highest narrow them down, in the order in
// which they are written, and keep takes the first or the last of those that are left.

// keepLines are the lines of a block that have a value for each row, and serve only to choose rows.
var keepLines = []string{"keep_per", "keep_lowest", "keep_highest"}

// keyFields make up a row's key where keep_per gives none, as far as the table has them.
var keyFields = []string{"parent", "component", "product", "assembly", "product_a", "product_b", "date"}

func choosesRows(f value.Field) bool { return f.Name == "keep" || slices.Contains(keepLines, f.Name) }

// applyKeep leaves out the rows that the block does not keep. It returns false after an error.
func (in *input) applyKeep() bool {
	lines := slices.DeleteFunc(slices.Clone(in.named.Block.Fields), func(f value.Field) bool { return !choosesRows(f) })
	if len(lines) == 0 {
		return true
	}
	groups, problem := in.groupByKey(lines)
	if in.excluded == nil {
		in.excluded = make([]bool, in.Len())
	}
	for k := 0; k < len(groups) && problem == nil; k++ {
		var kept []int
		kept, problem = in.choose(groups[k], lines)
		for _, row := range groups[k] {
			_, isKept := slices.BinarySearch(kept, row)
			in.excluded[row] = !isKept
		}
		in.notChosen += len(groups[k]) - len(kept)
	}
	in.report(problem)
	return problem == nil
}

// groupByKey lists the rows of each key.
func (in *input) groupByKey(lines []value.Field) ([][]int, *diag.Diagnostic) {
	fields := slices.DeleteFunc(slices.Clone(keyFields), func(field string) bool { return in.Column(field) < 0 })
	switch per, isStated := in.named.Block.Find("keep_per"); {
	case isStated && len(lines) == 1:
		return nil, per.NameAt.Errorf("keep_per says among which rows to choose, but nothing says how").
			Hintf(`add keep_lowest, keep_highest or keep = "first"`)
	case isStated:
		fields = []string{"keep_per"}
	case len(fields) == 0 || in.gives("level"):
		return nil,
			lines[0].NameAt.Errorf("%s chooses among the rows of one key, and this table has none", lines[0].Name).
				Hintf(`give each row's key with keep_per = column("…")`)
	}
	var groups [][]int
	groupOf := map[string]int{}
	parts := make([]string, len(fields))
	for _, row := range in.kept() {
		for k, field := range fields {
			cell := in.Get(row, field)
			if fault := nameFault(cell); fault != nil {
				return nil, fault
			}
			parts[k] = cell.Text()
		}
		key := strings.Join(parts, "\x00")
		if fields[0] == "keep_per" && in.Get(row, "keep_per").Empty() {
			continue // It has no rivals, like a line of a BOM that is in no group of alternatives.
		}
		if _, seen := groupOf[key]; !seen {
			groupOf[key], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[key]] = append(groups[groupOf[key]], row)
	}
	return groups, nil
}

// choose returns those of one key's rows that stay.
func (in *input) choose(rows []int, lines []value.Field) ([]int, *diag.Diagnostic) {
	for _, line := range lines {
		if len(rows) == 1 || line.Name != "keep_lowest" && line.Name != "keep_highest" {
			continue
		}
		var best rank
		var kept []int
		for _, row := range rows {
			cell := in.Get(row, line.Name)
			next, problem := rankOf(cell)
			if problem == nil && next.kind != "" && best.kind != "" && next.kind != best.kind {
				problem = cell.Errorf("%q cannot be compared with the %s in row %d", cell.Text(), best.kind,
					in.Cell(kept[0], noColumn).Row()).Hintf("correct it, or leave its row out with where")
			}
			if problem != nil {
				return nil, problem
			}
			switch order := next.compare(best, line.Name == "keep_highest"); {
			case order < 0:
				best, kept = next, []int{row}
			case order == 0:
				kept = append(kept, row)
			}
		}
		rows = kept
	}
	switch in.named.Says("keep") {
	case "first":
		return rows[:1], nil
	case "last":
		return rows[len(rows)-1:], nil
	}
	return rows, nil
}

// rank is a value by which rows are compared. Its zero value is that of an empty cell.
type rank struct {
	kind   string // "number", "date" or "text"
	number float64
	text   string
}

func rankOf(cell table.Cell) (rank, *diag.Diagnostic) {
	switch computed := cell.Computed().(type) {
	case value.Days:
		return rank{kind: "number", number: float64(computed)}, nil
	case bool:
		return rank{kind: "number", number: map[bool]float64{true: 1}[computed]}, nil
	case calendar.Day:
		return rank{kind: "date", number: float64(computed)}, nil
	}
	if fault := nameFault(cell); fault != nil || cell.Empty() {
		return rank{}, fault
	}
	if cell.IsShare() {
		number, problem := cell.Share()
		return rank{kind: "number", number: value.Tidy(number)}, problem
	}
	if _, isDate := cell.RoughDate(); isDate {
		day, _, problem := cell.Date()
		return rank{kind: "date", number: float64(day)}, problem
	}
	if length, inDays, problem := cell.Duration(); inDays {
		return rank{kind: "number", number: length}, problem
	}
	// The shorter text is the lower, so that revision Z comes before AA, and V9 before V10.
	return rank{kind: "text", number: float64(len(cell.Text())), text: cell.Text()}, nil
}

// compare is below 0 if the rank is the better one. An empty one is worse than any other.
func (r rank) compare(other rank, highestWins bool) int {
	if r.kind == "" || other.kind == "" {
		return len(other.kind) - len(r.kind)
	}
	order := cmp.Or(cmp.Compare(r.number, other.number), cmp.Compare(r.text, other.text))
	if highestWins {
		return -order
	}
	return order
}
