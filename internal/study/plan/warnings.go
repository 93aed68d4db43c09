package plan

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// goalWarnings says what a plan does otherwise than the model asks.
func goalWarnings(system *model.System) (warnings []string) {
	if system.Allocation == model.Optimal {
		warnings = append(warnings, "a plan serves orders first come, first served, and not by the optimal allocation")
	}
	if weighsCosts(system) {
		warnings = append(warnings, "a plan keeps the promises with little on the shelves, and does not weigh the "+
			"costs or the profit of the model's objective")
	}
	return warnings
}

func (p *planner) planWarnings(a *answer.Plan, m *made, known knowledge) []string {
	return slices.Concat(p.historyWarnings(a), p.firmWarnings(m, known), p.deliveryWarnings(p.now),
		p.unreachableWarnings(m), limitWarnings(p.system, a, m))
}

// namesOf lists the products that pass a test, or returns "" if none does.
func (p *planner) namesOf(test func(product int) bool) string {
	var names []string
	for j := range p.products {
		if test(j) {
			names = append(names, p.system.Products[j].Name)
		}
	}
	if names == nil {
		return ""
	}
	slices.Sort(names)
	return diag.Names(names)
}

func (p *planner) historyWarnings(a *answer.Plan) (warnings []string) {
	if !slices.Contains(p.past.stated, false) {
		return nil
	}
	const cautious = ", so the plan adds safety stock, and assumes errors that are usual for such demand"
	switch {
	case a.HistoryPeriods == 0:
		return []string{"there is no history to show how far the forecast may be off" + cautious}
	case a.HistoryPeriods < fewPeriods:
		warnings = append(warnings, fmt.Sprintf("the history has only %s, too short to show how far a forecast may be "+
			"off%s", p.past.count(a.HistoryPeriods), cautious))
	case a.Backtest == nil:
		warnings = append(warnings, fmt.Sprintf("beside the lead times, the history's %s are too short to tell what "+
			"this method delivers", p.past.count(a.HistoryPeriods)))
	}
	last := p.now - 1 - a.Gap
	if a.Gap > 0 {
		warnings = append(warnings, fmt.Sprintf("the history ends with %s, so the forecast reaches across a gap of %s "+
			"to the plan's start; a newer history needs less safety stock", p.past.name(last), p.past.count(a.Gap)))
	}
	endsEarly := func(j int) bool { return p.products[j].lastKnown >= 0 && p.products[j].lastKnown < last }
	if names := p.namesOf(endsEarly); names != "" {
		warnings = append(warnings, "the history of "+names+" ends before the others, and is forecast across the gap; "+
			"if it is no longer sold, give it demand = constant(0)")
	}
	isBlank := func(j int) bool { return !p.past.stated[j] && p.products[j].lastKnown < 0 && !p.isNew(j) }
	if names := p.namesOf(isBlank); names != "" {
		warnings = append(warnings, "the history of "+names+" starts only with the plan or later, so nothing is "+
			"stocked for it")
	}
	return warnings
}

func (p *planner) firmWarnings(m *made, known knowledge) (warnings []string) {
	start, end := p.past.start(p.now), p.past.start(p.now+len(m.stocks))
	latest, isAhead := (*model.Forecast)(nil), false
	for j := range p.products {
		if last := p.firm.last(j, known); last != nil && (latest == nil || last.Last > latest.Last) {
			latest = last
		}
		isAhead = isAhead || m.outlook.products[j].firm != nil
	}
	switch {
	case !p.firm.exists():
	case latest == nil:
		warnings = append(warnings, "all figures of the forecast were made after the plan's start, so none is used")
	case latest.Last < start:
		warnings = append(warnings, fmt.Sprintf("the forecast lies in the past: it ends with %s, and the plan starts "+
			"with %s, so ato's own is used; export a newer one", p.past.spell(latest.Last), p.past.name(p.now)))
	case !isAhead:
		warnings = append(warnings, "the forecast has no figure for the periods of this plan, so ato's own is used")
	}
	runsOut := func(j int) bool {
		last := p.firm.last(j, known)
		return p.isNew(j) && last != nil && last.Units > 0 && last.Last+1 < end
	}
	if names := p.namesOf(runsOut); names != "" {
		warnings = append(warnings, "the forecast of the new "+names+" ends before the plan does, so its last figure "+
			"is carried on")
	}
	return warnings
}

// deliveryWarnings names the parts whose lead times are not yet known at the start of a period.
func (p *planner) deliveryWarnings(period int) []string {
	var names []string
	for _, c := range p.system.Components {
		d := c.Deliveries
		if d != nil && p.past.dated && d.Stated == nil && slices.Min(d.Received) >= p.past.start(period) {
			names = append(names, c.Name)
		}
	}
	if names == nil {
		return nil
	}
	slices.Sort(names)
	return []string{fmt.Sprintf("no delivery of %s had arrived by %s; until one has, those of the other parts stand "+
		"in or, if there are none, its first", diag.Names(names), p.past.name(period))}
}

// unreachableWarnings names the promises that max_stock rules out in the first periods.
func (p *planner) unreachableWarnings(m *made) (warnings []string) {
	s, isShort := m.first.sharing, map[int]bool{}
	for k, asked := range promisesOf(p.system) {
		const clearly = 1.2
		isShort[asked.product] = s.promises[k].allowed > clearly*asked.allowed && asked.allowed > leastAllowed
	}
	if names := p.namesOf(func(j int) bool { return isShort[j] }); names != "" {
		warnings = append(warnings, "within each max_stock, no stocks are expected to keep the floor of "+names)
	}
	if isShort[-1] {
		warnings = append(warnings, "within each max_stock, no stocks are expected to reach the service target")
	}
	var capped []string
	for i := range m.network.stocks {
		item := &m.network.stocks[i]
		for k := 0; item.MaxStock != nil && k < len(m.stocks); k++ {
			if m.stocks[k][i] == *item.MaxStock && len(item.covers) > 0 && m.pipeline(i, k) > float64(*item.MaxStock) {
				capped = append(capped, item.Name)
				break
			}
		}
	}
	if slices.Sort(capped); capped != nil {
		warnings = append(warnings, "in some periods the max_stock of "+diag.Names(capped)+" is below the forecast "+
			"over the lead time")
	}
	return warnings
}

func limitWarnings(system *model.System, a *answer.Plan, m *made) (warnings []string) {
	for k, limit := range system.Limits {
		count, first, most := 0, 0, 0.0
		for period, stock := range slices.Backward(m.stocks) {
			if used := system.Used(k, stock); answer.Number(used).Rounded() > limit.AtMost {
				count, first, most = count+1, period, max(most, used)
			}
		}
		if count > 0 {
			warnings = append(warnings, fmt.Sprintf("the limit %q of %.15g is exceeded in %d of the plan's %d "+
				"periods, first in that of %s; the stocks use up to %.15g",
				limit.Name, limit.AtMost, count, len(m.stocks), a.Periods[first].Start, answer.Hundredths(most)))
		}
	}
	return warnings
}
