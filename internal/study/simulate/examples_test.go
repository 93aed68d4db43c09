package simulate

import (
	"io/fs"
	"math"
	"path/filepath"
	"testing"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/solve"
)

// marginsApart returns the difference between two rewards, as a multiple of that difference's 95% margin.
func marginsApart(a, b *solve.Score) float64 {
	const leastMargin = 1e-9 // for rewards that do not vary
	margin := math.Hypot(a.RewardInterval.High-a.Reward, b.RewardInterval.High-b.Reward)
	return (a.Reward - b.Reward) / (margin + leastMargin)
}

func TestAgreesWithEvaluateOnEveryExample(t *testing.T) {
	// This is about 3.4 standard errors, so that hardly any example fails by chance.
	const mostMarginsApart = 1.75
	examples := 0
	err := filepath.WalkDir(testkit.Path("examples"), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".ato" {
			return err
		}
		m, err := lang.Load(path, lang.Options{})
		if err != nil {
			return err
		}
		// A little above the pipeline, shortages are common.
		var stock []int64
		for _, units := range leadtime.Pipeline(m.System, dist.Means(m.System)) {
			stock = append(stock, int64(1.1*units))
		}
		means, _ := dist.OfStocks(m.System)
		for _, built := range m.System.Stocked()[len(stock):] {
			stock = append(stock, int64(1.1*means[len(stock)]*leadtime.Of(&built).Mean()))
		}
		examples++
		got := run(t, m.System, stock, Options{Periods: 10_000})
		want := evaluate(t, m.System, stock, 10_000)
		apart := math.Abs(marginsApart(&got.Score, want))
		if math.IsNaN(apart) || apart >= mostMarginsApart {
			t.Errorf("%s: simulated %v, evaluated %v", path, got.RewardInterval, want.RewardInterval)
		}
		return nil
	})
	if err != nil || examples == 0 {
		t.Fatalf("%d examples were run: %v", examples, err)
	}
}
