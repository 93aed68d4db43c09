package lsp

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// plant is the folder that the tests work in.
const plant = `-- model.ato --
import "lib/parts.ato" { price = 100 }
components from "extra.csv"

# What may be spent.
param B = 9000
param n = 2
for i in range(1, n) { component "c{i}" { cost = i, lead_time = n } }

product office { bom = { "🙂 fan" = 1, cpu = 1, screw = 4, c1 = 1 }, demand = poisson(10) }
product gaming { bom = { cpu = 2, c2 = 1 }, demand = poisson(mean = 5), reward = 3 }
correlate office, gaming = 0.2
budget = B
commonality own { split cpu = [[office], ["gaming"]] }
experiment e { sweep B = [1, 2], sweep cpu.cost = [1], sweep commonality = [full, own] }
-- lib/parts.ato --
param price = 1 # of a cpu
component cpu { cost = price, lead_time = 3, dedicated_cost = { office = price } }
component "🙂 fan" { cost = 1, lead_time = 1 }
-- far/away/other.ato --
import "../../lib/parts.ato"
product office { options = { chip = { cpu = 0.5 } }, demand = poisson(1) }
budget = 10 * price
-- unrelated.ato --
component cpu { cost = 1, lead_time = 1 }
-- extra.csv --
component,cost,lead_time
screw,0.1,1
-- bad.csv --
component,cost,lead_time
screw,-1,1
`

// isOnly reports whether there is just one diagnostic, with the severity and with the words in its message.
func isOnly(found []protocol.Diagnostic, severity protocol.DiagnosticSeverity, words string) bool {
	return len(found) == 1 && *found[0].Severity == severity && strings.Contains(found[0].Message, words)
}

func TestDiagnosticsFollowTheTyping(t *testing.T) {
	e := startEditor(t)
	valid := e.read(e.uri("model.ato"))
	for _, c := range []struct{ from, to, marked, message string }{
		{
			`1, cpu = 1`, `1, cpus = 1`, "cpus",
			`product "office" uses "cpus", which is not a component; did you mean "cpu"?`,
		},
		{`extra.csv`, `bad.csv`, `"bad.csv"`, `bad.csv:2:7: row 2, column "cost": cost cannot be negative`},
		{
			"budget = B", "budget = B\n" + `position from "extra.csv" { on_order = 0, ` +
				`on_hand = lookup("bad.csv", "cost", column("component"), "cost") }`,
			`"extra.csv"`, `extra.csv:2:1: row 2, column "component": `,
		},
		{`price = 100`, `price = -1`, "-1", "cannot be negative"},
	} {
		text := strings.ReplaceAll(strings.Replace(valid, c.from, c.to, 1), "\n", "\r\n")
		e.notify("didOpen", "model.ato", text)
		found := e.diagnostics("model.ato")
		if !isOnly(found, protocol.DiagnosticSeverityError, c.message) {
			t.Fatalf("with %s: got %+v", c.to, found)
		}
		_, marked, _ := cutAround(text, found[0].Range)
		if marked != c.marked {
			t.Errorf("with %s: %q is marked", c.to, marked)
		}
	}
	e.notify("didChange", "model.ato", valid)
	found := e.diagnostics("model.ato")
	if len(found) > 0 {
		t.Errorf("once mended: %+v", found)
	}
}

func TestAPartIsCheckedThroughItsModel(t *testing.T) {
	e := startEditor(t)
	e.notify("didOpen", "lib/parts.ato", e.read(e.uri("lib/parts.ato"))+"component spare { cost = 1, lead_time = 1 }")
	found := e.diagnostics("lib/parts.ato")
	if !isOnly(found, protocol.DiagnosticSeverityWarning, `"spare" is unused`) {
		t.Errorf("got %+v", found)
	}
	e.notify("didClose", "lib/parts.ato", "")
	found = e.diagnostics("lib/parts.ato")
	if len(found) > 0 {
		t.Errorf("once closed: %+v", found)
	}
}

