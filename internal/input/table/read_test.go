package table

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

var partsSchema = Schema{Kind: "parts", Columns: []Column{
	{Name: "component", Required: true, Synonyms: PartHeadings},
	{
		Name: "cost", Required: true, Numeric: true, Money: true,
		Synonyms: []string{"unit cost"}, LastResort: []string{"price"},
	},
	{Name: "max_stock", Numeric: true},
}}

// readParts returns a table of parts as "name=cost …", then any warnings, or else its error.
func readParts(data string, options Options) string {
	t, problem := Read("t", []byte(data), partsSchema, options)
	if problem != nil {
		return "error: " + problem.Sentence()
	}
	var parts []string
	for row := range t.Len() {
		cost, problem := t.Get(row, "cost").Number()
		if problem != nil {
			return "error: " + problem.Sentence()
		}
		parts = append(parts, fmt.Sprintf("%s=%v", t.Get(row, "component").Text(), cost))
	}
	for _, warning := range t.Warnings {
		parts = append(parts, "warning: "+warning.Sentence())
	}
	return strings.Join(parts, " ")
}

// wantIn checks that a result contains a text.
func wantIn(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("got %.300s\nwant %s", got, want)
	}
}

// cleanParts is what readParts must return for the same three parts, however they were saved.
const cleanParts = "Gehäuse=1200.5 007=3 1E5=0.25"

func savedParts() map[string]string {
	const clean = "component,cost\nGehäuse,1200.5\n007,3\n1E5,0.25\n"
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		tabbed := strings.NewReplacer(",", "\t", "\n", "\r\n").Replace(clean)
		text, _ := unicode.UTF16(order, mark).NewEncoder().String(tabbed)
		return text
	}
	return map[string]string{
		"clean":               clean,
		"byte-order mark":     "\ufeff" + clean,
		"UTF-16":              utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 with no mark": utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"decomposed letters":  strings.ReplaceAll(clean, "ä", "a\u0308"),
		"old Macintosh":       strings.ReplaceAll(clean, "\n", "\r"),
		"no last line end":    strings.TrimSpace(clean),
		"semicolons":          "component;cost\nGehäuse;1.200,50 €\n007;3,-\n1E5;0,25\n",
		"sep line":            "sep=^\ncomponent^cost\nGehäuse^1'200.5\n007^3\n1E5^.25\n",
		"title and blank rows": "Parts, as of March;,\nCost,\n,\ncomponent,cost\n\n" +
			"Gehäuse,1200.5\n,\n007,3\n \n1E5,0.25\n,,\n",
		"other headings": "Part Name,PART NUMBER,Price, Unit Cost (USD) \n" +
			"x,Gehäuse,1,\"$1,200.50\"\ny,007,1,USD 3\nz,1E5,1,2.5E-01\n",
		"padding": "component | cost\n \"Gehäuse\" | 1\u00a0200.5 \n=\"007\"|3\n1E5\u00a0|0.25\n",
		"quotes in extra text": "component,note,cost\n" +
			"Gehäuse,27\" wide,1200.5\n007,\"two\nlines\",3\n1E5,\"Deluxe\" seat,0.25\n",
		"a column with no name": "component,cost,\nGehäuse,1200.5,\n007,3,ask Purchasing\n1E5,0.25,\n",
		"delimiters at the end": "component,cost\nGehäuse,1200.5,\n007,3\n1E5,0.25,,\n",
		"repeated header":       "component,cost\nGehäuse,1200.5\ncomponent,cost\n007,3\n1E5,0.25\n",
	}
}

func TestWaysOfSaving(t *testing.T) {
	for way, data := range savedParts() {
		if got := readParts(data, Options{}); got != cleanParts {
			t.Errorf("%s: got %s", way, got)
		}
	}
}

