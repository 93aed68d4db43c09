package alloc

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

func allocateAll(t *testing.T, system *model.System, sample *scenario.Sample, stock []int64) *Tally {
	structure := testkit.Must(recourse.New(system))
	held := testkit.Must(structure.Load(t.Context(), sample, parallel.NewPool(1)))
	allocator, tally := NewAllocator(NewLayout(structure)), NewTally(len(system.Products))
	for k := range held.Len() {
		full := structure.FullReward(held.At(k))
		allocation := allocator.Allocate(stock, held.At(k), k, full, knapsack.Effort{Nodes: DefaultNodes})
		tally.Add(structure.Tiers, held.At(k), full, allocation)
	}
	return tally
}

func TestAllocationsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(300) {
		system := testkit.System(seed, testkit.Tiny())
		sample, random := testkit.Draw(t, system, seed, 5), rand.New(rand.NewPCG(seed, 1))
		stock := make([]int64, len(system.Components))
		for i := range stock {
			stock[i] = random.Int64N(12)
		}
		tally, want := allocateAll(t, system, sample, stock), testkit.NewOracle(system, sample).Reward(stock)
		if !testkit.Close(tally.Reward()/5, want) || tally.Inexact > 0 || tally.Bound() != tally.Reward() {
			t.Errorf("seed %d: the stocks %v earn %v, want %v", seed, stock, tally.Reward()/5, want)
		}
	}
}

func TestTiesFavourNoProduct(t *testing.T) {
	system := &model.System{Components: []model.Component{{Name: "c"}}}
	for _, name := range []string{"a", "b", "c"} {
		system.Products = append(system.Products, model.Product{
			Name: name, BOM: []model.Use{{Quantity: 1}}, Rewards: []float64{1},
			Demand: model.Demand{Distribution: model.Constant, Mean: 1},
		})
	}
	tally := allocateAll(t, system, testkit.Draw(t, system, 1, 300), []int64{1})
	for j, served := range tally.Served {
		if served != 100 || tally.Ordered[j] != 300 {
			t.Errorf("product %d got %v of %v units", j, served, tally.Ordered[j])
		}
	}
}

func TestMergedTalliesGiveTheTextbookStandardError(t *testing.T) {
	const count, share = 40, 0.7
	random := rand.New(rand.NewPCG(1, 1))
	parts := []*Tally{NewTally(0), NewTally(0)}
	var sum, squares float64
	for k := range count {
		full := 100 + 50*random.Float64()
		reward := full * random.Float64()
		parts[k%2].Add(nil, recourse.Scenario{}, full, Allocation{Reward: reward, Bound: reward + float64(k%4/3)})
		sum += reward - share*full
		squares += (reward - share*full) * (reward - share*full)
	}
	total := NewTally(0)
	total.Merge(parts[0])
	total.Merge(parts[1])
	want := math.Sqrt((squares - sum*sum/count) / (count - 1) / count)
	if !testkit.Close(total.StandardError(share), want) || total.Inexact != count/4 {
		t.Errorf("got %v with %d inexact, want %v", total.StandardError(share), total.Inexact, want)
	}
}