func TestCompletion(t *testing.T) {
	e := startEditor(t)
	valid := e.read(e.uri("model.ato"))
	for _, c := range []struct{ typed, offered, withheld string }{
		{"comp‸", "component", "cost"},
		{"for k in [1] {\n  ‸", "product", "cost"},
		{"component x { cost = 1\n  le‸ }", "lead_time", "demand"},
		{"product x { ‸", "demand", "supplier"},
		{"assembly x { ‸", "stockable", "demand"},
		{"assembly x { stockable = ‸", "true", "cost"},
		{"product x { demand = ‸", "poisson", "sqrt"},
		{"product x { demand = normal(1, ‸", "sd", "cpu"},
		{"product x { bom = { cpu = 1, ‸", "screw", "office"},
		{"product x { bom = { for k in [1] { ‸", "c2", "demand"},
		{"product x { options = { card = { ‸", "cpu", "demand"},
		{`product x { bom = { "🙂‸`, `"🙂 fan"`, "cost"},
		{"component x { dedicated_cost = { ‸", "office", "cpu"},
		{"for k in [1] { component x { cost = 2 * ‸", "k", "i"},
		{`for k in [1] { component "x{‸}" {} }`, "k", "cpu"},
		{"param x = max(‸", "price", "mean"},
		{"correlate office, ‸", "gaming", "cpu"},
		{"period = ‸", "week", "B"},
		{"target ‸", "service", "B"},
		{"target ‸", "fill_rate", "B"},
		{"allocation = ‸", "first_come", "B"},
		{"limit x { ‸", "at_most", "cost"},
		{"limit room { at_most = 1 }\ncomponent x { uses = { ‸", "room", "cpu"},
		{"limit room { at_most = 1 }\nexperiment f { sweep room.‸", "at_most", "cost"},
		{"experiment f { sweep allocation = [‸", "first_come", "own"},
		{"bom ‸", "from", "B"},
		{`bom from "b.csv" { ‸`, "sheet", "cpu"},
		{`bom from "b.csv" { ‸`, "keep_lowest", "lookup"},
		{`bom from "b.csv" { quantity = ‸`, "lookup", "keep"},
		{`bom from "b.csv" { quantity = lookup("q.csv", "a", 1, "b", ‸`, "otherwise", "where"},
		{`position from "p.csv" { ‸`, "on_hand", "cost"},
		{`component x { lead_time = history("r.csv", ‸`, "received", "cost"},
		{"saa { ‸ }", "seed", "cost"},
		{`import "‸"`, `"std/w_system"`, `"model.ato"`},
		{`import "std/w_system" { ‸`, "common_cost", "price"},
		{"commonality k { split ‸", "cpu", "office"},
		{"commonality k { split cpu = [[office], [‸", "gaming", "B"},
		{"experiment f { sweep ‸", "B", "sweep"},
		{"experiment f { sweep cpu.‸", "cost", "reward"},
		{"experiment f { sweep office.‸", "reward", "bom"},
		{"experiment f { sweep saa.s‸", "scenarios", "cost"},
		{"experiment f { sweep commonality = [‸", "own", "B"},
		{"# a comp‸", "", "component"},
	} {
		var items []struct {
			Label    string
			TextEdit protocol.TextEdit
		}
		if err := e.ask("completion", "model.ato", valid+c.typed, nil, &items); err != nil {
			t.Fatal(err)
		}
		text := valid + strings.Replace(c.typed, caret, "", 1)
		labels := []string{""} // A case that expects no offer asks for "".
		for _, item := range items {
			labels = append(labels, item.Label)
			_, replaced, _ := cutAround(text, item.TextEdit.Range)
			if !strings.HasPrefix(c.offered, strings.TrimSuffix(replaced, `"`)) {
				t.Fatalf("%s: %q would be replaced", c.typed, replaced)
			}
		}
		if !slices.Contains(labels, c.offered) || slices.Contains(labels, c.withheld) {
			t.Errorf("%s: got %q", c.typed, labels)
		}
	}
}

func TestHover(t *testing.T) {
	e := startEditor(t)
	hover := func(marked string) string {
		var result struct{ Contents struct{ Value string } }
		if err := e.ask("hover", "model.ato", marked, nil, &result); err != nil {
			t.Fatal(err)
		}
		return result.Contents.Value
	}
	for part, want := range map[string]string{
		"1, c‸pu = 1": `component cpu
Cost 100, lead time 3 periods
Used by "office" and "gaming"
Mean demand: 20 a period, 60 over its lead time
Pipeline, with one period more: 80
Declared in parts.ato, line 2`,
		"product ‸gaming": `product gaming
Mean demand: 5 a period (poisson)
Reward 3, window 0 periods
Made of 2 components, which cost 202`,
		"budget = B‸":  "# What may be spent.\nparam B = 9000",
		"{ pri‸ce":     "param price = 1 # of a cpu\nDeclared in parts.ato, line 1",
		"poi‸sson(10)": "poisson(mean)\n\nIndependent orders of one unit each.",
		"bud‸get":      "budget = 8500\n\nThe most that all base stocks together may cost.",
		"90‸00":        "",
	} {
		got := hover(e.withCaret("model.ato", part))
		if got != want {
			t.Errorf("%s: got\n%s", part, got)
		}
	}
	got := hover(e.read(e.uri("model.ato")) + "product x { bom = { scr‸ew = ")
	if !strings.Contains(got, "40 a period") || !strings.Contains(got, "last had no errors") {
		t.Errorf("in a half-typed line: got\n%s", got)
	}
}

