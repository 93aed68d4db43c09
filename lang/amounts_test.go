package lang_test

import (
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
				e = e.mend(t, "m.ato", ": this ")
				wantEqual(t, string(e["m.ato"]), e.figuresOf(t, table.keyword), table.want)
			})
		}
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
