package lsp

import (
	"cmp"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
)

// partKinds is what a name in a BOM may be, in the order in which lang tries them.
var partKinds = []symbolKind{kindComponent, kindAssembly, kindProduct}

// mention is a name as it is written in a model. A name that is built from values, such as "part{i}", is not a mention,
// but the i in it is.
type mention struct {
	span  syntax.Span
	name  string
	kinds []symbolKind // what it may stand for, judging by its place
	// module is the file whose params a param is among. For an override in an import, that is the imported file.
	module string
	// loopVariable is the name after the "for" that declares a loop variable.
	loopVariable syntax.Span
}

// mentionFinder walks the syntax tree of a file, and collects its mentions. It has a method for each kind of node.
type mentionFinder struct {
	file  *syntax.File
	loops []mention // the variables of the loops that the walk is in, from the outside in
	found []mention
}

func mentionsIn(file *syntax.File) []mention {
	f := &mentionFinder{file: file}
	f.statements(file.Statements)
	// In a statement that does not parse, any word may be a name.
	for _, tokens := range file.Broken {
		for _, token := range tokens {
			f.name(token, kindComponent, kindAssembly, kindProduct, kindParam)
		}
	}
	return f.found
}

// name records a token as a mention of one of the kinds. If no kind is given, or the token has values in braces,
// it looks only for the mentions in those values.
func (f *mentionFinder) name(token syntax.Token, kinds ...symbolKind) {
	name, isFixed := f.file.FixedName(token)
	switch {
	case isFixed && len(kinds) > 0:
		f.found = append(f.found, mention{span: f.file.Span(token), name: name, kinds: kinds, module: f.file.Name})
	case token.Type == syntax.String:
		for _, piece := range f.file.Pieces(token, &diag.Collector{}) {
			f.value(piece.Value)
		}
	}
}

// last returns the mention that was recorded last.
func (f *mentionFinder) last() *mention { return &f.found[len(f.found)-1] }

func (f *mentionFinder) statements(statements []*syntax.Statement) {
	for _, s := range statements {
		switch {
		case s.Budget != nil:
			f.value(s.Budget.Value)
		case s.Target != nil:
			f.value(s.Target.Value)
		case s.Allocation != nil:
			f.allocation(s.Allocation)
		case s.Declaration != nil:
			f.name(s.Declaration.Name.Token, symbolKind(s.Declaration.Kind))
			f.record(s.Declaration.Fields)
		case s.Param != nil:
			f.name(s.Param.Name, kindParam)
			f.value(s.Param.Value, partKinds...)
		case s.Period != nil:
			f.name(s.Period.Token)
		case s.Correlate != nil:
			for _, name := range s.Correlate.Products {
				f.name(name.Token, kindProduct)
			}
			f.value(s.Correlate.Value)
		case s.Table != nil:
			f.value(s.Table.Path)
			f.record(s.Table.Options)
		case s.Import != nil:
			f.overrides(s.Import)
		case s.For != nil:
			f.loop(&s.For.Loop, func() { f.statements(s.For.Body) })
		case s.Commonality != nil:
			f.name(s.Commonality.Name.Token, kindCommonality)
			f.splits(s.Commonality.Splits)
		case s.Experiment != nil:
			f.name(s.Experiment.Name.Token)
			for _, line := range s.Experiment.Lines {
				f.experimentLine(line)
			}
		default:
			f.value(cmp.Or(s.HoldingRate, s.Currency, s.Title))
			f.record(cmp.Or(s.SAA, s.Plan))
		}
	}
}

// allocation walks the value of an allocation, in which the names of the allocations are no params.
func (f *mentionFinder) allocation(expr *syntax.Expr) {
	token, isAlone := expr.Alone()
	if _, isAllocation := syntax.Allocations.Find(token.Value); !isAlone || !isAllocation {
		f.value(expr)
	}
}

// loop walks the head of a for loop, and then its body with the variable in scope.
func (f *mentionFinder) loop(loop *syntax.Loop, walkBody func()) {
	f.value(loop.Over)
	f.name(loop.Variable, kindVariable)
	variable := f.last()
	variable.loopVariable = variable.span
	f.loops = append(f.loops, *variable)
	walkBody()
	f.loops = f.loops[:len(f.loops)-1]
}

// overrides walks the block of an import, whose keys are params of the imported file.
func (f *mentionFinder) overrides(statement *syntax.Import) {
	if statement.Overrides == nil {
		return
	}
	for _, entry := range statement.Overrides.Entries {
		if entry.Key != nil && entry.Key.Token.Type == syntax.Ident {
			f.name(entry.Key.Token, kindParam)
			f.last().module = importPath(f.file, statement.Path)
			f.value(entry.Value, partKinds...)
		}
	}
}

func (f *mentionFinder) splits(splits []*syntax.Split) {
	for _, split := range splits {
		if split.Loop != nil {
			f.loop(split.Loop, func() { f.splits(split.Body) })
			continue
		}
		f.name(split.Component.Token, kindComponent)
		if split.Pools != nil {
			f.listOfNames(split.Pools, kindProduct)
		}
	}
}

func (f *mentionFinder) experimentLine(line *syntax.ExperimentLine) {
	f.sweptName(line.Swept)
	if len(line.Swept) == 1 && line.Swept[0].Token.Value == "commonality" {
		f.listOfNames(line.Value, kindCommonality)
	} else {
		f.value(line.Value)
	}
	f.sweptName(line.With)
}

func (f *mentionFinder) sweptName(name []syntax.Name) {
	switch {
	case len(name) == 1 && name[0].Token.Value != "commonality":
		f.name(name[0].Token, kindParam)
	case len(name) == 2:
		// In "sweep cpu.cost", the field tells whether its owner is a component, a limit, or something made.
		owner, field := name[0].Token, name[1].Token
		switch {
		case schema.Component.Find(field.Value) != nil && schema.Product.Find(field.Value) != nil:
			f.name(owner, kindComponent, kindProduct, kindAssembly)
		case schema.Component.Find(field.Value) != nil:
			f.name(owner, kindComponent)
		case schema.Limit.Find(field.Value) != nil:
			f.name(owner, kindLimit)
		default:
			f.name(owner, kindProduct, kindAssembly)
		}
	}
}
