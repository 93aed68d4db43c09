package lang_test

import (
	"strings"
	"testing"
)

const (
	orderLines = "Order,product,qty | 7,p,1 | 7,p,3 | 8.0,p,5 | 9,p,2"
	orderHeads = "No,Day,Pack | 9,16.01.2026,3 | 7,05.01.2026,1 | 8,13.01.2026,1 | 5,01.01.2026, | 5,02.01.2026,"
	dayOfOrder = `date = lookup("o.csv", "No", column("Order"), "Day")`
)

func withOrders(block, lines, heads string) export {
	return withTable("demand", block, lines).with("o.csv", strings.ReplaceAll(heads, " | ", "\n"))
}

func TestALookupReadsTheRowWithTheKey(t *testing.T) {
	for block, want := range map[string]string{
		dayOfOrder: "[4 7]",
		dayOfOrder +
			`, quantity = column("qty") * lookup("o.csv", "No", column("Order") + 0, "Pack")`: "[4 11]",
		dayOfOrder +
			`, quantity = lookup("o.csv", "No", join(column("Order"), 0), "Pack", otherwise = column("qty"))`: "[4 7]",
		dayOfOrder +
			`, where = lookup("o.csv", "Day", lookup("o.csv", "No", column("Order"), "Day"), "Pack") < 3`: "[4 5]",
	} {
		wantEqual(t, block, withOrders(block, orderLines, orderHeads).figuresOf(t, "demand"), want)
	}
}

func TestErrorsOfALookupNameTheRow(t *testing.T) {
	for _, c := range []struct{ block, lines, heads, want string }{
		{dayOfOrder, " | 6,p,1", "", `t.csv:6:1: error: row 6, column "Order": o.csv has no "6" in the column "No"`},
		{dayOfOrder, " | 007,p,1", "", `did you mean "7"?`},
		{dayOfOrder, " | ,p,1", "", `row 6, column "Order": the key to look up in o.csv is empty`},
		{dayOfOrder, " | 5,p,1", "", `row 6, column "Order": o.csv has "5" twice in the column "No", in rows 5 and 6`},
		{dayOfOrder, " | 6,p,1", " | 6,soon,", `o.csv:7:3: error: row 7, column "Day": "soon" is not a date`},
		{dayOfOrder, " | 6,p,1", " | 6,NULL,", `o.csv:7:3: error: row 7, column "Day": the date is missing`},
		{strings.Replace(dayOfOrder, "Day", "Dya", 1), "", "", `o.csv has no column "Dya"`},
		{strings.Replace(dayOfOrder, "o.csv", "x.csv", 1), "", "", "m.ato:1:37: error: cannot read x.csv"},
		{`date = lookup("o.csv", "No", column("Order"))`, "", "", "lookup takes 4 arguments by position"},
		{`date = lookup(column("Order"), "No", 1, "Day")`, "", "", "must be the same for all rows"},
		{`date = lookup("o.csv", "No", 7, "Day", 0)`, "", "", `takes only "otherwise"`},
		{`date = lookup("o.csv", "No", [7], "Day")`, "", "", "a key must be text or a number"},
		{dayOfOrder + `, where = lookup("o.csv", "No", 7, "Pack") != "x"`, "", "", `no row of o.csv has "x"`},
	} {
		t.Run(c.want, func(t *testing.T) {
			withOrders(c.block, orderLines+c.lines, orderHeads+c.heads).says(t, "m.ato", c.want)
		})
	}
	wantProblem(t, source(`budget = lookup("o.csv", "No", 7, "Day")`), "so it needs a table")
}

func TestTheTableOfALookupIsDoubtedToo(t *testing.T) {
	e := withOrders(dayOfOrder, orderLines, "No,Day,Status | 7,05.01.2026,Done | 8,13.01.2026,Done | 9,16.01.2026,Void")
	e.checkOffers(t, "m.ato")
	wantEqual(t, "the demand", e.mend(t, "m.ato", `rows with "Void"`).figuresOf(t, "demand"), "[4 5]")
}

