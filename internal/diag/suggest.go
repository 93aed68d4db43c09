package diag

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/agext/levenshtein"
)

const (
	longestSuggestedName = 100
	mostListedNames      = 8
	// mostEdits is how many letters may be wrong in a name that is still recognised.
	mostEdits = 2
	// mostBytesApart is the most by which that many edits can change a name's length.
	mostBytesApart = mostEdits * utf8.UTFMax
)

// Suggest sets the remedy to the known name closest to a mistyped one, if one is close. It returns d.
func (d *Diagnostic) Suggest(given string, known []string) *Diagnostic {
	name, ok := SpellingsOf(known).Find(given)
	if !ok {
		name, ok = Closest(given, known)
	}
	if !ok {
		return d
	}
	return d.Meant(given, name)
}

// Meant sets the remedy to a name, and explains a difference that is easily made or hard to see. It returns d.
func (d *Diagnostic) Meant(given, name string) *Diagnostic {
	switch {
	case plainSpaces(name) == plainSpaces(given):
		return d.Hintf("did you mean %q? One of the two has a no-break space where the other has an ordinary one", name)
	case strings.TrimLeft(name, "0") == strings.TrimLeft(given, "0"):
		return d.Hintf("did you mean %q? A spreadsheet may have dropped the zeros", name)
	}
	return d.Hintf("did you mean %q?", name)
}

func plainSpaces(name string) string {
	return strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2007", " ").Replace(name)
}

// Closest finds the known name that is at most a few keystrokes from the given one.
func Closest(given string, known []string) (string, bool) {
	if len(given) > longestSuggestedName {
		return "", false
	}
	lower := strings.ToLower(given)
	letters, reach := lettersOf(lower), min(utf8.RuneCountInString(given)/2, mostEdits)
	best, bestDistance := "", reach
	for _, name := range known {
		if name == given || len(name) > len(given)+mostBytesApart || len(given) > len(name)+mostBytesApart {
			continue
		}
		other := strings.ToLower(name)
		// Comparing letters rules out most of a long list cheaply.
		theirs := lettersOf(other)
		if max(bits.OnesCount64(letters&^theirs), bits.OnesCount64(theirs&^letters)) > bestDistance {
			continue
		}
		distance := levenshtein.Distance(lower, other, nil)
		if distance == 2 && letters == theirs && len(other) == len(lower) {
			distance = 1 // two letters were swapped
		}
		if distance < bestDistance || distance == bestDistance && (best == "" || name < best) {
			best, bestDistance = name, distance
		}
	}
	return best, best != ""
}

// lettersOf hashes each character of a name to one bit. An edit sets or clears at most one bit.
func lettersOf(name string) uint64 {
	var set uint64
	for _, r := range name {
		set |= 1 << (r % 61)
	}
	return set
}

// Names lists names in quotes for a message, shortening a long list.
func Names(names []string) string { return NamesUpTo(names, mostListedNames) }

// NamesUpTo is Names with another length at which to shorten.
func NamesUpTo(names []string, most int) string {
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if more := len(names) - len(quoted); more > 0 {
		quoted = append(quoted, fmt.Sprintf("%d more", more))
	}
	return Phrases(quoted)
}

// Counted writes a count with its noun, as in "1 row" or "2 rows".
func Counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}

// Phrases joins phrases with commas and a last "and".
func Phrases(phrases []string) string { return join(phrases, " and ") }

// Alternatives joins phrases with commas and a last "or".
func Alternatives(phrases []string) string { return join(phrases, " or ") }

func join(phrases []string, conjunction string) string {
	last := len(phrases) - 1
	if last < 1 {
		return strings.Join(phrases, "")
	}
	return strings.Join(phrases[:last], ", ") + conjunction + phrases[last]
}
