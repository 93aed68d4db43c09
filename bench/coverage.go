package main

import (
	"context"
	"fmt"
	"log"
	"regexp"
	"slices"
	"time"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/testkit/coverage"
)

// quickEffort keeps the whole table within ten minutes. With --defaults it takes an hour, most of it for gaps that
// whole stocks keep from closing.
var quickEffort = coverage.Effort{Tolerance: 0.03, TimeLimit: 300 * time.Millisecond}

// coverage counts how often each claim of a solve is true, on small systems with exact expectations.
func (b *bench) coverage() {
	effort := quickEffort
	if b.withDefaults {
		effort = coverage.Effort{}
	}
	only := must(regexp.Compile(b.only))
	header(slices.Concat([]string{"system and goal", "answers"}, coverage.Claims, []string{
		"mean loss", "largest loss", "median gap", "not `optimal`", "floors unconfirmed", "median time", "longest time",
	})...)
	for _, c := range coverage.Cases() {
		if !only.MatchString(c.Name) {
			continue
		}
		t := coverage.Measure(context.Background(), c, b.seeds, effort)
		if t.Errors != nil {
			log.Printf("%s: %d runs failed, first %v", c.Name, len(t.Errors), t.Errors[0])
		}
		cells := []string{c.Name, fmt.Sprintf("%d of %d", t.Answers, b.seeds)}
		if t.Answers == 0 {
			row(cells...)
			continue
		}
		for _, claim := range coverage.Claims {
			cell := ""
			if held, made := t.Held(claim); made {
				cell = share(float64(held) / float64(t.Answers))
			}
			cells = append(cells, cell)
		}
		row(append(cells, share(mean(t.Losses)), share(slices.Max(t.Losses)), plain.Percent(middle(t.Gaps)),
			fmt.Sprint(t.Unfinished), fmt.Sprint(t.Unconfirmed), seconds(middle(t.Seconds)),
			seconds(slices.Max(t.Seconds)))...)
	}
}
