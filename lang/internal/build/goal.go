package build

// This file builds what a model asks for: its objective, its budget or service target, its floors and its allocation.

import (
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// buildGoal follows the building of the components and the products.
func (b *builder) buildGoal() {
	objective, isStated := b.declared.Settings.Prevailing(decl.Objective)
	var dropped []decl.Setting
	if isStated {
		b.System.Objective = ReadObjective(objective.Name, objective.Field, b.log)
		// The standard modules all end in a budget, which would silently cap the answer.
		dropped = b.declared.Settings.DropImported(decl.Goal, objective.Module)
	}
	hasBudget := b.buildBudgetOrTarget()
	b.buildFloors()
	b.System.ZeroBudget = hasBudget && !b.System.HasBudget()
	if isStated {
		b.checkObjective(objective, dropped)
	}
	b.refuseSpendWithStages(objective, hasBudget)
	b.buildAllocation()
}

// refuseSpendWithStages reports a goal that concerns the spend, which says little once assemblies are stocked.
func (b *builder) refuseSpendWithStages(objective decl.Setting, hasBudget bool) {
	const cause = "has no use with stages, where the spend would price all that is on its way at the finished value"
	switch {
	case !b.System.HasStages():
	case b.System.Objective == model.MinSpend:
		b.log.Report(objective.At.Errorf("minimize spend %s", cause).Hintf("write minimize on_hand"))
	case hasBudget:
		b.log.Report(b.GoalAt.Errorf("a budget for the spend %s", cause).
			Hintf("write budget on_hand = …, or state minimize on_hand with target fill_rate = 0.95"))
	}
}

// ReadObjective returns the objective that a field names after minimize or maximize, or reports an error and returns
// "".
func ReadObjective(keyword string, f value.Field, log *report.Log) model.Objective {
	known := syntax.Objectives[keyword].Names()
	word, ok := value.As[string](log, f, diag.Alternatives(known))
	if !ok {
		return ""
	}
	problem := f.At.Errorf("%q is not a figure to %s", word, keyword).
		Hintf("write %s", diag.Alternatives(known)).
		Suggest(word, known)
	for _, objective := range goal.Objectives() {
		if objective.Statement() == keyword+" "+word {
			return model.Objective(objective)
		}
		if objective.Word() == word {
			problem.Hintf("write %s", objective.Statement())
		}
	}
	log.Report(problem)
	return ""
}

// buildBudgetOrTarget reports whether the model states a budget for the spend.
func (b *builder) buildBudgetOrTarget() bool {
	setting, found := b.declared.Settings.Prevailing(decl.Goal)
	if !found {
		return false
	}
	b.GoalAt = setting.At
	switch setting.Name {
	case decl.Budget:
		b.System.Budget, _ = setting.Number(b.log, 0, model.MaxMoney)
	case decl.OnHandBudget:
		amount, _ := setting.Named("budget on_hand").Number(b.log, 0, model.MaxMoney)
		b.System.OnHandBudget = &amount
	case decl.ServiceTarget:
		b.System.ServiceTarget = b.share(setting.Named("the service target"))
	}
	return setting.Name == decl.Budget
}

// buildFloors gives the target fill rate to the products without a floor of their own.
func (b *builder) buildFloors() {
	target, hasTarget := b.declared.Settings.Prevailing(decl.FillRates)
	common, valid := 0.0, true
	if hasTarget && b.System.Objective == model.MaxFillRate {
		b.log.Note("maximize fill_rate replaces the target fill_rate")
	} else if hasTarget {
		r := (&fieldReader{builder: b}).start(target.Named("the target fill rate"))
		common, valid = r.Share(), r.Valid()
	}
	b.log.Skipped.Goal = b.log.Skipped.Goal || !valid
	for j, d := range b.declared.Products.All {
		floor, hasOwn := d.Fields.Find("min_fill_rate")
		if !hasOwn {
			floor = target.Field
			b.System.Products[j].MinFillRate = common
		}
		// A floor in error has had its message, and the goal is then not said to be missing too.
		inError := hasOwn && b.log.Failed()
		if b.GoalAt == nil && (b.System.Products[j].MinFillRate > 0 || inError) {
			b.GoalAt = floor.At
		}
	}
}

// checkObjective reports a stated objective that lacks what it needs. It is given the settings that it has dropped.
func (b *builder) checkObjective(stated decl.Setting, dropped []decl.Setting) {
	if b.GoalAt == nil {
		b.GoalAt = stated.At
	}
	statement := goal.Objective(b.System.Objective).Statement()
	lacks, remedy := b.System.ObjectiveLacks()
	if len(dropped) > 0 {
		name := strings.ReplaceAll(dropped[0].Name, ".", " ")
		b.log.Note(statement + " drops the imported " + name)
		remedy += "; a stated objective drops the imported " + name
	}
	if lacks != "" && !b.log.Failed() {
		b.log.Report(stated.At.Errorf("%s needs %s", statement, lacks).Hintf("%s", remedy))
	}
	if !b.log.Failed() {
		b.warnOfOneSidedCost(stated, statement)
	}
}

// warnOfOneSidedCost is for an objective that weighs holding against shortage, where one of the two costs nothing.
func (b *builder) warnOfOneSidedCost(stated decl.Setting, statement string) {
	s := b.System
	if s.Objective != model.MinCost && s.Objective != model.MaxProfit {
		return
	}
	holdingCosts := slices.ContainsFunc(s.Stocked(), func(c model.Component) bool { return c.HoldingCost > 0 })
	backlogCosts := slices.ContainsFunc(s.Products, func(p model.Product) bool { return p.BacklogCost > 0 })
	switch {
	case !holdingCosts && !s.HasBudget() && s.OnHandBudget == nil:
		b.log.Warn(stated.At.Errorf("holding stock costs nothing, so %s favours ever more of it", statement).
			Hintf("add holding_rate = 0.2, the components' holding_cost, or a budget"))
	case s.Objective == model.MinCost && !backlogCosts && !s.HasFloors() && s.ServiceTarget == 0:
		b.log.Warn(stated.At.Errorf("a late order costs nothing, so %s favours empty shelves", statement).
			Hintf("add the products' backlog_cost, or target fill_rate = 0.95"))
	}
}

func (b *builder) buildAllocation() {
	setting, found := b.declared.Settings.Prevailing(decl.Allocating)
	if !found {
		b.warnOfIdlePriorities()
		return
	}
	b.System.Allocation = ReadAllocation(setting.Field, b.log)
	switch needy := b.System.NeedsOrderOfArrival(); {
	case b.System.HasStages() && b.System.Allocation != "" && b.System.Allocation != model.FirstCome:
		b.log.Report(setting.At.Errorf("a model with stages is served first come, first served").
			Hintf("use first_come, which stages imply"))
	case b.System.Allocation != model.Optimal:
	case b.System.HasFloors():
		const message = "floors on fill rates cannot be kept under optimal allocation, " +
			"where a product's fill rate depends on how ties are broken"
		b.log.Report(setting.At.Errorf(message).Hintf("use first_come, which floors imply, or remove the floors"))
	case needy != "":
		b.log.Report(setting.At.Errorf("%s is not supported under optimal allocation", needy).
			Hintf("use first_come, which it implies"))
	}
}

// warnOfIdlePriorities is for a model that states no allocation. One that states another may be comparing them.
func (b *builder) warnOfIdlePriorities() {
	for _, d := range b.declared.Products.All {
		if priority, found := d.Fields.Find("priority"); found {
			b.log.Warn(priority.At.Errorf("priorities have no effect without allocation = priority").
				Hintf("state that, or another allocation"))
			return
		}
	}
}

// ReadAllocation returns the allocation that a field names, or reports an error and returns "".
func ReadAllocation(f value.Field, log *report.Log) model.Allocation {
	known := syntax.Allocations.Names()
	name, ok := value.As[string](log, f, diag.Alternatives(known))
	if ok && !slices.Contains(known, name) {
		log.Report(f.At.Errorf("%q is not an allocation", name).
			Hintf("write %s", diag.Alternatives(known)).
			Suggest(name, known))
		return ""
	}
	return model.Allocation(name)
}

// share reads a number above 0 and at most 1.
func (b *builder) share(f value.Field) float64 {
	share, ok := f.Number(b.log, -math.MaxFloat64, math.MaxFloat64)
	if ok && (share <= 0 || share > 1) {
		b.log.Report(f.At.Errorf("%s must be above 0 and at most 1, not %s", f.Name, value.FormatNumber(share)).
			Hintf("write 0.95 for 95%%"))
	}
	return share
}
