package build

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/model"
)

// maxCurrencyLength leaves room for a label such as "thousand EUR", and keeps it short enough to stand beside a figure.
const maxCurrencyLength = 20

// maxTitleLength is two lines of a page.
const maxTitleLength = 200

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
	b.Currency = label(b.declared, b.log, decl.Currency, maxCurrencyLength,
		`write its code or its sign, such as "EUR" or "$"`)
}

// Title returns the one that a model states, or "".
func Title(declared *decl.Model, log *report.Log) string {
	return label(declared, log, decl.Title, maxTitleLength, `name the plant or the study in a few words`)
}

// label returns the text of a setting that only labels the output, on one line. Without the setting it returns "".
func label(declared *decl.Model, log *report.Log, topic decl.Topic, maxLength int, remedy string) string {
	setting, found := declared.Settings.Prevailing(topic)
	if !found {
		return ""
	}
	text, ok := setting.Text(log)
	text = strings.Join(strings.Fields(text), " ")
	if ok && (text == "" || utf8.RuneCountInString(text) > maxLength) {
		log.Report(setting.At.Errorf("%s needs from 1 to the limit of %d characters", topic, maxLength).
			Hintf("%s", remedy))
	}
	return text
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
