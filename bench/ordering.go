package main

import (
	"fmt"
	"math/rand/v2"
	"time"
)

const morningModel = `period = week
components from "parts.csv" { min_order = column("least") }
products from "products.csv"
bom from "bom.csv"
position from "shelves.csv"
position from "purchases.csv"
backlog from "sales.csv"
target fill_rate = 0.95
`

// ordering times a planner's morning in a large plant.
func (b *bench) ordering() {
	const repeats, today = 3, "2026-03-02"
	header("20,000 parts, 100,000 sales lines and as many purchase lines", "time", "processor time",
		"peak memory")
	b.writeMorning()
	for _, plant := range []struct{ name, lines string }{
		{"", ""},
		{", with 2,000 stocked assemblies", `assemblies from "assemblies.csv"`},
	} {
		model, stock := b.write("morning.ato", morningModel+plant.lines), b.path("parts.csv")
		if plant.lines != "" {
			stock = b.path("all.csv")
		}
		m := medianRun(repeats, b.ato, "order", model, "--stock", stock, "--today", today, "--json")
		row("`order`"+plant.name, m.time(), seconds(m.processorSeconds), m.memory())
		m = medianRun(repeats, b.ato, "quote", model, "p7", 50, "--stock", stock, "--today", today)
		row("`quote`"+plant.name, m.time(), seconds(m.processorSeconds), m.memory())
	}
}

// writeMorning writes the plant's tables. Each product takes 20 parts, and 3 assemblies of 10 parts each. Lead times
// are random, and half the parts have a minimum order. Due dates lie within half a year.
func (b *bench) writeMorning() {
	const parts, products, assemblies, openLines = 20_000, 2000, 2000, 100_000
	random := rand.New(rand.NewPCG(1, 2))
	due := func() string {
		return time.Date(2026, 2, 23+random.IntN(182), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
	}
	b.writeTable("parts.csv", "component,cost,lead_time,lead_time_sd,least,base_stock", parts, func(k int) string {
		return fmt.Sprintf("c%d,%d.5,%d,1,%d,300", k, 1+k%90, 1+k%8, k%2*random.IntN(200))
	})
	b.writeTable("assemblies.csv", "assembly,lead_time,stockable", assemblies, func(k int) string {
		return fmt.Sprintf("a%d,1,true", k)
	})
	b.writeTable("all.csv", "component,base_stock", parts+assemblies, func(k int) string {
		if k < parts {
			return fmt.Sprintf("c%d,300", k)
		}
		return fmt.Sprintf("a%d,40", k-parts)
	})
	b.writeTable("products.csv", "product,distribution,mean,window", products, func(k int) string {
		return fmt.Sprintf("p%d,poisson,%d,1", k, 2+k%20)
	})
	// The remainders only spread the parts, so that no parent has one twice.
	b.writeTable("bom.csv", "parent,component,quantity", 10*assemblies+23*products, func(k int) string {
		if k < 10*assemblies {
			return fmt.Sprintf("a%d,c%d,%d", k/10, k, 1+k%2)
		}
		k -= 10 * assemblies
		if k%23 < 3 {
			return fmt.Sprintf("p%d,a%d,1", k/23, (k/23+k%23*37)%assemblies)
		}
		return fmt.Sprintf("p%d,c%d,%d", k/23, k*7%parts, 1+k%3)
	})
	b.writeTable("shelves.csv", "component,on_hand", parts+assemblies, func(k int) string {
		if k < parts {
			return fmt.Sprintf("c%d,%d", k, random.IntN(400))
		}
		return fmt.Sprintf("a%d,%d", k-parts, random.IntN(40))
	})
	b.writeTable("purchases.csv", "reference,component,on_order,due", openLines, func(k int) string {
		return fmt.Sprintf("PO%d,c%d,%d,%s", k, random.IntN(parts), 20+random.IntN(200), due())
	})
	b.writeTable("sales.csv", "reference,product,quantity,due", openLines, func(k int) string {
		return fmt.Sprintf("SO%d,p%d,%d,%s", k, random.IntN(products), 1+random.IntN(9), due())
	})
}
