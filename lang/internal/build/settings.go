package build

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/lang/internal/decl"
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

func (b *builder) buildPlanning() {
	shapeOf(schema.Plan).Check(b.log, &b.declared.Plan, "plan", nil)
	store(&b.Planning, schema.Plan, &b.declared.Plan, &fieldReader{builder: b, owner: "plan"})
	if horizon, found := b.declared.Plan.Find("horizon"); found && b.Planning.Horizon < b.Planning.Every {
		b.log.Report(horizon.At.Errorf("a plan that is followed for %d periods needs a horizon of at least that",
			b.Planning.Every).Hintf("raise horizon, or lower every"))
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
