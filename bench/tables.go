package main

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/ato-lang/ato/internal/output/plain"
)

const (
	orderedProducts = 100
	// The plain model reads every row by the headings.
	plainHistory = `history("orders.csv")`
	// The other leaves out some rows, and works out two fields.
	computedHistory = `history("orders.csv", where = column("Status") != "Cancelled", ` +
		`quantity = column("Qty") * column("Pack"), product = if(column("Item") == "old", "p0", column("Item")))`
	// The third takes each line's date from a table of orders.
	joinedHistory = `history(%q, date = lookup("heads.csv", "Order", column("Order"), "Order Date"))`
	linesPerOrder = 4
)

// tables times the reading of order lines, as they stand and through expressions.
func (b *bench) tables() {
	const repeats = 5
	header("order lines", "plain", "with a `where` and two computed fields", "ratio", "with a `lookup`", "ratio",
		"the same, in no order", "ratio", "peak memory")
	for _, rows := range []int{100_000, 1_000_000} {
		b.writeOrders(rows)
		asTheyStand := medianRun(repeats, b.ato, "check", b.modelWith(plainHistory))
		computed := medianRun(repeats, b.ato, "check", b.modelWith(computedHistory))
		joined := medianRun(repeats, b.ato, "check", b.modelWith(fmt.Sprintf(joinedHistory, "lines.csv")))
		mixed := medianRun(repeats, b.ato, "check", b.modelWith(fmt.Sprintf(joinedHistory, "mixed.csv")))
		row(plain.Count(rows), asTheyStand.time(), computed.time(), ratio(computed.seconds, asTheyStand.seconds),
			joined.time(), ratio(joined.seconds, asTheyStand.seconds),
			mixed.time(), ratio(mixed.seconds, asTheyStand.seconds), joined.memory())
	}
}

// writeOrders writes two years of order lines: once with their dates, and once with their orders' numbers beside a
// table of those orders. The remainders only make the figures vary.
func (b *bench) writeOrders(rows int) {
	const days = 728
	first := time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC)
	day := func(k int) string { return first.AddDate(0, 0, k*days/rows).Format(time.DateOnly) }
	order := func(k int) string { return fmt.Sprintf("SO-%07d", k/linesPerOrder) }
	line := func(k int) string {
		status := "Shipped"
		if k%19 == 0 {
			status = "Cancelled"
		}
		return fmt.Sprintf(",p%d,%d,%d,%s", k%orderedProducts, 1+k%7, 1+k%3, status)
	}
	b.writeTable("orders.csv", "Order Date,Item,Qty,Pack,Status", rows, func(k int) string { return day(k) + line(k) })
	b.writeTable("lines.csv", "Order,Item,Qty,Pack,Status", rows, func(k int) string { return order(k) + line(k) })
	mixed := rand.New(rand.NewPCG(1, 1)).Perm(rows)
	b.writeTable("mixed.csv", "Order,Item,Qty,Pack,Status", rows, func(k int) string {
		return order(mixed[k]) + line(mixed[k])
	})
	b.writeTable("heads.csv", "Order,Order Date", rows/linesPerOrder, func(k int) string {
		return order(k*linesPerOrder) + "," + day(k*linesPerOrder)
	})
}

// modelWith writes a model whose products all have a history, and returns its path.
func (b *bench) modelWith(history string) string {
	const model = `period = week
component part { cost = 1, lead_time = 2 }
for j in range(0, %d) { product "p{j}" { bom = { part = 1 }, demand = %s } }
target service = 0.9
`
	return b.write("orders.ato", fmt.Sprintf(model, orderedProducts-1, history))
}
