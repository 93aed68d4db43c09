package lang_test

import (
	"fmt"
	"strings"
	"testing"
)

// amountTables gives each kind of table with amounts two rows, and the figure for amounts of 4 and 6.
var amountTables = []struct{ keyword, block, header, first, second, want string }{
	{"bom", "", "Parent,Item,Qty", "p,a,", "p,b,", "4 a, 6 b"},
	{"demand", "", "week,product,qty", "1,p,", "2,p,", "[4 6]"},
	{"backlog", "", "Item,Qty", "p,", "p,", "10"},
	{"purchases", "", "Item,On order", "a,", "a,", "0 + 10"},
	{"purchases", `on_order = column("Qty")`, "Item,Qty", "a,", "a,", "0 + 10"},
	{"position", `on_order = 0, repeats = "add"`, "Item,On hand", "a,", "a,", "10 + 0"},
}

// Each case has an amount and the cells of its further columns, for the two rows and for a third that must not count.
func TestADoubtAppliesToEveryTableThatItCouldChange(t *testing.T) {
	const demand, supply = "bom demand backlog", "purchases position"
	const all, state, open = demand + " " + supply, "bom backlog " + supply, "backlog purchases"
	for _, c := range []struct{ tables, headings, first, second, third string }{
		{all, "Conversion Factor", "4,", "2,3", ""},
		{all, "UOM,Qty. per Unit of Measure", "4,PCS,0", "2,BOX,3", ""},
		{all, "Probability", "4,100%", "12,50%", ""},
		{all, "Status", "4,Released", "6,Released", "9,Cancelled"},
		{all, "Deleted", "4,NULL", `6,\N`, "9,1"},
		{all, "Deleted on", "4,NULL", "6,NULL", "9,2021-05-01"},
		{all, "Whatever", "4,1", "6,7", ""},
		{state, "Foo,Bar", "4,0.5,2026-01-15", "6,,2026-02-15", ""},
		{state, "Valid to", "4,NULL", "6,31.12.2150", "9,31.05.2021"},
		{state, "End date", "4,0001-01-01", "6,none", "9,2021-05-01"},
		{demand, "Scrap %", "4,", "4,50", ""},
		{demand, "Attrition", "4,-", "4,50", ""},
		{demand, "Yield", "4,0", "3,0.5", ""},
		{supply, "Scrap %", "4,", "12,50", ""},
		{supply, "Yield", "4,", "12,50", ""},
		{"demand " + open, "Qty cancelled", "4,", "9,3", ""},
		{"demand " + open + " position", "Stock Qty", "4,4", "2,6", ""},
		{"demand " + open + " position", "Unit", "4,EA", "0.5,Dozen", ""},
		{"demand " + open, "Type", "4,Order", "6,Order", "9,Blanket order"},
		{open, "Status", "4,Open", "6,Open", "9,Closed"},
		{open, "Closed", "4,no", "6,no", "9,yes"},
		{open, "Date closed", "4,", "6,", "9,2026-01-15"},
		{open, "Delivered", "4,0", "9,3", ""},
		{open, "Remaining", "4,4", "9,6", ""},
		{open, "% Delivered", "4,0", "8,25", ""},
		{open, "Deliv. Compl.", "4,", "6,", "9,X"},
		{"demand " + open, "Order,Line", "4,7,10", "6,7,20", "6,7,20"},
		{all, "Anulado", "4,Sí", "6,No", ""},
		{"position", "Nettable", "4,Y", "6,Y", "9,N"},
		{"position", "Location", "4,Main", "6,Line 2", "9,WH/Quarantine"},
		{"position", "Blocked", "4,0", "9,3", ""},
		{"position", "On hold", "4,N", "6,N", "9,Y"},
		{"position", "Best before", "4,", "6,2150-01-31", "9,2019-01-31"},
		{"position", "As of", "4,2026-02-15", "6,2026-02-15", "9,2026-01-15"},
	} {
		for _, table := range amountTables {
			if !strings.Contains(c.tables, table.keyword) {
				continue
			}
			rows := []string{table.header + "," + c.headings, table.first + c.first, table.second + c.second}
			if c.third != "" {
				rows = append(rows, table.second+c.third)
			}
			t.Run(table.keyword+" "+c.headings, func(t *testing.T) {
				e := withTable(table.keyword, table.block, strings.Join(rows, " | "))
				e.checkOffers(t, "m.ato")
				e = e.mend(t, "m.ato", "; otherwise write ignore = ")
				wantEqual(t, string(e["m.ato"]), e.figuresOf(t, table.keyword), table.want)
			})
		}
	}
}

func TestLaterKindsOfTableGetTheirDoubtsToo(t *testing.T) {
	const around = "\nproduct p { bom = { s = 1 }, demand = poisson(1) }\nassembly s { bom = { a = 1 } }\n" +
		"component a { cost = 1, lead_time = 1 }\nperiod = month\ntarget fill_rate = 0.9"
	for _, c := range []struct{ keyword, rows, cause string }{
		{"forecast", "Date,Item,Qty,Probability | 2150-01,p,4,50% | 2150-02,p,4,100%", "counts as 100%"},
		{"forecast", "Date,Item,Qty,Forecast name | 2150-01,p,4,Sales | 2150-01,p,4,Budget", "all versions count"},
		{"forecast", "Date,Item,Qty,Cases | 2150-01,p,4,1 | 2150-02,p,4,7", "differ from row to row"},
		{"assemblies", "Assembly,Cost,Price unit | s,300,100", "that of one unit"},
		{"stock", "Item,Reorder point,Unit | a,4,Box", "one Box of"},
	} {
		e := export{"m.ato": []byte(c.keyword + ` from "t.csv"` + around)}.with("t.csv",
			strings.ReplaceAll(c.rows, " | ", "\n"))
		e.says(t, "m.ato", c.cause)
		e.checkOffers(t, "m.ato")
	}
}

