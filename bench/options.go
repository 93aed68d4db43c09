package main

import (
	"fmt"
	"os"
	"slices"
)

// options solves 10 products that each have 20 slots of 5 choices.
func (b *bench) options() {
	const system = `import "std/configure_to_order" { products = 10, slots = 20, choices = 5, lead_time_step = %d }`
	header(slices.Concat([]string{"goal", "lead times"}, solveHeadings)...)
	for _, goal := range []struct{ name, stated string }{
		{"floors of 95%", "target fill_rate = 0.95\nminimize spend"},
		{"a target of 95%", "target service = 0.95"},
	} {
		for step, leadTimes := range []string{"1", "1 to 20"} {
			path := b.path("options.ato")
			check(os.WriteFile(path, fmt.Appendf(nil, system+"\n%s\n", step, goal.stated), 0o600))
			s := solved{measurement: mustRun(b.ato, "solve", path, "--tolerance", 0.02, "--json")}
			s.Solve = new(answerOf(s.measurement))
			row(slices.Concat([]string{goal.name, leadTimes}, s.cells())...)
		}
	}
}
