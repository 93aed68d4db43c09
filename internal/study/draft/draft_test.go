package draft_test

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/ato-lang/ato/internal/study/draft"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/lang"
)

// settled takes the last line that each block's comments offer for a field, in the place of any earlier one.
func settled(text string) string {
	offered := regexp.MustCompile(`^( +)# ((quantity|where|repeats|on_order|on_hand) = .*[^.])$`)
	var lines []string
	opened := 0 // where the innermost block starts
	for line := range strings.SplitSeq(text, "\n") {
		if strings.HasSuffix(line, "{") || strings.HasSuffix(line, "history(") {
			opened = len(lines)
		}
		if strings.TrimSpace(line) == ")" {
			opened = len(lines)
		}
		if match := offered.FindStringSubmatch(line); match != nil {
			isSameField := func(earlier string) bool { return strings.HasPrefix(earlier, match[1]+match[3]+" ") }
			lines = append(lines[:opened:opened], slices.DeleteFunc(slices.Clone(lines[opened:]), isSameField)...)
			line = match[1] + match[2]
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func figures(t *testing.T, path, text string) map[string]any {
	t.Helper()
	m, err := lang.Load(path, lang.Options{Files: map[string][]byte{path: []byte(text)}, Plant: &lang.PlantFiles{}})
	if err != nil || len(m.Warnings) > 0 {
		t.Fatalf("%v %v\n%s", err, m, text)
	}
	figures := map[string]any{}
	for _, product := range m.System.Products {
		figures[product.Name] = product.Demand.Values
		for _, use := range product.BOM {
			c := m.System.Components[use.Component]
			figures[product.Name+"/"+c.Name] = []any{
				use.Quantity, c.Cost, c.LeadTime, c.RandomLeadTime, m.Plant.Positions[use.Component],
			}
		}
	}
	return figures
}

func TestDraftsOfERPExportsLeadToTheHandWrittenModels(t *testing.T) {
	for _, name := range []string{"plain", "sap", "business-central", "odoo", "erpnext", "netsuite", "inventree"} {
		t.Run(name, func(t *testing.T) {
			path := testkit.Path("examples", "erp", name, "model.ato")
			files := testkit.Must(filepath.Glob(filepath.Join(filepath.Dir(path), "*.[ct][sx][vt]")))
			drafted, err := draft.Write(path, files)
			if err != nil {
				t.Fatal(err)
			}
			// Each export has pitfalls, which a draft must leave to the user.
			if len(drafted.Problems) == 0 != (name == "plain") ||
				strings.Contains(drafted.Problems.Error(), ": error:") {
				t.Errorf("the draft has\n%v", drafted.Problems)
			}
			got := figures(t, path, settled(string(drafted.Text)))
			if want := figures(t, path, string(testkit.Must(os.ReadFile(path)))); !reflect.DeepEqual(got, want) {
				t.Errorf("got %v\nwant %v\nfrom\n%s", got, want, drafted.Text)
			}
		})
	}
}

const (
	parts = "-- a.csv --\nItem,Cost,lead_time\nrim,2,1\nhub,5,2\n"
	bom   = "-- b.csv --\nParent,Item,Qty\nwheel,rim,1\nwheel,hub,1\n"
)

func TestTablesAreKnownByTheirCells(t *testing.T) {
	for _, c := range []struct{ tables, want string }{
		{
			parts + bom + "-- c.csv --\nWhen,What,Qty\n2026-01-05,wheel,3\n2026-01-16,wheel,4",
			`product = column("What")`,
		},
		{parts + bom + "-- c.csv --\nMonth,wheel\n2026-01,3\n2026-02,4\n2026-03,4", "period = month"},
		{parts + bom + "-- c.csv --\nItem,Qty\nwheel,3", `backlog from "c.csv"`},
		{
			parts + bom + "-- c.csv --\nItem,From,To\nrim,2026-01-05,2026-01-09\nhub,2026-01-05,2026-01-19",
			`received = column("To")`,
		},
		{parts + bom, "Give each product its demand"},
		{parts + "-- wheel.csv --\nItem,Qty,Level\nrim,1,1\nhub,1,1", `parent = "wheel"`},
		{parts + "-- b.csv --\nItem,Qty,Level\nwheel,1,0\nrim,1,1\nhub,1,1", "product wheel {}"},
		{parts + "-- bom.csv --\nItem,Qty\nwheel,2\nrim,-2\nhub,-2", "product wheel {}"},
		{"-- b.csv --\nParent,Item,Qty,Cost,lead_time\nwheel,rim,1,2,1\nwheel,hub,1,5,2", `components from "b.csv"`},
		// What a cell holds stays within its comment.
		{
			parts + "-- b.csv --\nParent,Item,Qty,Status\nwheel,rim,1,\"new\nbudget = 1\"\nwheel,hub,1,old",
			"Doubt: column \"Status\"",
		},
	} {
		folder := t.TempDir()
		var files []string
		for _, file := range txtar.Parse([]byte(c.tables)).Files {
			files = append(files, filepath.Join(folder, file.Name))
			if err := os.WriteFile(files[len(files)-1], file.Data, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		drafted, err := draft.Write(filepath.Join(folder, "model.ato"), files)
		if err != nil {
			t.Fatal(err)
		}
		_, err = lang.Format("model.ato", drafted.Text)
		text := regexp.MustCompile(` +=`).ReplaceAllString(string(drafted.Text), " =")
		if err != nil || !strings.Contains(text, c.want) || strings.Contains(text, "\nbudget") {
			t.Errorf("want %s (%v) for\n%s\nin\n%s", c.want, err, c.tables, text)
		}
	}
}
