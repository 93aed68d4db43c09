package diag

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// excerptReach is how many characters are shown on each side of a place in a long line.
const excerptReach = 80

// Error renders the diagnostic with its line and a mark under its place.
func (d *Diagnostic) Error() string {
	if d.FixAt.File == "" {
		return d.withLine()
	}
	return d.withLine() + "\n  The line goes into the block or the history(…) at " + Printable(d.FixAt.String()) +
		", in place of any of the same name"
}

func (d *Diagnostic) withLine() string {
	head := fmt.Sprintf("%s: %s: ", Printable(d.String()), d.Severity)
	if d.Line == 0 || d.Source == "" {
		return head + Printable(d.Sentence())
	}
	before, rest := cutAfter(d.Source, d.Column-1)
	marked, rest := cutAfter(rest, min(d.Length, excerptReach))
	after, rest := cutAfter(rest, excerptReach)
	if hidden, shown := cutAfter(before, d.Column-1-excerptReach); hidden != "" {
		before = "…" + shown
	}
	if rest != "" {
		after += "…"
	}
	before, marked, after = Printable(before), Printable(marked), Printable(after)
	number := strconv.Itoa(d.Line)
	mark := strings.Repeat(" ", uniseg.StringWidth(before)) + strings.Repeat("^", max(1, uniseg.StringWidth(marked)))
	return fmt.Sprintf("%s%s\n  %s | %s\n  %s | %s", head, Printable(d.Message), number, before+marked+after,
		strings.Repeat(" ", len(number)), strings.TrimRight(mark+" "+Printable(d.Hint), " "))
}

// cutAfter divides text after some characters, or at its end.
func cutAfter(text string, characters int) (head, tail string) {
	for at := range text {
		characters--
		if characters < 0 {
			return text[:at], text[at:]
		}
	}
	return text, ""
}

// Printable replaces control characters by spaces, so that users' text cannot steer a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
