package draft

import (
	"cmp"
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/table"
)

// The language's errors and warnings propose lines for a table's block. So a draft is loaded again and again, each time
// with one more line for each table, and every proposal takes in the lines before it.

// maxRounds is more than the doubts that any one table has had.
const maxRounds = 12

// settle adds the lines that the model needs to be read, and notes the doubts that are left.
func (m *model) settle() {
	if problems := m.mend(); len(errorsIn(problems)) > 0 {
		// A history of months cannot be turned into weeks.
		m.period = "month"
		if len(errorsIn(m.mend())) >= len(errorsIn(problems)) {
			m.period = "week"
		}
	}
	m.takeWhatIsSure()
	m.findDoubts()
}

// takeWhatIsSure takes the proposals that only follow what the ERP system itself does with a column. One that leads to
// an error is taken back.
func (m *model) takeWhatIsSure() {
	_, problems := load(m.path, m.text())
	errors := len(errorsIn(problems))
	for range maxRounds {
		before := map[*block][]string{}
		for _, b := range m.all() {
			before[b] = slices.Clone(b.lines)
		}
		taken := m.take(slices.DeleteFunc(problems, func(d *diag.Diagnostic) bool {
			return m.blockOf(d) == nil || !m.blockOf(d).isSure(d.Fix)
		}))
		if len(taken) == 0 {
			return
		}
		if _, problems = load(m.path, m.text()); len(errorsIn(problems)) > errors {
			for b := range taken {
				b.lines = before[b]
			}
			return
		}
		for b, d := range taken {
			b.reasons = append(b.reasons, remark{text: b.messageOf(d), lines: d.Fix})
		}
	}
}

var (
	leftOutText  = regexp.MustCompile(` != "([^"]*)"`)
	scrapPercent = regexp.MustCompile(`(?i)\(1 \+ column\("[^"]*scrap[^"]*%[^"]*"\) / 100\)$`)
)

// isSure reports whether some lines keep to a supplier's rule, add a percentage of scrap, or leave out only orders
// that are void.
func (b *block) isSure(lines []string) bool {
	switch fieldOf(lines[0]) {
	case "min_order", "order_quantity":
		return true
	case "quantity":
		return b.kind == "bom" && scrapPercent.MatchString(lines[0])
	case "where":
		known := strings.Join(b.lines, "\n")
		added := slices.DeleteFunc(leftOutText.FindAllStringSubmatch(lines[0], -1), func(match []string) bool {
			return strings.Contains(known, match[0])
		})
		isOrders := b.kind == "demand" || b.kind == "backlog" || b.kind == purchases
		return isOrders && len(added) > 0 && !slices.ContainsFunc(added, func(match []string) bool {
			return !voidMarks.MatchString(doubt.Words(match[1]))
		})
	}
	return false
}

func errorsIn(problems diag.List) diag.List {
	return slices.DeleteFunc(slices.Clone(problems), func(d *diag.Diagnostic) bool { return d.Severity != diag.Error })
}

// mend takes proposals until the model has no errors, and returns what is still found in it.
func (m *model) mend() diag.List {
	for round := 0; ; round++ {
		loaded, problems := load(m.path, m.text())
		if loaded != nil || round == maxRounds {
			return problems
		}
		taken := m.take(errorsIn(problems))
		for b, d := range taken {
			if !errors.Is(d, table.ErrNoColumn) {
				b.reasons = append(b.reasons, remark{text: b.messageOf(d), lines: d.Fix})
			}
		}
		if len(taken) > 0 {
			continue
		}
		// An error that proposes nothing may follow from a doubt, as a sub-assembly's missing cost follows from taking
		// it for a part. A proposal is kept only if it helps.
		if !m.takeOneThatHelps(problems) {
			return problems
		}
	}
}

