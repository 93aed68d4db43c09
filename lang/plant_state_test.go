package lang_test

import (
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/diag/diagtest"
	"github.com/ato-lang/ato/lang"
)

const pumpWorks = `budget = 1000
component motor { cost = 80, lead_time = 2 }
component hose { cost = 4, lead_time = 1 }
component "seal-1" { cost = 1, lead_time = 1 }
product pump { bom = { motor = 1, hose = 0.25, "seal-1" = 2 }, demand = poisson(3) }
product fan { bom = { motor = 1 }, demand = poisson(2) }
`

const rawPlant = pumpWorks + `position from "bins.csv" {
  on_hand = column("Balance"), where = column("Bin") != "Scrap", repeats = "add"
}
position from "purchases.csv" { on_order = column("Qty") - column("Received") }
backlog from "sales.csv" { quantity = column("Qty") - column("Shipped") }
-- bins.csv --
Item,Bin,Balance
motor,A,5
motor,B,2
motor,Scrap,40
hose,A,3.3
paint,A,unknown
-- purchases.csv --
Item,Qty,Received
motor,10,4
motor,10,0
seal-1,100,0
-- sales.csv --
Item,Qty,Shipped
pump,4,1
pump,2,0
-- plain.csv --
component,on_hand,on_order
seal-1,1,2
-- monday.csv --
Item,Bin,Balance,On order
hose,A,1,2
hose,Scrap,1,2
`

func loadPlant(archive string, files lang.PlantFiles) (*lang.Model, error) {
	options := project(archive)
	options.Plant = &files
	return lang.Load(diagtest.Main, options)
}

func TestPlantFromExports(t *testing.T) {
	// The hose is counted in quarters.
	for path, want := range map[string][]*lang.Position{
		"":           {{OnHand: 7, OnOrder: 16}, {OnHand: 13}, nil},
		"plain.csv":  {nil, nil, {OnHand: 1, OnOrder: 2}},
		"monday.csv": {nil, {OnHand: 4, OnOrder: 8}, nil},
	} {
		m, err := loadPlant(rawPlant, lang.PlantFiles{Position: path})
		if err != nil || len(m.Warnings) > 0 {
			t.Fatalf("%q: %v %v", path, err, m)
		}
		wantEqual(t, "the positions from "+path, m.Plant.Positions, want)
		wantEqual(t, "the backlog", m.Plant.Backlog, []int64{5, 0})
	}
}

func TestPlantIsReadOnlyOnRequest(t *testing.T) {
	if m := mustLoad(t, project(pumpWorks+`position from "missing.csv"`)); m.Plant != nil {
		t.Errorf("got %v", m.Plant)
	}
}

func TestPlantOfDedicatedStocks(t *testing.T) {
	m := mustLoad(t, project(pumpWorks))
	system, err := m.System.Split(m.System.NoCommonality())
	if err != nil {
		t.Fatal(err)
	}
	archive := pumpWorks + "-- p.csv --\ncomponent,on_hand,on_order\n" + system.Components[1].Name + ",3,4\n"
	m, err = loadPlant(archive, lang.PlantFiles{Position: "p.csv", Commonality: "none"})
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "the positions", m.Plant.Positions, []*lang.Position{nil, {OnHand: 3, OnOrder: 4}, nil, nil})
}

func TestPlantIsNeverMisreadSilently(t *testing.T) {
	const position, backlog = "component,on_hand,on_order\n", "product,quantity\n"
	for _, c := range []struct{ keyword, table, want string }{
		{
			"position", position + "motor,1,0\nmotor,2,0",
			`warning: row 3, column "component": "motor" has an earlier row`,
		},
		{"position", position + "motor,,0", `write on_hand = if(column("on_hand") == "", 0, column("on_hand"))`},
		{"position", position + "motor,-2,0", `less than nothing of "motor" is on hand`},
		{"position", position + "motor,2,-1", `error: row 2, column "on_order": on_order cannot be negative`},
		{"position", position + "Seal 1,2,1", `did you mean "seal-1"?`},
		{"position", position + "hose,9e14,1", `error: row 2, column "on_hand"`},
		{"position", "component,on_hand\nmotor,1", "if there are none, write on_order = 0"},
		{"position", "component,Available,on_order\nmotor,1,1", `there is no column "on_hand"`},
		{
			"position", "No.,Inventory,Qty. on Purch. Order\nmotor,1,1",
			`component = column("No."), on_hand = column("Inventory"), on_order = column("Qty. on Purch. Order")`,
		},
		{"backlog", backlog + "pump,1\nmixer,2", `the model has no product "mixer"`},
		{"backlog", backlog + "pump,-1", "quantity cannot be negative"},
		{"backlog", backlog + "pump,", "the cell is empty, and counts as 0"},
		{"backlog", "product,quantity,Status\npump,1,Open\npump,1,Closed", `where = column("Status") != "Closed"`},
		{"backlog", "product,Qty,Qty Shipped\npump,3,1", `quantity = column("Qty") - column("Qty Shipped")`},
	} {
		m, err := loadPlant(pumpWorks+c.keyword+" from \"t.csv\"\n-- t.csv --\n"+c.table, lang.PlantFiles{})
		if err == nil {
			err = m.Warnings
		}
		if !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got\n%v\nwant %s", c.table, err, c.want)
		}
	}
}