func TestDefinition(t *testing.T) {
	e := startEditor(t)
	for part, want := range map[string]string{
		"1, ‸cpu = 1":    "parts.ato:2:cpu",
		`"🙂 f‸an" = 1`:   `parts.ato:3:"🙂 fan"`,
		"scr‸ew":         "extra.csv:2:screw",
		"c‸1 = 1":        `model.ato:7:"c{i}"`,
		`"c{‸i}"`:        "model.ato:7:i",
		"lead_time = ‸n": "model.ato:6:n",
		"{ ‸price":       "parts.ato:1:price",
		`["gam‸ing"]`:    "model.ato:10:gaming",
		"full, ‸own":     "model.ato:13:own",
		`"lib/pa‸rts`:    "parts.ato:1:",
		"‸poisson":       "",
	} {
		var at *protocol.Location
		err := e.ask("definition", "model.ato", e.withCaret("model.ato", part), nil, &at)
		got := ""
		if at != nil {
			_, name, _ := cutAround(e.read(at.URI), at.Range)
			got = fmt.Sprintf("%s:%d:%s", filepath.Base(pathOf(at.URI)), at.Range.Start.Line+1, name)
		}
		if got != want || err != nil {
			t.Errorf("%s leads to %q, %v", part, got, err)
		}
	}
}

func TestReferences(t *testing.T) {
	e := startEditor(t)
	for withDeclaration, want := range map[bool]int{false: 2, true: 3} {
		var uses []protocol.Location
		params := object{"context": object{"includeDeclaration": withDeclaration}}
		err := e.ask("references", "model.ato", e.withCaret("model.ato", "param ‸B"), params, &uses)
		if err != nil || len(uses) != want {
			t.Errorf("with the declaration: %v, B is used at %v, %v", withDeclaration, uses, err)
		}
	}
}

func TestRename(t *testing.T) {
	e := startEditor(t)
	for _, c := range []struct {
		file, part, name string
		replace          []string // pairs of old and new text, which give the files as they should become
		files            int      // how many change
	}{
		{"model.ato", "1, c‸pu = 1", "main {chip}", []string{"a cpu", "a cpu", "cpu", `"main {{chip}}"`}, 3},
		{"model.ato", "product gam‸ing", `"Spiele"`, []string{`"gaming"`, "Spiele", "gaming", "Spiele"}, 1},
		{"model.ato", "param ‸n", "m", []string{"param n", "param m", "1, n)", "1, m)", "= n }", "= m }"}, 1},
		{"model.ato", "for ‸i in", "k", []string{"for i", "for k", "{i}", "{k}", "= i,", "= k,"}, 1},
		{"model.ato", "commonality o‸wn", "mine", []string{"own", "mine"}, 1},
		{"lib/parts.ato", "param ‸price", "tag", []string{"price", "tag"}, 3},
	} {
		var result struct {
			Changes map[string][]protocol.TextEdit
		}
		err := e.ask("rename", c.file, e.withCaret(c.file, c.part), object{"newName": c.name}, &result)
		if err != nil || len(result.Changes) != c.files {
			t.Errorf("%s: %v, with changes %v", c.part, err, result.Changes)
		}
		for uri, edits := range result.Changes {
			text := e.read(uri)
			for _, edit := range edits {
				before, _, after := cutAround(text, edit.Range)
				text = before + edit.NewText + after
			}
			if text != strings.NewReplacer(c.replace...).Replace(e.read(uri)) {
				t.Errorf("%s: got\n%s", c.part, text)
			}
		}
	}
}

func TestRenameRefusesToBreakAModel(t *testing.T) {
	e := startEditor(t)
	for _, c := range []struct{ part, name, appended, want string }{
		{"scr‸ew", "bolt", "", "a table, a generator or a standard module declares it, in extra.csv"},
		{"c‸1 = 1", "first", "", "a table, a generator or a standard module declares it"},
		{"1, c‸pu = 1", "screw", "", `component "screw" has another cost`},
		{
			"1, c‸pu = 1", "chip", `assembly a { bom = { for k in ["u"] { "cp{k}" = 1 } } }`,
			`uses "cpu", which is not a component`,
		},
		{"for ‸i in", "n", "", "would describe another system"},
		{"param ‸B", "my budget", "", "letters, digits and _"},
		{"param ‸B", "C", "param x = (", "mend the syntax errors in model.ato first"},
		{"‸poisson", "x", "", "there is no declared name here"},
	} {
		text := e.withCaret("model.ato", c.part) + c.appended
		err := e.ask("rename", "model.ato", text, object{"newName": c.name}, nil)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s to %s: got %v", c.part, c.name, err)
		}
	}
}

