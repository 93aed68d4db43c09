package draft_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/ato-lang/ato/internal/demand/dist"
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
	for j, product := range m.System.Products {
		figures[product.Name] = []any{product.Demand.Values, m.Plant.Backlog[j]}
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
			if name == "plain" && drafted.HasDoubts || strings.Contains(drafted.Problems.Error(), ": error:") {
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
	sales = "-- c.csv --\nDate,Item,Qty\n2026-01-05,wheel,3\n2026-01-16,wheel,4\n"
)

// draftOf writes the files of an archive into a new folder, and drafts the model at the path that it returns.
func draftOf(t *testing.T, archive string) (path string, drafted *draft.Draft) {
	t.Helper()
	folder := t.TempDir()
	var files []string
	for _, file := range txtar.Parse([]byte(archive)).Files {
		files = append(files, filepath.Join(folder, file.Name))
		if err := os.WriteFile(files[len(files)-1], file.Data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	path = filepath.Join(folder, "model.ato")
	return path, testkit.Must(draft.Write(path, files))
}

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
		{parts + bom + sales + "-- d.csv --\nItem,Qty\nrim,7", "could hold what is on order instead"},
		{parts + bom + sales + "-- stock.csv --\nItem,Qty\nrim,7", `on_hand = column("Qty")`},
		{parts + bom + sales + strings.Replace(sales, "c.csv", "d.csv", 1), "have orders for the same"},
		{
			parts + bom + sales + "-- d.csv --\nItem,Date,Qty\nwheel,2026-03-01,40\nwheel,2026-04-01,50",
			`forecast from "d.csv"`,
		},
		{
			parts + bom + sales + "-- d.csv --\nOrder,Item,Due,Qty\nS1,wheel,2026-02-03,4\nS2,wheel,2026-02-03,5",
			`backlog from "d.csv" { due = column("Due"), reference = column("Order") }`,
		},
		// A goods receipt's document date is no date of an order.
		{
			parts + bom + "-- c.csv --\nItem,Document Date,Posting Date,Qty\nrim,2026-01-08,2026-01-09,5",
			"By their headings: component from \"Item\", cost from \"Cost\".\ncomponents from \"a.csv\"\n",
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
		_, drafted := draftOf(t, c.tables)
		_, err := lang.Format("model.ato", drafted.Text)
		text := regexp.MustCompile(` +=`).ReplaceAllString(string(drafted.Text), " =")
		if err != nil || !strings.Contains(text, c.want) || strings.Contains(text, "\nbudget") {
			t.Errorf("want %s (%v) for\n%s\nin\n%s", c.want, err, c.tables, text)
		}
	}
}

func TestDraftsGoByWhatTheTablesHold(t *testing.T) {
	meanDemand := func(m *lang.Model) any { return fmt.Sprintf("%.2f", dist.Means(m.System)[0]) }
	positions := func(m *lang.Model) (all any) {
		for i, c := range m.System.Components {
			if held := m.Plant.Positions[i]; held != nil {
				all = fmt.Sprint(cmp.Or(all, ""), c.Name, *held)
			}
		}
		return all
	}
	lines := func(m *lang.Model) (all any) {
		for _, use := range m.System.Products[0].BOM {
			c := m.System.Components[use.Component]
			all = fmt.Sprint(cmp.Or(all, ""), c.Name, c.InUnits(float64(use.Quantity)), " ")
		}
		return all
	}
	for _, c := range []struct {
		name string
		// edit holds pairs of an old and a new text, and has is a text that the draft must have.
		edit   []string
		has    string
		figure func(*lang.Model) any
		want   string
	}{
		{name: "due-date-only", figure: meanDemand, want: "9.95"},
		{name: "date-in-order-header", figure: meanDemand, want: "10.00"},
		{name: "row-number-as-parent", has: `product "9"`, figure: meanDemand, want: "10.00"},
		{
			name: "file-for-each-assembly", edit: []string{"blower {}", "blower { demand = poisson(3) }"},
			figure: lines, want: "shell1 rotor2 clip8 ",
		},
		{
			name: "forecast-and-inventory", has: `forecast from "forecast.csv"`,
			figure: positions, want: "MOT-1{20 10}SEA-1{30 5}",
		},
		{name: "purchase-lines-unused", figure: positions, want: "shell{10 15}rotor{10 7}clip{10 0}"},
		{name: "purchases-as-demand", has: `\ndemand from "sales-orders.csv"(?s:.*)\nposition from "purchase-orders`},
		{name: "purchases-as-demand", has: "could hold open orders instead"},
		{name: "stages", has: `dates = "mdy"`, figure: lines, want: "rotor1.5 shell1 "},
		{
			name: "stages",
			edit: []string{
				"wait = 0", "wait = 1", "# assemblies from", "assemblies from",
				"#   ato", "# ato", "#   ", "", "# }", "}",
			},
			figure: func(m *lang.Model) any {
				s := m.System
				return []any{s.Assemblies[0].Build.LeadTime, len(s.Stocked()), len(s.Products[0].Rewards) - 1,
					s.Components[0].InUnits(float64(s.Components[0].MinOrder)), s.Products[0].Demand.Values}
			},
			want: "[2 4 2 40 [4 6]]",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			path, drafted := draftOf(t, string(testkit.Must(os.ReadFile(filepath.Join("testdata", c.name+".txtar")))))
			if !regexp.MustCompile(c.has).Match(drafted.Text) {
				t.Errorf("there is no %s in\n%s", c.has, drafted.Text)
			}
			if c.figure == nil {
				return
			}
			text := strings.NewReplacer(c.edit...).Replace(string(drafted.Text))
			files := map[string][]byte{path: []byte(text)}
			m, err := lang.Load(path, lang.Options{Files: files, Plant: &lang.PlantFiles{}})
			if err != nil {
				t.Fatalf("%v\n%s", err, text)
			}
			if got := fmt.Sprint(c.figure(m)); got != c.want || len(m.Warnings) > 0 && c.name != "stages" {
				t.Errorf("got %s, want %s; %v\n%s", got, c.want, m.Warnings, text)
			}
		})
	}
}
