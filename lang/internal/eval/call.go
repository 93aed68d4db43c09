package eval

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// call evaluates the call of a function or of a distribution.
func (e *Evaluator) call(o *syntax.Operand, s *Scope) value.Value {
	name := o.Name.Value
	if name == "lookup" {
		return e.lookUp(o, s)
	}
	if fn, found := functions[name]; found {
		return e.callFunction(fn, o, s)
	}
	if e.isCallable(o, s) {
		return e.callDistribution(schema.FindDistribution(name), o, s)
	}
	return nil
}

// isCallable returns whether an operand calls a function or a distribution, and reports an error if it does not.
func (e *Evaluator) isCallable(o *syntax.Operand, s *Scope) bool {
	name := o.Name.Value
	_, isFunction := functions[name]
	if isFunction || schema.FindDistribution(name) != nil {
		return true
	}
	distributions := schema.DistributionNames()
	e.log.Report(s.Span(o.Name).Errorf("%q is not a function or a distribution", name).
		Hintf("the distributions are %s", strings.Join(distributions, ", ")).
		Suggest(name, slices.Concat(syntax.Functions.Names(), distributions)))
	return false
}

func (e *Evaluator) callFunction(fn function, o *syntax.Operand, s *Scope) value.Value {
	name := o.Name.Value
	reject := func(problem *diag.Diagnostic) value.Value {
		word, _ := syntax.Functions.Find(name)
		e.log.Report(problem.Hintf("write %s", word.Usage))
		return nil
	}
	var arguments []value.Field
	for _, argument := range o.Call.Arguments {
		if argument.Name.Value != "" {
			return reject(s.Span(argument.Name).Errorf("%s takes its arguments by position", name))
		}
		if fn.apply != nil {
			arguments = append(arguments, e.Field("an argument of "+name, argument.Value, s))
		}
	}
	count := len(o.Call.Arguments)
	if fn.mostArguments == unlimited && count == 1 {
		if _, isList := arguments[0].Value.(value.List); isList {
			arguments, _ = arguments[0].Items(e.log)
			count = len(arguments)
		}
	}
	if count < fn.fewestArguments || count > fn.mostArguments {
		return reject(s.Span(o.Tokens...).Errorf("%s cannot take %s", name, value.Plural(float64(count), "argument")))
	}
	switch name {
	case "if":
		return e.branch(o.Call.Arguments, s)
	case "column":
		return e.column(o, s)
	case "fill_down":
		return e.fillDown(o, s)
	}
	return fn.apply(call{name: name, arguments: arguments, at: s.Span(o.Tokens...), log: e.log})
}

// branch evaluates if(test, a, b).
func (e *Evaluator) branch(arguments []*syntax.Argument, s *Scope) value.Value {
	test := arguments[0].Value
	switch e.truth(e.expr(test, s), test.Tokens, s) {
	case true:
		return e.expr(arguments[1].Value, s)
	case false:
		return e.expr(arguments[2].Value, s)
	}
	return nil
}

// callDistribution gives each argument its name. Their values are checked later, when the distribution is used.
func (e *Evaluator) callDistribution(distribution *schema.Distribution, o *syntax.Operand, s *Scope) value.Value {
	kind := string(distribution.Name)
	names := distribution.Arguments()
	reject := func(problem *diag.Diagnostic) {
		e.log.Report(problem.Hintf("write %s(%s)", kind, strings.Join(names, ", ")))
	}
	shape := value.Shape{Known: names, Required: distribution.Required}
	evaluate := e.Field
	if distribution.Name == model.History {
		shape.Known = slices.Concat(names, schema.NamedHistoryArguments().Names())
		evaluate = e.FieldOfTable
	}
	arguments := &value.Record{}
	for position, argument := range o.Call.Arguments {
		named := argument.Name.Value != ""
		// One named argument too many is let through, because the error about its name says more.
		if position > len(shape.Known) || (position >= len(names) && !named) {
			reject(s.Span(argument.Value.Tokens...).Errorf("%s has too many arguments", kind))
			return nil
		}
		f := evaluate(argument.Name.Value, argument.Value, s)
		if named {
			f.NameAt = s.Span(argument.Name)
		} else {
			f.Name = names[position]
		}
		if arguments.Has(f.Name) {
			reject(f.NameAt.Errorf("the %s is given twice", f.Name))
			return nil
		}
		arguments.Add(f)
	}
	var at report.Site = s.Span(o.Tokens...)
	if !shape.Check(e.log, arguments, kind, at) {
		return nil
	}
	return &value.Distribution{Kind: distribution.Name, Arguments: arguments, At: at, WrittenIn: s.Module.File.Name}
}
