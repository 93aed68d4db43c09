package allocations

import (
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Rule is what the studies know of one way to give parts to orders. Its zero fields claim nothing.
type Rule struct {
	// IsMonotone says that more of a part never makes a product later. That fails where products compete, since more of
	// one part can let a rival take another.
	IsMonotone bool
	// Caveat, if not empty, warns the reader of the file that Write writes. It is a format that takes the file's name.
	Caveat string

	newAssembler func(*model.System, []int64, *scenario.Sample) (assembler, error)
}

// RuleOf returns that of a system.
func RuleOf(system *model.System) Rule {
	if !system.FirstCome() {
		return Rule{newAssembler: newOptimal}
	}
	return Rule{
		IsMonotone: true, newAssembler: firstCome,
		Caveat: "under first_come a scenario follows one unit of each product, so %s gives all of a product's " +
			"units that one's wait; only its means over many scenarios describe the plant",
	}
}
