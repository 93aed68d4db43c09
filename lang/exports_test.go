package lang_test

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// export is the files of one case in testdata/exports.
type export map[string][]byte

func readExport(t *testing.T, name string) export {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", "exports", name+".txtar"))
	if err != nil {
		t.Fatal(err)
	}
	files := export{}
	for _, file := range archive.Files {
		files[filepath.FromSlash(file.Name)] = file.Data
	}
	return files
}

// load returns a model with its warnings, or nil with its errors too.
func (e export) load(path string) (*lang.Model, lang.Diagnostics) {
	m, err := lang.Load(filepath.FromSlash(path), lang.Options{Files: e, Plant: &lang.PlantFiles{}, Stocks: true})
	if problems, failed := errors.AsType[lang.Diagnostics](err); failed {
		return nil, problems
	}
	return m, m.Warnings
}

// follow does as a user would: it writes the lines that a hint shows where the message says.
func (e export) follow(t *testing.T, d *lang.Diagnostic) export {
	t.Helper()
	added := strings.Join(d.Fix, ", ")
	if added == "" || !strings.Contains(d.Error(), added) {
		t.Fatalf("no line is shown in\n%v", d)
	}
	return e.withLines(d.FixAt, added)
}

// about returns the diagnostic that names a cause.
func (e export) about(t *testing.T, path, cause string) *lang.Diagnostic {
	t.Helper()
	_, problems := e.load(path)
	at := slices.IndexFunc(problems, func(d *lang.Diagnostic) bool { return strings.Contains(d.Error(), cause) })
	if at < 0 {
		t.Fatalf("want %s in\n%v", cause, problems)
	}
	return problems[at]
}

func (e export) says(t *testing.T, path, cause string) {
	t.Helper()
	_ = e.about(t, path, cause)
}

func (e export) mend(t *testing.T, path, cause string) export {
	t.Helper()
	return e.follow(t, e.about(t, path, cause))
}

// quietly loads a model that must have no warnings.
func (e export) quietly(t *testing.T, path string) *model.System {
	t.Helper()
	m, problems := e.load(path)
	if len(problems) > 0 {
		t.Fatalf("%s has\n%v", path, problems)
	}
	return m.System
}

func (e export) replace(path, old, by string) export {
	return e.with(path, strings.Replace(string(e[path]), old, by, 1))
}

func (e export) with(path, text string) export {
	changed := maps.Clone(e)
	changed[path] = []byte(text)
	return changed
}

// inOwnUnits describes a system without what changes no figure: labels, the order of parts, and parts that go unused.
func inOwnUnits(system *model.System) map[string]any {
	figures := map[string]any{}
	for _, product := range system.Products {
		figures[product.Name] = []any{product.Demand.Distribution, product.Demand.Mean, product.Demand.Values}
		for _, use := range product.BOM {
			c := system.Components[use.Component]
			figures[product.Name+"/"+c.Name] = []any{
				c.InUnits(float64(use.Quantity)),
				c.Cost / c.InUnits(1),
				c.LeadTime,
			}
		}
	}
	return figures
}

// withCleanForm lists the models that have the right answer in clean/, each with the words that must name the cause.
// One with no such words is right as it stands.
var withCleanForm = map[string]string{
	"alternatives/model.ato":              "is needed as well as",
	"base-quantity/model.ato":             `"Base quantity": this column is not used`,
	"cancelled-orders/model.ato":          `the rows with "Cancelled" count`,
	"date-in-order-header/model.ato":      "",
	"null-end-date/model.ato":             "lines that end, as one does on 2021-05-01",
	"empty-parent-cells/model.ato":        `there is no column "parent"`,
	"expired-lines/model.ato":             "lines that end, as one does on 2022-05-31",
	"fields-in-two-tables/model.ato":      "",
	"file-for-each-product/model.ato":     `there is no column "parent"`,
	"header-quantity/batch.ato":           "the same throughout a BOM",
	"header-quantity/model.ato":           "the same throughout a BOM",
	"indented-bom/model.ato":              `there is no column "parent"`,
	"item-master/model.ato":               "its BOM lines go unused",
	"lead-time-without-unit/model.ato":    "they are read as weeks",
	"price-unit/model.ato":                `there is no column "cost"`,
	"repeated-sub-assembly/model.ato":     "the quantities are added up",
	"repeated-sub-assembly/two-files.ato": "the quantities are added up",
	"reversed-order/model.ato":            "the quantity is negative",
	"row-for-each-product/model.ato":      "",
	"sales-price/model.ato":               "may be the sales price",
	"scrap/model.ato":                     "allow for no scrap",
	"several-suppliers/model.ato":         "is declared twice",
	"signed-quantities/model.ato":         `there is no column "parent"`,
}