func TestFormatting(t *testing.T) {
	e := startEditor(t)
	wholeText := protocol.Range{End: protocol.Position{Line: 1, Character: 3}}
	for text, want := range map[string][]protocol.TextEdit{
		"param a=1\r\n#🙂": {{Range: wholeText, NewText: "param a = 1\n#🙂\n"}},
		"param a = 1\n":   {},
		"param a=(":       {},
	} {
		var edits []protocol.TextEdit
		err := e.ask("formatting", "new.ato", text, nil, &edits)
		if err != nil || !slices.Equal(edits, want) {
			t.Errorf("%q: got %v, %v", text, edits, err)
		}
	}
}

func TestLifeCycle(t *testing.T) {
	for _, shutDown := range []bool{true, false} {
		e := startEditor(t)
		const methodNotFound = "-32601"
		err := e.ask("codeLens", "model.ato", "", nil, nil)
		if err == nil || !strings.Contains(err.Error(), methodNotFound) {
			t.Errorf("an unknown request gets %v", err)
		}
		if shutDown {
			if err := e.conn.Call(t.Context(), "shutdown", nil, nil); err != nil {
				t.Fatal(err)
			}
		}
		if err := e.conn.Notify(t.Context(), "exit", nil); err != nil {
			t.Fatal(err)
		}
		err = <-e.ended
		if (err == nil) != shutDown {
			t.Errorf("shut down: %v, but got %v", shutDown, err)
		}
	}
}

// FuzzRequests makes every request of a text that is cut short at the cursor, and of the whole.
func FuzzRequests(f *testing.F) {
	text, _, _ := strings.Cut(plant[strings.Index(plant, "# What"):], "-- lib")
	for line := range strings.Lines(text) {
		for column := 0; column < len(line); column += 3 {
			f.Add(line, column)
		}
	}
	f.Fuzz(func(t *testing.T, text string, offset int) {
		// The protocol carries only Unicode, and a path must not reach a real file.
		if offset < 0 || offset > len(text) || strings.Contains(text, "/") || strings.Contains(text, `\u`) {
			t.Skip()
		}
		const uri = "untitled:1"
		request := object{"textDocument": object{"uri": uri}, "position": endOf(text[:offset]), "newName": "x"}
		params, err := json.Marshal(request)
		if err != nil {
			t.Fatal(err)
		}
		s := &server{workspace: newWorkspace()}
		for _, typed := range []string{text[:offset], text} {
			s.setText(uri, strings.ToValidUTF8(typed, "?"))
			s.diagnose(s.open[pathOf(uri)])
			for method := range requestHandlers {
				_, err := s.answer(method, params)
				mayRefuse := strings.Contains(strings.ToLower(method), "rename")
				if err != nil && !mayRefuse {
					t.Errorf("%s: %v", method, err)
				}
			}
		}
	})
}

func TestHoverOverSupplyAndLimits(t *testing.T) {
	e := startEditor(t)
	text := e.read(e.uri("model.ato")) + `limit room { at_most = 50 }
component late { cost = 1, lead_time = discrete([2, 6]), order_quantity = 10, uses = { room = 1 } }
component hose { cost = 8, lead_time = 1, order_quantity = 50 }
product sprayer { bom = { hose = 0.25 }, demand = constant(2) }
`
	for part, want := range map[string]string{
		"component ho‸se": "Cost 8, lead time 1 period, ordered in multiples of 50\n" +
			"Used by \"sprayer\"\nMean demand: 0.5",
		"component la‸te": "lead time 4 periods on average, with a deviation of 2, ordered in multiples of 10",
		"{ ro‸om":         "limit room\nAt most 50\nUsed by \"late\"",
		"order_‸quantity": "whole multiples",
	} {
		var result struct{ Contents struct{ Value string } }
		marked := strings.Replace(text, strings.Replace(part, caret, "", 1), part, 1)
		if err := e.ask("hover", "model.ato", marked, nil, &result); err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(result.Contents.Value, want) {
			t.Errorf("%s: got\n%s", part, result.Contents.Value)
		}
	}
}

func TestHoverOverWhatIsBuilt(t *testing.T) {
	e := startEditor(t)
	const common = "component c { cost = 1, lead_time = 1 }\ntarget fill_rate = 0.9\n"
	for marked, want := range map[string]string{
		"product ‸p { bom = { c = 1 }, demand = poisson(1), lead_time = 1, window = 3 }": "window 3 periods",
		"limit ‸room { at_most = 50 }\n" +
			"product p { bom = { c = 1 }, demand = poisson(1), stockable = true, uses = { room = 1 } }": `Used by "p"`,
	} {
		var result struct{ Contents struct{ Value string } }
		if err := e.ask("hover", "model.ato", common+marked, nil, &result); err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(result.Contents.Value, want) {
			t.Errorf("%s: got\n%s", marked, result.Contents.Value)
		}
	}
}
