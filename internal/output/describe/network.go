package describe

// This file shows where a plant with stages keeps its stock.

import (
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// level is one of the BOM. The products come first, and all bought parts last.
type level struct {
	name            string
	stages, stocked int
	value           float64
}

// network is the stages of a plant, by level, with what their shelves hold.
type network struct {
	chart.Network
	levels []level
}

// newNetwork takes the base stocks and the mean units on the shelves, by name.
func newNetwork(system *model.System, baseStock map[string]float64, onHand map[string]answer.Number) *network {
	stages := system.Stages()
	n, names := &network{}, plant.Names(stages)
	depths, demands := make([]int, len(stages)), make([]float64, len(stages))
	// A stage follows its parts, so going backwards meets all its users before it.
	bought := 0
	for k, stage := range slices.Backward(stages) {
		if stage.Item.Kind == model.ProductKind {
			demands[k] += dist.Mean(&system.Products[stage.Item.Index].Demand) / stage.InUnits(1)
		}
		if stage.Item.Kind != model.ComponentKind {
			bought = max(bought, depths[k]+1)
		}
		for _, input := range stage.Inputs {
			flow := float64(demands[k] * float64(input.Quantity))
			depths[input.Stage], demands[input.Stage] = max(depths[input.Stage], depths[k]+1), demands[input.Stage]+flow
			n.Links = append(n.Links, chart.Link{Part: input.Stage, Parent: k, Weight: flow * stages[input.Stage].Cost})
		}
	}
	n.levels = make([]level, bought+1)
	for k, stage := range stages {
		node := chart.Node{
			Name: names[k], Level: depths[k], IsStocked: stage.Stock >= 0 && baseStock[stage.Name] > 0,
			Value: float64(onHand[names[k]]) * stage.Cost / stage.InUnits(1),
		}
		if stage.Item.Kind == model.ComponentKind {
			node.Level = bought
		}
		n.Nodes = append(n.Nodes, node)
		l := &n.levels[node.Level]
		l.stages, l.value = l.stages+1, l.value+node.Value
		if node.IsStocked {
			l.stocked++
		}
	}
	for k := range n.levels {
		n.levels[k].name = "Level " + plain.Count(k)
	}
	n.levels[0].name, n.levels[bought].name = "Products", "Bought parts"
	return n
}

func (n *network) figure(u units) view.Figure {
	n.Write = func(value float64) string { return plain.Figure(plain.Roughly(value)) }
	n.Levels = nil
	for _, l := range n.levels {
		stocked := plain.Count(l.stocked) + "/" + plain.Count(l.stages) + " stocked"
		n.Levels = append(n.Levels, []string{l.name, stocked, u.money(answer.Number(plain.Roughly(l.value)))})
	}
	return view.Figure{Chart: n.Chart(), Caption: "The BOM, with the mean value on each shelf. In a crowded row, " +
		"those with the least share a box. A link is wider the more value flows up it. " +
		"A stage without stock can still hold units that wait for other parts."}
}
