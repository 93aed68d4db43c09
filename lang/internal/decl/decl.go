// Package decl holds what a model's statements and tables declare, before any name in them is resolved.
// The passes declare and tables fill it, override changes it, and the passes after those read it.
package decl

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// maxDeclarations limits the declarations of each kind, far above real needs.
const maxDeclarations = 200_000

// Model is everything that a model declares.
type Model struct {
	Components, Products, Assemblies, Limits *Set

	// BOMLines holds the lines of BOM tables. A BOM that is written in a block is a field of its declaration.
	BOMLines     []BOMLine
	Correlations []Correlation
	// Tables holds what the model says about each table that has been opened.
	Tables map[*table.Table]*Table

	Settings Settings
	// SAA and Plan hold the fields of the blocks that prevail.
	SAA, Plan value.Record
	// NamesInGoals holds the bare names in the expressions of all budgets and targets.
	NamesInGoals map[string]bool

	// These blocks are evaluated only once the system is built, because they refer to it.
	Commonalities []Deferred[*syntax.Commonality]
	Experiments   []Deferred[*syntax.Experiment]

	// parents holds the first place of each parent in a BOM table.
	parents  map[string]report.Site
	log      *report.Log
	listener Listener
}

// Listener is told of each declaration that is accepted.
type Listener func(kind, name string, at diag.Place)

// New returns a model without declarations. The listener may be nil.
func New(log *report.Log, listener Listener) *Model {
	m := &Model{
		Settings:     Settings{log: log, byTopic: map[Topic][]Setting{}},
		Tables:       map[*table.Table]*Table{},
		NamesInGoals: map[string]bool{},
		parents:      map[string]report.Site{},
		log:          log,
		listener:     listener,
	}
	m.Components = m.NewSet("component")
	m.Products = m.NewSet("product")
	m.Assemblies = m.NewSet("assembly")
	m.Limits = m.NewSet("limit")
	return m
}

// OfKind returns the set that a keyword such as "component" declares into.
func (m *Model) OfKind(keyword string) *Set {
	sets := []*Set{m.Components, m.Products, m.Assemblies, m.Limits}
	return sets[slices.IndexFunc(sets, func(s *Set) bool { return s.Kind == keyword })]
}

// HasComponentOrProduct reports whether one of that name has been declared so far.
func (m *Model) HasComponentOrProduct(name string) bool {
	return m.Components.Has(name) || m.Products.Has(name)
}

// BOMLine says that one unit of a parent takes a quantity of a child.
type BOMLine struct {
	Parent, Child                 string
	Quantity                      float64
	ParentAt, ChildAt, QuantityAt report.Site
	// Choice is nil for a line that every unit of the parent takes.
	Choice *Choice
}

// Choice says that only a share of a product's units take a line, and then no other line of the same slot.
type Choice struct {
	Slot  string
	Share value.Field
}

// AddBOMLine adds a line of a BOM table.
func (m *Model) AddBOMLine(line BOMLine) {
	if !m.IsParent(line.Parent) {
		m.parents[line.Parent] = line.ParentAt
	}
	m.BOMLines = append(m.BOMLines, line)
}

// IsParent reports whether a BOM table has lines for a name. If nothing else declares it, it is an assembly.
func (m *Model) IsParent(name string) bool { return m.parents[name] != nil }

// Parents lists those names, in alphabetical order.
func (m *Model) Parents() []string { return slices.Sorted(maps.Keys(m.parents)) }

// PlaceOf returns where a product or an assembly is declared.
func (m *Model) PlaceOf(name string) report.Site {
	if d := cmp.Or(m.Products.Find(name), m.Assemblies.Find(name)); d != nil {
		return d.At
	}
	return m.parents[name]
}

// Mention is a name at the place where it is used.
type Mention struct {
	Name string
	At   report.Site
}

// Correlation links the demands of two products.
type Correlation struct {
	A, B  Mention
	Value value.Field
}

// Deferred is a statement that has not been evaluated yet, with the scope in which it stands.
type Deferred[T any] struct {
	Statement T
	Scope     *eval.Scope
}

// Declaration is something with a name, such as a component, from a block, from rows of tables, or from both.
type Declaration struct {
	Name   string
	At     report.Site
	Fields *value.Record
	Index  int // its position in its set, which is also its position in the built system

	// InBlock is set if a block declares it. At is then the block's place.
	InBlock   bool
	Conflicts []Conflict
	// Spare marks a component from a table that no product needs. If it is Dropped too, it is left out of the system.
	Spare, Dropped bool
}

// Set holds the declarations of one kind.
type Set struct {
	// Kind is the keyword that declares one.
	Kind string
	// All holds the declarations in their written order.
	All []*Declaration

	byName map[string]*Declaration
	model  *Model
}

// NewSet returns an empty set that reports to the model's log and listener.
func (m *Model) NewSet(kind string) *Set {
	return &Set{Kind: kind, byName: map[string]*Declaration{}, model: m}
}

// Find returns the declaration of that name, or nil.
func (s *Set) Find(name string) *Declaration { return s.byName[name] }

// Has reports whether the name is declared.
func (s *Set) Has(name string) bool { return s.byName[name] != nil }

// Names lists the declared names.
func (s *Set) Names() []string {
	names := make([]string, len(s.All))
	for k, d := range s.All {
		names[k] = d.Name
	}
	return names
}

// Declare adds a block. It is an error if another block has that name.
func (s *Set) Declare(name string, at report.Site, fields *value.Record) {
	if first := s.Find(name); first != nil && first.InBlock {
		problem := at.Errorf("%s %q is declared twice", s.Kind, name).Hintf("the first is at %s", first.At.Place())
		if first.At == at {
			problem = problem.Hintf(`a generator or a second import repeats it; make the name differ, as in "c{i}"`)
		}
		s.model.log.Report(problem)
		return
	}
	if d := s.DeclareRow(name, at, fields); d != nil {
		d.InBlock, d.At = true, at
	}
}

// Drop takes out the declarations that are marked as Dropped.
func (s *Set) Drop() {
	s.All = slices.DeleteFunc(s.All, func(d *Declaration) bool {
		if d.Dropped {
			delete(s.byName, d.Name)
		}
		return d.Dropped
	})
	for index, d := range s.All {
		d.Index = index
	}
}

// DeclareRow adds fields to the declaration of a name, which may be new. It returns nil past the limit.
func (s *Set) DeclareRow(name string, at report.Site, fields *value.Record) *Declaration {
	log := s.model.log
	if d := s.Find(name); d != nil {
		d.Fields = d.merged(d.Fields, fields)
		return d
	}
	if len(s.All) == maxDeclarations {
		log.Halt(at.Errorf("this %s is one more than the limit of %d", s.Kind, maxDeclarations).
			Hintf("divide the model into smaller ones"))
		return nil
	}
	d := &Declaration{Name: name, At: at, Fields: fields, Index: len(s.All)}
	s.byName[name] = d
	s.All = append(s.All, d)
	if s.model.listener != nil {
		s.model.listener(s.Kind, name, at.Place())
	}
	return d
}
