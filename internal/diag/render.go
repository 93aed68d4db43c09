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
	head := fmt.Sprintf("%s: %s: ", Printable(d.String()), d.Severity)
	if d.Line == 0 || d.Source == "" {
		return head + Printable(d.Sentence())
	}
	line := []rune(Printable(d.Source))
	start := min(max(d.Column-1, 0), len(line))
	end := min(start+min(d.Length, excerptReach), len(line))
	before, marked, after := string(line[:start]), string(line[start:end]), string(line[end:])
	if start > excerptReach {
		before = "…" + string(line[start-excerptReach:start])
	}
	if len(line) > end+excerptReach {
		after = string(line[end:end+excerptReach]) + "…"
	}
	number := strconv.Itoa(d.Line)
	mark := strings.Repeat(" ", uniseg.StringWidth(before)) + strings.Repeat("^", max(1, uniseg.StringWidth(marked)))
	return fmt.Sprintf("%s%s\n  %s | %s\n  %s | %s", head, Printable(d.Message), number, before+marked+after,
		strings.Repeat(" ", len(number)), strings.TrimRight(mark+" "+Printable(d.Hint), " "))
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
