package stockfile

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// newSystem returns a system with one product, which uses each of the named components.
func newSystem(names ...string) *model.System {
	system := &model.System{Products: []model.Product{{Name: "bike"}}}
	for i, name := range names {
		system.Components = append(system.Components, model.Component{Name: name})
		system.Products[0].BOM = append(system.Products[0].BOM, model.Use{Component: i, Quantity: 1})
	}
	return system
}

// readText saves a text under a file name, and reads it as stocks.
func readText(t *testing.T, system *model.System, fileName, text string) ([]int64, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), fileName)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	file, err := Read(Source{Path: path}, system)
	if err != nil {
		return nil, err
	}
	return file.Stock, nil
}

func TestEveryFormGivesTheSameStocks(t *testing.T) {
	system := newSystem("frame", "Geh\u00e4use")
	for fileName, text := range map[string]string{
		"plain.csv":        "component,base_stock\nframe,7\nGeh\u00e4use,0\n",
		"reordered.csv":    "Order up to;Part\n0;Geh\u00e4use\n7;frame\n",
		"last-resort.csv":  "name,qty\nframe,7\nGeh\u00e4use,0\n",
		"two-stocks.csv":   "component,stock,base_stock\nframe,1,7\nGeh\u00e4use,1,0\n",
		"solve.json":       `{"base_stock": {"frame": 7, "Geh\u00e4use": 0}}`,
		"commonality.json": `{"best": {"base_stock": {"frame": 7.0, "Geh\u00e4use": 0}}}`,
		"decomposed.json":  `{"base_stock": {"frame": 7, "Geha\u0308use": 0}}`,
		"json.txt":         "\ufeff " + `{"base_stock": {"frame": 7, "Geh\u00e4use": 0}}`,
	} {
		stock, err := readText(t, system, fileName, text)
		if err != nil || !slices.Equal(stock, []int64{7, 0}) {
			t.Errorf("%s: got %v, %v", fileName, stock, err)
		}
	}
}

func TestFractionalStocksAreInTheComponentsOwnUnit(t *testing.T) {
	system := newSystem("hose")
	system.Components[0].Subunits = 100
	for text, want := range map[string]int64{
		"component,base_stock\nhose,12\n":      1200,
		"component,base_stock\nhose,0.29\n":    29,
		"component,base_stock\nhose,1.2399\n":  123,
		`{"base_stock": {"hose": 1234567.57}}`: 123456757,
	} {
		stock, err := readText(t, system, "stock.txt", text)
		if err != nil || stock[0] != want {
			t.Errorf("%q: got %v, %v", text, stock, err)
		}
	}
	for _, cell := range []string{"-0.5", "some", "1e14"} {
		if stock, err := readText(t, system, "stock.csv", "component,base_stock\nhose,"+cell+"\n"); err == nil {
			t.Errorf("%s is read as %v", cell, stock)
		}
	}
}

func TestAnUnusedComponentMayBeLeftOut(t *testing.T) {
	system := newSystem("frame")
	system.Components = append(system.Components, model.Component{Name: "spare", MinStock: 3})
	stock, err := readText(t, system, "stock.csv", "component,base_stock\nframe,7\n")
	if err != nil || !slices.Equal(stock, []int64{7, 3}) {
		t.Errorf("got %v, %v", stock, err)
	}
}

func TestErrorsNameTheirCauseAndLine(t *testing.T) {
	const header = "component,base_stock\n"
	for _, c := range []struct {
		file, text, want string
		line             int
	}{
		{file: "a.csv", text: header + "frame,7\n", want: `no base stock for "wheel"`},
		{file: "a.csv", text: header + "frame,7\nframe,8\n", want: `"frame" has two base stocks`, line: 3},
		{file: "a.csv", text: header + "frame,7\nwheels,8\n", want: `did you mean "wheel"`, line: 3},
		{file: "a.csv", text: header + "frame@city,7\n", want: "give the --commonality", line: 2},
		{file: "a.csv", text: header + "frame,7.5\n", want: "whole", line: 2},
		{file: "a.json", text: header, want: "not the JSON of ato solve"},
		{file: "a.json", text: `{"format": 1}`, want: `no "base_stock"`},
		{file: "a.json", text: `{"base_stock": {"frame": -1}}`, want: "whole number"},
		{file: "a.json", text: `{"base_stock": {"frame": 0.5}}`, want: "whole number"},
		{file: "a.json", text: `{"base_stock": {"frame": 2e15}}`, want: "whole number"},
		{file: "a.json", text: `{"base_stock": {"frame": null}}`, want: "whole number"},
		{file: "a.sol", text: "Optimal\n", want: "--solution"},
		{file: "a.txt", text: "Optimal\n 0 S_frame 7\n 1 ato_12ab34 1\n", want: "looks like a solver's solution"},
	} {
		_, err := readText(t, newSystem("frame", "wheel"), c.file, c.text)
		problem, ok := errors.AsType[*diag.Diagnostic](err)
		if !ok || !strings.Contains(problem.Sentence(), c.want) || problem.Line != c.line {
			t.Errorf("%q: got %v, want %q on line %d", c.text, err, c.want, c.line)
		}
	}
}

func TestWholeStocksForASplitSystemPointToTheConfiguration(t *testing.T) {
	_, err := readText(t, newSystem("frame@city", "frame@touring"), "a.csv", "component,base_stock\nframe,7\n")
	if err == nil || !strings.Contains(err.Error(), "give the --commonality") {
		t.Errorf("got %v", err)
	}
}

func TestWriteListsTheComponentsInTheModelsOrder(t *testing.T) {
	score := &answer.Score{BaseStock: map[string]float64{"wheel": 3, "frame": 7}}
	setting := &answer.Setting{Components: map[string]answer.Component{
		"wheel": {Pipeline: 4.5, SafetyStock: -1.5, Spend: 0.30000000000000004},
		"frame": {Pipeline: 6, SafetyStock: 1, Spend: 70},
	}}
	var file bytes.Buffer
	header, rows := Table(newSystem("wheel", "frame"), score, setting)
	err := table.Write(&file, "stock.csv", header, rows)
	const want = "component,base_stock,pipeline,safety_stock,spend\nwheel,3,4.5,-1.5,0.3\nframe,7,6,1,70\n"
	if err != nil || file.String() != want {
		t.Errorf("got %q, %v", &file, err)
	}
}

func TestWrittenStocksReadBack(t *testing.T) {
	system := newSystem("007", "=SUM(A1)", `a, "b"`)
	score := &answer.Score{BaseStock: map[string]float64{"007": 1200, "=SUM(A1)": 0, `a, "b"`: 123_456_789_012}}
	for _, fileName := range []string{"stock.csv", "stock.tsv", "stock.xlsx"} {
		var file bytes.Buffer
		header, rows := Table(system, score, &answer.Setting{})
		if err := table.Write(&file, fileName, header, rows); err != nil {
			t.Fatal(err)
		}
		stock, err := readText(t, system, fileName, file.String())
		if err != nil || !slices.Equal(stock, []int64{1200, 0, 123_456_789_012}) {
			t.Errorf("%s: got %v, %v", fileName, stock, err)
		}
	}
}