func TestOneHintMendsAnExport(t *testing.T) {
	for name, cause := range withCleanForm {
		t.Run(name, func(t *testing.T) {
			folder, path, _ := strings.Cut(name, "/")
			files := readExport(t, folder)
			if cause != "" {
				files = files.mend(t, path, cause)
			}
			wantEqual(
				t,
				"the system",
				inOwnUnits(files.quietly(t, path)),
				inOwnUnits(files.quietly(t, "clean/model.ato")),
			)
		})
	}
}

const unitOfLeadTimes = "the lead times have no unit"

// otherExports checks the cases that have no clean form to compare with, or that take more than one line.
var otherExports = map[string]func(*testing.T, export){
	"maximum-stock": func(t *testing.T, e export) {
		e = e.mend(t, "a.ato", "is below the pipeline of 80")
		e = e.replace("a.ato", "ignore", `lead_time = column("Lead Time"), ignore`)
		wantEqual(t, "the limit", e.quietly(t, "a.ato").Components[0].MaxStock, (*int64)(nil))
	},
	"mixed-currencies": func(t *testing.T, e export) {
		wantEqual(t, "the severity", e.about(t, "m.ato", "in JPY, but an earlier one is in USD").Severity, diag.Error)
		e.with("parts.csv", "Item,Cost,lead_time\nmotor,$50,2\nblade,¥750,2").says(t, "m.ato", "error: row 3")
		e = e.with("parts.csv", "Item,Cost,Currency,lead_time\nmotor,50,USD,2\nblade,750,JPY,2")
		e.says(t, "m.ato", "error: row 3")
		e = e.replace("m.ato", `.csv"`, `.csv" { cost = column("Cost") / if(column("Currency") == "JPY", 150, 1) }`)
		wantEqual(t, "the cost", e.quietly(t, "m.ato").Components[1].Cost, 5.0)
	},
	"no-distribution": func(t *testing.T, e export) {
		demand := e.mend(t, "f.ato", `no column "distribution"`).quietly(t, "f.ato").Products[0].Demand
		wantEqual(t, "the demand", demand, model.Demand{Distribution: model.Gamma, Mean: 20, SD: 5})
	},
	"numbered-weeks-repeat": func(t *testing.T, e export) {
		m, _ := e.load("m.ato")
		wantEqual(t, "the demand", m.System.Products[0].Demand.Values, slices.Repeat([]int64{20}, 6))
	},
	"expired-lot-on-hand": func(t *testing.T, e export) {
		m, _ := e.mend(t, "model.ato", "lots that expire").load("model.ato")
		wantEqual(t, "the positions", m.Plant.Positions, []*lang.Position{{}, {OnHand: 10}, {OnHand: 10}})
	},
	"on-order-in-boxes": func(t *testing.T, e export) {
		m, warnings := e.mend(t, "model.ato", `"Conversion Factor"`).load("model.ato")
		wantEqual(t, "the clips", *m.Plant.Positions[2], lang.Position{OnHand: 10, OnOrder: 100})
		wantEqual(t, "the warnings", len(warnings), 0)
	},
	"overage-in-pieces": func(t *testing.T, e export) {
		wantEqual(t, "the BOM", e.mend(t, "model.ato", "no scrap").figuresIn(t, "model.ato", "bom"),
			"1 shell, 5 rotor, 4.4 clip")
	},
	"partial-receipts": func(t *testing.T, e export) {
		system := e.mend(t, "model.ato", "come in parts").quietly(t, "model.ato")
		wantEqual(t, "the weeks", system.Components[0].LeadTime, 6)
	},
	"piece-count": func(t *testing.T, e export) {
		wantEqual(t, "the BOM", e.mend(t, "model.ato", `"Piece Count"`).figuresIn(t, "model.ato", "bom"),
			"1 shell, 1 rotor, 2 cable")
	},
	"suppliers-without-rank": func(t *testing.T, e export) {
		system := e.mend(t, "model.ato", "is declared twice").quietly(t, "model.ato")
		wantEqual(t, "the rotor", inOwnUnits(system)["blower/rotor"], []any{1.0, 50.0, 3})
	},
	"poisson-with-sd": func(t *testing.T, e export) {
		e.mend(t, "m.ato", "a poisson demand has no sd").quietly(t, "m.ato")
	},
	"stocked-assembly-also-sold": func(t *testing.T, e export) {
		system := e.mend(t, "m.ato", "its BOM lines go unused").quietly(t, "m.ato")
		for _, product := range system.Products {
			wantEqual(t, "the BOM of "+product.Name, product.BOM, []model.Use{{Component: 0, Quantity: 1}})
		}
	},
	"stockout-weeks": func(t *testing.T, e export) {
		values := e.mend(t, "m.ato", "4 weeks in a row without orders").quietly(t, "m.ato").Products[0].Demand.Values
		wantEqual(t, "the weeks", len(values), strings.Count(string(e["orders.csv"]), "fan"))
		wantEqual(t, "the lowest demand", slices.Min(values), int64(17))
	},
	"units-of-measure": func(t *testing.T, e export) {
		system := e.mend(t, "model.ato", `250 mm of "hose" count as 250 m`).quietly(t, "model.ato")
		wantEqual(t, "the hose", inOwnUnits(system)["blower/hose"], []any{0.25, 4.0, 1})
	},
	"unknown-product-heading": func(t *testing.T, e export) {
		e.says(t, "followed-hint.ato", `in place of column = "Quantity", write product = column("StockCode")`)
		system := e.mend(t, "model.ato", `has no column "blower"`).mend(t, "model.ato", "38.5%").quietly(t, "model.ato")
		wantEqual(t, "the system", inOwnUnits(system), inOwnUnits(e.quietly(t, "clean/model.ato")))
	},
	"unused-orders": func(t *testing.T, e export) {
		e.mend(t, "g.ato", "140 orders, with 69.3% of the units").mend(t, "g.ato", unitOfLeadTimes).quietly(t, "g.ato")
	},
	"weekdays-only": func(t *testing.T, e export) {
		e.says(t, "m.ato", "write period = workday")
		system := e.replace("m.ato", "= day", "= workday").quietly(t, "m.ato")
		// With today, that makes the 50 units of any seven days.
		wantEqual(t, "the lead time", system.Components[0].LeadTime, 4)
		wantEqual(t, "the demands", slices.Compact(system.Products[0].Demand.Values), []int64{10})
	},
}

