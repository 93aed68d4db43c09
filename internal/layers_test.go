package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/ato-lang/ato/"

// layers lists the folders from the bottom up. A package may import its own folder and those before it.
var layers = []string{
	"internal/diag",
	"internal/base",
	"model",
	"mip",
	"stdlib",
	"internal/input",
	"internal/demand",
	"internal/goal",
	"internal/plant",
	"scenario",
	"lang",
	"emit",
	"internal/engine",
	"internal/backend",
	"compile",
	"solve",
	"internal/study",
	"internal/output",
	"internal/lsp",
	"cmd",
	"internal/testkit",
	"bench",
	"editors",
	"examples",
	"tools",
}

// layerOf returns the place in layers of a package's folder, or -1.
func layerOf(folder string) int {
	return slices.IndexFunc(layers, func(layer string) bool {
		return folder == layer || strings.HasPrefix(folder, layer+"/")
	})
}

// Tests are exempt, because they build their inputs with the layers above.
func TestImportsFollowTheLayers(t *testing.T) {
	checked := 0
	err := filepath.WalkDir("..", func(file string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && slices.Contains([]string{".git", "node_modules", "testdata"}, entry.Name()) {
			return filepath.SkipDir
		}
		if !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return nil
		}
		checked++
		return checkImports(t, file)
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d files: %v", checked, err)
	}
}

func checkImports(t *testing.T, file string) error {
	name := strings.TrimPrefix(filepath.ToSlash(file), "../")
	layer := layerOf(path.Dir(name))
	if layer < 0 {
		t.Errorf("%s is in no layer: move it into one, or add its folder here and to docs/architecture.md", name)
		return nil
	}
	parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
	if err != nil {
		return err
	}
	for _, spec := range parsed.Imports {
		imported, err := strconv.Unquote(spec.Path.Value)
		if err != nil {
			return err
		}
		folder, ours := strings.CutPrefix(imported, module)
		if ours && layerOf(folder) > layer {
			t.Errorf("%s imports %s, which is in a later layer", name, folder)
		}
	}
	return nil
}

func architecture(t *testing.T) string {
	t.Helper()
	page, err := os.ReadFile("../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestTheManualListsTheLayersInOrder(t *testing.T) {
	_, table, _ := strings.Cut(architecture(t), "## The layers")
	table, _, _ = strings.Cut(table, "###")
	var listed []string
	for _, row := range regexp.MustCompile("(?m)^\\| `(.*?)` \\|").FindAllStringSubmatch(table, -1) {
		listed = append(listed, strings.Split(row[1], "`, `")...)
	}
	if !slices.Equal(listed, layers) {
		t.Errorf("docs/architecture.md lists %v, want %v", listed, layers)
	}
}

func TestTheFilesThatTheManualNamesExist(t *testing.T) {
	named := regexp.MustCompile("`([a-z]+/[a-z_/]+(?:\\.go)?)`").FindAllStringSubmatch(architecture(t), -1)
	if len(named) == 0 {
		t.Fatal("docs/architecture.md names no file")
	}
	for _, name := range named {
		if _, err := os.Stat(filepath.Join("..", name[1])); err != nil {
			t.Errorf("docs/architecture.md is out of date: %v", err)
		}
	}
}
