package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ato-lang/ato/lang"
)

// Each case here is one table, t.csv, in a model whose other parts are in order. Its rows are separated by " | ".
var aroundTable = map[string]string{
	"components": `components from "t.csv"%s
product p { bom = { a = 1, b = 1 }, demand = poisson(1) }`,
	"bom": `bom from "t.csv"%s
component a { cost = 1, lead_time = 1 }
component b { cost = 1, lead_time = 1 }
product p { demand = poisson(1) }`,
	"demand": `demand from "t.csv"%s
component a { cost = 1, lead_time = 1 }
product p { bom = { a = 1 } }`,
	"deliveries": `component a { cost = 1, lead_time = history("t.csv"%s) }
product p { bom = { a = 1 }, demand = poisson(1) }`,
	"position": `position from "t.csv"%s` + plainPlant,
	"purchases": `position from "t.csv"%s
position from "shelves.csv"` + plainPlant,
	"backlog": `backlog from "t.csv"%s` + plainPlant,
}

const plainPlant = `
component a { cost = 1, lead_time = 1 }
product p { bom = { a = 1 }, demand = poisson(1) }`

func withTable(keyword, block, rows string) export {
	switch {
	case block != "" && keyword == "deliveries":
		block = ", " + block
	case block != "":
		block = " { " + block + " }"
	}
	return export{
		"m.ato":       []byte(fmt.Sprintf(aroundTable[keyword], block) + "\nperiod = week\ntarget service = 0.9\n"),
		"t.csv":       []byte(strings.ReplaceAll(rows, " | ", "\n")),
		"shelves.csv": []byte("Item,On hand\na,0"),
	}
}

// reading spells what a kind of table has given a system.
func reading(keyword string, m *lang.Model) string {
	system := m.System
	switch keyword {
	case "position", "purchases":
		return fmt.Sprint(m.Plant.Positions[0].OnHand, " + ", m.Plant.Positions[0].OnOrder)
	case "backlog":
		return fmt.Sprint(m.Plant.Backlog[0])
	}
	var words []string
	for _, use := range system.Products[0].BOM {
		c := system.Components[use.Component]
		switch keyword {
		case "components":
			words = append(words, fmt.Sprintf("%s costs %.6g and takes %d", c.Name, c.Cost, c.LeadTime))
		case "bom":
			words = append(words, fmt.Sprint(c.InUnits(float64(use.Quantity)), " ", c.Name))
		case "deliveries":
			return fmt.Sprint(c.RandomLeadTime.Draw.Values)
		default:
			return fmt.Sprint(system.Products[0].Demand.Values)
		}
	}
	return strings.Join(words, ", ")
}

// figuresOf loads a model that may have no warning but for having too little data.
func (e export) figuresOf(t *testing.T, keyword string) string {
	t.Helper()
	return e.figuresIn(t, "m.ato", keyword)
}

func (e export) figuresIn(t *testing.T, path, keyword string) string {
	t.Helper()
	m, problems := e.load(path)
	for _, d := range problems {
		if !strings.Contains(d.Message, "too few to show") {
			t.Fatalf("%s\nhas %v", e[path], d)
		}
	}
	return reading(keyword, m)
}

const (
	bothParts = "a costs 2 and takes 1, b costs 3 and takes 2"
	bothLines = "1 a, 2 b"
)

