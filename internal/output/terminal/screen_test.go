package terminal

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/ato-lang/ato/internal/output/view"
)

func tableOf(names ...string) view.Table {
	units := view.Numbers("units", view.Whole, view.In(map[string]int{"部品名": 7})).Optional()
	return view.List[string]{Items: names}.Table(view.Names("part", view.Itself, nil), units)
}

func TestColumnsGoByTheWidthOnATerminal(t *testing.T) {
	got := Screen{}.Draw(tableOf("部品名", "short"))
	want := "part    units\n" +
		"部品名      7\n" +
		"short\n"
	if got != want {
		t.Errorf("got:\n%swant:\n%s", got, want)
	}
}

func TestControlCharactersNeverReachTheTerminal(t *testing.T) {
	const name = "a\x1b[2Jb"
	for _, block := range []view.Block{tableOf(name), view.Notes{{Text: name}}, view.Facts{{Label: "a", Text: name}}} {
		if text := (Screen{}).Draw(block); strings.Contains(text, "\x1b") || !strings.Contains(text, "[2Jb") {
			t.Errorf("got %q", text)
		}
	}
}

func TestParagraphsAreWrappedBetweenWords(t *testing.T) {
	line := strings.Repeat("a", lineWidth-3) + " b"
	got := Screen{}.Draw(view.Notes{{Text: line, Remedy: "c"}, {Text: "next"}}, view.Facts{}, tableOf())
	if want := line + "\nc\n\nnext\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// longText has a wide table with long descriptions, whose last row matters most.
func longText(rows int) view.Text {
	parts := view.List[int]{Noun: "part", RankedBy: "that matter most"}
	for k := range rows {
		parts.Items, parts.Ranking = append(parts.Items, k), append(parts.Ranking, rows-1-k)
	}
	name := func(k int) string { return fmt.Sprintf("part-%03d", k) }
	number := func(k int) int { return k }
	return view.Listed(view.Facts{{Label: "Spend", Text: strings.Repeat("much ", 30)}}, nil, parts.Table(
		view.Names("part", name, func(int) string { return strings.Repeat("六角 bolt ", 9) }),
		view.Numbers("a needed figure", view.Whole, number),
		view.Numbers("the second figure to be dropped", view.Whole, number).Dispensable(2),
		view.Numbers("the first figure to be dropped", view.Whole, number).Dispensable(1)))
}

func TestASummaryFitsItsScreen(t *testing.T) {
	for screen, dropped := range map[Screen]int{{24, 60}: 2, {24, 80}: 1, {60, 200}: 0} {
		text := screen.Fit(longText(200))
		lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
		if len(lines) > screen.Rows-promptRows || strings.Count(text, "to be dropped") != 2-dropped {
			t.Errorf("%v has %d lines:\n%s", screen, len(lines), text)
		}
		for _, line := range lines {
			if uniseg.StringWidth(line) > screen.Columns {
				t.Errorf("%v wraps %q", screen, line)
			}
		}
		for _, want := range []string{"Spend", "a needed figure", "part-199", "of 200 parts that matter", "--all"} {
			if !strings.Contains(text, want) {
				t.Errorf("%v lacks %q:\n%s", screen, want, text)
			}
		}
	}
}

func TestAPipeAndALargeScreenGetEveryRow(t *testing.T) {
	for _, screen := range []Screen{{}, {60, 200}} {
		text := screen.Fit(longText(30))
		if strings.Count(text, "part-") != 30 || !strings.Contains(text, "first") || strings.Contains(text, "--all") {
			t.Errorf("%v:\n%s", screen, text)
		}
	}
}
