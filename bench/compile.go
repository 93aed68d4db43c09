package main

import (
	"encoding/json"
	"os"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/lang"
)

// compile times ato and two modelling libraries as they build the textbook program and write it as an LP file.
func (b *bench) compile() {
	in := b.draw("bikes", 1000, 1, ownBudget)
	program := b.path("program.lp")

	// The peers' scripts cannot read a model, so they get its system as JSON.
	loaded := must(lang.Load(in.model, lang.Options{}))
	system := b.write("system.json", string(must(json.Marshal(loaded.System))))

	build := func(repeats int, words ...any) measurement {
		return median(repeats, func() measurement {
			// When ato replaces a file, it waits for the disk, which the peers never do.
			_ = os.Remove(program)
			return mustRun(words...)
		})
	}
	withAto := func(in instance) measurement {
		return build(5, b.command("compile", in, "--formulation", "textbook", "-o", program)...)
	}

	first := withAto(in)
	header("builder", "scenarios", "time", "against the first row", "peak memory")
	show := func(builder string, scenarios int, m measurement) {
		row(builder, plain.Count(scenarios), m.time(), ratio(m.seconds, first.seconds), m.memory())
	}
	show("ato", 1000, first)
	// The slower builders are repeated less often.
	show("linopy", 1000, build(3, b.python, peerScript("textbook_linopy"), system, in.sample, program))
	show("Pyomo", 1000, build(1, b.python, peerScript("textbook_pyomo"), system, in.sample, program))
	show("ato", 10_000, withAto(b.draw("bikes", 10_000, 1, ownBudget)))
}
