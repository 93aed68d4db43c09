// Command generate prints the example's three years of weekly orders, which are invented:
//
//	go run ./examples/seasonal/generate > examples/seasonal/orders.csv
package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"
)

// A product's demand grows by a share each year, and swings by a share around the week of its peak.
var products = []struct {
	name                      string
	mean, growth, swing, peak float64
}{
	{"heater", 60, 0.05, 0.6, 46},
	{"heat_pump", 25, 0.35, 0.3, 42},
	{"fan", 80, 0, 0.7, 27},
	{"dehumidifier", 6, 0.1, 0, 0},
}

func main() {
	const weeks, weeksPerYear, noise = 156, 52.18, 0.12
	random := rand.New(rand.NewPCG(1, 1))
	fmt.Print("date")
	for _, p := range products {
		fmt.Print(",", p.name)
	}
	for week := range weeks {
		fmt.Print("\n", time.Date(2023, time.January, 2+7*week, 0, 0, 0, 0, time.UTC).Format(time.DateOnly))
		for _, p := range products {
			years := float64(week) / weeksPerYear
			mean := p.mean * (1 + p.growth*years) * (1 + p.swing*math.Cos(2*math.Pi*(years-p.peak/weeksPerYear)))
			units := mean + math.Sqrt(mean+noise*noise*mean*mean)*random.NormFloat64()
			fmt.Print(",", max(int(math.Round(units)), 0))
		}
	}
	fmt.Println()
}