func TestWhatATableLeavesOpen(t *testing.T) {
	const header = "component;cost\n"
	for _, c := range []struct {
		data    string
		options Options
		want    string
	}{
		{data: header + "a;1,200", want: `error: row 2, column "cost": "1,200" is ambiguous: it could be 1200 or 1.2`},
		{data: header + "a;1.200", want: `"1.200" is ambiguous`},
		{data: header + "a;1,200\nb;2,5", want: "a=1.2 b=2.5"},
		{data: header + "a;1,200\nb;2.5", want: "a=1200 b=2.5"},
		{data: header + "a;1,200\nb;1,200,000", want: "a=1200 b=1.2e+06"},
		{data: header + "a;1,200\nb;2.5\nc;2,5", want: "is ambiguous"},
		{data: header + "a;1,200", options: Options{Decimal: ","}, want: "a=1.2"},
		{data: header + "a;1,200", options: Options{Decimal: "."}, want: "a=1200"},
		{data: header + "a;2.5", options: Options{Decimal: ","}, want: `not a number with "," as its decimal mark`},
		{
			data: header + "a;1\nb;2\nTotal;3",
			want: `a=1 b=2 warning: row 4, column "component": this row of totals is left out`,
		},
		{data: header + "a;1\nSum:;", want: "a=1 warning"},
		{data: header + "a;1\nb;2\nTotal;4", want: "a=1 b=2 Total=4"},
		{data: "component,cost\na,1.200", want: "a=1.2"},
		{data: "component,cost\na,\"1,200\"", want: "is ambiguous"},
		{data: header + "\xe4;1", want: "ä=1 warning: the file is not UTF-8"},
		{data: header + "\xb3;1", options: Options{Encoding: "windows-1250"}, want: "ł=1"},
		{data: header + "\xb3;1", options: Options{Encoding: "klingon"}, want: "not a known encoding"},
	} {
		wantIn(t, readParts(c.data, c.options), c.want)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for data, want := range map[string]string{
		"\n\n":                                        "the file is empty",
		"\x7fELF\x00\x00\x01":                         "not a text file",
		"component,weight\na,1":                       `row 1: there is no column "cost"`,
		"part,sku,cost\na,b,1":                        `this column and "part" could both be the component`,
		"component,cost\na,1,200":                     "row 2 has 3 cells, but the header has 2",
		"component,cost,note\na,5,\nb,1,200,\n":       "row 3 has 4 cells, but the header has 3",
		"component,cost\na,\"1\nb,2\n":                "row 2 has a quote that is not closed",
		"component,cost\n\"a\nb\",1\nc,#N/A":          `row 4, column "cost": "#N/A" is not a number`,
		"component,cost\na,":                          "the cell is empty",
		"component,note,cost\na,\"big,1\nb,27\",2":    "seems to hold other rows",
		"component,cost,max stok\na,1,2":              `"max stok": this column is ignored; head it "max_stock"`,
		"component,cost,Max stock (pallets)\na,1,2":   "give that in single units",
		"component,cost\n" + strings.Repeat(",", 3e5): "limit of 250000 columns",
	} {
		wantIn(t, readParts(data, Options{}), want)
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"12": "12", "+12": "12", "12.": "12", "0,125": "0.125", "1e3": "1000", "1,5E+03": "1500", "１２．５": "12.5",
		"-0.5": "-0.5", "−5": "-5", "(5.5)": "-5.5", "5-": "-5", "-$4.50": "-4.5",
		"€ 1.234,5": "1234.5", "1 234,5 zł": "1234.5", "CHF 1’234.50": "1234.5", "₹12,34,567": "1.234567e+06",
	} {
		if got := readParts("component;cost\na;"+text, Options{}); got != "a="+want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{
		"", "NaN", "Inf", "1e999", "0x10", "1_000", "1,2,3", "1.2.3", "12 34", "5%", "3 days", "1$2", "-", "1/2", "2-3",
	} {
		wantIn(t, readParts("component;cost\na;"+text, Options{}), "error: ")
	}
}

func TestLists(t *testing.T) {
	// After a tab comes another cell, which shows that the table has decimal commas.
	for text, want := range map[string]string{
		"[90, 90, 60]":  "[90 90 60]",
		"[90,60]":       "[90 60]",
		"[9,5; 6]":      "[9.5 6]",
		"[ 9.5 , 6, ]":  "[9.5 6]",
		"[9,5, 6]\t1,5": "[9.5 6]",
		"[90,90, 60]":   "decimal marks or separators",
		"[9,5]\t1,5":    "decimal marks or separators",
		"[1, 2":         "not a list",
		"[1, x]":        "not a number",
	} {
		table, _ := Read("t", []byte("component\tcost\tmax_stock\na\t"+text), partsSchema, Options{})
		wantIn(t, fmt.Sprint(table.Get(0, "cost").Numbers()), want)
	}
}

func TestNamesReadBack(t *testing.T) {
	for _, name := range []string{
		"=1+1", "'=x", "''-x", "'", "@a", `="007"`, "007", "1E5", `a,"b";c`, `"a"`, "a\nb", "a\tb", "<&>", "sep=;",
		"_x0041_", "_x0041_x0042_", "_x005F_", "a\x01b", "a\uffffb", "TRUE", "NaN", strings.Repeat("long", 8_000),
	} {
		for _, file := range []string{"t.csv", "t.tsv", "t.xlsx"} {
			data := written(t, file, []string{"component", "cost"}, []any{name, int64(999_999_999_999_999)})
			if got := readParts(string(data), Options{}); got != name+"=9.99999999999999e+14" {
				t.Errorf("%.50q in %s came back as %.100q", name, file, got)
			}
		}
	}
}

func TestAnErrorMarksItsCell(t *testing.T) {
	table, _ := Read("parts.csv", []byte("Title\n\ncomponent;cost\nGehäuse;lots\n"), partsSchema, Options{})
	_, problem := table.Get(0, "cost").Number()
	want := `parts.csv:4:9: error: row 4, column "cost": "lots" is not a number
  4 | Gehäuse;lots
    |         ^^^^ write a number alone, such as 12.5`
	if problem.Error() != want {
		t.Errorf("got\n%v", problem)
	}
}
