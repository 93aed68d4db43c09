package syntax

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/ato-lang/ato/internal/diag"
)

// Limits on a model's text. Parsing takes about 5 µs and 1 kB for each token.
const (
	MaxBytes      = 4 << 20
	MaxTokens     = 300_000
	maxQuotedSize = 10_000
)

// comparisons has the longer ones first.
var comparisons = []string{"==", "!=", "<=", ">=", "<", ">"}

// space is the kind of what lies between tokens.
const space lexer.TokenType = 0

type scanner struct {
	file     *File
	at, end  int
	problems *diag.Collector
}

// scan splits part of a file into tokens. Past the limit it returns a single Invalid one.
func scan(file *File, start, end int, problems *diag.Collector) []Token {
	s := &scanner{file: file, at: start, end: end, problems: problems}
	var tokens []Token
	for s.at < end && !problems.Full() {
		first := s.at
		position := lexer.Position{Offset: first}
		kind := s.next()
		if kind != space {
			tokens = append(tokens, Token{Type: kind, Value: file.Text[first:s.at], Pos: position})
		}
		if len(tokens) > MaxTokens {
			problems.Add(TooManyTokens(Span{file, first, s.at}.Place()))
			return []Token{{Type: Invalid, Pos: position}}
		}
	}
	return tokens
}

// TooManyTokens is the error for a model that passes MaxTokens at a place.
func TooManyTokens(at diag.Place) *diag.Diagnostic {
	return diag.Errorf(at, "the model is longer than the limit of %d words, marks and lines", MaxTokens).
		Hintf("move bulk data into tables")
}

func (s *scanner) rest() string { return s.file.Text[s.at:s.end] }

func (s *scanner) skipWhile(wanted func(rune) bool) {
	s.at = s.end - len(strings.TrimLeftFunc(s.rest(), wanted))
}

// fail reports an error about the text from start up to where the scanner is.
func (s *scanner) fail(start int, message, remedy string) lexer.TokenType {
	s.problems.Add(Span{s.file, start, s.at}.Errorf("%s", message).Hintf("%s", remedy))
	return Invalid
}

// next passes over one token and returns its kind.
func (s *scanner) next() lexer.TokenType {
	start := s.at
	r, size := utf8.DecodeRuneInString(s.rest())
	switch {
	case r == ' ' || r == '\t' || r == '\f':
		s.at++
		return space
	case r == '\n':
		s.at++
		return Newline
	case r == '#':
		s.skipWhile(func(r rune) bool { return r != '\n' })
		return Comment
	case r == '"':
		return s.quoted()
	case isDigit(r) || r == '.' && len(s.rest()) > 1 && isDigit(rune(s.rest()[1])):
		return s.number()
	case startsName(r):
		s.skipWhile(continuesName)
		return Ident
	case strings.HasPrefix(s.rest(), "//"):
		s.skipWhile(func(r rune) bool { return r != '\n' })
		s.fail(start, "this is not how a comment starts", "start it with #")
		return Comment
	}
	for _, comparison := range comparisons {
		if strings.HasPrefix(s.rest(), comparison) {
			s.at += len(comparison)
			return Operator
		}
	}
	s.at += size
	if strings.ContainsRune("{}[]()=,+-*/.", r) {
		return Punct
	}
	return s.reportForeign(start, r)
}

func (s *scanner) quoted() lexer.TokenType {
	start, escapesKnown := s.at, true
	for s.at++; s.at < s.end && s.file.Text[s.at] != '\n'; s.at++ {
		switch s.file.Text[s.at] {
		case '\\':
			// With \n or \t, a Windows path would quietly name another file.
			if strings.HasPrefix(s.rest(), `\"`) || strings.HasPrefix(s.rest(), `\\`) {
				s.at++
			} else if !strings.HasPrefix(s.rest(), `\u`) {
				escapesKnown = false
			}
		case '"':
			s.at++
			return s.checkQuoted(start, escapesKnown)
		}
	}
	if strings.ContainsAny(s.file.Text[start:s.at], curlyQuotes) {
		return s.fail(start, "this text ends in a curly quote, as word processors write them",
			`replace it with a straight quote, "`)
	}
	return s.fail(start, "this text has no closing quote", `end it with " on the same line`)
}

// checkQuoted checks the text that has just been passed, with both of its quotes.
func (s *scanner) checkQuoted(start int, escapesKnown bool) lexer.TokenType {
	if s.at-start > maxQuotedSize {
		return s.fail(start, fmt.Sprintf("this text is longer than the limit of %d bytes", maxQuotedSize), "shorten it")
	}
	_, err := strconv.Unquote(s.file.Text[start:s.at])
	if err != nil || !escapesKnown {
		const remedy = `write / in paths, and \\ for a backslash`
		return s.fail(start, "this text has a backslash that starts no escape", remedy)
	}
	return String
}

// number takes in any letters that follow the digits, so that 12kg is one mistake and not two tokens.
func (s *scanner) number() lexer.TokenType {
	start := s.at
	previous := ' '
	s.skipWhile(func(r rune) bool {
		inExponent := (r == '+' || r == '-') && (previous == 'e' || previous == 'E')
		previous = r
		return continuesName(r) || r == '.' || inExponent
	})
	text := s.file.Text[start:s.at]
	_, err := strconv.ParseFloat(text, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return s.fail(start, "this number is too large", "numbers go up to about 1e308")
	case strings.Contains(text, ".."):
		return s.fail(
			start,
			fmt.Sprintf("%.40q is not a number", text),
			"write range(first, last) for a list of numbers",
		)
	case err != nil || strings.ContainsAny(text, "xX"):
		return s.fail(start, fmt.Sprintf("%.40q is not a number", text),
			"write numbers like 1200, 31.5 or 1e6, and put a name that starts with a digit in quotes")
	}
	return Number
}

func isDigit(r rune) bool    { return r >= '0' && r <= '9' }
func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }
func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}
