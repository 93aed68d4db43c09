package formulation

import (
	"fmt"
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
)

// checkMerged refuses merged stocks that stand for too many units of a real component.
func (b *builder) checkMerged(highest []int64) error {
	for k, class := range b.merged.Classes {
		for _, member := range class {
			if highest[k] > model.MaxStock/member.Multiple {
				return fmt.Errorf("the stock of %q could pass the limit of %g units; count it in a larger unit",
					b.system.Components[member.Component].Name, float64(model.MaxStock))
			}
		}
	}
	return nil
}

// addMergedStocks ties twins together, and returns a label and a column for each merged component.
func (b *builder) addMergedStocks(low, high []int64) (labels []string, columns []int) {
	start := low
	if b.start != nil {
		start = b.start.stock
	}
	b.addStocks(Strong, b.expand(low), b.expand(high), b.expand(start))
	for k, class := range b.merged.Classes {
		name, column := b.componentLabels[class[0].Component], b.stockColumns[class[0].Component]
		if class[0].Multiple > 1 {
			column = b.whole(mip.Name{Stem: "sets_" + name}, low[k], high[k], 0, start[k])
		}
		labels, columns = append(labels, name), append(columns, column)
		for _, member := range class {
			stock := b.stockColumns[member.Component]
			if stock != column {
				b.AddTerm(stock, 1)
				b.AddTerm(column, -float64(member.Multiple))
				b.AddRow(mip.Row{Name: mip.Name{Stem: "twin_" + b.componentLabels[member.Component]}, Sense: mip.Equal})
			}
		}
	}
	return labels, columns
}

// lowerHighs lowers each highest stock to what the lowest of the others leave of the money and of each limit.
// It returns the money that the lowest stocks leave.
func (b *builder) lowerHighs(money float64, low, high []int64) (spare float64) {
	system, lowest := b.system, b.expand(low)
	lower := func(room float64, perUnit func(*model.Component) float64) {
		for i := range high {
			high[i] = low[i] + affordable(room, perUnit(&b.merged.System.Components[i]), high[i]-low[i])
		}
	}
	for k, limit := range system.Limits {
		room := limit.AtMost - system.Used(k, lowest) + arith.Noise(limit.AtMost)
		lower(room, func(c *model.Component) float64 { return c.Uses[limit.Name] })
	}
	spare = money - system.Spend(lowest) + arith.Noise(money)
	lower(spare, func(c *model.Component) float64 { return c.Cost })
	return spare
}

// affordable is how many units, up to most, some money pays for.
func affordable(money, cost float64, most int64) int64 {
	if float64(cost*float64(most)) <= money {
		return most
	}
	return int64(max(math.Floor(money/cost), 0))
}
