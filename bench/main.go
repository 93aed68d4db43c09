// Command bench runs ato beside its peers, and prints the tables of docs/performance.md. Run it from the root of a clone:
//
//	go run ./bench --data FOLDER [TABLE…]
//
// The peers need cbc, and a Python with .ci/requirements.txt installed.
package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

// bench is one run of the benchmark. A failure of ato itself ends it.
type bench struct {
	data, python, work, ato string
	// limit is the time that every solver gets where they compete for a gap.
	limit time.Duration
}

type benchmark struct {
	name      string
	needsData bool
	run       func(*bench)
}

var benchmarks = []benchmark{
	{"proof", false, (*bench).proof},
	{"scaling", false, (*bench).scaling},
	{"gaps", true, (*bench).gaps},
	{"race", true, (*bench).race},
	{"factory", false, (*bench).factory},
	{"commands", false, (*bench).commands},
	{"compile", true, (*bench).compile},
	{"formulations", true, (*bench).formulations},
}

func main() {
	b := &bench{}
	pflag.StringVar(&b.data, "data", "", "a folder with desktops, chain10 and bikes, each with its model.ato")
	pflag.StringVar(&b.python, "python", cmp.Or(os.Getenv("ATO_TEST_PYTHON"), "python3"), "the Python that has the peers")
	pflag.DurationVar(&b.limit, "limit", 20*time.Second, "the time that each solver gets in the tables proof and race")
	pflag.Parse()
	log.SetFlags(0)
	var names []string
	for _, one := range benchmarks {
		names = append(names, one.name)
	}
	for _, name := range pflag.Args() {
		if !slices.Contains(names, name) {
			log.Fatalf("there is no table %q; there are %s", name, strings.Join(names, ", "))
		}
	}
	b.work = must(os.MkdirTemp("", "ato-bench"))
	defer func() { _ = os.RemoveAll(b.work) }()
	b.ato = b.path("ato")
	must(0, os.Setenv("CGO_ENABLED", "0"))
	succeed("go", "build", "-o", b.ato, "./cmd/ato")
	fmt.Printf("%s, on %d cores\n", strings.TrimSpace(succeed(b.ato, "version").output), runtime.NumCPU())
	for _, one := range benchmarks {
		switch {
		case pflag.NArg() > 0 && !slices.Contains(pflag.Args(), one.name):
		case one.needsData && b.data == "":
			fmt.Printf("\n## %s\n\nSkipped: it needs --data.\n", one.name)
		default:
			fmt.Printf("\n## %s\n", one.name)
			one.run(b)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func (b *bench) path(name string) string { return filepath.Join(b.work, name) }

func (b *bench) model(name string) string {
	if name == "four-products" {
		return filepath.Join("bench", "four-products.ato")
	}
	return filepath.Join(b.data, name, "model.ato")
}
