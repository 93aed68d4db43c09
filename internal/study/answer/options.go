package answer

import (
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// ByChoice holds a value for the buyers of each choice, by product, slot and choice.
type ByChoice[T any] map[string]map[string]map[string]T

// byChoice names and converts values that go by index. It returns nil without any.
func byChoice[From, To any](system *model.System, values [][][]From, convert func(From) To) ByChoice[To] {
	if values == nil {
		return nil
	}
	named := ByChoice[To]{}
	for j := range values {
		p := &system.Products[j]
		for s, slot := range p.Options {
			if named[p.Name] == nil {
				named[p.Name] = map[string]map[string]To{}
			}
			named[p.Name][slot.Name] = map[string]To{}
			for c, choice := range slot.Choices {
				named[p.Name][slot.Name][choice.Name] = convert(values[j][s][c])
			}
		}
	}
	return named
}

// Flat returns the values by the names that messages and tables give to the buyers of a choice.
func (b ByChoice[T]) Flat() map[string]T {
	flat := map[string]T{}
	for product, slots := range b {
		for slot, choices := range slots {
			for choice, value := range choices {
				flat[option.Name(product, slot, choice)] = value
			}
		}
	}
	return flat
}
