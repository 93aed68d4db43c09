package diag

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/agext/levenshtein"
)

const (
	longestSuggestedName = 100
	mostListedNames      = 8
)

// Suggest sets the remedy to the known name closest to a mistyped one, if one is close. It returns d.
func (d *Diagnostic) Suggest(given string, known []string) *Diagnostic {
	if name, ok := Closest(given, known); ok {
		d.Hintf("did you mean %q?", name)
	}
	return d
}

// Closest finds the known name that is at most a few keystrokes from the given one.
func Closest(given string, known []string) (string, bool) {
	if len(given) > longestSuggestedName {
		return "", false
	}
	best, bestDistance := "", min(len([]rune(given))/2, 2)+1
	lower := strings.ToLower(given)
	for _, name := range known {
		if name == given || len(name) > len(given)+8 || len(given) > len(name)+8 {
			continue
		}
		distance := levenshtein.Distance(lower, strings.ToLower(name), nil)
		if distance < bestDistance || distance == bestDistance && name < best {
			best, bestDistance = name, distance
		}
	}
	return best, best != ""
}

// Names lists names in quotes for a message, shortening a long list.
func Names(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), mostListedNames)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if more := len(names) - len(quoted); more > 0 {
		quoted = append(quoted, fmt.Sprintf("%d more", more))
	}
	if len(quoted) < 2 {
		return strings.Join(quoted, "")
	}
	return strings.Join(quoted[:len(quoted)-1], ", ") + " and " + quoted[len(quoted)-1]
}
