package report

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/testkit"
)

func pageOf(set func(p *answer.Point, goal, outcome float64), names ...string) *Page {
	byName := map[string][3]float64{}
	for _, name := range names {
		byName[name] = [3]float64{0.1, 0.2, 0.3}
	}
	return Experiment(outcomes(set, byName).Results, answer.Units{}, Origin{})
}

func TestUsersTextStaysTextInThePage(t *testing.T) {
	const name = "<script>x</script>"
	page := pageOf(serve, "full", name)
	page.Origin = NewOrigin("ato run "+name, "m.ato", map[string][]byte{"m.ato": []byte("# " + name)}, true)
	var written strings.Builder
	if err := page.Write(&written); err != nil {
		t.Fatal(err)
	}
	html := written.String()
	if strings.Contains(html, "<script") || !strings.Contains(html, "# &lt;script&gt;") {
		t.Error(html)
	}
}

func TestFiguresOfAnEarlierRunAreRemovedAndTheUsersAreKept(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "convergence.svg"), []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, page := range []*Page{pageOf(serve, "full", "none", "part"), pageOf(spend, "full")} {
		var files textfile.Batch
		if err := cmp.Or(page.WriteFigures(&files, folder), files.Commit()); err != nil {
			t.Fatal(err)
		}
	}
	var got []string
	for _, entry := range testkit.Must(os.ReadDir(folder)) {
		got = append(got, entry.Name())
	}
	want := []string{
		"convergence.svg", "fill-rates-1.pdf", "fill-rates-1.svg", "money-1.pdf", "money-1.svg",
		"spend.pdf", "spend.svg",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAFigureNeverOverwritesAUsersFile(t *testing.T) {
	for _, name := range []string{"service.svg", "service.pdf"} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte("mine"), 0o666); err != nil {
			t.Fatal(err)
		}
		err := pageOf(serve, "full").WriteFigures(&textfile.Batch{}, filepath.Dir(path))
		if err == nil || string(testkit.Must(os.ReadFile(path))) != "mine" {
			t.Errorf("%s: %v", name, err)
		}
	}
}