func TestTablesAreReadAsTheirBlocksSay(t *testing.T) {
	const weeks = "week,p | 1,4 | 2,5 | 3,6 | 4,7"
	const mondays = "date,p | 2026-01-05,4 | 2026-01-12,5 | 2026-01-19,6 | 2026-01-26,7"
	for _, c := range []struct{ keyword, block, rows, want string }{
		// Clean tables, with harmless columns.
		{
			"components", "", "Item,Cost,lead_time,Note,Weight,Colour | a,2,1,cancelled once,4,red | b,3,2,,9,blue",
			bothParts,
		},
		{
			"components", "",
			"Item,Cost,lead_time,Currency,Price unit,Status | a,2,1,EUR,1,Active | b,3,2,EUR,1,Active", bothParts,
		},
		{"components", "", "Item,Cost,lead_time | a,2,1 | b,3,2 | old,n/a, | old,5,1", bothParts},
		{"components", "", "Item,Cost,Lead Time | a,2,<1W> | b,3,1W+3D", bothParts},
		{"bom", "", "Parent,Item,Qty,Scrap %,UOM,Line No.,Version | p,a,1,0,PCS,10,B | p,b,2,,EA,20,B", bothLines},
		{"bom", "", "Parent,Item,Qty,Substitute | p,a,1,a2 | p,b,2,", bothLines},
		{"bom", "", "Parent,Item,Qty,Valid to | p,a,1,31.12.9999 | p,b,2,31.12.9999", bothLines},
		{"components", "", "Item,Cost,lead_time,LT UOM,Discount | a,2,1,weeks,0 | b,3,2,W,", bothParts},
		{"demand", "", "week,product,qty,State,Customer type | 1,p,4,CA,Contract | 2,p,5,NY,Retail", "[4 5]"},
		{"demand", "", "week,product,qty,Customer,Status | 1,p,4,X,Open | 2,p,5,Y,Shipped", "[4 5]"},

		{
			"components", `cost = column("P") / column("Per"), lead_time = days(column("D"))`,
			"Item,P,Per,D | a,200,100,7 | b,3,1,8", bothParts,
		},
		{"components", `component = join(column("X"), column("Y"))`, "X,Y,cost,lead_time | a,,2,1 | ,b,3,2", bothParts},
		{
			"components", `cost = if(column("N") == 0, 2, 6 / column("N"))`, "Item,N,lead_time | a,0,1 | b,2,2",
			bothParts,
		},
		{
			"components", `where = column("Rank") <= 1`,
			"Item,Rank,cost,lead_time | a,1,2,1 | a,,9,9 | b,2,9,9 | b,1,3,2", bothParts,
		},
		{"components", `ignore = ["Cost"]`, "Item,Cost,Price,lead_time | a,9,2,1 | b,9,3,2", bothParts},
		{
			"bom", `where = column("To") == "" or column("To") >= date(2026, 3, 1)`,
			"Parent,Item,Qty,To | p,a,1, | p,b,5,28.02.2026 | p,b,2,01.03.2026", bothLines,
		},
		{
			"bom", `parent = fill_down(column("P")), where = column("Qty") > 0`, "P,Item,Qty | p,x,0 | ,a,1 | ,b,2",
			bothLines,
		},
		{"bom", `repeats = "add"`, "Parent,Item,Qty | p,a,1 | p,b,1 | p,b,1", bothLines},
		{"bom", `repeats = "once"`, "Parent,Item,Qty | p,a,1 | p,b,2 | p,b,2", bothLines},
		{"bom", "", "Parent,Item,Qty | p,a,0.000125 | p,s,0.5 | s,b,0.5", "0.000125 a, 0.25 b"},

		{"bom", `parent = "p"`, "level,Item,Qty | .1,s,2 | ..2,a,3 | .1,b,1", "6 a, 1 b"},
		{"bom", `parent = "p"`, "level,Item,Qty | 1,s,2 | 1.1,a,3 | 2,b,1", "6 a, 1 b"},
		{"bom", `parent = "p"`, "level,Item,Qty | 1,s,2 | 3,a,3 | 3,b,1", "6 a, 2 b"},
		{"bom", "", "level,Item,Qty | 0,p, | 1,s,1 | 2,a,3 | 1,t,2 | 2,s,1 | 3,a,3 | 2,b,1", "9 a, 2 b"},
		{"bom", `quantities = "extended"`, "level,Item,Qty | 0,p,1 | 1,s,2 | 2,t,6 | 3,a,12 | 2,b,2", "12 a, 2 b"},
		{
			"bom", `where = column("Item") != "s"`, "level,Item,Qty | 0,p,1 | 1,s,1 | 2,t,1 | 3,a,7 | 1,a,1 | 1,b,2",
			bothLines,
		},

		{"demand", "since = 2, until = 3", weeks, "[5 6]"},
		{"demand", "skip = [1, 3]", weeks, "[5 7]"},
		{"demand", `since = date("2026-01-18"), until = date("2026-01-19")`, mondays, "[5 6]"},
		{"demand", `skip = [date("2026-01-14")]`, mondays, "[4 6 7]"},
		{"demand", `where = column("p") != 5`, mondays, "[4 0 6 7]"},
		{"demand", `where = column("p") != 5`, "p | 4 | 5 | 6", "[4 6]"},
		{"demand", `returns = "net"`, "week,product,qty | 1,p,4 | 1,p,-1 | 2,p,-2 | 3,p,5", "[3 0 5]"},
		{"demand", `returns = "ignore"`, "week,product,qty | 1,p,4 | 1,p,-1 | 2,p,5", "[4 5]"},
		{"demand", `year = column("Y")`, "Y,week,product,qty | 2024,51,p,4 | 2024,52,p,5 | 2025,2,p,6", "[4 5 0 6]"},
		{"demand", "", "year,week,product,qty | 2020,52,p,4 | 2020,53,p,5 | 2021,1,p,6", "[4 5 6]"},
		{"demand", "", "Item,W1,W2,W3 | p,4,,6", "[4 0 6]"},

		{
			"deliveries", "",
			"Item,Order date,Received | a,2026-01-05,2026-01-15 | a,2026-01-06,2026-01-09 | a,2026-02-01, " +
				"| b,2026-01-01,2026-03-01", "[3 10]",
		},
		{"deliveries", "", "Part,lead_time | a,1M | a,2 weeks", "[14 30]"},
		{"deliveries", "", "Part,Days | a,12 | a,4.5", "[5 12]"},
		{"deliveries", `lead_time = days(column("N") * 7)`, "N | 2 | 1", "[7 14]"},
	} {
		t.Run(c.rows, func(t *testing.T) {
			wantEqual(t, c.block, withTable(c.keyword, c.block, c.rows).figuresOf(t, c.keyword), c.want)
		})
	}
}

