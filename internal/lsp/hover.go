package lsp

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// hover describes the model's name, or the word of the language, that is under the cursor.
func (c *cursor) hover(json.RawMessage) (any, error) {
	if target, span, found := c.symbol(); found {
		return hoverOver(span, c.describe(target)), nil
	}
	span, candidates := c.candidates()
	word := c.file.Text[span.Start:span.End]
	for _, one := range candidates {
		if one.Name == word && one.Meaning != "" {
			return hoverOver(span, one.Usage+"\n\n"+one.Meaning), nil
		}
	}
	return nil, nil
}

// hoverOver answers in plain text, in which a user's names cannot be taken for markup. It returns nil for no text.
func hoverOver(span syntax.Span, text string) *protocol.Hover {
	if text == "" {
		return nil
	}
	return &protocol.Hover{
		Contents: protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: text},
		Range:    new(rangeOf(span.Place())),
	}
}

func (c *cursor) describe(target symbol) string {
	var lines []string
	switch target.kind {
	case kindParam, kindVariable, kindCommonality:
		lines = c.declarationLines(target.at)
	default:
		lines = append([]string{string(target.kind) + " " + syntax.Quote(target.name)}, c.figures(target)...)
	}
	if target.at.File != c.document.path {
		lines = append(lines, fmt.Sprintf("Declared in %s, line %d", filepath.Base(target.at.File), target.at.Line))
	}
	return strings.Join(lines, "\n")
}

// declarationLines returns a line of a model, after the lines of comment right above it.
func (c *cursor) declarationLines(at diag.Place) []string {
	lines := strings.Split(c.text(at.File), "\n")
	lines = lines[:min(at.Line, len(lines))]
	first := len(lines) - 1
	for first > 0 && strings.HasPrefix(strings.TrimSpace(lines[first-1]), "#") {
		first--
	}
	return lines[first:]
}

// figures describes an item or a limit as it was when the model last had no errors.
func (c *cursor) figures(target symbol) []string {
	m := c.document.lastValid
	var lines []string
	switch {
	case m == nil:
		return nil
	case target.kind == kindComponent:
		lines = describeComponent(m, target.name)
	case target.kind == kindProduct:
		lines = append(describeProduct(m, target.name), describeStage(m, model.ProductKind, target.name)...)
	case target.kind == kindAssembly:
		lines = describeStage(m, model.AssemblyKind, target.name)
	case target.kind == kindLimit:
		lines = describeLimit(m, target.name)
	}
	if c.model == nil && len(lines) > 0 {
		lines = append(lines, "These figures are from when the model last had no errors.")
	}
	return lines
}

func describeComponent(m *lang.Model, name string) []string {
	i := slices.IndexFunc(m.System.Components, func(c model.Component) bool { return c.Name == name })
	if i < 0 {
		return nil
	}
	c := &m.System.Components[i]
	var users []string
	demand := 0.0
	for _, p := range m.System.Products {
		for use, share := range p.Uses() {
			if use.Component == i {
				users = append(users, p.Name)
				demand += dist.Mean(&p.Demand) * share * c.InUnits(float64(use.Quantity))
			}
		}
	}
	period := periodName(m)
	leadTime := leadtime.Of(c)
	supply := describeSupply(c, leadTime, period)
	if users == nil {
		return []string{supply, "No product uses it"}
	}
	overLeadTime := plain.Figure(demand * leadTime.Mean())
	pipeline := fmt.Sprintf("Pipeline, with one %s more: %s", period, plain.Figure(demand*(leadTime.Mean()+1)))
	if c.ReviewPeriod > 1 {
		units := leadtime.Pipeline(m.System, dist.Means(m.System))[i]
		pipeline = "Pipeline, with the wait for a review: " + plain.Figure(c.InUnits(units))
	}
	return []string{
		supply,
		"Used by " + diag.Names(slices.Compact(users)),
		fmt.Sprintf("Mean demand: %s a %s, %s over its lead time", plain.Figure(demand), period, overLeadTime),
		pipeline,
	}
}

// describeStage says how an assembly or a product is built, if the model has stages.
func describeStage(m *lang.Model, kind model.Kind, name string) []string {
	if !m.System.HasStages() {
		return nil
	}
	for _, stage := range m.System.Stages() {
		if stage.Item.Kind != kind || stage.Name != name {
			continue
		}
		stocking := "Built to order"
		if stage.Stock >= 0 {
			stocking = "Stockable"
		}
		return []string{describeSupply(&stage.Component, leadtime.Of(&stage.Component), periodName(m)), stocking}
	}
	return nil
}

func describeSupply(c *model.Component, leadTime *leadtime.Distribution, period string) string {
	supply := fmt.Sprintf("Cost %s, lead time ", plain.Figure(c.Cost/c.InUnits(1)))
	if leadTime.Varies() {
		mean, sd := plain.Figure(leadTime.Mean()), plain.Figure(math.Sqrt(leadTime.Variance()))
		supply += fmt.Sprintf("%s %ss on average, with a deviation of %s", mean, period, sd)
	} else {
		supply += plain.Counted(leadTime.Shortest, period)
	}
	if c.ReviewPeriod > 1 {
		supply += ", reviewed every " + plain.Counted(c.ReviewPeriod, period)
	}
	if c.HasMinOrder() {
		supply += ", bought from " + plain.Figure(c.InUnits(float64(c.MinOrder))) + " up"
	}
	if c.OrderQuantity > 1 {
		supply += ", ordered in multiples of " + plain.Figure(c.InUnits(float64(c.OrderQuantity)))
	}
	if c.Supplier != "" {
		supply += ", from " + c.Supplier
	}
	return supply
}

func describeLimit(m *lang.Model, name string) []string {
	k := slices.IndexFunc(m.System.Limits, func(l model.Limit) bool { return l.Name == name })
	if k < 0 {
		return nil
	}
	var users []string
	for _, c := range m.System.Stocked() {
		if c.Uses[name] > 0 {
			users = append(users, c.Name)
		}
	}
	return []string{
		"At most " + plain.Figure(m.System.Limits[k].AtMost),
		"Used by " + cmp.Or(diag.Names(users), "no component"),
	}
}

func describeProduct(m *lang.Model, name string) []string {
	j := slices.IndexFunc(m.System.Products, func(p model.Product) bool { return p.Name == name })
	if j < 0 {
		return nil
	}
	p := &m.System.Products[j]
	cost := 0.0
	for use, share := range p.Uses() {
		cost += m.System.Components[use.Component].Cost * share * float64(use.Quantity)
	}
	parts := plain.Counted(len(p.BOM), "component")
	madeOf := fmt.Sprintf("Made of %s, which cost %s", parts, plain.Figure(cost))
	if len(p.Options) > 0 {
		madeOf = fmt.Sprintf("Made of %s and the choices in %s, which cost %s on average",
			parts, plain.Counted(len(p.Options), "slot"), plain.Figure(cost))
	}
	period := periodName(m)
	window := len(p.Rewards) - 1 + p.FinalAssembly
	lines := []string{
		fmt.Sprintf("Mean demand: %s a %s (%s)", plain.Figure(dist.Mean(&p.Demand)), period, p.Demand.Distribution),
		fmt.Sprintf("Reward %s, window %s", plain.Figure(p.Rewards[0]), plain.Counted(window, period)),
		madeOf,
	}
	if p.MinFillRate > 0 {
		lines = append(lines, "Fill rate of at least "+plain.ExactPercent(p.MinFillRate))
	}
	return lines
}

func periodName(m *lang.Model) string { return cmp.Or(m.Period, "period") }
