package lang_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/diag/diagtest"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// diagnose returns a model's errors and warnings.
func diagnose(options lang.Options) lang.Diagnostics {
	m, err := lang.Load(diagtest.Main, options)
	if problems, failed := errors.AsType[lang.Diagnostics](err); failed {
		return problems
	}
	return m.Warnings
}

func source(text string) lang.Options {
	return lang.Options{Files: map[string][]byte{diagtest.Main: []byte(text)}}
}

func wantProblem(t *testing.T, options lang.Options, want string) {
	t.Helper()
	if got := diagnose(options).Error(); !strings.Contains(got, want) {
		t.Errorf("got %.300q, want %q", got, want)
	}
}

func TestDiagnostics(t *testing.T) {
	for _, c := range diagtest.Read(t, "testdata/errors/*.txt") {
		c.Check(t, diagnose(lang.Options{Files: c.Files, Stocks: true}))
	}
}

func TestAnErrorShowsItsLine(t *testing.T) {
	wantProblem(
		t,
		source(
			"component cpu { cost = 1, lead_time = 1 }\nproduct office {\n  bom = { cpus = 1 }\n"+
				"  demand = poisson(1)\n}\nbudget = 9",
		),
		`model.ato:3:11: error: product "office" uses "cpus", which is not a component
  3 |   bom = { cpus = 1 }
    |           ^^^^ did you mean "cpu"?`,
	)
}

func TestMinimumStocksAboveTheBudgetAreInfeasible(t *testing.T) {
	options := source(`import "std/w_system"`)
	options.Set = map[string]string{"common.min_stock": "1000"}
	if _, err := lang.Load(diagtest.Main, options); !errors.Is(err, model.ErrInfeasible) {
		t.Errorf("got %v", err)
	}
}

func TestBadOverrides(t *testing.T) {
	for _, c := range []struct{ name, value, want string }{
		{"maen", "1", `--set maen: error: "maen" is not a param of the model; did you mean "mean"?`},
		{"mean", "", "a value is missing here"},
		{"mean", "1,000", "no thousands separator"},
		{"mean", "many", `"many" is not a param`},
		{"mean", "-1", "--set mean: error: mean cannot be negative"},
		{"mean", "mean + 1", "depends on itself"},
		{"common.price", "1", `"common" has no field "price" to set`},
		{"saa.scenarios", "0", "--set saa.scenarios: error: scenarios must be between 1 and"},
		{"service", "0.9", `did you mean "target.service"?`},
		{"service_level", "0.9", `did you mean "target.service"?`},
		{"target.servce", "0.9", `did you mean "target.service"?`},
		{"seed", "3", `did you mean "saa.seed"?`},
		{"budgt", "3", `did you mean "budget"?`},
		{"target.service", "95", "write 0.95 for 95%"},
	} {
		options := source(`import "std/w_system"`)
		options.Set = map[string]string{c.name: c.value}
		wantProblem(t, options, c.want)
	}
}

func TestOverridesOfOneThing(t *testing.T) {
	options := project(plantTables)
	options.Set = map[string]string{`"007".max_stock`: "60"}
	wantEqual(t, "the limit", mustLoad(t, options).System.Components[0].MaxStock, new(int64(60)))
	options.Set["007.max_stock"] = "70"
	wantProblem(t, options, `"007".max_stock is set as well`)
	options.Set = map[string]string{"budget": "900", "target.service": "0.9"}
	wantProblem(t, options, "--set target.service: error: budget is set as well; a model has one goal")
}

func TestUnreadableModels(t *testing.T) {
	t.Chdir(t.TempDir())
	wantProblem(t, lang.Options{}, "model.ato: error: cannot read the model")
	wantProblem(t, source("PK\x03\x04\x14\x00\x00\x00\x08\x00xl/workbook.xml"), "this is not a text file")
	if err := os.WriteFile(diagtest.Main, make([]byte, 4<<20+1), 0o666); err != nil {
		t.Fatal(err)
	}
	wantProblem(t, lang.Options{}, "larger than the limit of 4 MB")
}

