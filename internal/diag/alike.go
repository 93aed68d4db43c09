package diag

import (
	"strings"
	"unicode"
)

// Spellings finds names again when they are written with other punctuation, spacing, case or
// leading zeros. Unlike Closest it never takes X-101 for X-102, so it can judge names that are not in error.
type Spellings map[string]string

// SpellingsOf indexes some names. Of several that are alike, it keeps the first in alphabetical order.
func SpellingsOf(names []string) Spellings {
	s := make(Spellings, len(names))
	for _, name := range names {
		for _, key := range spellingKeys(name) {
			if first, taken := s[key]; key != "" && (!taken || name < first) {
				s[key] = name
			}
		}
	}
	return s
}

// Find returns the name that the given one is another spelling of.
func (s Spellings) Find(given string) (string, bool) {
	for _, key := range spellingKeys(given) {
		if name, found := s[key]; found && name != given {
			return name, true
		}
	}
	return "", false
}

// spellingKeys reduces a name twice, since 10-01 is like both 1001 and 10-1, which are not like each other.
// The first key only lacks the marks. The second also lacks leading zeros, and keeps numbers apart.
func spellingKeys(name string) [2]string {
	var joined, trimmed strings.Builder
	runes := []rune(strings.ToLower(name))
	digitAt := func(k int) bool { return k >= 0 && k < len(runes) && unicode.IsDigit(runes[k]) }
	leading, afterNumber := true, false
	for k, r := range runes {
		if unicode.IsSpace(r) || unicode.In(r, unicode.P, unicode.Cf) || r == '−' {
			// The zero of 1.05 counts.
			leading = !digitAt(k-1) || r != '.' && r != ','
			continue
		}
		joined.WriteRune(r)
		if afterNumber && digitAt(k) && !digitAt(k-1) {
			trimmed.WriteByte(' ')
		}
		if r != '0' || !leading || !digitAt(k+1) {
			trimmed.WriteRune(r)
			leading = !digitAt(k)
		}
		afterNumber = digitAt(k)
	}
	return [2]string{joined.String(), trimmed.String()}
}
