package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
)

// errNoRemedy is the cause of an error whose hint only shows how its statement is written.
var errNoRemedy = errors.New("the statement is malformed")

// explain words the error of a statement that could not go on at tokens[at]. The last token is EOF.
func (f *File) explain(tokens []Token, at int) *diag.Diagnostic {
	found := tokens[at]
	keyword, _ := Keywords.Find(tokens[0].Value)
	start := statementStart(tokens, at)
	if start < at {
		keyword, _ = Keywords.Find(tokens[start].Value)
	} else if !found.EOF() && found.Type != Break {
		return f.Span(found).Errorf("%s does not start a statement", describe(found)).
			Hintf("start with a keyword such as component, product, param or budget").
			Suggest(found.Value, Keywords.Names())
	}
	if at > 1 && isMark(found, "=") && isMark(tokens[at-2], "=") && f.lineEndBetween(tokens[at-2], tokens[at-1]) {
		// The next line's name was taken for the missing value.
		return f.Span(tokens[at-2]).Errorf(`a value is missing after "="`).Hintf("fill it in")
	}
	before := tokens[at-1]
	problem := f.Span(found).Errorf("did not expect %s after %s", describe(found), describe(before))
	if (isMark(before, "=+-*/") || before.Type == Operator) && !isWord(found) {
		problem.Message, problem.Hint = fmt.Sprintf("a value is missing after %s", describe(before)), "fill it in"
	} else if remedy := guessRemedy(tokens, at); remedy != "" {
		problem.Hint = remedy
	} else {
		problem.Hint, problem.Cause = "write it like: "+keyword.Usage, errNoRemedy
	}
	return problem
}

// statementStart finds the innermost statement around tokens[at], which may be in the body of a for.
func statementStart(tokens []Token, at int) int {
	var inside nesting
	for k := range at {
		inside.pass(tokens, k)
	}
	return inside.head
}

// guessRemedy recognises the usual slips. It returns "" for any other.
func guessRemedy(tokens []Token, at int) string {
	s := surroundings{tokens: tokens, at: at}
	switch {
	case s.isComparisonWithOneSign():
		return "write == to compare two values"
	case s.isSplitNumber():
		return "write numbers with a decimal point and no thousands separator"
	case s.isNumberWithUnit():
		return "write a number of periods, or days(…)"
	case s.isNameWithMark():
		return fmt.Sprintf("put a name that contains %q in quotes", tokens[at].Value)
	case s.isNameWithValue():
		return `put a name that holds a value in quotes, as in "c{i}"`
	case s.isNumberAsName():
		return "put a name that starts with a digit in quotes"
	case s.isNameWithSpaces():
		return "put a name with spaces in quotes"
	case s.isNextField():
		return "separate fields with a comma or a line end"
	}
	return ""
}

// surroundings is the tokens around one that the grammar did not expect.
type surroundings struct {
	tokens []Token
	at     int
}

// near counts from the unexpected token. Past either end it returns the token at that end.
func (s surroundings) near(offset int) Token {
	return s.tokens[min(max(s.at+offset, 0), len(s.tokens)-1)]
}

// isComparisonWithOneSign recognises column("Type") = "Purchase".
func (s surroundings) isComparisonWithOneSign() bool {
	return isMark(s.near(-1), ")") && isMark(s.near(0), "=")
}

// isSplitNumber recognises 1 000 and 1,5.
func (s surroundings) isSplitNumber() bool {
	isNumber := func(offset int) bool { return s.near(offset).Type == Number }
	aroundComma := func(offset int) bool { return isNumber(offset-1) && isComma(s.near(offset)) && isNumber(offset+1) }
	return isNumber(-1) && isNumber(0) || aroundComma(0) || aroundComma(-1)
}

// isNumberWithUnit recognises 3 weeks.
func (s surroundings) isNumberWithUnit() bool {
	unit := strings.TrimSuffix(s.near(0).Value, "s")
	return s.near(-1).Type == Number && slices.Contains(Periods.Names(), unit)
}

// continuesName reports whether a token is one of some marks, and touches a bare name before it.
func (s surroundings) continuesName(offset int, marks string) bool {
	name, mark := s.near(offset-1), s.near(offset)
	return name.Type == Ident && touches(name, mark) && isMark(mark, marks)
}

// isNameWithMark recognises bolt-m8.
func (s surroundings) isNameWithMark() bool {
	return s.continuesName(0, "-./") && touches(s.near(0), s.near(1))
}

// isNameWithValue recognises c{i}, at either of its braces.
func (s surroundings) isNameWithValue() bool {
	opensAt := func(offset int) bool { return s.continuesName(offset, "{") && isMark(s.near(offset+2), "}") }
	return opensAt(0) || opensAt(-2)
}

// isNumberAsName recognises component 4711 and { 4711 = 2 }.
func (s surroundings) isNumberAsName() bool {
	asField := isMark(s.near(-1), "{,") && isMark(s.near(1), "=")
	return s.near(0).Type == Number && (asField || slices.Contains(namingKeywords, s.near(-1).Value))
}

// isNameWithSpaces recognises component hard disk and { hard disk = 2 }.
func (s surroundings) isNameWithSpaces() bool {
	first, after := s.near(-1), s.near(1)
	inDeclaration := s.at > 1 && slices.Contains(blockKeywords, s.near(-2).Value)
	inField := isMark(s.near(-2), "{,") && (isWord(after) || isMark(after, "=")) && first.Value != "sweep"
	return first.Type == Ident && isWord(s.near(0)) && (inDeclaration || inField)
}

// isNextField recognises { cost = 1 lead_time = 2 }.
func (s surroundings) isNextField() bool {
	afterValue := s.near(-1).Type == Number || closes(s.near(-1))
	return afterValue && isWord(s.near(0)) && isMark(s.near(1), "=")
}

func isComma(t Token) bool { return t.Type == Punct && t.Value == "," }

func touches(a, b Token) bool { return a.Pos.Offset+len(a.Value) == b.Pos.Offset }

func (f *File) lineEndBetween(a, b Token) bool {
	return strings.Contains(f.Text[a.Pos.Offset:b.Pos.Offset], "\n")
}

func describe(t Token) string {
	switch {
	case t.EOF() || t.Type == Break:
		return "the end of the line"
	case t.Type == String:
		return fmt.Sprintf("%.60s", t.Value)
	}
	return fmt.Sprintf("%.60q", t.Value)
}