func TestAFieldThatIsLookedUpHasItsDoubtsThere(t *testing.T) {
	const of = `lookup("o.csv", "No", column("No"), "X")`
	for _, c := range []struct{ keyword, field, rows, other, cause, want string }{
		{"components", "cost", "No,Item,lead_time | 1,a,1 | 2,b,2", "No,X,Price unit | 1,2,1 | 2,300,100", "one unit",
			bothParts},
		{"backlog", "quantity", "No,Item | 1,p", "No,X,Shipped | 1,10,4", "counts as open", "6"},
		{"backlog", "quantity", "No,Item,Shipped | 1,p,4", "No,X | 1,10", "counts as open", "6"},
		{"bom", "quantity", "No,Parent,Item | 1,p,a | 2,p,b", "No,X,Scrap % | 1,1,0 | 2,1,100", "no scrap", bothLines},
	} {
		e := withTable(c.keyword, c.field+" = "+of, c.rows).with("o.csv", strings.ReplaceAll(c.other, " | ", "\n"))
		e.checkOffers(t, "m.ato")
		wantEqual(t, c.other, e.mend(t, "m.ato", c.cause).figuresOf(t, c.keyword), c.want)
	}
	e := withTable("backlog", "product = "+of, "No,Qty | 1,4 | 2,6").with("o.csv", "No,X,Active\n1,p,yes\n2,p,no")
	wantEqual(t, "the backlog", e.figuresOf(t, "backlog"), "10")
}

func TestKeepChoosesAmongTheRowsOfAKey(t *testing.T) {
	const offers = "Item,Cost,lead_time,From | a,4,1,2025-01-31 | a,2,3,2024-01-31 | a,2,1, | b,,1, | b,3,2,2024-01-31"
	for _, c := range []struct{ keyword, block, rows, want string }{
		{"components", `keep_lowest = column("Cost"), keep = "last"`, offers, bothParts},
		{"components", `keep = "last"`, offers, bothParts},
		{"components", `keep = "first", where = column("Cost") > 0`, offers,
			"a costs 4 and takes 1, b costs 3 and takes 2"},
		{"components", `keep_lowest = column("Cost"), keep_highest = -column("lead_time")`, offers, bothParts},
		{"components", `keep_highest = column("From")`, offers, "a costs 4 and takes 1, b costs 3 and takes 2"},
		{"bom", `keep_highest = column("Rev")`, "Parent,Item,Qty,Rev | p,a,1,Z | p,b,7,Z | p,b,2,AA", bothLines},
		{
			"bom", `keep_per = column("Group"), keep_lowest = column("Rank")`,
			"Parent,Item,Qty,Group,Rank | p,a,1,, | p,c,7,x,2 | p,b,2,x,1", bothLines,
		},
	} {
		wantEqual(t, c.block, withTable(c.keyword, c.block, c.rows).figuresOf(t, c.keyword), c.want)
	}
	withTable("components", `keep = "last"`, offers+" | A,1,1,").says(t, "m.ato", `did you mean "a"?`)
	for block, want := range map[string]string{
		`keep_lowest = column("Cost")`: "has another lead_time in row 3",
		`keep_per = column("Item")`:    "nothing says how",
		`keep = "cheapest"`:            `write "first" or "last"`,
		`keep_lowest = if(column("From") == "", 1, column("From"))`: `row 4, column "From": "1" cannot be compared ` +
			`with the date in row 3`,
	} {
		e := withTable("components", block, offers)
		e.says(t, "m.ato", want)
		e.checkOffers(t, "m.ato")
	}
}

func TestAHintChoosesRowsWhereNoTestCan(t *testing.T) {
	for _, c := range []struct{ keyword, rows, cause, want string }{
		{"components", "Item,Cost,lead_time | a,2,1 | a,2,5 | b,4,1 | b,3,2", "is declared twice", bothParts},
		{
			"bom", "Parent,Rev,Item,Qty | p,1,a,5 | p,2,a,1 | p,2,s,1 | s,2,b,9 | s,3,b,2",
			"all of a parent's lines count",
			bothLines,
		},
		{
			"bom", "Parent,Item,Qty,Valid from | p,a,1, | p,b,5,2020-01-31 | p,b,2,2021-01-31",
			"the one that replaces it",
			bothLines,
		},
		{"bom", "Parent,Item,Qty,Valid from | p,a,1, | p,b,2,2020-01-31 | p,c,2,2150-01-31", "have not begun",
			bothLines},
	} {
		e := withTable(c.keyword, "", c.rows)
		e.checkOffers(t, "m.ato")
		wantEqual(t, c.rows, e.mend(t, "m.ato", c.cause).figuresOf(t, c.keyword), c.want)
	}
}
