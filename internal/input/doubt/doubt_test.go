package doubt_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/table"
)

// read reads a table that has fields under some headings, as in "component=Item;on_hand=Stock".
func read(t *testing.T, fields, text string) *doubt.Reading {
	t.Helper()
	schema := table.Schema{InModel: true}
	for field := range strings.SplitSeq(fields, ";") {
		name, heading, _ := strings.Cut(field, "=")
		schema.Columns = append(schema.Columns, table.Column{Name: name, Synonyms: []string{heading}})
	}
	parsed, problem := table.Read("t.csv", []byte(strings.ReplaceAll(text, " | ", "\n")), schema, table.Options{})
	if problem != nil {
		t.Fatal(problem)
	}
	today, _, _ := calendar.ParseUnambiguous("2026-03-16")
	r := &doubt.Reading{Table: parsed, Setting: doubt.Setting{Period: "week", Units: doubt.Units{}, Today: today}}
	for row := range parsed.Len() {
		r.Rows = append(r.Rows, row)
	}
	if parsed.Column("parent") >= 0 {
		r.Parent = func(row int) string { return parsed.Get(row, "parent").Text() }
	}
	return r
}

// doubted lists the headings that some doubts are about.
func doubted(r *doubt.Reading, doubts diag.List) []string {
	return slices.DeleteFunc(slices.Clone(r.Table.Header), func(heading string) bool {
		return !slices.ContainsFunc(doubts, func(d *diag.Diagnostic) bool {
			return strings.Contains(d.Message, fmt.Sprintf("%q", heading)) &&
				slices.Contains(r.Table.Ignored(), slices.Index(r.Table.Header, heading))
		})
	})
}

// A file's name gives its fields and, after an arrow, the columns that must be doubted.
func TestOnlyWhatCouldChangeAFigureIsDoubtedInWideExports(t *testing.T) {
	archive, err := txtar.ParseFile(filepath.Join("testdata", "exports.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		fields, want, _ := strings.Cut(file.Name, " -> ")
		r := read(t, fields, string(file.Data))
		doubts := r.Doubts()
		if got := strings.Join(doubted(r, doubts), ";"); got != want {
			t.Errorf("%s: got %q in\n%v", file.Name, got, doubts)
		}
	}
}

const (
	bom     = "parent=P;component=C;quantity=Q"
	backlog = "product=C;quantity=Q"
)

func TestUnknownColumnsShareOneWarning(t *testing.T) {
	doubts := read(t, backlog, "C,Q,Antal,Farbe,Termin,Fest | a,1,2,red,2026-01-15,7 | b,3,,blue,2026-02-15,7").Doubts()
	if len(doubts) != 1 || !slices.Equal(doubts[0].Fix, []string{`ignore = ["Antal", "Termin"]`}) {
		t.Errorf("got %v", doubts)
	}
}

func TestContentTellsReferencesFromAmounts(t *testing.T) {
	for cells, isDoubted := range map[string]bool{
		"1 2 3 4": false, "10 20 10 20": false, "0010 0030 0030 0090": false, "4500017 4500011 4500090 4500011": false,
		"€5 €7 €1 €1": false, "5 5 5 5": false, "4 1 1 2": false /* the amounts again */, "x 1 y z": false,
		"1 1 2 3": true, "1 2 1 2": true, "1000 2500 1000 500": true, "NULL NULL 4 NULL": true, "5% 5% 0% 5%": true,
	} {
		text := "C,Q,Z"
		for k, cell := range strings.Fields(cells) {
			text += fmt.Sprintf(" | a,%d,%s", []int{4, 1, 1, 2}[k], cell)
		}
		if doubts := read(t, backlog, text).Doubts(); (len(doubts) > 0) != isDoubted {
			t.Errorf("%s: got %v", cells, doubts)
		}
	}
}

func TestAHintSaysHowItReadsAShare(t *testing.T) {
	for cells, want := range map[string]string{
		"Scrap | 0.05":       `with 0.05 as 5%, write quantity = column("Q") * (1 + column("Scrap"));`,
		"Scrap | 1":          `with 1 as 1%, write quantity = column("Q") * (1 + column("Scrap") / 100);`,
		"Scrap % | 0.5":      `with 0.5 as 0.5%, write quantity = column("Q") * (1 + column("Scrap %") / 100);`,
		"Scrap % | 5":        `to add it, write quantity = column("Q") * (1 + column("Scrap %") / 100);`,
		"Attrition | 0.5":    `with 0.5 as 0.5%`,
		"Overage | 3":        `as so many units, write quantity = column("Q") + column("Overage");`,
		"Overage | 150% | 3": "write them all alike",
	} {
		rows := strings.Split(cells, " | ")
		doubts := read(t, bom, "P,C,Q,"+strings.Join(rows, " | p,a,2,")).Doubts()
		if len(doubts) != 1 || !strings.Contains(doubts[0].Hint, want) {
			t.Errorf("%s: got %v", cells, doubts)
		}
	}
}

func TestRowsEndAndBeginByTodaysDate(t *testing.T) {
	doubts := read(t, bom, "P,C,Q,Starting Date,Ending Date | p,a,1,,2026-06-30 | p,b,1,2026-07-01,").Doubts()
	var lines []string
	for _, d := range doubts {
		lines = append(lines, d.Fix...)
	}
	want := []string{
		`where = not column("Starting Date") > date("2026-03-16")`,
		`where = not column("Ending Date") < date("2026-03-16")`,
	}
	if !slices.Equal(lines, want) {
		t.Errorf("got %v", doubts)
	}
}

func TestWords(t *testing.T) {
	for heading, want := range map[string]string{
		"PerAssemblyQty": "per assembly qty", "Scrap %": "scrap percent", "Purch.UoM": "purch uom", "qty_2": "qty 2",
	} {
		if got := doubt.Words(heading); got != want {
			t.Errorf("%s: got %q", heading, got)
		}
	}
}

func TestDatesThatAreNotThoseOfADeliveryAreDoubted(t *testing.T) {
	const sap = "component=Material;ordered=Document Date;received=Posting Date"
	const receipts = "Material,Document Date,Posting Date"
	for _, c := range []struct{ fields, text, want string }{
		{sap, receipts + " | a,13.01.2026,15.01.2026 | b,20.01.2026,20.01.2026", "delivery note"},
		{sap, receipts + " | a,13.01.2026,25.01.2026 | b,20.01.2026,20.01.2026", ""},
		{
			"component=Order Lines/Product;ordered=Confirmed;received=Arrival",
			"Order Reference,Confirmed,Arrival,Order Lines/Product | P1,2026-01-05,2026-01-19,a", "first receipt",
		},
		{
			"component=Item;ordered=Ordered;received=Received",
			"Material Request No,Item,Ordered,Received | R1,a,2026-01-05,2026-01-19", "leaves out completed",
		},
	} {
		doubts := read(t, c.fields, c.text).Doubts()
		if (len(doubts) == 0) != (c.want == "") || !strings.Contains(doubts.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.text, doubts, c.want)
		}
	}
}

func TestTheTimeToProcessAReceiptCountsWorkdays(t *testing.T) {
	if got := doubt.InDays("GR processing time", "x"); got != "days(x * 7 / 5)" {
		t.Errorf("got %s", got)
	}
}
