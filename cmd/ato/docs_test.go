package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/lang"
)

func pages() []string {
	return append(testkit.Must(filepath.Glob(testkit.Path("docs", "*.md"))), testkit.Path("README.md"))
}

// TestManual runs each page's fenced blocks in order, in a folder with a copy of the examples.
//
//	ato             a model that ato check accepts
//	ato fragment    statements that parse
//	KIND file=NAME  a file to write; with append=NAME, lines to add to one
//	console         commands after "$ ", which succeed unless they end in "# fails", and all their output, in which
//	                "..." stands for the lines, or the rest of a line, that are left out
func TestManual(t *testing.T) {
	fenced := regexp.MustCompile("(?ms)^```(.*?)\n(.*?)^```$")
	for _, page := range pages() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			testkit.Program(t, "bash")
			folder := t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(testkit.Path("examples"))); err != nil {
				t.Fatal(err)
			}
			for _, block := range fenced.FindAllStringSubmatch(string(testkit.Must(os.ReadFile(page))), -1) {
				runBlock(t, folder, block[1], block[2])
			}
		})
	}
}

func runBlock(t *testing.T, folder, info, text string) {
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if _, name, found := strings.Cut(info, " file="); found {
		write(name, text)
	} else if _, name, found := strings.Cut(info, " append="); found {
		write(name, string(testkit.Must(os.ReadFile(filepath.Join(folder, name))))+text)
	}
	switch info {
	case "ato":
		write("block.ato", text)
		succeed(t, atoIn(folder, "check", "block.ato"))
	case "ato fragment":
		if _, err := lang.Format("fragment", []byte(text)); err != nil {
			t.Error(err)
		}
	case "console":
		for _, exchange := range strings.Split("\n"+strings.ReplaceAll(text, "\\\n", ""), "\n$ ")[1:] {
			command, want, _ := strings.Cut(exchange, "\n")
			runExchange(t, folder, command, want)
		}
	}
}

func runExchange(t *testing.T, folder, command, want string) {
	for _, program := range []string{"cbc", "glpsol", "lp_solve"} {
		if strings.Contains(command, program+" ") || strings.HasSuffix(command, program) {
			testkit.Program(t, program)
		}
	}
	cmd := exec.Command("bash", "-o", "pipefail", "-c", command)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	if (err != nil) != strings.HasSuffix(command, "# fails") {
		t.Fatalf("$ %s\n%v\n%s", command, err, output)
	}
	if !isShownBy(string(output), want) {
		t.Errorf("$ %s\nthe manual shows:\n%s\nbut the output is:\n%s", command, want, output)
	}
}

// isShownBy reports whether a listing has all of an output, apart from what it marks as left out.
func isShownBy(output, listing string) bool {
	var pattern, trimmed strings.Builder
	for line := range strings.Lines(strings.TrimRight(listing, "\n")) {
		line = strings.TrimRight(line, " \n")
		if line == "..." {
			pattern.WriteString(`(?:.*\n)*`)
		} else if start, isCut := strings.CutSuffix(line, "..."); isCut {
			pattern.WriteString(regexp.QuoteMeta(start) + `.*\n`)
		} else {
			pattern.WriteString(regexp.QuoteMeta(line) + `\n`)
		}
	}
	for line := range strings.Lines(strings.TrimRight(output, "\n")) {
		trimmed.WriteString(strings.TrimRight(line, " \r\n") + "\n")
	}
	return regexp.MustCompile(`\A` + pattern.String() + `\z`).MatchString(trimmed.String())
}

func TestAListingMustMarkWhatItLeavesOut(t *testing.T) {
	for listing, want := range map[string]bool{
		"a 1\nb 2\nc 3\n": true, "a 1\n...\nc 3\n": true, "...\nb ...\n...\n": true, "...\n": true,
		"a 1\nc 3\n": false, "a 1\nb 2\n": false, "b 2\nc 3\n": false, "a\nb 2\nc 3\n": false, "": false,
	} {
		if isShownBy("a 1\nb 2\nc 3\n", listing) != want {
			t.Errorf("%q: want %v", listing, want)
		}
	}
}

func TestLinksInTheManual(t *testing.T) {
	link, punctuation := regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`), regexp.MustCompile(`[^\w\n #-]`)
	for _, page := range pages() {
		for _, match := range link.FindAllStringSubmatch(string(testkit.Must(os.ReadFile(page))), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			text, _ := os.ReadFile(target)
			headings := strings.ReplaceAll(strings.ToLower(punctuation.ReplaceAllString(string(text), "")), " ", "-")
			lacksHeading := match[2] != "" && !strings.Contains(headings, "#-"+match[2]+"\n")
			_, err := os.Stat(target)
			if err != nil || lacksHeading {
				t.Errorf("%s links to %s#%s, which is not there", filepath.Base(page), match[1], match[2])
			}
		}
	}
}

func TestEveryCommandAndFlagIsInTheManual(t *testing.T) {
	page := string(testkit.Must(os.ReadFile(testkit.Path("docs", "commands.md"))))
	flagName := regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[\w-]+)`)
	root, _ := newRootCommand()
	for _, cmd := range root.Commands() {
		if !strings.Contains(cmd.Example, "ato "+cmd.Name()) || !strings.Contains(page, "`ato "+cmd.Name()) {
			t.Errorf("%s lacks an example, or its place in the manual", cmd.Name())
		}
		for _, flag := range flagName.FindAllStringSubmatch(cmd.Flags().FlagUsages(), -1) {
			if !strings.Contains(page, flag[1]) {
				t.Errorf("the manual does not name %s of %s", flag[1], cmd.Name())
			}
		}
	}
}
