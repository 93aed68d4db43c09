package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// Statement is one declaration. Exactly one field after Tokens is set.
type Statement struct {
	Tokens []Token

	Declaration *Declaration `parser:"  @@"`
	Param       *Param       `parser:"| 'param' @@"`
	Objective   *Objective   `parser:"| @@"`
	Budget      *Budget      `parser:"| 'budget' @@"`
	HoldingRate *Expr        `parser:"| 'holding_rate' '=' @@"`
	Target      *Target      `parser:"| 'target' @@"`
	Allocation  *Expr        `parser:"| 'allocation' '=' @@"`
	Period      *Name        `parser:"| 'period' '=' @@"`
	Currency    *Expr        `parser:"| 'currency' '=' @@"`
	Title       *Expr        `parser:"| 'title' '=' @@"`
	SAA         *Record      `parser:"| 'saa' @@"`
	Plan        *Record      `parser:"| 'plan' @@"`
	Correlate   *Correlate   `parser:"| 'correlate' @@"`
	Table       *Table       `parser:"| @@"`
	Import      *Import      `parser:"| 'import' @@"`
	For         *For         `parser:"| @@"`
	Commonality *Commonality `parser:"| 'commonality' @@"`
	Experiment  *Experiment  `parser:"| 'experiment' @@"`
}

// Name is a bare or a quoted name.
type Name struct {
	Token Token `parser:"@(Ident | String)"`
}

// Declaration is a component, a product, an assembly or a limit.
type Declaration struct {
	Kind   string  `parser:"@('component' | 'product' | 'assembly' | 'limit')"`
	Name   Name    `parser:"@@"`
	Fields *Record `parser:"@@"`
}

// Objective names the figure that is optimised.
type Objective struct {
	Keyword string `parser:"@('minimize' | 'maximize')"`
	Figure  Token  `parser:"@Ident"`
}

// Budget is a ceiling on the spend, or on the value on the shelves.
type Budget struct {
	OnHand bool  `parser:"@'on_hand'?"`
	Value  *Expr `parser:"'=' @@"`
}

// Target is a service level for all products together, or a fill rate for each.
type Target struct {
	Kind  string `parser:"@('service' | 'fill_rate')"`
	Value *Expr  `parser:"'=' @@"`
}

// Param is a named value that --set, an import or a sweep can override.
type Param struct {
	Name  Token `parser:"@Ident"`
	Value *Expr `parser:"'=' @@"`
}

// Correlate sets the correlation of each pair among some products.
type Correlate struct {
	Products []Name `parser:"@@ ',' @@ (',' @@)*"`
	Value    *Expr  `parser:"'=' @@"`
}

// Table reads declarations from a file.
type Table struct {
	Kind    TableKind `parser:"@@"`
	Path    *Expr     `parser:"'from' @@"`
	Options *Record   `parser:"@@?"`
}

// TableKind is the keyword before "from".
type TableKind string

var tableKinds = []TableKind{
	"components", "assemblies", "products", "bom", "correlations", "demand", "forecast", "position", "backlog",
	"stock",
}

// Parse takes the keyword of a table, if that is what comes next.
func (k *TableKind) Parse(tokens *lexer.PeekingLexer) error {
	if !slices.Contains(tableKinds, TableKind(tokens.Peek().Value)) {
		return participle.NextMatch
	}
	*k = TableKind(tokens.Next().Value)
	return nil
}

// Import adds another file's declarations.
type Import struct {
	Path      Token   `parser:"@String"`
	Overrides *Record `parser:"@@?"`
}

// Loop is the head of a generator.
type Loop struct {
	Variable Token `parser:"'for' @Ident"`
	Over     *Expr `parser:"'in' @@"`
}

// For repeats statements.
type For struct {
	Loop Loop         `parser:"@@"`
	Body []*Statement `parser:"'{' (@@ (',' @@)*)? '}'"`
}

// Commonality is a named configuration.
type Commonality struct {
	Name   Name     `parser:"@@"`
	Splits []*Split `parser:"'{' (@@ (',' @@)*)? '}'"`
}

// Split divides a component's users into pools, or is a generator of splits.
type Split struct {
	Loop      *Loop    `parser:"( @@"`
	Body      []*Split `parser:"  '{' (@@ (',' @@)*)? '}' )"`
	Component *Name    `parser:"| ( 'split' @@"`
	Pools     *Expr    `parser:"  ('=' @@)? )"`
}

// Experiment is a grid of runs.
type Experiment struct {
	Name  Name              `parser:"@@"`
	Lines []*ExperimentLine `parser:"'{' (@@ (',' @@)*)? '}'"`
}

// ExperimentLine is a sweep, or a setting such as the gap.
type ExperimentLine struct {
	Swept   []Name `parser:"( 'sweep' @@ ('.' @@)?"`
	Setting Token  `parser:"| @Ident )"`
	Value   *Expr  `parser:"'=' @@"`
	// With names an earlier sweep, whose values these go with one by one.
	With []Name `parser:"('with' @@ ('.' @@)?)?"`
}

// Record is a list of fields in braces.
type Record struct {
	Tokens  []Token
	Entries []*Entry `parser:"'{' (@@ (',' @@)*)? '}'"`
}

// Entry is a field, or a generator of fields.
type Entry struct {
	Loop  *Loop   `parser:"( (?= 'for' Ident) @@"`
	Body  *Record `parser:"  @@ )"`
	Key   *Name   `parser:"| ( @@"`
	Value *Expr   `parser:"  '=' @@ )"`
}

// Expr is a chain of operations, to which the evaluator gives the usual precedence.
type Expr struct {
	Tokens []Token
	First  *Operand     `parser:"@@"`
	Rest   []*Operation `parser:"@@*"`
}

// Operation is an operator and its right operand.
type Operation struct {
	Operator Token    `parser:"@('+' | '-' | '*' | '/' | Operator | 'and' | 'or')"`
	Operand  *Operand `parser:"@@"`
}

// Operand is a value with any signs before it and indices after it. A "not" before it applies to the whole
// comparison that it starts.
type Operand struct {
	Tokens  []Token
	Nots    []string `parser:"@Not*"`
	Signs   []string `parser:"@('-' | '+')*"`
	Literal Token    `parser:"( @(Number | String)"`
	Name    Token    `parser:"| @Ident"`
	Call    *Call    `parser:"  @@?"`
	List    *List    `parser:"| @@"`
	Record  *Record  `parser:"| @@"`
	Group   *Expr    `parser:"| '(' @@ ')' )"`
	Indices []*Expr  `parser:"('[' @@ ']')*"`
}

// List is a list of values in brackets.
type List struct {
	Items []*Expr `parser:"'[' (@@ (',' @@)*)? ']'"`
}

// Call is the arguments of a function or a distribution.
type Call struct {
	Arguments []*Argument `parser:"'(' (@@ (',' @@)*)? ')'"`
}

// Argument is given by name or, with an empty Name, by position.
type Argument struct {
	Name  Token `parser:"((?= Ident '=') @Ident '=')?"`
	Value *Expr `parser:"@@"`
}

// Alone returns the token that makes up the whole expression, if there is just one.
func (e *Expr) Alone() (Token, bool) { return e.Tokens[0], len(e.Tokens) == 1 }

// ListAlone returns the list in brackets that makes up the whole expression, or nil.
func (e *Expr) ListAlone() *List {
	if len(e.Rest)+len(e.First.Indices)+len(e.First.Signs)+len(e.First.Nots) > 0 {
		return nil
	}
	return e.First.List
}
