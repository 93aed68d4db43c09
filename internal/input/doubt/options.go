package doubt

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

var (
	slotWords   = anyOf("slot", `option( (group|class))?$`, "feature", "characteristic")
	attachWords = anyOf("share", "(attach|take|option) rate", "planning percent(age)?", "mix")
)

// options doubts a pair of columns that put some lines of a BOM into slots, with the share that takes each.
func (c column) options() *diag.Diagnostic {
	isSlot := func(other column) bool { return other.has(slotWords) && !other.has(attachWords) }
	isShare := func(other column) bool { return other.has(attachWords) && hasOtherThan(other.numbers(), 0, 1, 100) }
	unused := c.unused()
	slot, share := slices.IndexFunc(unused, isSlot), slices.IndexFunc(unused, isShare)
	if slot < 0 || share < 0 || c.position != unused[share].position {
		return nil
	}
	taken, reading := c.asShare(1, func(string) string { return c.reference() })
	warning := c.warn("neither this column nor %q is used, so every unit takes every line", unused[slot].heading)
	return c.propose(warning, "if they are options"+reading, table.Line("slot", unused[slot].heading), "share = "+taken)
}
