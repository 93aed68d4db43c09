package report

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/testkit"
)

// pageOf has a figure of each name.
func pageOf(names ...string) view.Page {
	var section view.Section
	for _, name := range names {
		bars := chart.Bars(chart.Axis{Label: name}, nil, []chart.Bar{{Name: name, Parts: []float64{1}}})
		section.Figures = append(section.Figures, view.Figure{Name: name, Chart: bars, Caption: name})
	}
	return view.Page{Sections: []view.Section{section}}
}

var figureNames = []string{"service", "spend", "convergence"}

func TestUsersTextStaysTextInThePage(t *testing.T) {
	const name = "<script>x</script>"
	page := pageOf(name)
	page.Sections[0].Tables = []view.Table{
		view.List[string]{Items: []string{name}}.Table(view.Names(name, view.Itself, view.Itself)),
	}
	origin := view.NewOrigin("ato run "+name, "m.ato", map[string][]byte{"m.ato": []byte("# " + name)}, true)
	var written strings.Builder
	if err := Write(&written, page, origin); err != nil {
		t.Fatal(err)
	}
	html := written.String()
	if strings.Contains(html, "<script") || !strings.Contains(html, "# &lt;script&gt;") ||
		!strings.Contains(html, "<span>&lt;script&gt;") {
		t.Error(html)
	}
}

func TestFiguresOfAnEarlierRunAreRemovedAndTheUsersAreKept(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "convergence.svg"), []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, page := range []view.Page{pageOf("service"), pageOf("spend")} {
		var files textfile.Batch
		if err := cmp.Or(WriteFigures(&files, folder, page, figureNames), files.Commit()); err != nil {
			t.Fatal(err)
		}
	}
	var got []string
	for _, entry := range testkit.Must(os.ReadDir(folder)) {
		got = append(got, entry.Name())
	}
	want := []string{"convergence.svg", "spend.pdf", "spend.svg"}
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
		err := WriteFigures(&textfile.Batch{}, filepath.Dir(path), pageOf("service"), figureNames)
		if err == nil || string(testkit.Must(os.ReadFile(path))) != "mine" {
			t.Errorf("%s: %v", name, err)
		}
	}
}
