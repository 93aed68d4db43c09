package lang

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/ato-lang/ato/internal/table"
)

// BenchmarkBOM loads a BOM with its components and products. Ten times the rows should take about ten times as long.
func BenchmarkBOM(b *testing.B) {
	for _, name := range []string{"bom.csv", "bom.xlsx"} {
		for _, size := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				files := map[string][]byte{"m.ato": []byte("components from \"c.csv\"\nproducts from \"p.csv\"\nbom from \"" + name + "\"\nbudget = 1e12")}
				add := func(name string, count int, row func(k int) []any, header ...string) {
					rows := make([][]any, count)
					for k := range rows {
						rows[k] = row(k)
					}
					var file bytes.Buffer
					if err := table.Write(&file, name, header, rows); err != nil {
						b.Fatal(err)
					}
					files[name] = file.Bytes()
				}
				random := rand.New(rand.NewPCG(1, 1))
				add("c.csv", size/20, func(k int) []any { return []any{fmt.Sprint("C", k), 12.5, int64(k % 9)} }, "component", "cost", "lead_time")
				add("p.csv", size/100, func(k int) []any { return []any{fmt.Sprint("P", k), "poisson", 3.5} }, "product", "distribution", "mean")
				add(name, size, func(int) []any {
					return []any{fmt.Sprint("P", random.IntN(size/100)), fmt.Sprint("C", random.IntN(size/20)), 1 + random.Int64N(4)}
				}, "parent", "component", "quantity")
				for b.Loop() {
					if _, err := Load("m.ato", Options{Files: files}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