// TestEachDoubtShowsTheLineThatSettlesIt wants the given figures, and no warning, once the line is in the model.
func TestEachDoubtShowsTheLineThatSettlesIt(t *testing.T) {
	steady := "week,p | 1,20 | 2,21 | 3,19 | 4,20 | 5,22 | 6,18 | 7,20 | 8,21 | 9,19"
	const nine = "20 21 19 20 22 18 20 21 19"
	for _, c := range []struct{ keyword, rows, cause, want string }{
		{"components", "Item,Cost,Per,lead_time | a,200,100,1 | b,3,,2", "that of one unit", bothParts},
		{"components", "Item,Cost,Freight,lead_time | a,1.5,0.5,1 | b,3,,2", "no part of the cost", bothParts},
		{
			"components", "Item,Cost,Last Purchase Price,lead_time | a,2,4,1 | b,3,3,2", "could be the cost too",
			bothParts,
		},
		{
			"components", "Item,Cost,Lead Days,GR processing time | a,2,0,5 | b,3,1,5", "no part of the lead time",
			bothParts,
		},
		{"components", "Item,Cost,Lead Time (working days) | a,2,5 | b,3,6", `no column "lead_time"`, bothParts},
		{"components", "Item,Cost,lead_time,Preferred | a,9,9,No | a,2,1,Yes | b,3,2,Yes", "declared twice", bothParts},
		{"components", "Item,Cost,lead_time,Obsolete | a,2,1,x | b,3,2,", "stocked like the others", bothParts},
		{
			"components", "Item,Cost,lead_time,UOM,Purchase UOM | a,2,1,EA,BOX | b,3,2,EA,EA", "this unit is not used",
			bothParts,
		},

		{"components", "Item,Cost,lead_time,Discount % | a,2,1, | b,4,2,25", "nothing is taken off", bothParts},
		{"components", "Item,Cost,lead_time,Exchange rate | a,2,1,1 | b,300,2,0.01", "in one currency", bothParts},
		{"components", "Item,Cost,lead_time,Price UoM | a,2,1,EA | b,3,2,C", "this unit is not used", bothParts},
		{"components", "Item,Cost,lead_time,LT UOM | a,2,6,D | b,3,2,W", "not read in these units", bothParts},
		{"components", "Item,Cost,Lead Days,Time unit | a,2,1,week | b,3,9,days", "not read in these units", bothParts},
		{"components", "Item,Cost,Lead Days,Safety days | a,2,7,0 | b,3,7,1", "no part of the lead time", bothParts},
		{"components", "Item,Cost,lead_time,Scrap % | a,2,1,0 | b,3,2,5", "adds nothing", bothParts},

		{"bom", "Parent,Item,Qty,Length | p,a,1,0 | p,b,5,0.4", "count as they stand", bothLines},
		{"bom", "Parent,Item,Qty,Option % | p,a,1,100 | p,b,5,40", "counts as 100%", bothLines},
		{"bom", "Parent,Item,Qty,Fixed quantity | p,a,1, | p,b,2,X", "for each unit", bothLines},
		{"bom", "Parent,Item,Qty,Qty type | p,a,1,Per unit | p,b,2,Per lot", "for each unit", bothLines},
		{
			"bom", "Parent,Item,Qty,Type | p,a,1,Item | p,b,2,Item | p,a,3,By-product", `rows with "By-product"`,
			bothLines,
		},
		{"bom", "Parent,Item,Qty,Scrap factor | p,a,1,0 | p,b,1.6,0.25", "no scrap", bothLines},
		{"bom", "Parent,Item,Qty,Waste | p,a,1, | p,b,1.6,25%", "no scrap", bothLines},
		{"bom", "Parent,Item,Qty,Scrap qty | p,a,1, | p,b,1.5,0.5", "no scrap", bothLines},
		{"bom", "Parent,Item,Qty,Yield % | p,a,1, | p,b,1,50", "counts as 100%", bothLines},
		{"bom", "Parent,Item,Qty,Batch size | p,a,10,10 | p,b,20,10", "for one unit of the parent", bothLines},
		{"bom", "Parent,Item,Qty,DNP | p,a,1, | p,b,2, | p,b,4,x", `rows with "x"`, bothLines},
		{"bom", "Parent,Item,Qty,Fitted | p,a,1,Y | p,b,2,Y | p,b,4,N", `rows with "N"`, bothLines},
		{
			"bom", "Parent,Item,Qty,Is Alternate | p,a,1,no | p,b,2,no | p,c,1,yes | p,d,1,yes", `rows with "yes"`,
			bothLines,
		},
		{
			"bom", "Parent,Item,Qty,Alt. group,Priority | p,a,1,, | p,c,2,1,2 | p,b,2,1,1", "needed as well as",
			bothLines,
		},
		{"bom", "Parent,Item,Qty,Alternative for | p,a,1, | p,b,2, | p,c,2,b", "needed as well as", bothLines},
		{"bom", "Parent,Rev,Item,Qty | p,9,a,5 | p,10,a,1 | p,10,b,2", "all of a parent's lines count", bothLines},
		{
			"bom", "Parent,Item,Qty,Valid to | p,a,1,31.12.9999 | p,b,5,30.06.2025 | p,b,2,31.12.9999",
			"lines that end", bothLines,
		},
		{"bom", "Parent,Item,Qty | p,a,1 | p,b,2 | p,chips,-3", "cannot be negative", bothLines},
		{"bom", "level,Item,Qty | 0,p,1 | 1,a,1 | 1,s,2 | 2,b,2", "is a multiple of its parent's", bothLines},
		{"bom", "Parent,Item,Qty | p,a,1 | p,b,2 | q,a,1", "no product uses it", bothLines},

		{"demand", "week,product,qty,Pack size | 1,p,4,1 | 2,p,1,5", "count as they stand", "[4 5]"},
		{
			"demand", "week,product,qty,Order type | 1,p,4,Order | 1,p,7,Quote | 2,p,5,Order | 2,p,2,Return",
			`rows with "Quote" and "Return"`, "[4 5]",
		},
		{"demand", "week,product,qty,Version | 1,p,4,1 | 2,p,5,2", "all versions count", "[4 5]"},
		{"demand", "week,product,qty,Voided | 1,p,4,false | 2,p,5,false | 2,p,9,true", `rows with "true"`, "[4 5]"},
		{"demand", "week,product,qty,docstatus | 1,p,4,1 | 2,p,5,1 | 2,p,9,2", `rows with "2"`, "[4 5]"},
		{"demand", "week,product,qty,Qty cancelled | 1,p,6,2 | 2,p,5,", "these units count as demand", "[4 5]"},
		{"demand", "week,product,qty,UOM | 1,p,4,EA | 2,p,1,dozen", "1 dozen of", "[4 12]"},
		{
			"demand", "week,product,qty,Type | 1,p,-4,Sale | 1,p,20,Output | 2,p,-5,Sale | 2,p,-1,Scrap",
			"most quantities are negative", "[4 5]",
		},
		{"demand", "week,product,qty | 1,p,4 | 2,p,5 | 2,#N/A,5", "a spreadsheet's error", "[4 5]"},
		{"demand", "week,product,qty | 1,p,4 | 1 Total,,4 | 2,p,5", "taken for a subtotal", "[4 5]"},
		{"demand", "FY,week,product,qty | 2024,52,p,4 | 2025,1,p,5", "whatever their year", "[4 5]"},
		{
			"demand", "No,date,product,qty | S1,2026-01-05,p,1 | ,,p,3 | S2,2026-01-16,p,5", "the date is missing",
			"[4 5]",
		},
		{"demand", steady + " | 10,0 | 11,0", "discontinued", "[" + nine + "]"},
		{"demand", steady + " | 10,0 | 11,0 | 12,20", "sold out", "[" + nine + " 20]"},

		{"deliveries", "Part,Days,Status | a,3,Done | a,5,Done | a,40,Cancelled", `rows with "Cancelled"`, "[3 5]"},
		{"deliveries", "Part,Lead Time | a,3 | a,15", "have no unit", "[3 15]"},
		{
			"deliveries",
			"Part,Ordered,Received | a,2026-01-05,2026-01-08 | a,2026-01-05,2026-01-15 | a,2026-01-05,2025-01-15",
			"before it was ordered", "[3 10]",
		},
		{
			"deliveries",
			"PO,Ordered,Received,Part | 1,2026-01-05,2026-01-08,b | ,,,a | 2,2026-01-06,,b | ,,,a | " +
				"3,2026-01-05,2026-01-15,a",
			"only the first row of each", "[3 10]",
		},
	} {
		t.Run(c.rows, func(t *testing.T) {
			e := withTable(c.keyword, "", c.rows)
			e.checkOffers(t, "m.ato")
			e = e.mend(t, "m.ato", c.cause)
			wantEqual(t, string(e["m.ato"]), e.figuresOf(t, c.keyword), c.want)
		})
	}
}