func (m *model) takeOneThatHelps(problems diag.List) bool {
	for _, d := range proposals(problems) {
		m.text() // This numbers the lines as they were when the problems were found.
		b := m.blockOf(d)
		if b == nil || d.Severity == diag.Error {
			continue
		}
		before, answered := slices.Clone(b.lines), b.answered
		m.take(diag.List{d})
		_, after := load(m.path, m.text())
		isGone := func(old *diag.Diagnostic) bool {
			return old.Severity == diag.Error &&
				!slices.ContainsFunc(after, func(d *diag.Diagnostic) bool { return b.messageOf(d) == b.messageOf(old) })
		}
		if slices.ContainsFunc(problems, isGone) {
			b.reasons = append(b.reasons, remark{text: b.messageOf(d), lines: d.Fix})
			return true
		}
		b.lines, b.answered = before, answered
	}
	return false
}

// blockOf returns the block that a diagnostic proposes lines for, or nil.
func (m *model) blockOf(d *diag.Diagnostic) *block {
	for _, b := range m.all() {
		if len(d.Fix) > 0 && d.FixAt.File == m.path && d.FixAt.Line == b.number {
			return b
		}
	}
	return nil
}

// take gives each block one proposal that changes it, and returns those.
func (m *model) take(problems diag.List) map[*block]*diag.Diagnostic {
	taken := map[*block]*diag.Diagnostic{}
	for _, d := range proposals(problems) {
		b := m.blockOf(d)
		if b == nil || taken[b] != nil || slices.Contains(b.answered, b.messageOf(d)) {
			continue
		}
		b.answered = append(b.answered, b.messageOf(d))
		for _, line := range d.Fix {
			if b.set(line) {
				taken[b] = d
			}
		}
	}
	return taken
}

// proposals lists the diagnostics that propose lines, in the order in which to try them.
func proposals(problems diag.List) diag.List {
	problems = slices.DeleteFunc(slices.Clone(problems), func(d *diag.Diagnostic) bool { return len(d.Fix) == 0 })
	slices.SortStableFunc(problems, byReach)
	return problems
}

// byReach puts first the proposal that is most likely to settle others too. That is one of several lines, or else a
// short test rather than a list of names. One that only confirms what is assumed comes last.
func byReach(a, b *diag.Diagnostic) int {
	confirms := func(d *diag.Diagnostic) int { return oneIf(!strings.Contains(d.Fix[0], "column(")) }
	return cmp.Or(confirms(a)-confirms(b), len(b.Fix)-len(a.Fix), len(a.Fix[0])-len(b.Fix[0]))
}

// findDoubts tries the proposals that are left, to write each down, and then takes them back.
func (m *model) findDoubts() {
	for _, b := range m.all() {
		b.answered = nil
		defer func(lines []string) { b.lines = lines }(slices.Clone(b.lines))
	}
	_, problems := load(m.path, m.text())
	for range maxRounds {
		taken := m.take(problems)
		if len(taken) == 0 {
			break
		}
		for b, d := range taken {
			hint := strings.Replace(d.Hint, strings.Join(d.Fix, ", "), "what stands below", 1)
			b.doubts = append(b.doubts, remark{text: b.messageOf(d) + "; " + hint + ".", lines: d.Fix})
		}
		_, problems = load(m.path, m.text())
	}
	for _, d := range problems {
		if d.File != m.path {
			sentence := placeInModel.ReplaceAllString(d.Sentence(), "")
			m.remarks = append(m.remarks, remark{text: doubtMark + filepath.Base(d.File) + ": " + sentence + "."})
		}
	}
}

var placeInModel = regexp.MustCompile(` \(for \w+ at .*:\d+:\d+\)`)

// messageOf leaves out the place in the model, which the comments themselves move.
func (b *block) messageOf(d *diag.Diagnostic) string {
	message := placeInModel.ReplaceAllString(d.Message, "")
	if filepath.Base(d.File) != filepath.Base(b.File) && d.Line > 0 {
		return filepath.Base(d.File) + ", " + message
	}
	return strings.TrimPrefix(message, "row 1, ")
}
