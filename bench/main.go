// Command bench measures ato beside other solvers and modelling libraries, its peers, and prints the tables of
// docs/performance.md. Run it from the root of a clone:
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

// bench is one run of the benchmark. It panics if ato fails.
type bench struct {
	data    string // the folder with the real systems
	python  string // the interpreter that has the peers
	scratch string // a temporary folder
	ato     string // the executable that is measured
	// limit is the time that every solver gets in the tables proof and race.
	limit time.Duration
	// The table coverage solves each system whose name matches only, with so many seeds.
	only  string
	seeds int
	// withDefaults gives its solves the default tolerance and no time limit.
	withDefaults bool
	// chains are the real chains to solve, or nil for all. Each simulation of one takes about so long.
	chains     []string
	simulation time.Duration
	// The table versus gives some models of each chain to another executable too, with further flags for both.
	other      string
	models     []string
	solveFlags string
	// What one table has found out about a chain is kept for the others.
	solves  map[string]solved
	periods map[string]int
}

// benchmark measures and prints one table.
type benchmark struct {
	name      string
	needsData bool
	run       func(*bench)
}

var benchmarks = []benchmark{
	{name: "proof", run: (*bench).proof},
	{name: "scaling", run: (*bench).scaling},
	{name: "gaps", run: (*bench).gaps, needsData: true},
	{name: "race", run: (*bench).race, needsData: true},
	{name: "targets", run: (*bench).targets, needsData: true},
	{name: "floors", run: (*bench).floors, needsData: true},
	{name: "firms", run: (*bench).firms, needsData: true},
	{name: "versus", run: (*bench).versus, needsData: true},
	{name: "priority", run: (*bench).priority},
	{name: "holdback", run: (*bench).priorityGains, needsData: true},
	{name: "stages", run: (*bench).stages, needsData: true},
	{name: "enumeration", run: (*bench).enumeration},
	{name: "serial", run: (*bench).serial},
	{name: "guaranteed-service", run: (*bench).guaranteedService},
	{name: "simulators", run: (*bench).simulators},
	{name: "plans", run: (*bench).plans, needsData: true},
	{name: "resolves", run: (*bench).resolves, needsData: true},
	{name: "forecasts", run: (*bench).forecasts, needsData: true},
	{name: "steady", run: (*bench).steady},
	{name: "large-plans", run: (*bench).largePlans},
	{name: "coverage", run: (*bench).coverage},
	{name: "costs", run: (*bench).costs},
	{name: "shelves", run: (*bench).shelves, needsData: true},
	{name: "factory", run: (*bench).factory},
	{name: "large-plants", run: (*bench).largePlants, needsData: true},
	{name: "options", run: (*bench).options},
	{name: "commands", run: (*bench).commands},
	{name: "ordering", run: (*bench).ordering},
	{name: "tables", run: (*bench).tables},
	{name: "explain", run: (*bench).explain, needsData: true},
	{name: "compile", run: (*bench).compile, needsData: true},
	{name: "formulations", run: (*bench).formulations, needsData: true},
}

func main() {
	b := &bench{solves: map[string]solved{}, periods: map[string]int{}}
	python := cmp.Or(os.Getenv("ATO_TEST_PYTHON"), "python3")
	pflag.StringVar(
		&b.data,
		"data",
		"",
		"a folder with desktops, chain10 and bikes, each with its model.ato, and chains",
	)
	pflag.StringVar(&b.python, "python", python, "the Python that has the peers")
	pflag.DurationVar(&b.limit, "limit", 20*time.Second, "the time that each solver gets in the tables proof and race")
	pflag.StringVar(&b.only, "only", "", "in the table coverage, only the systems whose names match this pattern")
	pflag.BoolVar(&b.withDefaults, "defaults", false, "in the table coverage, solve with the defaults, which is slow")
	pflag.IntVar(&b.seeds, "seeds", 200, "the runs on each system in coverage, and the systems in costs")
	pflag.StringSliceVar(&b.chains, "chains", nil, "the real chains to solve, such as 01,07")
	pflag.DurationVar(&b.simulation, "simulation", 8*time.Second, "about the time for a simulation in floors and firms")
	pflag.StringVar(&b.other, "versus", "", "another executable of ato, for the table versus")
	pflag.StringSliceVar(&b.models, "models", []string{targetModel, floorsModel, firmModel},
		"the models of each chain in the table versus")
	pflag.StringVar(&b.solveFlags, "flags", "", `flags of ato solve in versus and stages, such as "--tolerance 0.01"`)
	pflag.Parse()
	log.SetFlags(0)
	chosen := choose(pflag.Args())

	b.scratch = must(os.MkdirTemp("", "ato-bench"))
	defer func() { _ = os.RemoveAll(b.scratch) }()
	b.ato = b.path("ato")
	check(os.Setenv("CGO_ENABLED", "0"))
	mustRun("go", "build", "-o", b.ato, "./cmd/ato")
	fmt.Printf("%s, on %d cores\n", strings.TrimSpace(mustRun(b.ato, "version").output), runtime.NumCPU())

	for _, one := range chosen {
		fmt.Printf("\n## %s\n", one.name)
		if one.needsData && b.data == "" {
			fmt.Print("\nSkipped: it needs --data.\n")
			continue
		}
		one.run(b)
	}
}

// choose returns the benchmarks with the given names, or all of them if there are no names.
func choose(wanted []string) []benchmark {
	var names []string
	var chosen []benchmark
	for _, one := range benchmarks {
		names = append(names, one.name)
		if len(wanted) == 0 || slices.Contains(wanted, one.name) {
			chosen = append(chosen, one)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			log.Fatalf("there is no table %q; there are %s", name, strings.Join(names, ", "))
		}
	}
	return chosen
}

// check panics at an error. Unlike log.Fatal, that lets main remove the temporary folder.
func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// path returns the path of a file in the temporary folder.
func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }

// smallSystem is the only system that is part of the project. The others are in the folder of --data.
const smallSystem = "four-products"

// model returns the path of a system's model.
func (b *bench) model(system string) string {
	if system == smallSystem {
		return filepath.Join("bench", smallSystem+".ato")
	}
	return filepath.Join(b.data, system, "model.ato")
}