func TestACycleThroughALinkIsFound(t *testing.T) {
	t.Chdir(t.TempDir())
	written := os.WriteFile(diagtest.Main, []byte(`import "here/model.ato"`), 0o666)
	linked := os.Symlink(".", "here")
	// Wine reports success, and makes no link.
	_, found := os.Stat("here")
	if err := errors.Join(written, linked, found); err != nil {
		t.Skip(err)
	}
	wantProblem(t, lang.Options{}, "cycle: model.ato → "+filepath.Join("here", "model.ato"))
}

func TestLimitsOnImports(t *testing.T) {
	chain := func(length int, text string) lang.Options {
		options := source(`import "1.ato"`)
		for k := 1; k < length; k++ {
			options.Files[fmt.Sprint(k, ".ato")] = []byte(
				strings.ReplaceAll(text, "NEXT", fmt.Sprintf(`"%d.ato"`, k+1)),
			)
		}
		options.Files[fmt.Sprint(length, ".ato")] = []byte("param x = 1")
		return options
	}
	wantProblem(t, chain(50, "import NEXT"), "the model has no products")
	wantProblem(t, chain(51, "import NEXT"), "50 imports within imports")
	wantProblem(t, chain(40, "param x = 1\nimport NEXT { x = 1 }\nimport NEXT { x = 2 }"), "limit of 1000 imports")
	wantProblem(
		t,
		chain(6, "import NEXT #"+strings.Repeat(".", 1<<20)),
		"the model and its imports are larger than the limit of 4 MB",
	)
	wantProblem(t, chain(6, "import NEXT"+strings.Repeat("\n", 70_000)), "longer than the limit of 300000")
}

func TestLimitsOnDeclarations(t *testing.T) {
	wantProblem(
		t,
		source(`for i in range(0, 2e5) { assembly "a{i}" { } }`),
		"this assembly is one more than the limit of 200000",
	)
	var text strings.Builder
	for k := range 5001 {
		fmt.Fprintf(&text, "param a%d = a%d\n", k, k+1)
	}
	wantProblem(t, source(text.String()), "more than the limit of 5000 deep")
}

func FuzzLoad(f *testing.F) {
	for _, c := range diagtest.Read(f, "testdata/errors/*.txt") {
		// Seeds that reach a limit would take most of the time.
		if text := string(c.Files[diagtest.Main]); !strings.Contains(text, "000") {
			f.Add(text, "")
		}
	}
	f.Add(everything, "2 * 3")
	// A path in a fuzzed model must not reach a real file.
	f.Fuzz(func(t *testing.T, text, setting string) {
		if strings.Contains(strings.ReplaceAll(text, `"std/`, ""), `"/`) || strings.Contains(text, "..") ||
			strings.Contains(text, `\u`) {
			t.Skip()
		}
		options := source(text)
		if setting != "" {
			options.Set = map[string]string{"n": setting}
		}
		m, err := lang.Load(diagtest.Main, options)
		if err != nil {
			if err.Error() == "" {
				t.Fatal("the error is empty")
			}
			return
		}
		if err := errors.Join(m.System.Validate(), m.SAA.Validate()); err != nil {
			t.Fatalf("an invalid model was accepted: %v", err)
		}
		for _, c := range m.Configurations {
			if _, err := m.System.Split(c.Splits); err != nil && !strings.Contains(err.Error(), "after splitting") {
				t.Fatalf("an invalid commonality was accepted: %v", err)
			}
		}
	})
}

func TestErrorsNameTheLimitThatIsPassed(t *testing.T) {
	const parts = "component,cost,lead_time"
	withTable("components", "", strings.Repeat("title | ", 55)+parts+" | a,1,1").
		says(t, "m.ato", "the limit for a header is the first 50 rows, so delete those above row 56")
	withTable("components", `cost = column("cost")`, strings.Repeat("Parts list | ", 55)+parts+" | a,1,1").
		says(t, "m.ato", "the limit for a header is the first 50 rows")
	withTable("components", "", parts+strings.Repeat(",x", 250_000)).says(t, "m.ato", "the limit of 250000 columns")
	wantProblem(t, source("param "+strings.Repeat("n", 1001)+" = 1"),
		"this name is longer than the limit of 1000 bytes")
	wantProblem(t, source(`component c { cost = 1, lead_time = 1 }
product p { bom = { c = 1e5 }, demand = poisson(2e8) }
target service = 0.9`), "over its lead time is above the limit of 1e+13 units")
}
