package check

import (
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
)

func (c *checker) warnOfUnusedComponents(users [][]int) {
	unused := where(
		c.declared.Components,
		func(i int) bool { return len(users[i]) == 0 && !c.declared.Components.All[i].Spare },
	)
	report.WarnEach(c.log, unused, "unused components", func(d *decl.Declaration) *diag.Diagnostic {
		return d.At.Errorf("component %q is unused: no product needs it", d.Name).Hintf("remove it, or add it to a BOM")
	})
}

func (c *checker) warnOfEmptyBOMs() {
	empty := where(c.declared.Products, func(j int) bool {
		return len(c.system.Products[j].BOM)+len(c.system.Products[j].Options) == 0
	})
	report.WarnEach(c.log, empty, "such products", func(d *decl.Declaration) *diag.Diagnostic {
		return d.At.Errorf("product %q needs no components, so it is always served", d.Name).
			Hintf("list its parts in its BOM")
	})
}

// warnOfUnusedParams looks only at the model's own file, since an imported one may serve other models too.
func warnOfUnusedParams(root *source.Module, e *eval.Evaluator, log *report.Log) {
	var unused []*source.Param
	for _, name := range slices.Sorted(maps.Keys(root.Params)) {
		if !e.Used(root.Params[name]) {
			unused = append(unused, root.Params[name])
		}
	}
	report.WarnEach(log, unused, "unused params", func(param *source.Param) *diag.Diagnostic {
		warning := param.At.Errorf("param %q is unused", param.Name)
		importHasIt := slices.ContainsFunc(root.Imports, func(m *source.Module) bool { return m.HasParam(param.Name) })
		if importHasIt {
			return warning.Hintf("to pass it to the import, add { %s = %s } there", param.Name, param.Name)
		}
		return warning.Hintf("setting or sweeping it changes nothing")
	})
}
