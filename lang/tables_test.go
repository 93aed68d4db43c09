package lang_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

const plantTables = `period = week
budget = 1000
components from "parts.csv"
products from "products.csv"
bom from "bom.csv"
correlations from "correlations.csv"
-- parts.csv --
component,cost,lead_time,max_stock
007,1.5,2,
1E5,4,1,90
-- products.csv --
product,distribution,mean,sd,reward,window
a,gamma,5,2,"[9, 4]",
b,negative_binomial,3,2,7,1
-- bom.csv --
parent,component,quantity
a,007,3
b,007,2
b,1E5,2
-- correlations.csv --
product_a,product_b,correlation
a,b,0.5
`

// withFile returns the plant with one file saved differently.
func withFile(name, content string) lang.Options {
	options := project(plantTables)
	options.Files[name] = []byte(content)
	return options
}

func TestTablesAsExported(t *testing.T) {
	want := withFlatBOMs(mustLoad(t, project(plantTables)).System)
	wantEqual(
		t,
		"the BOM of b",
		want.Products[1].BOM,
		[]model.Use{{Component: 0, Quantity: 2}, {Component: 1, Quantity: 2}},
	)
	wantEqual(t, "the correlations", want.Correlations, []model.Correlation{{A: 0, B: 1, Value: 0.5}})
	for _, file := range [][2]string{
		{
			"parts.csv",
			"Item;Unit Cost (EUR);Lead Time (days);Max. Stock (pcs)\n007;1,50 €;8;\n1E5;4;7;90\nTotal;5,5;;\n",
		},
		{"parts.csv", "Part No.,Price,Lead Time (weeks),maximum stock\n007,1.5,2\n1E5,4,1,90\n"},
		{
			"products.csv",
			"SKU\tDist\tAverage\tStd Dev\tReward\tWindow (days)\na\tGamma\t5\t2\t[9; 4]\t\n" +
				"b\tNegative Binomial\t3\t2\t$7\t13\n",
		},
		{
			"parts.csv",
			"Part,Cost,Delivery time (days),Minimum Stock Level,Maximum Stock Level\n007,1.5,14,0,\n1E5,4,7,0,90\n",
		},
		{
			"products.csv",
			"product,dist,mean,sd,Margin %,Unit Margin (EUR),window\na,gamma,5,2,30,[9; 4],\n" +
				"b,negative_binomial,3,2,30,7,1\n",
		},
		{
			"products.csv",
			"product,dist,mean,sd,Profit,Reward,window\na,gamma,5,2,30,[9; 4],\nb,negative_binomial,3,2,30,7,1\n",
		},
		{
			"bom.csv",
			"Assembly,Child,Qty Per\na,007,1\nb,kit,2\nkit,007,0.5\na,007,2\nkit,1E5,1\nkit,007,0.5\n1E5,007,9\n",
		},
		{"correlations.csv", "Product 1,Product 2,Corr\na,a,1\nb,a,0.5\na,b,0.5\nb,b,1\n"},
	} {
		wantEqual(t, file[1], withFlatBOMs(mustLoad(t, withFile(file[0], file[1])).System), want)
	}
}

func TestProblemsInTables(t *testing.T) {
	for _, c := range [][3]string{
		{"parts.csv", "component,cost\n007,1", `no column "lead_time" or "lead_time_days"`},
		{
			"parts.csv",
			"component,cost,lead_time\n007,1,1.5\n1E5,1,1",
			"round it up to whole periods, or give it in days",
		},
		{
			"parts.csv",
			"component,cost,lead_time,lead_time_days\n007,1,1,7\n1E5,1,,7",
			`also given in the column "lead_time"`,
		},
		{"parts.csv", "component,cost,lead_time\n7,1,1\n1E5,1,1", `uses "007", which is not a component`},
		{"parts.csv", "component,cost,lead_time\n007,-1,1\n1E5,1,1", `row 2, column "cost": cost cannot be negative`},
		{"products.csv", "product,distribution,mean\na,gamma,5\nb,poisson,1", "a gamma demand needs its sd"},
		{"products.csv", "product,distribution,mean\na,poison,5\nb,poisson,1", `did you mean "poisson"?`},
		{
			"products.csv",
			"product,distribution,mean,reward\na,poisson,5,9\nb,poisson,1,",
			"the cell is empty, so the reward is 1",
		},
		{"products.csv", "product,distribution,mean,windw\na,poisson,5,2\nb,poisson,1,2", `head it "window"`},
		{
			"parts.csv",
			"component,cost,lead_time\n7,1,1\n1E5,1,1",
			`did you mean "7"? A spreadsheet may have dropped the zeros`,
		},
		{
			"parts.csv",
			"component,cost,Lead Time (working days)\n007,1,35",
			`write lead_time = days(column("Lead Time (working days)") * 7 / 5)`,
		},
		{
			"parts.csv",
			"component,cost,Lead Time (hours)\n007,1,35",
			`write lead_time = days(column("Lead Time (hours)") / 24)`,
		},
		{
			"products.csv",
			"product,distribution,mean,Window (business days)\na,poisson,5,2\nb,poisson,1,2",
			`head it "window_days"`,
		},
		{
			"products.csv",
			"product,distribution,mean,Reward (%)\na,poisson,5,2\nb,poisson,1,2",
			"give that as money for one unit",
		},
		{
			"products.csv",
			"product,distribution,mean,Margin\na,poisson,5,0.35\nb,poisson,1,0.2",
			"like shares of a price",
		},
		{
			"products.csv",
			"product,distribution,mean,Margin\na,poisson,5,35%\nb,poisson,1,20%",
			`error: row 2, column "Margin"`,
		},
		{"bom.csv", "parent,component,quantity\n,007,1", "the name is missing\n"},
		{
			"bom.csv",
			"parent,component,quantity\n" + strings.Repeat("a", 1001) + ",007,1",
			"this name is longer than the limit",
		},
		{
			"bom.csv",
			"parent,component,quantity\na,007,1\nb,kit 1,1\nkit 1,1E5,1\nu,007,1\nv,007,1\nw,007,1\nx,007,1\n" +
				"y,007,1\nKIT-01,007,1",
			`did you mean "kit 1"?`,
		},
		{"correlations.csv", "product_a,product_b,correlation\na,b,0.5\nb,a,0.4", "already have another correlation"},
		{"correlations.csv", "product_a,product_b,correlation\na,b,40", "between -1 and 1"},
	} {
		wantProblem(t, withFile(c[0], c[1]), c[2])
	}
}

