package model

import "slices"

// Assembly is made from parts, and goes into products or other assemblies.
type Assembly struct {
	Name  string
	Build Build
	// Subunits is as for a component: see [Component.Subunits]. It is used only in a system with stages.
	Subunits int64
	// Description is a label for people. It changes no figure.
	Description string
}

// Build says how an assembly or a product is made, and whether it may be kept in stock.
type Build struct {
	// Parts is what goes directly into one unit. A product without any is made straight from its flat BOM.
	Parts []Part

	// LeadTime is the whole periods from having all the parts to being done.
	LeadTime int
	// RandomLeadTime, if not nil, takes the place of LeadTime.
	RandomLeadTime *RandomLeadTime
	// Cost is the value of one unit, with its parts. If it is nil, the value is that of the parts.
	Cost *float64
	// HoldingCost is as for a component. If it is nil, it is that of the parts.
	HoldingCost *float64

	// Stockable gives the item a base stock. The fields below are as for a component, and count only then.
	Stockable bool
	MinStock  int64
	MaxStock  *int64
	Uses      map[string]float64
}

// Kind tells components, assemblies and products apart.
type Kind uint8

// The kinds of item.
const (
	ComponentKind Kind = iota
	AssemblyKind
	ProductKind
)

// String returns the word that declares such an item in the language.
func (k Kind) String() string {
	return [...]string{"component", "assembly", "product"}[min(k, ProductKind)]
}

// Item names a component, an assembly or a product.
type Item struct {
	Kind  Kind
	Index int // into System.Components, System.Assemblies or System.Products
}

// Part is a line of a bill of materials that has levels.
type Part struct {
	Item Item
	// Quantity counts subunits, where the part or its parent has them. With stages it is a whole number.
	Quantity float64
}

// Stage is any item of a system, in the one form that they all share.
type Stage struct {
	// Component holds the item's name, value, lead time and limits on stock. For an assembly or a product, the lead
	// time is the time to build it, and the fields that concern buying are zero.
	Component
	Item Item
	// Inputs is what goes directly into one unit. A component has none.
	Inputs []Input
	// Stock is the item's index in a vector of base stocks, or -1 if it is not stockable.
	Stock int
}

// Input is a quantity of an earlier stage.
type Input struct {
	Stage    int // an index into the list of [System.Stages]
	Quantity int64
}

// HasStages reports whether any assembly or product takes time or is stockable. If none does, the flat BOMs say all
// that matters, and the assemblies are ignored.
func (s *System) HasStages() bool {
	for k := range s.Assemblies {
		if s.Assemblies[k].Build.isStage() {
			return true
		}
	}
	for j := range s.Products {
		if s.Products[j].Build.isStage() {
			return true
		}
	}
	return false
}

func (b *Build) isStage() bool { return b.Stockable || b.LeadTime != 0 || b.RandomLeadTime != nil }

// Stages lists every item of a valid system, each after its parts. The components come first, under their own indices.
// A system without stages has only those and then its products, which are made from their flat BOMs.
func (s *System) Stages() []Stage {
	hasStages := s.HasStages()
	made := s.madeItems(hasStages)
	stocks := map[Item]int{}
	for _, item := range made {
		if s.build(item).Stockable {
			stocks[item] = len(s.Components) + len(stocks)
		}
	}
	if hasStages {
		made, _ = s.partsFirst()
	}

	stages := make([]Stage, len(s.Components), len(s.Components)+len(made))
	for i := range s.Components {
		stages[i] = Stage{Component: s.Components[i], Item: Item{ComponentKind, i}, Stock: i}
	}
	positions := make(map[Item]int, len(made))
	for _, item := range made {
		stage := s.newStage(item)
		if stock, stockable := stocks[item]; stockable {
			stage.Stock = stock
		}
		for _, part := range s.partsOf(item, hasStages) {
			input := Input{Stage: part.Item.Index, Quantity: int64(part.Quantity)}
			if part.Item.Kind != ComponentKind {
				input.Stage = positions[part.Item]
			}
			stage.Inputs = append(stage.Inputs, input)
			stage.Cost += float64(part.Quantity * stages[input.Stage].Cost)
			stage.HoldingCost += float64(part.Quantity * stages[input.Stage].HoldingCost)
		}
		s.build(item).stateCosts(&stage)
		positions[item] = len(stages)
		stages = append(stages, stage)
	}
	return stages
}

// stateCosts gives a stage those of its costs that are stated.
func (b *Build) stateCosts(stage *Stage) {
	if b.Cost != nil {
		stage.Cost = *b.Cost
	}
	if b.HoldingCost != nil {
		stage.HoldingCost = *b.HoldingCost
	}
}

// newStage returns the stage of an assembly or a product, without its inputs, its costs and its stock.
func (s *System) newStage(item Item) Stage {
	stage := Stage{Item: item, Stock: -1}
	if item.Kind == AssemblyKind {
		a := &s.Assemblies[item.Index]
		stage.Name, stage.Description, stage.Subunits = a.Name, a.Description, a.Subunits
	} else {
		stage.Name, stage.Description = s.Products[item.Index].Name, s.Products[item.Index].Description
	}
	b := s.build(item)
	stage.LeadTime, stage.RandomLeadTime = b.LeadTime, b.RandomLeadTime
	if b.Stockable {
		stage.MinStock, stage.MaxStock, stage.Uses = b.MinStock, b.MaxStock, b.Uses
	}
	return stage
}

// Stocked lists what has a base stock, in the order of every vector of stocks: the components, then the stockable
// assemblies, and then the stockable products, each as its [Stage] describes it. Without stages it is Components.
func (s *System) Stocked() []Component {
	if !s.HasStages() {
		return s.Components
	}
	stages := slices.DeleteFunc(s.Stages(), func(stage Stage) bool { return stage.Stock < 0 })
	stocked := make([]Component, len(stages))
	for k := range stages {
		stocked[stages[k].Stock] = stages[k].Component
	}
	return stocked
}

// build returns how an assembly or a product is made.
func (s *System) build(item Item) *Build {
	if item.Kind == AssemblyKind {
		return &s.Assemblies[item.Index].Build
	}
	return &s.Products[item.Index].Build
}

// madeItems lists the assemblies, if they are asked for, and then the products.
func (s *System) madeItems(withAssemblies bool) []Item {
	var items []Item
	if withAssemblies {
		for k := range s.Assemblies {
			items = append(items, Item{AssemblyKind, k})
		}
	}
	for j := range s.Products {
		items = append(items, Item{ProductKind, j})
	}
	return items
}

// partsOf returns the direct parts of an assembly or a product. Without levels, a product's are its flat BOM.
func (s *System) partsOf(item Item, withLevels bool) []Part {
	if parts := s.build(item).Parts; item.Kind == AssemblyKind || withLevels && len(parts) > 0 {
		return parts
	}
	bom := s.Products[item.Index].BOM
	parts := make([]Part, len(bom))
	for k, use := range bom {
		parts[k] = Part{Item{ComponentKind, use.Component}, float64(use.Quantity)}
	}
	return parts
}