func TestDoubtsThatFollowEachOtherAddUp(t *testing.T) {
	e := withTable("purchases", `on_order = column("Qty")`, "Item,Qty,Received,UOM,Conversion factor | a,5,3,Box,50")
	e = e.mend(t, "m.ato", "count as they stand").mend(t, "m.ato", "counts as open")
	wantEqual(t, "the position", e.figuresOf(t, "purchases"), "0 + 100")
}

func TestAUnitIsThatOfTheItemMaster(t *testing.T) {
	e := withTable("purchases", "", "Item,On order,Unit | a,2000,g").
		replace("m.ato", "component a { cost = 1, lead_time = 1 }", `components from "c.csv"`).
		with("c.csv", "Item,Cost,lead_time,Unit\na,1,1,kg")
	wantEqual(t, "the position", e.mend(t, "m.ato", "count as 2000 kg").figuresOf(t, "purchases"), "0 + 2")
}

func TestNullIsAnEmptyCell(t *testing.T) {
	for _, c := range []struct{ keyword, block, rows, want string }{
		{"components", "", `Item,Cost,lead_time,max_stock | a,2,1,NULL | b,3,2,\N | NULL,NULL,NULL,NULL`, bothParts},
		{"bom", `parent = fill_down(column("P"))`, "P,Item,Qty | p,a,1 | NULL,b,2", bothLines},
		{"bom", `where = column("Parent") != ""`, `Parent,Item,Qty | \N,p,1 | p,a,1 | p,b,2`, bothLines},
		{"bom", `where = column("Parent") != "NULL"`, "Parent,Item,Qty | NULL,p,1 | p,a,1 | p,b,2", bothLines},
		{"deliveries", "",
			"Item,Ordered,Received | a,2026-01-05,2026-01-15 | a,2026-01-06,2026-01-09 | a,2026-02-01,NULL", "[3 10]"},
	} {
		wantEqual(t, c.rows, withTable(c.keyword, c.block, c.rows).figuresOf(t, c.keyword), c.want)
	}
	e := withTable("bom", "", "Parent,Item,Qty | NULL,p,1 | p,a,1 | p,b,2").mend(t, "m.ato", "the name is missing")
	wantEqual(t, "the BOM", e.figuresOf(t, "bom"), bothLines)
}

func TestMisreadingsOfOtherKindsShowTheirLines(t *testing.T) {
	const dates = "a,2026-01-05,2026-01-15,%s | a,2026-01-06,2026-01-09,%s | a,2026-02-01,2026-03-14,%s"
	for _, c := range []struct{ keyword, block, rows, cause, want string }{
		{"purchases", "", "Item,On order | a,4 | ,6", "the name is missing", "0 + 10"},
		{"purchases", "", "Item,On order | [a] Axle,4", "nothing in this table counts", "0 + 0"},
		{"backlog", "", "Item,Qty | p,4 | ,6", "the name is missing", "10"},
		{"position", `on_hand = column("Available"), on_order = 0`, "Item,Available,Reserved | a,4,6", "set aside",
			"10 + 0"},
		{
			"bom", `quantity = column("Q") * (1 + column("Scrap") / 100)`,
			"Parent,Item,Q,Scrap | p,a,1,0% | p,b,1.6,25%",
			"a second time", bothLines,
		},
		{
			"bom", `quantity = column("Q") * (1 + column("Scrap %"))`, "Parent,Item,Q,Scrap % | p,a,1,0 | p,b,1.6,25",
			"takes 1 for 100%", bothLines,
		},
		{
			"components", "",
			"Item,Cost,lead_time,Valid from | a,9,1,2020-01-31 | a,2,1,2021-01-31 | a,1,1,2150-01-31 | b,3,2,",
			"declared twice", bothParts,
		},
		{
			"components", "", "Item,Cost,lead_time,Valid to | a,1,1,2020-01-31 | a,2,1, | b,3,2,2150-01-31",
			"declared twice", bothParts,
		},
		{"components", "", "Item,Cost,lead_time,Min Qty | a,1,1,500 | a,2,1,1 | b,3,2,10", "declared twice", bothParts},
		{"deliveries", "", "Item,Ordered,Received,Qty | " + fmt.Sprintf(dates, "5", "5", "-5"), "no units came",
			"[3 10]"},
		{
			"deliveries", "",
			"Item,Ordered,Delivery date,Posting date | " + fmt.Sprintf(dates, "2026-01-16", "2026-01-10", ""),
			"the date that was promised", "[4 11]",
		},
	} {
		t.Run(c.rows, func(t *testing.T) {
			e := withTable(c.keyword, c.block, c.rows)
			e.checkOffers(t, "m.ato")
			wantEqual(t, "the figures", e.mend(t, "m.ato", c.cause).figuresOf(t, c.keyword), c.want)
		})
	}
}

func TestTheLimitsOfAnAssemblyMayBeFractions(t *testing.T) {
	m := mustLoad(t, source(`component a { cost = 1, lead_time = 1 }
assembly s { bom = { a = 4 }, lead_time = 1, stockable = true, min_stock = 2.3, max_stock = 7.8 }
product p { bom = { s = 0.25 }, demand = poisson(3), window = 1 }
target fill_rate = 0.9`))
	build := m.System.Assemblies[0].Build
	wantEqual(t, "the limits in quarters", []int64{build.MinStock, *build.MaxStock}, []int64{10, 31})
}
