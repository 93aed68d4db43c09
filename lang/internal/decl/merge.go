package decl

import (
	"slices"

	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Conflict is two different values for one field. The first is the one that the declaration has.
type Conflict struct{ First, Second value.Field }

// merged returns the fields of two rows or blocks together, and notes those that conflict.
func (d *Declaration) merged(first, second *value.Record) *value.Record {
	all := &value.Record{Fields: slices.Clone(first.Fields)}
	for _, f := range second.Fields {
		earlier, found := all.Find(f.Name)
		earlierUses, hadBlock := earlier.Value.(*value.Record)
		uses, isBlock := f.Value.(*value.Record)
		switch {
		case !found:
			all.Add(f)
		case f.Name == "uses" && hadBlock && isBlock:
			earlier.Value = d.merged(earlierUses, uses)
			all.Set(earlier)
		case f.Name == schema.Description || f.Value == nil || earlier.Value == nil:
		case !value.Same(earlier.Value, f.Value):
			d.Conflicts = append(d.Conflicts, Conflict{First: earlier, Second: f})
		}
	}
	return all
}
