package lang_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ato-lang/ato/internal/diag/diagtest"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang"
)

// These tests read hints as a user does, from their text. So they also cover a line that is offered second, or only as
// an example.

var (
	// startOfLine matches the name of any line of any table's block.
	startOfLine = func() *regexp.Regexp {
		names := schema.NamedHistoryArguments().Names()
		for _, keyword := range syntax.Keywords.Names() {
			names = append(names, schema.TableBlock(keyword).Names()...)
		}
		return regexp.MustCompile(`\b(` + strings.Join(names, "|") + `) = `)
	}()
	// afterLine matches the words with which a hint goes on after a line.
	afterLine = regexp.MustCompile(`^($|[;,]| (or|for|to|in|if) | \()`)
	oldLine   = regexp.MustCompile(`^in place of (\w+ = "[^"]*"),`)
	tablePath = regexp.MustCompile(`(from |history\(\s*)("[^"]*")`)
)

// offersIn returns each run of lines that a hint shows, but for those with a gap to fill in.
func offersIn(hint string) []string {
	var offers []string
	for at := startOfLine.FindStringIndex(hint); at != nil; at = startOfLine.FindStringIndex(hint) {
		rest := hint[at[0]:]
		end := len(rest)
		for ; end > at[1]-at[0]; end-- {
			if !afterLine.MatchString(rest[end:]) {
				continue
			}
			if _, err := lang.Format("hint", []byte(`bom from "" { `+rest[:end]+` }`)); err == nil {
				if !strings.Contains(rest[:end], "…") {
					offers = append(offers, rest[:end])
				}
				break
			}
		}
		hint = rest[end:]
	}
	return offers
}

// splitLines divides a text at its commas and line ends, up to a bracket that it does not open. It returns the rest.
func splitLines(text string) (lines []string, rest string) {
	depth, start, inQuotes := 0, 0, false
	for at := 0; ; at++ {
		switch {
		case at == len(text) || !inQuotes && depth == 0 && strings.ContainsRune(",\n)}", rune(text[at])):
			if line := strings.TrimSpace(text[start:at]); line != "" {
				lines = append(lines, line)
			}
			if start = at + 1; at == len(text) || text[at] == ')' || text[at] == '}' {
				return lines, text[at:]
			}
		case text[at] == '\\':
			at++
		case text[at] == '"':
			inQuotes = !inQuotes
		case !inQuotes && strings.ContainsRune("([{", rune(text[at])):
			depth++
		case !inQuotes && strings.ContainsRune(")]}", rune(text[at])):
			depth--
		}
	}
}

// withLines puts lines into the block or the history whose path is at a place, in place of any of the same names.
func (e export) withLines(path lang.Place, added string) export {
	text := string(e[path.File])
	lines := strings.SplitAfter(text, "\n")
	head := string([]rune(lines[path.Line-1])[:path.Column-1+path.Length])
	before := strings.Join(lines[:path.Line-1], "") + head
	after, opening := text[len(before):], " { "
	switch {
	case strings.Contains(head, "history("):
		opening = ", "
	case strings.HasPrefix(after, " {"):
		after = after[len(" {"):]
	default:
		after = "}" + after
	}
	old, rest := splitLines(after)
	fresh, _ := splitLines(added)
	nameOf := func(line string) string { return strings.TrimSpace(strings.SplitN(line, "=", 2)[0]) }
	old = slices.DeleteFunc(old, func(line string) bool {
		return slices.ContainsFunc(fresh, func(other string) bool { return nameOf(other) == nameOf(line) })
	})
	return e.with(path.File, before+opening+strings.Join(append(fresh, old...), ", ")+rest)
}

// tablesIn returns the places at which a model names tables.
func (e export) tablesIn(path string) []lang.Place {
	var places []lang.Place
	for k, line := range strings.Split(string(e[path]), "\n") {
		for _, at := range tablePath.FindAllStringSubmatchIndex(line, -1) {
			places = append(places, lang.Place{
				File: path, Line: k + 1,
				Column: 1 + utf8.RuneCountInString(line[:at[4]]), Length: utf8.RuneCountInString(line[at[4]:at[5]]),
			})
		}
	}
	return places
}

