package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Flatten works out the flat BOM of each product that has [Build.Parts], whose quantities must be whole. A system
// with stages that is built by hand needs this before [System.Validate].
func (s *System) Flatten() error {
	flat, err := s.flatBOMs()
	if err != nil {
		return err
	}
	for j := range s.Products {
		s.Products[j].BOM = flat[Item{ProductKind, j}]
	}
	return nil
}

// flatBOMs checks the parts of every assembly and product, and multiplies them out.
func (s *System) flatBOMs() (map[Item][]Use, error) {
	for _, item := range s.madeItems(true) {
		if err := s.validateParts(s.partsOf(item, true)); err != nil {
			return nil, fmt.Errorf("%s: %w", s.describe(item), err)
		}
	}
	items, err := s.partsFirst()
	if err != nil {
		return nil, err
	}
	flat := make(map[Item][]Use, len(items))
	totals := make([]int64, len(s.Components))
	for _, item := range items {
		var bom []Use
		for _, part := range s.partsOf(item, true) {
			uses := flat[part.Item]
			if part.Item.Kind == ComponentKind {
				uses = []Use{{Component: part.Item.Index, Quantity: 1}}
			}
			for _, use := range uses {
				if totals[use.Component] == 0 {
					bom = append(bom, Use{Component: use.Component})
				}
				totals[use.Component] += int64(part.Quantity) * use.Quantity
				if totals[use.Component] > MaxQuantity {
					const message = "%s takes more than %d of %q"
					return nil, fmt.Errorf(message, s.describe(item), MaxQuantity, s.Components[use.Component].Name)
				}
			}
		}
		for k := range bom {
			bom[k].Quantity, totals[bom[k].Component] = totals[bom[k].Component], 0
		}
		flat[item] = sortedUses(bom)
	}
	return flat, nil
}

func sortedUses(bom []Use) []Use {
	slices.SortFunc(bom, func(a, b Use) int { return cmp.Compare(a.Component, b.Component) })
	return bom
}

// partsFirst lists the assemblies and products, each after its parts. It fails on a cycle.
func (s *System) partsFirst() ([]Item, error) {
	var sorted []Item
	done := map[Item]bool{} // false for an item whose parts are being visited
	var visit func(item Item) error
	visit = func(item Item) error {
		finished, met := done[item]
		if item.Kind == ComponentKind || finished {
			return nil
		}
		if met {
			return fmt.Errorf("%s goes into itself", s.describe(item))
		}
		done[item] = false
		for _, part := range s.build(item).Parts {
			if err := visit(part.Item); err != nil {
				return err
			}
		}
		done[item] = true
		sorted = append(sorted, item)
		return nil
	}
	for _, item := range s.madeItems(true) {
		if err := visit(item); err != nil {
			return nil, err
		}
	}
	return sorted, nil
}

// describe names an assembly or a product in an error.
func (s *System) describe(item Item) string {
	return fmt.Sprintf("%s %q", item.Kind, s.newStage(item).Name)
}

func (s *System) validateParts(parts []Part) error {
	counts := [...]int{len(s.Components), len(s.Assemblies), len(s.Products)}
	listed := make(map[Item]bool, len(parts))
	for _, part := range parts {
		item := part.Item
		switch {
		case item.Kind > ProductKind || item.Index < 0 || item.Index >= counts[item.Kind]:
			return fmt.Errorf("there is no %s with index %d", item.Kind, item.Index)
		case listed[item]:
			return fmt.Errorf("its parts list %s %d twice", item.Kind, item.Index)
		case !(part.Quantity >= 1 && part.Quantity <= MaxQuantity) || part.Quantity != math.Trunc(part.Quantity):
			return fmt.Errorf("a quantity must be a whole number from 1 to %d, not %v", MaxQuantity, part.Quantity)
		}
		listed[item] = true
	}
	return nil
}

// validateStages checks what only a system with stages uses. It is given the names of the limits and the components.
func (s *System) validateStages(limits, components map[string]bool) error {
	if !s.HasStages() {
		return nil
	}
	if s.Allocation != "" && s.Allocation != FirstCome {
		return fmt.Errorf("a system with stages needs the allocation %s, not %s", FirstCome, s.Allocation)
	}
	flat, err := s.flatBOMs()
	if err != nil {
		return err
	}
	names := map[string]bool{}
	for _, item := range s.madeItems(true) {
		stage, build := s.newStage(item), s.build(item)
		build.stateCosts(&stage)
		err := cmp.Or(claimName(names, stage.Name), stage.validate(), stage.validateSupply(),
			stage.validateUses(limits))
		if build.Stockable && components[stage.Name] {
			err = cmp.Or(err, errors.New("it is stockable, so it cannot have the name of a component"))
		}
		if item.Kind == ProductKind && !slices.Equal(flat[item], sortedUses(slices.Clone(s.Products[item.Index].BOM))) {
			err = cmp.Or(err, errors.New("its BOM is not what its parts come to; call System.Flatten"))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.describe(item), err)
		}
	}
	return nil
}
