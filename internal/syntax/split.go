package syntax

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
)

// MaxNesting limits how deep brackets may be nested.
const MaxNesting = 100

// separates reports whether the space between two tokens does the work of a comma.
func separates(before, after Token, lineEnd bool) bool {
	return isWord(after) && (isMark(before, "}") || lineEnd && (isWord(before) || closes(before)))
}

// significant drops comments and trailing commas, and turns the line ends that separate into breaks.
func significant(tokens []Token) []Token {
	kept := make([]Token, 0, len(tokens))
	lineEnd := false
	for _, t := range tokens {
		if t.Type == Comment || t.Type == Newline {
			lineEnd = true
			continue
		}
		if n := len(kept); n > 0 {
			before := kept[n-1]
			if separates(before, t, lineEnd) {
				before.Pos.Offset += len(before.Value)
				kept = append(kept, Token{Type: Break, Value: ",", Pos: before.Pos})
			} else if closes(t) && isMark(before, ",") && n > 1 && (isWord(kept[n-2]) || closes(kept[n-2])) {
				kept = kept[:n-1]
			}
		}
		kept, lineEnd = append(kept, t), false
	}
	return kept
}

// splitter cuts tokens into statements, so that an error in one does not hide the errors in the next.
type splitter struct {
	file     *File
	tokens   []Token
	problems *diag.Collector
}

// next returns the next statement, and whether its brackets match.
func (s *splitter) next() (statement []Token, balanced bool) {
	type bracket struct {
		token           Token
		holdsStatements bool
	}
	var open []bracket
	var problem *diag.Diagnostic
	end, head := 0, 0
	for ; end < len(s.tokens); end++ {
		t := s.tokens[end]
		amongStatements := len(open) == 0 || open[len(open)-1].holdsStatements
		if end > 0 && (len(open) == 0 && t.Type == Break || (!amongStatements || len(open) == 0) && s.startsDeclaration(end)) {
			break
		}
		switch {
		case t.Type == Break && amongStatements:
			head = end + 1
		case opens(t) && len(open) == MaxNesting:
			s.problems.Add(s.file.Span(t).Errorf("brackets are nested deeper than the limit of %d", MaxNesting).Hintf("give inner values a name with param"))
			statement, s.tokens = s.tokens, nil
			return statement, false
		case opens(t):
			isBody := amongStatements && t.Value == "{" && s.tokens[head].Value == "for"
			if open = append(open, bracket{t, isBody}); isBody {
				head = end + 1
			}
		case closes(t) && len(open) == 0:
			if problem == nil {
				problem = s.file.Span(t).Errorf("this %q closes nothing", t.Value).Hintf("remove it")
			}
		case closes(t):
			opener := open[len(open)-1].token
			if open = open[:len(open)-1]; closerOf(opener) != t.Value && problem == nil {
				problem = s.unclosed(opener)
			}
		}
	}
	statement, s.tokens = s.tokens[:end], s.tokens[end:]
	if len(s.tokens) > 0 && s.tokens[0].Type == Break {
		s.tokens = s.tokens[1:]
	}
	if slices.ContainsFunc(statement, func(t Token) bool { return t.Type == Invalid }) {
		return statement, false
	}
	if problem == nil && len(open) > 0 {
		problem = s.unclosed(open[len(open)-1].token)
	}
	s.problems.Add(problem)
	return statement, problem == nil
}

func (s *splitter) unclosed(opener Token) *diag.Diagnostic {
	return s.file.Span(opener).Errorf("this %q is never closed", opener.Value).Hintf("add its %q", closerOf(opener))
}

func closerOf(opener Token) string {
	return map[string]string{"(": ")", "[": "]", "{": "}"}[opener.Value]
}

// startsDeclaration recognises a line that starts like "product office", which no value can hold.
func (s *splitter) startsDeclaration(at int) bool {
	t := s.tokens[at]
	switch t.Value {
	case "component", "product", "assembly", "param", "commonality", "experiment", "correlate", "import":
	default:
		return false
	}
	if at+1 == len(s.tokens) || !isWord(s.tokens[at+1]) {
		return false
	}
	return strings.Contains(s.file.Text[s.tokens[at-1].Pos.Offset:t.Pos.Offset], "\n")
}