func TestADoubtFillsDownWhatIsGivenOnceForABOM(t *testing.T) {
	e := withTable("bom", "", "Parent,Default,Item,Qty | p,0,a,5 | ,,b,5 | p,1,a,1 | ,,b,2")
	e = e.mend(t, "m.ato", "the name is missing").mend(t, "m.ato", `where = fill_down(column("Default"))`)
	wantEqual(t, "the BOM", e.figuresOf(t, "bom"), bothLines)
}

func TestDoubtsAboutAForecast(t *testing.T) {
	const forecast = `period = week
components from "c.csv"
products from "p.csv" { distribution = "poisson" }
target service = 0.9
-- c.csv --
component,cost,lead_time
p,1,1
-- p.csv --
`
	wantProblem(t, project(forecast+"product,mean,Forecast\np,3,9"), "could be the mean too")
	wantProblem(t, project(forecast+"product,mean,Period\np,3,month"), `"month" is taken to be that of a week`)
	harmless := mustLoad(t, project(forecast+"product,mean,Period,Forecast error\np,3,week,2"))
	wantEqual(t, "the warnings", len(harmless.Warnings), 0)
}

func TestErrorsInBlocks(t *testing.T) {
	const parts = "Item,P,N,lead_time | a,2,1,1 | b,3,0,2"
	for _, c := range []struct{ keyword, block, rows, want string }{
		{
			"components", `cost = column("P") / column("N")`, parts,
			`t.csv:3:5: error: row 3, column "N": this divides by zero (for cost at m.ato:1:46)`,
		},
		{"components", `cost = column("Q")`, parts, `m.ato:1:34: error: t.csv has no column "Q"`},
		{
			"components", `cost = column("Item") * 2`, parts,
			`row 2, column "Item": "a" is not a number (for cost at m.ato:1:34)`,
		},
		{"components", `cost = column("P"), where = column("Item") != "A"`, parts, `warning: no row of t.csv has "A"`},
		{"components", `cost = column("P"), where = column("P")`, parts, `"2" is neither yes nor no`},
		{"components", `cost = column("P"), ignore = ["M"]`, parts, `warning: t.csv has no column "M"`},
		{"components", `cost = column("P")`, "Item,P,P,lead_time | a,2,1,1", `has 2 columns headed "P"`},
		{"components", `component = join(column("Item"), [1])`, parts, "text or a number"},
		{"bom", `repeats = "once"`, "Parent,Item,Qty | p,a,1 | p,a,2", "the two must be alike"},
		{"bom", "", "level,Item,Qty | 0,p,1 | 1,s,1 | 2,a,3 | 1,t,1 | 2,s,1 | 3,a,4", `"s" takes 4 of "a" here, but 3`},
		{"bom", "", "level,Item,Qty | 0,p,1 | top,a,1", `"top" is not a level`},
		{"bom", "", "Parent,Item,Qty | p,a,0.0000001", "0 to six decimals"},
		{"demand", "since = 9", "week,p | 1,4 | 2,5", "leave none of the history's 2 weeks"},
		{"demand", "since = 2", "date,p | 2026-01-05,4 | 2026-01-12,5 | 2026-01-19,5", "the history has dates"},
		{
			"demand", "", "week,product,qty | 49,p,1 | 50,p,1 | 51,p,1 | 52,p,1 | 1,p,1 | 2,p,1",
			"the numbers start again",
		},
		{"deliveries", "", "Part,Days | b,4", `has no deliveries of "a"`},
		{"deliveries", "", "Part,Days | a,4" + strings.Repeat(" | a,5", 8), `has only 9 deliveries of "a"`},
		{
			"deliveries", `ordered = fill_down(column("O")), received = fill_down(column("R"))`,
			"PO,O,R,Part | 1,2026-01-05,2026-01-28,a | ,,,a | 2,2026-01-06,,a", `takes the value of an earlier "PO"`,
		},
	} {
		t.Run(c.want, func(t *testing.T) {
			e := withTable(c.keyword, c.block, c.rows)
			e.says(t, "m.ato", c.want)
			e.checkOffers(t, "m.ato")
		})
	}
}

