package doubt

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// Words spells a heading in lower case, with one space between its words. It divides "PerAssemblyQty" and "BOMLevel"
// too.
func Words(heading string) string {
	var text strings.Builder
	before := ' '
	runes := []rune(heading)
	for k, r := range runes {
		// One small letter after capitals is a plural, as in "IDs".
		startsWord := k+2 < len(runes) && unicode.IsLower(runes[k+1]) && unicode.IsLower(runes[k+2])
		switch {
		case r == '%':
			text.WriteString(" percent ")
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			text.WriteByte(' ')
		case unicode.IsUpper(r) && (unicode.IsLower(before) || startsWord), unicode.IsDigit(r) &&
			unicode.IsLetter(before):
			text.WriteByte(' ')
			fallthrough
		default:
			text.WriteRune(unicode.ToLower(r))
		}
		before = r
	}
	return strings.ReplaceAll(strings.Join(strings.Fields(text.String()), " "), "uo m", "uom")
}

// words is a set of phrases. Its pattern is compiled when it is first used, which spares the start of the program.
type words struct{ pattern func() *regexp.Regexp }

// anyOf matches whole words that fit one of some patterns.
func anyOf(patterns ...string) *words {
	return &words{sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(^| )(` + strings.Join(patterns, "|") + `)( |$)`)
	})}
}

// endingIn is anyOf for the last word of a heading. That may be followed by a number, or by the name of a child table,
// as in "Item Code (Items)".
func endingIn(patterns ...string) *words {
	return anyOf(`(` + strings.Join(patterns, "|") + `)( (items?|lines?|\d+))?$`)
}

// inText reports whether a heading or a cell's text has one of the phrases.
func (w *words) inText(text string) bool { return w.pattern().MatchString(Words(text)) }
