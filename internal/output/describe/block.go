package describe

import (
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/model"
)

// commonalityBlock writes a configuration in the language, ready to be pasted into a model.
func commonalityBlock(name string, splits model.Splits) string {
	var text strings.Builder
	text.WriteString("commonality " + syntax.Quote(name) + " {\n")
	for _, component := range slices.Sorted(maps.Keys(splits)) {
		text.WriteString("  " + splitStatement(component, splits[component]) + "\n")
	}
	return text.String() + "}\n"
}

// splitStatement lists a component's pools, unless each product has its own, which is what a bare split means.
func splitStatement(component string, pools [][]string) string {
	statement := "split " + syntax.Quote(component)
	anyShared := slices.ContainsFunc(pools, func(products []string) bool { return len(products) != 1 })
	if !anyShared {
		return statement
	}
	var lists []string
	for _, products := range pools {
		var names []string
		for _, product := range products {
			names = append(names, syntax.Quote(product))
		}
		lists = append(lists, bracket(names))
	}
	return statement + " = " + bracket(lists)
}

func bracket(items []string) string { return "[" + strings.Join(items, ", ") + "]" }
