package build

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// maxCurrencyLength leaves room for a label such as "thousand EUR", and keeps it short enough to stand beside a figure.
const maxCurrencyLength = 20

func (b *builder) buildSAA() {
	defaults := model.DefaultSAA()
	stated := model.SAA{Seed: defaults.Seed}
	shapeOf(schema.SAA).Check(b.log, &b.declared.SAA, "saa", nil)
	store(&stated, schema.SAA, &b.declared.SAA, &fieldReader{builder: b, owner: "saa"})
	b.StatedSAA = stated
	b.SAA = model.SAA{
		Replications: cmp.Or(stated.Replications, defaults.Replications),
		Scenarios:    cmp.Or(stated.Scenarios, defaults.Scenarios),
		Evaluation:   cmp.Or(stated.Evaluation, defaults.Evaluation),
		Seed:         stated.Seed,
	}
}

func (b *builder) buildCurrency() {
	setting, found := b.declared.Settings.Prevailing(decl.Currency)
	if !found {
		return
	}
	text, ok := setting.Text(b.log)
	b.Currency = strings.Join(strings.Fields(text), " ")
	if ok && (b.Currency == "" || utf8.RuneCountInString(b.Currency) > maxCurrencyLength) {
		b.log.Report(setting.At.Errorf("a currency needs from 1 to the limit of %d characters", maxCurrencyLength).
			Hintf(`write its code or its sign, such as "EUR" or "$"`))
	}
}

func (b *builder) buildLimits() {
	shape := shapeOf(schema.Limit)
	for _, d := range b.declared.Limits.All {
		limit := model.Limit{Name: d.Name}
		owner := fmt.Sprintf("limit %q", d.Name)
		shape.Check(b.log, d.Fields, owner, d.At)
		store(&limit, schema.Limit, d.Fields, &fieldReader{builder: b, owner: owner})
		b.System.Limits = append(b.System.Limits, limit)
	}
}

// buildFloors gives the target fill rate to the products without a floor of their own. It follows buildGoal.
func (b *builder) buildFloors() {
	hasBudget := b.GoalAt != nil && b.System.ServiceTarget == 0
	target, hasTarget := b.declared.Settings.Prevailing(decl.FillRates)
	common, valid := 0.0, true
	if hasTarget {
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
	b.System.ZeroBudget = hasBudget && b.System.Budget == 0 && b.System.HasFloors()
}

func (b *builder) buildAllocation() {
	setting, found := b.declared.Settings.Prevailing(decl.Allocating)
	if !found {
		return
	}
	b.System.Allocation = ReadAllocation(setting.Field, b.log)
	if b.System.HasStages() && b.System.Allocation != "" && b.System.Allocation != model.FirstCome {
		b.log.Report(setting.At.Errorf("a model with stages is served first come, first served").
			Hintf("use first_come, which stages imply"))
		return
	}
	if b.System.Allocation == model.Optimal && b.System.HasFloors() {
		const message = "floors on fill rates cannot be kept under optimal allocation, " +
			"where a product's fill rate depends on how ties are broken"
		b.log.Report(setting.At.Errorf(message).Hintf("use first_come, which floors imply, or remove the floors"))
	}
}

// ReadAllocation returns the allocation that a field names, or reports an error and returns "".
func ReadAllocation(f value.Field, log *report.Log) model.Allocation {
	name, ok := value.As[string](log, f, "optimal or first_come")
	known := syntax.Allocations.Names()
	if ok && !slices.Contains(known, name) {
		log.Report(f.At.Errorf("%q is not an allocation", name).
			Hintf("write optimal or first_come").
			Suggest(name, known))
		return ""
	}
	return model.Allocation(name)
}

// buildGoal sets the budget or the service target.
func (b *builder) buildGoal() {
	setting, found := b.declared.Settings.Prevailing(decl.Goal)
	if !found {
		return
	}
	b.GoalAt = setting.At
	switch setting.Name {
	case decl.Budget:
		b.System.Budget, _ = setting.Number(b.log, 0, model.MaxMoney)
	case decl.ServiceTarget:
		b.System.ServiceTarget = b.share(setting.Named("the service target"))
	}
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
