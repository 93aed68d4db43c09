package override

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/value"
)

// target is what an override changes, other than a param: either a field of a block, or the setting of a topic.
type target struct {
	block *value.Record
	field string
	topic decl.Topic
}

// owner is a block with the names of its fields that can be set.
type owner struct {
	block    *value.Record
	settable []string
}

// MeansParam reports whether a name can only be that of a param. A model's own param wins over a setting of its name.
func (o *Overrides) MeansParam(name string) bool {
	if strings.Contains(name, ".") {
		return false
	}
	_, isSetting := decl.Settable[name]
	return !isSetting || o.program.Root.HasParam(name)
}

// findParam returns the param of that name, or nil after an error. In the error, unknown follows the name.
func (o *Overrides) findParam(name string, at report.Site, unknown string) *source.Param {
	root := o.program.Root
	meant, nearBuiltIn := builtInMeant(name)
	if nearBuiltIn && !root.HasParam(name) {
		if _, nearParam := diag.Closest(name, root.ParamNames()); !nearParam {
			o.log.ReportUnknown(name, func() *diag.Diagnostic {
				return at.Errorf("%q %s", name, unknown).Meant(name, meant)
			})
			return nil
		}
	}
	ref := source.Reference{Name: name, At: at, Unknown: unknown, NeedsQuotes: o.declared.HasComponentOrProduct}
	return o.program.Resolve(root, ref)
}

// findTarget returns what a name such as "budget" or "cpu.cost" means, or reports an error.
func (o *Overrides) findTarget(name string, at report.Site) (target, bool) {
	if topic, isSetting := decl.Settable[name]; isSetting {
		return target{topic: topic}, true
	}
	dot := strings.LastIndexByte(name, '.')
	ownerName := o.withoutQuotes(name[:dot])
	field := name[dot+1:]

	var settable []string
	for _, candidate := range o.owners(ownerName) {
		if slices.Contains(candidate.settable, field) {
			return target{block: candidate.block, field: field}, true
		}
		settable = append(settable, candidate.settable...)
	}
	if settable != nil {
		o.log.Report(at.Errorf("%q has no field %q to set", ownerName, field).
			Hintf("it has %s", diag.Names(settable)).
			Suggest(field, settable))
		return target{}, false
	}
	o.log.ReportUnknown(ownerName, func() *diag.Diagnostic {
		if schema.Limit.Find(field) != nil {
			return at.Errorf("%q is not a limit", ownerName).Suggest(ownerName, o.declared.Limits.Names())
		}
		problem := at.Errorf("%q is not saa, a component, an assembly or a product", ownerName)
		if meant, found := builtInMeant(name); found {
			return problem.Meant(name, meant)
		}
		known := slices.Concat(o.declared.Components.Names(), o.declared.Products.Names(), []string{"saa"},
			o.declared.Assemblies.Names(), o.declared.Parents())
		return problem.Suggest(ownerName, known)
	})
	return target{}, false
}

// withoutQuotes takes off the quotes that a name may have as in a model, unless they are part of a declared name.
func (o *Overrides) withoutQuotes(name string) string {
	unquoted, err := strconv.Unquote(name)
	if err != nil || o.declared.HasComponentOrProduct(name) {
		return name
	}
	return syntax.Normalize(unquoted)
}

// owners lists the blocks of that name. There can be several, since a component and a product may share a name.
func (o *Overrides) owners(name string) []owner {
	var owners []owner
	add := func(keyword string, d *decl.Declaration) {
		if d != nil {
			owners = append(owners, owner{block: d.Fields, settable: schema.Settable[keyword].Names()})
		}
	}
	add("component", o.declared.Components.Find(name))
	add("product", o.declared.Products.Find(name))
	add("assembly", o.assembly(name))
	add("limit", o.declared.Limits.Find(name))
	if block := map[string]*value.Record{"saa": &o.declared.SAA, "plan": &o.declared.Plan}[name]; block != nil {
		owners = append(owners, owner{block: block, settable: schema.Settable[name].Names()})
	}
	return owners
}

// assembly returns the assembly of that name, or nil. It declares one that is so far only a parent in a BOM table.
func (o *Overrides) assembly(name string) *decl.Declaration {
	if o.declared.HasComponentOrProduct(name) {
		return nil
	}
	if o.declared.IsParent(name) && !o.declared.Assemblies.Has(name) {
		return o.declared.Assemblies.DeclareRow(name, o.declared.PlaceOf(name), &value.Record{})
	}
	return o.declared.Assemblies.Find(name)
}

// shortestMistypedWord keeps short words from being corrected, because nearly any of them is close to "seed".
const shortestMistypedWord = 5

// builtInMeant returns the setting, or the field of saa, that a name such as "service" or "seed" is short for or
// close to.
func builtInMeant(name string) (string, bool) {
	meanings := map[string]string{
		"budget":             decl.Budget,
		"onhand":             decl.OnHandBudget,
		"budgetonhand":       decl.OnHandBudget,
		"onhandbudget":       decl.OnHandBudget,
		"objective":          decl.Minimize,
		"minimise":           decl.Minimize,
		"maximise":           decl.Maximize,
		"holdingrate":        decl.HoldingRate,
		"service":            decl.ServiceTarget,
		"target":             decl.ServiceTarget,
		"targetservice":      decl.ServiceTarget,
		"servicelevel":       decl.ServiceTarget,
		"servicetarget":      decl.ServiceTarget,
		"targetservicelevel": decl.ServiceTarget,
		"fillrate":           decl.FillRateTarget,
		"minfillrate":        decl.FillRateTarget,
		"targetfillrate":     decl.FillRateTarget,
		"allocation":         decl.Allocation,
	}
	for _, field := range schema.SAA.Names() {
		meanings[field] = "saa." + field
		meanings["saa"+field] = "saa." + field
	}
	for _, field := range schema.Plan.Names() {
		meanings[field], meanings["plan"+field] = "plan."+field, "plan."+field
	}
	word := table.Fold(name)
	if meanings[word] == "" && len(word) >= shortestMistypedWord {
		word, _ = diag.Closest(word, slices.Collect(maps.Keys(meanings)))
	}
	meant, found := meanings[word]
	return meant, found
}