// checkOffers tries every line that a message about one of a model's tables shows. In the block of some table it must
// end that message, and a warning must not give way to an error. It returns how many it has tried.
func (e export) checkOffers(t *testing.T, path string) int {
	t.Helper()
	path = filepath.FromSlash(path)
	loaded, problems := e.load(path)
	tried := 0
	for _, d := range problems {
		if filepath.Ext(d.File) == ".ato" && d.Fix == nil {
			continue
		}
		e, hint := e, d.Hint
		if old := oldLine.FindStringSubmatch(hint); old != nil {
			e, hint = e.replace(path, ", "+old[1], ""), hint[len(old[0]):]
		}
		for _, offer := range offersIn(hint) {
			tried++
			var after lang.Diagnostics
			works := func(place lang.Place) bool {
				var m *lang.Model
				m, after = e.withLines(place, offer).load(path)
				isLeft := func(other *lang.Diagnostic) bool {
					isAtLine := other.File == path && other.Line == place.Line
					isOld := slices.ContainsFunc(problems,
						func(old *lang.Diagnostic) bool { return old.Message == other.Message })
					return other.Message == d.Message || isAtLine && !isOld && other.Severity == "error"
				}
				return (m != nil || loaded == nil) && !slices.ContainsFunc(after, isLeft)
			}
			// The table that the message names comes last, so that a failure shows what happens there.
			places := e.tablesIn(path)
			if d.FixAt.Line > 0 {
				places = append(places, d.FixAt)
			}
			if !slices.ContainsFunc(places, works) {
				t.Errorf("%v\noffers %s, which gives\n%v", d, offer, after)
			}
		}
	}
	return tried
}

func TestEveryLineThatAMessageOffersIsAccepted(t *testing.T) {
	tried := 0
	paths, _ := filepath.Glob("testdata/exports/*.txtar")
	for _, path := range paths {
		e := readExport(t, strings.TrimSuffix(filepath.Base(path), ".txtar"))
		for _, name := range slices.Sorted(maps.Keys(e)) {
			if filepath.Ext(name) == ".ato" && filepath.Dir(name) == "." {
				t.Run(filepath.Base(path), func(t *testing.T) { tried += e.checkOffers(t, name) })
			}
		}
	}
	for _, c := range diagtest.Read(t, "testdata/errors/*.txt") {
		if len(c.Files) > 1 {
			t.Run(c.Name, func(t *testing.T) { tried += export(c.Files).checkOffers(t, diagtest.Main) })
		}
	}
	if tried < len(paths) {
		t.Errorf("only %d lines were found in the hints", tried)
	}
}

// The headings are of every kind that has a doubt, and the cells need not suit them.
func TestTheLinesForRandomColumnsAreAccepted(t *testing.T) {
	headings := strings.Split("Scrap %,Overage,Yield,Probability,Conversion factor,Base qty,Pack size,Length,UOM,"+
		"Purchase UOM,Status,Type,Location,Plant,Version,Alt group,Priority,Deleted,Closed,Active,End date,Valid from,"+
		"Expiry,As of,Qty delivered,Remaining,% Delivered,Blocked,In transit,Cancelled qty,Stock "+
		"qty,Order,Line,Price unit,"+
		"Freight,Discount,Exchange rate,Safety days,LT UOM,Fixed quantity,Rejection,Whatever", ",")
	cells := [][]string{
		{"", "0", "1"}, {"1", "2", "3"}, {"", "NULL", "0.5", "2", "-"}, {"", "x"},
		{"Yes", "No"},
		{"", "2021-05-31", "31.12.9999", "2150-01-31", "0001-01-01"}, {"2021-05-31", "2022-05-31"},
		{"Open", "Closed", "Cancelled", "Scrap", ""}, {"PCS", "Box", "Dozen", "m", "mm", ""}, {"A", `B "{2}"`, "days"},
	}
	tables := []struct{ keyword, block, header, row string }{
		{"components", "", "Item,Cost,Lead days", "%[2]s,2,7"},
		{"bom", "", "Parent,Item,Qty", "p,%[2]s,4"},
		{"demand", "", "week,product,qty", "%[1]d,p,40"},
		{"backlog", "", "Item,Qty", "p,4%[1]d"},
		{"purchases", "", "Item,On order", "a,4%[1]d"},
		{"position", `repeats = "add"`, "Item,On hand,On order", "a,4%[1]d,40"},
		{"deliveries", "", "Item,Ordered,Receipt date", "a,2026-01-1%[1]d,2026-02-2%[1]d"},
	}
	isShare := regexp.MustCompile("%|Overage|Yield|Probability|Discount")
	random := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		table := tables[random.IntN(len(tables))]
		rows := []string{table.header, fmt.Sprintf(table.row, 1, "a"), fmt.Sprintf(table.row, 2, "b")}
		if table.keyword != "components" { // A row without further cells is left by most tests.
			rows = append(rows, fmt.Sprintf(table.row, 3, "a"))
		}
		for _, k := range random.Perm(len(headings))[:3] {
			kind := cells[random.IntN(len(cells))]
			if isShare.MatchString(headings[k]) && random.IntN(2) == 0 {
				kind = []string{"", "5%", "20%", "3"}
			}
			rows[0] += "," + headings[k]
			for row := range 2 {
				rows[1+row] += "," + kind[random.IntN(len(kind))]
			}
		}
		text := strings.Join(rows, " | ")
		t.Run(table.keyword+" "+text, func(t *testing.T) {
			withTable(table.keyword, table.block, text).checkOffers(t, "m.ato")
		})
	}
}