func TestNotesOnTables(t *testing.T) {
	const noReward = `products.csv: there is no column "reward" with values, so each of its products has a reward of 1`
	for _, c := range []struct {
		file, content string
		want          []string
	}{
		{"parts.csv", "component,cost,lead_time,\n007,1,1,\n1E5,1,1,", nil},
		{
			"parts.csv",
			"component,Text,cost,lead_time,Maximum\n007,x,1,1,9\n1E5,y,1,1,9",
			[]string{`parts.csv: the columns "Text" and "Maximum" are ignored`},
		},
		{
			"products.csv",
			"product,distribution,mean,Margin (%)\na,poisson,5,30\nb,poisson,1,20",
			[]string{`products.csv: the column "Margin (%)" is ignored`, noReward},
		},
		{"products.csv", "product,distribution,mean,reward\na,poisson,5,\nb,poisson,1,", []string{noReward}},
		{
			"products.csv",
			"product,distribution,mean,Margin\na,poisson,5,30\nb,poisson,1,0.5",
			[]string{`products.csv: the column "Margin" is read as the reward, in money for each unit`},
		},
	} {
		m := mustLoad(t, withFile(c.file, c.content))
		wantEqual(t, c.content, m.Notes, c.want)
		wantEqual(t, "the warnings", m.Warnings.Error(), "")
	}
}

func TestAnUnreadTableCausesNoOtherProblems(t *testing.T) {
	for _, file := range [][2]string{
		{"products.csv", "product,mean\na,5\nb,1"},
		{"products.csv", "product,distribution,mean\n,poisson,5\nb,poisson,1"},
		{"parts.csv", "component,cost\n007,1\n1E5,1"},
		{"bom.csv", "parent,component,quantity\na,007,1\n,kit,1\nkit,1E5,1"},
	} {
		if problems := diagnose(withFile(file[0], file[1])); len(problems) != 1 {
			t.Errorf("got %v", problems)
		}
	}
}

// BenchmarkBOM loads a BOM with its components and products. Ten times the rows should take about ten times as long.
func BenchmarkBOM(b *testing.B) {
	for _, name := range []string{"bom.csv", "bom.xlsx"} {
		for _, size := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				files := map[string][]byte{
					"m.ato": []byte(
						"components from \"c.csv\"\nproducts from \"p.csv\"\nbom from \"" + name + "\"\nbudget = 1e12",
					),
				}
				add := func(name string, count int, row func(k int) []any, header ...string) {
					rows := make([][]any, count)
					for k := range rows {
						rows[k] = row(k)
					}
					var file bytes.Buffer
					if err := table.Write(&file, name, header, rows); err != nil {
						b.Fatal(err)
					}
					files[name] = file.Bytes()
				}
				random := rand.New(rand.NewPCG(1, 1))
				add(
					"c.csv",
					size/20,
					func(k int) []any { return []any{fmt.Sprint("C", k), 12.5, int64(k % 9)} },
					"component",
					"cost",
					"lead_time",
				)
				add(
					"p.csv",
					size/100,
					func(k int) []any { return []any{fmt.Sprint("P", k), "poisson", 3.5} },
					"product",
					"distribution",
					"mean",
				)
				add(name, size, func(int) []any {
					return []any{
						fmt.Sprint("P", random.IntN(size/100)),
						fmt.Sprint("C", random.IntN(size/20)),
						1 + random.Int64N(4),
					}
				}, "parent", "component", "quantity")
				for b.Loop() {
					if _, err := lang.Load("m.ato", lang.Options{Files: files}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