func TestSetReachesTheParamsOfABlock(t *testing.T) {
	e := withTable("components", `cost = column("P") * rate, where = column("Site") == site`,
		"Item,Site,P,lead_time | a,N,9,9 | b,N,9,9 | a,S,4,1 | b,S,6,2")
	e = e.replace("m.ato", "period", "param rate = 1\nparam site = \"N\"\nperiod")
	m, err := lang.Load("m.ato", lang.Options{Files: e, Set: map[string]string{"rate": "0.5", "site": "S"}})
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "the parts", reading("components", m), bothParts)
	wantEqual(t, "the tables", m.Tables, []lang.Table{{
		Title: "t.csv", Rows: 4, Used: 2, LeftOut: []string{"2 rows for which where is false"},
		Fields: []lang.TableField{
			{Name: "cost", Expression: `column("P") * rate`},
			{Name: "component", Expression: `column("Item")`},
			{Name: "lead_time", Expression: `column("lead_time")`},
		},
	}})
}

func TestLongExpressionsAndWideTablesHaveLimits(t *testing.T) {
	rows := "Item,P,lead_time" + strings.Repeat(" | a,1,1", 1000)
	long := withTable("components", `cost = sum(range(1, 1e6 + fill_down(column("P"))))`, rows)
	long.says(t, "m.ato", "passes the limit of 200000000 steps")

	wide := "Item,cost,lead_time"
	for k := range 1001 {
		wide += fmt.Sprint(",Note ", k)
	}
	withTable("components", "", wide+" | a,1,1 | b,1,1").says(
		t,
		"m.ato",
		`"Note 1000": this column and those after it`,
	)
}

// A formula's value is remembered by the contents of its cells, up to a number of different ones.
func TestRowsWithLikeCellsAreNotConfused(t *testing.T) {
	var rows strings.Builder
	rows.WriteString("week,product,A,B | 1,p,1,11 | 2,p,11,1")
	want := []int64{2*1 + 11, 2*11 + 1, 0}
	for k := range int64(70_000) {
		fmt.Fprintf(&rows, " | 3,p,0,%d", k%69_000-30_000)
		want[2] += k%69_000 - 30_000
	}
	e := withTable("demand", `quantity = 2 * column("A") + column("B"), returns = "net"`, rows.String())
	m, problems := e.load("m.ato")
	if m == nil {
		t.Fatal(problems)
	}
	wantEqual(t, "the demand", m.System.Products[0].Demand.Values, want)
}
