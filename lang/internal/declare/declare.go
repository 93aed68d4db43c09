// Package declare is the pass that runs a program's statements, generators included, and gathers what they declare.
// It resolves no names of components or products, so the order of the statements does not matter.
package declare

import (
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/tables"
	"github.com/ato-lang/ato/lang/internal/value"
)

// These statements take more memory than one value, and count as this many steps.
const (
	stepsPerCommonality = 100
	stepsPerCorrelation = 8
)

type runner struct {
	declared  *decl.Model
	evaluator *eval.Evaluator
	tables    *tables.Reader
	log       *report.Log
	done      map[*source.Module]bool
}

// Run adds the declarations of a module and of its imports to a model.
func Run(root *source.Module, into *decl.Model, evaluator *eval.Evaluator, reader *tables.Reader, log *report.Log) {
	r := &runner{declared: into, evaluator: evaluator, tables: reader, log: log, done: map[*source.Module]bool{}}
	r.module(root)
	reader.DeclareAssemblies()
	if block, found := into.Settings.Prevailing(decl.SAABlock); found {
		into.SAA = *block.Value.(*value.Record)
	}
	if block, found := into.Settings.Prevailing(decl.PlanBlock); found {
		into.Plan = *block.Value.(*value.Record)
	}
}

// module runs a module's statements, after those of its imports. A module that is imported twice runs once.
func (r *runner) module(m *source.Module) {
	if r.done[m] {
		return
	}
	r.done[m] = true
	for _, imported := range m.Imports {
		r.module(imported)
	}
	r.statements(m.File.Statements, &eval.Scope{Module: m})
}

func (r *runner) statements(statements []*syntax.Statement, s *eval.Scope) {
	for _, statement := range statements {
		var keyword report.Site = s.Span(statement.Tokens[0])
		if !r.log.Spend(1, keyword) {
			return
		}
		switch {
		case statement.Declaration != nil:
			r.declaration(statement.Declaration, s)
		case statement.Correlate != nil:
			r.correlate(statement.Correlate, s)
		case statement.Table != nil:
			r.tables.Declare(statement.Table, s)
		case statement.For != nil:
			r.generator(statement.For, s)
		case statement.Commonality != nil:
			r.log.Spend(stepsPerCommonality, keyword)
			block := decl.Deferred[*syntax.Commonality]{Statement: statement.Commonality, Scope: s}
			r.declared.Commonalities = append(r.declared.Commonalities, block)
		case s.InGenerator():
			r.log.Report(keyword.Errorf("%q cannot stand inside a generator", statement.Tokens[0].Value).
				Hintf("move it out of the for block"))
			r.log.Skipped.Anything = true
		default:
			r.topLevel(statement, keyword, s)
		}
	}
}

// topLevel runs a statement that a generator cannot repeat. An import needs nothing here: the first pass followed it.
func (r *runner) topLevel(statement *syntax.Statement, keyword report.Site, s *eval.Scope) {
	switch {
	case statement.Param != nil:
		// A param that nothing uses is still evaluated, for its errors.
		r.evaluator.Param(s.Module.Params[syntax.Normalize(statement.Param.Name.Value)], keyword)
	case statement.Budget != nil && statement.Budget.OnHand:
		r.goal(decl.OnHandBudget, statement.Budget.Value, s)
	case statement.Budget != nil:
		r.goal(decl.Budget, statement.Budget.Value, s)
	case statement.Objective != nil:
		figure := statement.Objective.Figure
		f := value.Field{Name: statement.Objective.Keyword, Value: figure.Value, At: s.Span(figure)}
		r.setting(decl.Objective, f, s)
	case statement.HoldingRate != nil:
		r.setting(decl.HoldingRates, r.evaluator.Field(decl.HoldingRate, statement.HoldingRate, s), s)
	case statement.Target != nil && statement.Target.Kind == "service":
		r.goal(decl.ServiceTarget, statement.Target.Value, s)
	case statement.Target != nil:
		r.setting(decl.FillRates, r.evaluator.Field(decl.FillRateTarget, statement.Target.Value, s), s)
	case statement.Allocation != nil:
		r.setting(decl.Allocating, r.evaluator.Names(statement.Allocation, s).Named(decl.Allocation), s)
	case statement.Period != nil:
		if name, ok := r.evaluator.Name(statement.Period, s); ok {
			r.setting(decl.Period, value.Field{Name: "period", Value: name, At: s.Span(statement.Period.Token)}, s)
		}
	case statement.Currency != nil:
		r.setting(decl.Currency, r.evaluator.Names(statement.Currency, s).Named("the currency"), s)
	case statement.Title != nil:
		r.setting(decl.Title, r.evaluator.Names(statement.Title, s).Named("the title"), s)
	case statement.SAA != nil:
		block := r.evaluator.Record(statement.SAA, s)
		r.setting(decl.SAABlock, value.Field{Name: "saa", Value: block, At: keyword}, s)
	case statement.Plan != nil:
		block := r.evaluator.Record(statement.Plan, s)
		r.setting(decl.PlanBlock, value.Field{Name: "plan", Value: block, At: keyword}, s)
	case statement.Experiment != nil:
		block := decl.Deferred[*syntax.Experiment]{Statement: statement.Experiment, Scope: s}
		r.declared.Experiments = append(r.declared.Experiments, block)
	}
}

func (r *runner) setting(topic decl.Topic, f value.Field, s *eval.Scope) {
	r.declared.Settings.Add(topic, decl.Setting{Field: f, Module: s.Module})
}

func (r *runner) goal(name string, expr *syntax.Expr, s *eval.Scope) {
	r.setting(decl.Goal, r.evaluator.Field(name, expr, s), s)
	for _, token := range expr.Tokens {
		if token.Type == syntax.Ident {
			r.declared.NamesInGoals[syntax.Normalize(token.Value)] = true
		}
	}
}

func (r *runner) generator(statement *syntax.For, s *eval.Scope) {
	finished := r.evaluator.Repeat(&statement.Loop, s, func(inner *eval.Scope) { r.statements(statement.Body, inner) })
	if !finished {
		r.log.Skipped.Anything = true
	}
}

func (r *runner) declaration(statement *syntax.Declaration, s *eval.Scope) {
	name, ok := r.evaluator.Name(&statement.Name, s)
	if !ok {
		r.log.Skipped.Anything = true
		return
	}
	fields := r.evaluator.Record(statement.Fields, s)
	r.declared.OfKind(statement.Kind).Declare(name, s.Span(statement.Name.Token), fields)
}

// correlate declares a correlation for each pair among the statement's products.
func (r *runner) correlate(statement *syntax.Correlate, s *eval.Scope) {
	correlation := r.evaluator.Field("a correlation", statement.Value, s)
	var products []decl.Mention
	for k := range statement.Products {
		written := &statement.Products[k]
		name, ok := r.evaluator.Name(written, s)
		if !ok || !r.log.Spend(stepsPerCorrelation*len(products), correlation.At) {
			return
		}
		product := decl.Mention{Name: name, At: s.Span(written.Token)}
		for _, earlier := range products {
			pair := decl.Correlation{A: earlier, B: product, Value: correlation}
			r.declared.Correlations = append(r.declared.Correlations, pair)
		}
		products = append(products, product)
	}
}
