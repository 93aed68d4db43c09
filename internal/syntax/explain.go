package syntax

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
)

// Examples shows each statement in its simplest form.
var Examples = map[string]string{
	"component":    `component cpu { cost = 120, lead_time = 3 }`,
	"product":      `product office { bom = { cpu = 1 }, demand = poisson(mean = 12) }`,
	"assembly":     `assembly wheel { bom = { spoke = 32 } }`,
	"param":        `param B = 8500`,
	"budget":       `budget = 8500`,
	"target":       `target service = 0.95`,
	"period":       `period = week`,
	"saa":          `saa { replications = 20, scenarios = 500 }`,
	"correlate":    `correlate office, gaming = 0.4`,
	"components":   `components from "components.csv"`,
	"products":     `products from "products.csv"`,
	"bom":          `bom from "bom.csv"`,
	"correlations": `correlations from "correlations.csv"`,
	"import":       `import "plant.ato" { B = 9000 }`,
	"for":          `for i in range(1, 3) { component "c{i}" { cost = i, lead_time = 2 } }`,
	"commonality":  `commonality own_cpu { split cpu }`,
	"experiment":   `experiment budgets { sweep B = range(5000, 9000, 500) }`,
}

// explain words the error of a statement that could not go on at tokens[at]. The last token is EOF.
func (f *File) explain(tokens []Token, at int) *diag.Diagnostic {
	found := tokens[at]
	here := f.Span(found)
	if at == 0 || tokens[0].Value == "for" && found.Type == Ident && isMark(tokens[at-1], "{,") && !slices.Contains(Keywords, found.Value) {
		return here.Errorf("%s does not start a statement", describe(found)).
			Hintf("start with a keyword such as component, product, param or budget").Suggest(found.Value, Keywords)
	}
	before := tokens[at-1]
	problem := here.Errorf("did not expect %s after %s", describe(found), describe(before)).Hintf("write it like: %s", Examples[tokens[0].Value])
	comma := slices.IndexFunc(tokens[at-1:at+1], func(t Token) bool { return t.Type == Punct && t.Value == "," }) + at - 1
	switch {
	case comma >= max(at-1, 1) && tokens[comma-1].Type == Number && tokens[comma+1].Type == Number:
		problem.Hintf("write numbers with a decimal point and no thousands separator")
	case isMark(before, "=+-*/") && !isWord(found):
		problem.Message = fmt.Sprintf("a value is missing after %s", describe(before))
	case before.Type == Ident && touches(before, found) && isMark(found, "-./") && touches(found, tokens[at+1]):
		problem.Hintf("put a name that contains %q in quotes", found.Value)
	case at == 1 && found.Type == Number:
		problem.Hintf("put a name that starts with a digit in quotes")
	case isWord(found) && (before.Type == Number || closes(before)) && isMark(tokens[at+1], "="):
		problem.Hintf("separate fields with a comma or a line end")
	}
	return problem
}

func touches(a, b Token) bool { return a.Pos.Offset+len(a.Value) == b.Pos.Offset }

func describe(t Token) string {
	switch {
	case t.EOF() || t.Type == Break:
		return "the end of the line"
	case t.Type == String:
		return fmt.Sprintf("%.60s", t.Value)
	}
	return fmt.Sprintf("%.60q", t.Value)
}
