package build

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

const defaultReward = 1.0

// buildProducts builds all but the BOMs and the histories.
func (b *builder) buildProducts() {
	shape := shapeOf(schema.Product)
	if b.reader.HasTable("demand") || b.reader.HasTable("forecast") {
		shape.Required = nil
	}
	r := &fieldReader{builder: b}
	for _, d := range b.declared.Products.All {
		if b.log.Halted() {
			return
		}
		b.System.Products = append(b.System.Products, model.Product{Name: d.Name})
		product := &b.System.Products[d.Index]
		r.name, r.owner = d.Name, fmt.Sprintf("product %q", d.Name)
		shape.Check(b.log, d.Fields, r.owner, d.At)
		store(product, schema.Product, d.Fields, r)
		b.checkDeviation(d, r.owner)
		product.Rewards = b.rewards(d.Fields, r.owner)
	}
}

// rewards returns a product's reward for each wait, from 0 periods to its window. The field "reward" either lists
// them, or is one number that holds throughout the window.
func (b *builder) rewards(fields *value.Record, owner string) []float64 {
	window := 0
	windowKnown := false
	windowField, hasWindow := fields.Find("window")
	if hasWindow {
		window, windowKnown = b.periods(windowField, owner, roundDown)
		b.log.Spend(window, windowField.At)
	}

	rewardField, hasReward := fields.Find("reward")
	if _, isList := rewardField.Value.(value.List); isList {
		rewards, ok := b.listedRewards(rewardField, owner)
		impliedWindow := len(rewards) - 1
		if ok && windowKnown && window != impliedWindow {
			const message = "the window is %d, but %d rewards mean a window of %d"
			b.log.Report(windowField.At.Errorf(message, window, len(rewards), impliedWindow).
				Hintf("leave the window out, or give a reward for each wait from 0 to %d", window))
		}
		return rewards
	}

	reward := defaultReward
	if hasReward {
		reward, _ = rewardField.Number(b.log, 0, model.MaxMoney)
	}
	if b.log.Halted() {
		return nil
	}
	return slices.Repeat([]float64{reward}, window+1)
}

// listedRewards reads a list of rewards, and reports whether it is valid.
func (b *builder) listedRewards(f value.Field, owner string) ([]float64, bool) {
	items, _ := f.Items(b.log)
	rewards := make([]float64, len(items))
	for k, item := range items {
		reward, ok := item.Number(b.log, 0, model.MaxMoney)
		if !ok {
			return nil, false
		}
		if k > 0 && reward > rewards[k-1] {
			from, to := value.FormatNumber(rewards[k-1]), value.FormatNumber(reward)
			b.log.Report(f.At.Errorf("the rewards of %s rise from %s to %s", owner, from, to).
				Hintf("a longer wait cannot earn more; list the reward for no wait first"))
			return nil, false
		}
		rewards[k] = reward
	}
	const most = model.MaxPeriods + 1
	if len(rewards) == 0 || len(rewards) > most {
		b.log.Report(
			f.At.Errorf("a list of rewards needs from 1 to the limit of %d entries, not %d", most, len(rewards)),
		)
		return rewards, false
	}
	return rewards, true
}

// checkOptionsWithoutStages reports the first product with options in a model that has stages.
func (b *builder) checkOptionsWithoutStages() {
	j := slices.IndexFunc(b.System.Products, func(p model.Product) bool { return p.Options != nil })
	if j >= 0 && b.System.HasStages() {
		d := b.declared.Products.All[j]
		b.log.Report(d.At.Errorf("product %q has options, which a model with stages cannot have", d.Name).
			Hintf("list each combination as a product, or make the stocked assemblies components and " +
				"give the others no lead_time"))
	}
}