func TestOtherExports(t *testing.T) {
	for name, check := range otherExports {
		t.Run(name, func(t *testing.T) { check(t, readExport(t, name)) })
	}
}

func TestWorkbooksAsTheyAreShown(t *testing.T) {
	const january = "from 2026-01-04 to 2026-01-31"
	for folder, want := range map[string]string{
		"1904-built-in-format":   january,
		"1904-general":           january,
		"boolean-false":          `no product needs "FALSE"`,
		"error-cells":            `error: sheet "S", row 2, column "product": the cell holds the error #N/A`,
		"escaped-surrogates":     "the part a😀",
		"format-with-sections":   "the part 007",
		"formulas-saved-as-zero": `error: sheet "Sheet1", row 2, column "lead_time": the cell's formula has no saved`,
		"part-number-with-dash":  "the part 012-345",
		"uncalculated-formulas":  `error: sheet "S", row 44, column "product": the cell's formula has no saved`,
		"unit-in-format":         "a lead_time of 14 days is read as 2 weeks",
	} {
		m, problems := export{}.load("testdata/workbooks/" + folder + "/m.ato")
		got := problems.Error()
		if m != nil {
			got = strings.Join(m.Notes, "\n") + "\nthe part " + m.System.Components[0].Name
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: want %s in\n%s", folder, want, got)
		}
	}
}

func TestAShareIsReadByItsFormat(t *testing.T) {
	for folder, want := range map[string]string{
		"yield-as-percent": "125 motor", "scrap-as-percent": "105 motor", "percent-sign-as-text": "105 motor",
	} {
		e := export{}
		for _, name := range []string{"m.ato", "t.xlsx"} {
			data, err := os.ReadFile(filepath.Join("testdata", "workbooks", folder, name))
			if err != nil {
				t.Fatal(err)
			}
			e[name] = data
		}
		wantEqual(t, folder, e.mend(t, "m.ato", "is not used").figuresOf(t, "bom"), want)
	}
}
