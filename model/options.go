package model

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
)

// Limits on the options of one product. Later releases may raise them.
const (
	MaxSlots   = 200
	MaxChoices = 5000 // in all of its slots
)

// Slot is a place in a product that is configured to order. Each unit takes at most one of the slot's choices, by
// chance, whatever other units take and whatever it takes in other slots.
type Slot struct {
	Name    string
	Choices []Choice
}

// Choice is one way to fill a slot.
type Choice struct {
	Name string
	// Share is the chance that a unit takes this choice. It is above 0. If a slot's shares add up to less than 1, the
	// other units take nothing there.
	Share float64
	// BOM is what a unit with this choice takes, beside the product's own BOM.
	BOM []Use
}

// HasOptions reports whether any product is configured to order.
func (s *System) HasOptions() bool {
	return slices.ContainsFunc(s.Products, func(p Product) bool { return len(p.Options) > 0 })
}

// Uses yields each line of the product's BOM and of its choices' BOMs, with the share of the units that take it. A
// component may occur in several lines.
func (p *Product) Uses() iter.Seq2[Use, float64] {
	return func(yield func(Use, float64) bool) {
		for _, use := range p.BOM {
			if !yield(use, 1) {
				return
			}
		}
		for _, slot := range p.Options {
			for _, choice := range slot.Choices {
				for _, use := range choice.BOM {
					if !yield(use, choice.Share) {
						return
					}
				}
			}
		}
	}
}

// renumber gives the product BOMs of its own, with other indices for their components.
func (p *Product) renumber(index func(component int) int) {
	renumbered := func(bom []Use) []Use {
		bom = slices.Clone(bom)
		for k := range bom {
			bom[k].Component = index(bom[k].Component)
		}
		return bom
	}
	p.BOM, p.Options = renumbered(p.BOM), slices.Clone(p.Options)
	for k := range p.Options {
		choices := slices.Clone(p.Options[k].Choices)
		for c := range choices {
			choices[c].BOM = renumbered(choices[c].BOM)
		}
		p.Options[k].Choices = choices
	}
}

func (s *System) validateOptions() error {
	if !s.HasOptions() {
		return nil
	}
	if s.HasStages() {
		return errors.New("a system with stages cannot have options; list each combination as a product")
	}
	lastUser := make([]*Product, len(s.Components))
	for j := range s.Products {
		p, names, choices := &s.Products[j], map[string]bool{}, 0
		for _, slot := range p.Options {
			if err := cmp.Or(claimName(names, slot.Name), slot.validate(lastUser)); err != nil {
				return fmt.Errorf("product %q: slot %q: %w", p.Name, slot.Name, err)
			}
			choices += len(slot.Choices)
		}
		if len(p.Options) > MaxSlots || choices > MaxChoices {
			return fmt.Errorf("product %q passes the limit of %d slots, or of %d choices", p.Name, MaxSlots, MaxChoices)
		}
	}
	return nil
}

func (s *Slot) validate(lastUser []*Product) error {
	if len(s.Choices) == 0 {
		return errors.New("it has no choices")
	}
	names, total := map[string]bool{}, 0.0
	for _, choice := range s.Choices {
		err := cmp.Or(claimName(names, choice.Name), (&Product{BOM: choice.BOM}).validateBOM(lastUser))
		if !(choice.Share > 0) {
			err = cmp.Or(err, fmt.Errorf("its share must be above 0, not %v", choice.Share))
		}
		if err != nil {
			return fmt.Errorf("choice %q: %w", choice.Name, err)
		}
		total += choice.Share
	}
	const roundingError = 1e-9
	if total > 1+roundingError {
		return fmt.Errorf("its shares add up to %v, which is more than 1", total)
	}
	return nil
}
