package lang_test

import (
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/diag/diagtest"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

const stagedBlocks = `period = week
component rotor { cost = 50, lead_time = 6 }
component shell { cost = 20, lead_time = 2 }
assembly drive { bom = { rotor = 1 }, lead_time = 2, cost = 65, stockable = true }
product pump { bom = { drive = 1, shell = 1 }, lead_time = 1, window = 2, demand = poisson(10) }
target fill_rate = 0.95
`

// The products table has a lead time and a cost of its own, which must not be read.
const stagedTables = `period = week
assemblies from "made.csv"
components from "parts.csv"
products from "products.csv"
bom from "bom.csv"
target fill_rate = 0.95
-- parts.csv --
component,cost,lead_time
rotor,50,6
shell,20,2
-- products.csv --
product,distribution,mean,window,lead_time,cost,stockable
pump,poisson,10,2,9,9,yes
-- bom.csv --
parent,component,quantity
pump,drive,1
pump,shell,1
drive,rotor,1
-- made.csv --
Item;Build time (days);Standard cost;Stocked
drive;10;65,00;x
pump;7;;
`

func TestStagesFromTablesAndBlocks(t *testing.T) {
	want := mustLoad(t, source(stagedBlocks)).System.Stages()
	wantEqual(t, "the drive", want[2], model.Stage{
		Component: model.Component{Name: "drive", Cost: 65, LeadTime: 2},
		Item:      model.Item{Kind: model.AssemblyKind},
		Inputs:    []model.Input{{Stage: 0, Quantity: 1}},
		Stock:     2,
	})
	m := mustLoad(t, project(stagedTables))
	wantEqual(t, "the stages from tables", m.System.Stages(), want)
	wantEqual(t, "the warnings", len(m.Warnings), 0)

	stated := strings.Replace(stagedTables, `"products.csv"`, `"products.csv" { stockable = column("stockable") }`, 1)
	wantEqual(t, "the pump's stock", mustLoad(t, project(stated)).System.Stages()[3].Stock, 3)
}

func TestSettingAndSweepingStages(t *testing.T) {
	options := project(strings.Replace(stagedTables, `assemblies from "made.csv"`,
		"experiment e { sweep drive.stockable = [true, false] }", 1))
	m := mustLoad(t, options)
	wantEqual(t, "has stages", m.System.HasStages(), false)
	wantEqual(t, "the sweep", m.Experiments[0].Sweeps[0].Values, []string{"true", "false"})

	options.Set = map[string]string{"drive.stockable": "true", "drive.lead_time": "3", "pump.cost": "99"}
	stages := mustLoad(t, options).System.Stages()
	wantEqual(t, "the fields", []any{stages[2].Stock, stages[2].LeadTime, stages[3].Cost}, []any{2, 3, 99.0})
}

func TestHoldingCostsOfStages(t *testing.T) {
	holdingCosts := func(text string) (costs []float64) {
		for _, stage := range mustLoad(t, source(text)).System.Stages() {
			costs = append(costs, stage.HoldingCost)
		}
		return costs
	}
	own := strings.Replace(stagedBlocks, "cost = 50", "cost = 50, holding_cost = 3", 1)
	wantEqual(t, "from the parts", holdingCosts(own), []float64{3, 0, 3, 3})
	rated := own + "holding_rate = 52 / 32"
	wantEqual(t, "from the rate", holdingCosts(rated), []float64{3, 20. / 32, 65. / 32, 85. / 32})
}

func TestAParamMayBeCalledTrue(t *testing.T) {
	text := strings.Replace(stagedBlocks, "cost = 65, stockable = true", "cost = true, stockable = not false", 1)
	drive := mustLoad(t, source(text+"param true = 70")).System.Stages()[2]
	wantEqual(t, "the drive", []any{drive.Cost, drive.Stock}, []any{70.0, 2})
}

func TestFinalAssemblyOnlyShortensTheWindow(t *testing.T) {
	const text = `component c { cost = 1, lead_time = 4 }
product p { bom = { c = 1 }, demand = poisson(1), lead_time = 1, reward = [9, 7, 4] }
target fill_rate = 0.9
`
	system := mustLoad(t, source(text)).System
	p := system.Products[0]
	wantEqual(t, "the product", []any{system.HasStages(), p.Rewards, p.FinalAssembly}, []any{false, []float64{7, 4}, 1})

	system = mustLoad(t, source(text+"product kit { bom = { p = 2 }, demand = poisson(1), window = 1 }")).System
	wantEqual(t, "inside a kit", []any{system.HasStages(), len(system.Products[0].Rewards)}, []any{true, 3})
}

func TestFractionsOfAssembliesAreCountedWhole(t *testing.T) {
	system := mustLoad(t, source(`component pigment { cost = 40, lead_time = 4 }
assembly paint { bom = { pigment = 0.3 }, cost = 20, stockable = true, max_stock = 10 }
product door { bom = { paint = 0.25, pigment = 1 }, demand = poisson(1) }
target fill_rate = 0.9`)).System
	if err := system.Validate(); err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "the stocked items", system.Stocked(), []model.Component{
		{Name: "pigment", Cost: 1, LeadTime: 4, Subunits: 40},
		{Name: "paint", Cost: 5, Subunits: 4, MaxStock: new(int64(40))},
	})
	wantEqual(t, "the flat BOM", system.Products[0].BOM, []model.Use{{Quantity: 43}})
}

func TestProblemsWithStages(t *testing.T) {
	for want, edit := range map[string][2]string{
		`assembly "drive" costs 15, but its parts cost 50`: {"65,00", "15"},
		`did you mean "drive"?`:                            {"drive;10", "drvie;10"},
		`"shell" is a component too`:                       {"pump;7", "shell;7"},
		`"maybe" is neither yes nor no`:                    {";x", ";maybe"},
		`uses assembly "drive", which has no BOM`:          {"drive,rotor,1\n", ""},
		`the table gives no lead_time`:                     {"Build time (days)", "In-house production time"},
		`the min_stock of "pump" has no effect`:            {"target", "product pump { min_stock = 4 }\ntarget"},
		`has another lead_time`:                            {"target", "assembly drive { lead_time = 4 }\ntarget"},
	} {
		m, err := lang.Load(diagtest.Main, project(strings.Replace(stagedTables, edit[0], edit[1], 1)))
		if err == nil {
			err = m.Warnings
		}
		if !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
