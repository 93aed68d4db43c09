package syntax

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/ato-lang/ato/internal/diag"
)

var statementParser = sync.OnceValue(func() *participle.Parser[Statement] {
	// One token decides every choice, and without backtracking an error is reported where it is.
	return participle.MustBuild[Statement](participle.Lexer(tokenKinds{}), participle.UseLookahead(0))
})

// Prepare builds the parser, which takes as long as a small solve. A program may call it while it does other work.
func Prepare() { statementParser() }

// Parse reads a model file whose line ends are "\n", and reports every statement's first error.
func Parse(name, text string, problems *diag.Collector) *File {
	f := newFile(name, text)
	f.Tokens = scan(f, 0, len(text), problems)
	statements := splitter{f, Significant(f.Tokens), problems}
	for len(statements.tokens) > 0 && !problems.Full() {
		tokens, balanced := statements.next()
		if balanced {
			statement, problem := f.parseStatement(tokens)
			problems.Add(problem)
			if problem == nil {
				f.Statements = append(f.Statements, statement)
				continue
			}
		}
		f.Broken = append(f.Broken, tokens)
	}
	return f
}

// ParseValue reads a value that stands alone, such as one from the command line. It returns nil after an error.
func ParseValue(name, text string, problems *diag.Collector) (*File, *Expr) {
	f := newFile(name, text)
	return f, f.parseValue(0, len(text), problems)
}

func newFile(name, text string) *File {
	f := &File{Name: name, Text: text, lineStarts: []int{0}}
	for offset := range len(text) {
		if text[offset] == '\n' {
			f.lineStarts = append(f.lineStarts, offset+1)
		}
	}
	return f
}

// parseValue parses a range of the file as the value of a budget statement, which spares building a second parser.
func (f *File) parseValue(start, end int, problems *diag.Collector) *Expr {
	at := lexer.Position{Offset: start}
	tokens := []Token{{Type: Ident, Value: "budget", Pos: at}, {Type: Punct, Value: "=", Pos: at}}
	value := Significant(scan(f, start, end, problems))
	if len(value) == 0 {
		problems.Add(Span{f, start, end}.Errorf("a value is missing here").Hintf("fill it in"))
		return nil
	}
	for parts := (splitter{f, value, problems}); len(parts.tokens) > 0; {
		if _, balanced := parts.next(); !balanced {
			return nil
		}
	}
	statement, problem := f.parseStatement(append(tokens, value...))
	if problem != nil {
		if errors.Is(problem, errNoRemedy) {
			problem = problem.Hintf(`write a value such as 12, 2 * n, [1, 2] or "text"`)
		}
		problems.Add(problem)
		return nil
	}
	return statement.Budget.Value
}

func (f *File) parseStatement(tokens []Token) (*Statement, *diag.Diagnostic) {
	end := lexer.Position{Offset: min(f.Span(tokens...).End, len(f.Text))}
	stream, _ := lexer.Upgrade(&replay{tokens, end})
	statement, err := statementParser().ParseFromLexer(stream)
	if err == nil {
		return statement, nil
	}
	at := len(tokens)
	if placed, ok := errors.AsType[participle.Error](err); ok {
		for at > 0 && tokens[at-1].Pos.Offset >= placed.Position().Offset {
			at--
		}
	}
	return nil, f.explain(append(tokens[:len(tokens):len(tokens)], lexer.EOFToken(end)), at)
}

// tokenKinds tells participle the names of the kinds of token. The tokens themselves come from scan.
type tokenKinds struct{}

func (tokenKinds) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Ident": Ident, "Number": Number, "String": String, "Operator": Operator, "Not": Not,
	}
}

func (tokenKinds) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// replay hands tokens that have been scanned already to participle.
type replay struct {
	tokens []Token
	end    lexer.Position
}

func (r *replay) Next() (Token, error) {
	if len(r.tokens) == 0 {
		return lexer.EOFToken(r.end), nil
	}
	t := r.tokens[0]
	r.tokens = r.tokens[1:]
	return t, nil
}
