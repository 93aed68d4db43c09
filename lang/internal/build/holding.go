package build

import (
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// periodsInYear counts as accountants do.
var periodsInYear = map[string]float64{"day": 365, "workday": 260, "week": 52, "month": 12}

// likelyMostRate is above what it costs to hold even perishable goods, so a larger rate is probably a percentage.
const likelyMostRate = 3

// applyHoldingRate gives a holding cost to each item without one of its own.
func (b *builder) applyHoldingRate() {
	setting, found := b.declared.Settings.Prevailing(decl.HoldingRates)
	if !found {
		return
	}
	rate, ok := setting.Number(b.log, 0, model.MaxDemand)
	if !ok {
		return
	}
	if b.Period == "" {
		b.log.Report(setting.At.Errorf("holding_rate is for a year, so it needs to know how long a period is").
			Hintf("add period = day, week or month to the model, or give each component a holding_cost"))
		return
	}
	if rate > likelyMostRate {
		b.log.Warn(setting.At.Errorf("holding a part for a year costs %s times as much as the part",
			value.FormatNumber(rate)).Hintf("write 0.2 for 20%%"))
	}
	perPeriod, isUsed := rate/periodsInYear[b.Period], false
	for i, d := range b.declared.Components.All {
		if c := &b.System.Components[i]; !d.Fields.Has("holding_cost") {
			c.HoldingCost, isUsed = min(perPeriod*c.Cost, model.MaxMoney), true
		}
	}
	if b.System.HasStages() && !b.log.Failed() {
		for _, stage := range b.System.Stages()[len(b.System.Components):] {
			if build := b.buildOf(stage.Item); build.HoldingCost == nil {
				build.HoldingCost, isUsed = new(min(perPeriod*stage.Cost, model.MaxMoney)), true
			}
		}
	}
	if !isUsed {
		b.log.Warn(setting.At.Errorf("holding_rate changes nothing, as every component has a holding_cost").
			Hintf("remove the one or the other"))
	}
}
