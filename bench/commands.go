package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/ato-lang/ato/internal/output/plain"
)

// commands times everyday work.
func (b *bench) commands() {
	const repeats = 3
	model := b.model(smallSystem)
	stock := b.path("stock.csv")
	header("work", "time", "peak memory")
	show := func(work string, m measurement) { row(work, m.time(), m.memory()) }

	show("`solve`, 20 samples of 1,000, scored on 100,000", medianRun(repeats,
		b.ato, "solve", model, "--replications", 20, "--scenarios", 1000, "--evaluation", 100_000, "-o", stock))
	show("`evaluate`, 10 million scenarios", medianRun(repeats,
		b.ato, "evaluate", model, "--stock", stock, "--evaluation", 10_000_000))
	show("`commonality`, one sample of 200, to a proof", medianRun(repeats,
		b.command("commonality", b.draw(smallSystem, 200, 1, ownBudget), "--gap", 0)...))
	// A second run would only reuse the points of the first.
	show("`run`, 21 budgets by 2 configurations, 10 samples of 500 each", mustRun(
		b.ato, "run", model, "--scenarios", 500, "-o", b.path("sweep")))
	for _, rows := range []int{100_000, 1_000_000} {
		work := fmt.Sprintf("`check`, a BOM of %s rows", plain.Count(rows))
		show(work, medianRun(repeats, b.ato, "check", b.largeBOM(rows)))
	}
}

const largeModel = `components from "parts.csv"
products from "products.csv"
bom from "bom.csv"
target service = 0.9
`

// largeBOM writes a model whose BOM has the given number of rows, and returns its path. The remainders below only
// make the figures vary.
func (b *bench) largeBOM(rows int) string {
	const partsPerProduct, productsPerPart = 100, 20
	parts := rows / productsPerPart
	b.writeTable("parts.csv", "component,cost,lead_time", parts, func(k int) string {
		return fmt.Sprintf("c%d,%d.5,%d", k, 1+k%90, k%12)
	})
	b.writeTable("products.csv", "product,distribution,mean", rows/partsPerProduct, func(k int) string {
		return fmt.Sprintf("p%d,poisson,%d", k, 1+k%40)
	})
	b.writeTable("bom.csv", "parent,component,quantity", rows, func(k int) string {
		return fmt.Sprintf("p%d,c%d,%d", k/partsPerProduct, k*7%parts, 1+k%3)
	})
	return b.write("large.ato", largeModel)
}

// write writes a file into the temporary folder, and returns its path.
func (b *bench) write(name, text string) string {
	check(os.WriteFile(b.path(name), []byte(text), 0o666))
	return b.path(name)
}

// writeTable writes a CSV file into the temporary folder.
func (b *bench) writeTable(name, headings string, rows int, line func(row int) string) {
	var text strings.Builder
	fmt.Fprintln(&text, headings)
	for k := range rows {
		fmt.Fprintln(&text, line(k))
	}
	b.write(name, text.String())
}
