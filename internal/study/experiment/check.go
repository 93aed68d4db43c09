package experiment

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/study/answer"
)

const (
	// mostListed keeps the differences at one point to about a line.
	mostListed = 3
	// tolerance is the relative difference between two figures that their rounding to 14 digits can explain.
	tolerance = 1e-12
)

// Verdict is what a rerun found.
type Verdict struct {
	Format  int `json:"format"`
	Checked int `json:"checked"`
	Points  int `json:"points"`
	// Differences lists the figures that have changed. Notes lists what may explain that, and does not fail a check.
	Differences []string       `json:"differences"`
	Notes       []string       `json:"notes"`
	Timing      *answer.Timing `json:"timing,omitempty"`
}

// Check solves a shard's points afresh, and compares them with a folder's results. It writes nothing.
func (g *Grid) Check(ctx context.Context, folder string, shard Shard, done func()) (*Verdict, error) {
	stored, err := readResults(folder)
	if err != nil {
		return nil, fmt.Errorf("%w; run the experiment without --check first", err)
	}
	points := g.Points(shard)
	v := &Verdict{
		Format:      answer.Format,
		Points:      len(points),
		Differences: []string{},
		Notes:       notes(&stored.Results, g.blankResults()),
	}
	unmatched := map[string]any{}
	for k := range stored.Points {
		unmatched[canonical(stored.Points[k].Values)] = stored.points[k]
	}
	found := make([][]string, g.Len())
	solve, rescored := g.solve, 0
	if stored.hasOtherMethod() {
		solve = g.rescoring(stored)
	}
	_ = g.each(ctx, points, solve, func(index int, point answer.Point) error {
		point.Values, point.Timing = g.values(index), nil
		old := unmatched[canonical(point.Values)]
		if stored.hasOtherMethod() {
			old = stillComparable(old, point.Status)
		}
		if point.Status == scoredAgain {
			rescored++
		}
		if old == nil {
			found[index] = []string{"it is not in the stored results"}
		} else {
			found[index] = differences("", old, generic(point))
		}
		v.Checked++
		done()
		return nil
	})
	if rescored > 0 {
		v.Notes = append(v.Notes, fmt.Sprintf("The stored results were found by another method. So at %d of the "+
			"points the stored stocks were scored again, and their bounds and intervals were not checked.", rescored))
	}
	for index, lines := range found {
		delete(unmatched, canonical(g.values(index)))
		if len(lines) > mostListed {
			lines = append(lines[:mostListed], fmt.Sprintf("and %d more", len(lines)-mostListed))
		}
		if len(lines) > 0 {
			v.Differences = append(v.Differences, g.Describe(index)+": "+strings.Join(lines, "; "))
		}
	}
	for _, values := range slices.Sorted(maps.Keys(unmatched)) {
		v.Differences = append(v.Differences, values+": it is in the stored results, but not in the experiment")
	}
	v.Differences = append(v.Differences, tableDifferences(filepath.Join(folder, ResultsCSV), &stored.Results)...)
	return v, nil
}

// notes lists how the stored run differs from this one, other than in its figures.
func notes(stored, now *answer.Results) []string {
	notes := []string{}
	if stored.Version != now.Version {
		notes = append(notes, fmt.Sprintf("The stored results are from ato %s, and this is %s. "+
			"Optima can tie, so versions may differ in their stocks, and then slightly in every figure.",
			stored.Version, now.Version))
	}
	if stored.Command != now.Command {
		notes = append(notes, "The stored results were made with: "+stored.Command)
	}
	if slices.ContainsFunc(stored.Points, func(p answer.Point) bool { return p.Status == answer.Failed }) {
		notes = append(notes, "Some of the stored points failed, and have no figures.")
	}
	for _, path := range slices.Sorted(maps.Keys(now.Inputs)) {
		if stored.Inputs[path] != now.Inputs[path] {
			notes = append(notes, path+" has changed since the results were stored.")
		}
	}
	return notes
}

// generic turns a value into the maps, lists and numbers of its JSON.
func generic(value any) (decoded any) {
	text, _ := json.Marshal(value)
	_ = json.Unmarshal(text, &decoded)
	return decoded
}

// canonical returns the same JSON for equal values, however they were spelled.
func canonical(value any) string {
	text, _ := json.Marshal(generic(value))
	return string(text)
}

// headline lists the fields whose differences are reported first, the most important last.
var headline = []string{"spend", "service_level", "objective", "status"}

// differences compares two generic values, and describes each figure that differs by its path.
func differences(path string, stored, now any) (lines []string) {
	switch old := stored.(type) {
	case map[string]any:
		if fresh, isObject := now.(map[string]any); isObject {
			for _, key := range fieldsToCompare(path, old, fresh) {
				lines = append(lines, differences(path+"."+key, old[key], fresh[key])...)
			}
			return lines
		}
	case []any:
		if fresh, isList := now.([]any); isList && len(fresh) == len(old) {
			for k := range old {
				lines = append(lines, differences(fmt.Sprintf("%s.%d", path, k+1), old[k], fresh[k])...)
			}
			return lines
		}
	case float64:
		if fresh, isNumber := now.(float64); isNumber && math.Abs(old-fresh) <= tolerance*math.Abs(old) {
			return nil
		}
	default:
		if stored == now {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s was %.40s, and is now %.40s", path[1:], canonical(stored), canonical(now))}
}

// keyedByName lists the objects whose keys are the model's own names. A new key there means that the model has changed.
var keyedByName = []string{".base_stock", ".fill_rate", ".splits", ".min_fill_rate", ".limits"}

// fieldsToCompare lists the fields of a stored object, in the order in which their differences are reported. A field
// that ato has gained since then is no difference.
func fieldsToCompare(path string, stored, now map[string]any) []string {
	compared := maps.Clone(stored)
	if slices.Contains(keyedByName, path) {
		maps.Copy(compared, now)
	}
	fields := slices.Sorted(maps.Keys(compared))
	slices.SortStableFunc(
		fields,
		func(a, b string) int { return slices.Index(headline, b) - slices.Index(headline, a) },
	)
	return fields
}

// tableDifferences finds where results.csv, which is what people read, differs from results.json.
func tableDifferences(path string, stored *answer.Results) []string {
	data, err := os.ReadFile(path)
	if err != nil {
		return []string{ResultsCSV + " is missing, or cannot be read"}
	}
	text, _ := textfile.Decode(path, data, "")
	// An earlier release wrote fewer columns. If the headings cannot be read, the first line is found to differ.
	headings, _ := csv.NewReader(strings.NewReader(text)).Read()
	isAbsent := func(c column) bool { return !slices.Contains(headings, c.heading) }
	header, rows := resultTable(stored, slices.DeleteFunc(resultColumns(stored), isAbsent))
	var want bytes.Buffer
	_ = table.Write(&want, path, header, rows)
	got := strings.Split(strings.TrimRight(text, "\n"), "\n")
	wanted := strings.Split(strings.TrimRight(want.String(), "\n"), "\n")
	for line := range max(len(got), len(wanted)) {
		if line >= min(len(got), len(wanted)) || got[line] != wanted[line] {
			return []string{fmt.Sprintf("%s differs from %s at line %d", ResultsCSV, resultsJSON, line+1)}
		}
	}
	return nil
}
