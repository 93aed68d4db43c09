package order

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// today is Wednesday, 14 January 2026.
const today calendar.Day = 20467

func week(number int) int { return int(today) + 7*number }

// state is a system with base stocks and a plant.
type state struct {
	system *model.System
	stock  []int64
	*Plant
}

// randomSystem returns a small system. With stages, what is built takes any earlier items, by several ways.
func randomSystem(random *rand.Rand, hasStages bool) *model.System {
	system := &model.System{}
	var earlier []model.Item
	for i := range 2 + random.IntN(3) {
		system.Components = append(system.Components, model.Component{
			Name: fmt.Sprint("c", i), Cost: float64(1 + i), LeadTime: random.IntN(5), ReviewPeriod: random.IntN(4),
			OrderQuantity: random.Int64N(2) * random.Int64N(9), MinOrder: random.Int64N(2) * random.Int64N(20),
		})
		earlier = append(earlier, model.Item{Index: i})
	}
	build := func(item model.Item) (b model.Build) {
		for _, k := range random.Perm(len(earlier))[:1+random.IntN(min(len(earlier), 3))] {
			b.Parts = append(b.Parts, model.Part{Item: earlier[k], Quantity: float64(1 + random.IntN(5)/3)})
		}
		if hasStages {
			b.LeadTime, b.Stockable = random.IntN(3), random.IntN(3) > 0 || item.Index == 0
			earlier = append(earlier, item)
		}
		return b
	}
	for k := 0; hasStages && k < 1+random.IntN(4); k++ {
		system.Assemblies = append(system.Assemblies,
			model.Assembly{Name: fmt.Sprint("a", k), Build: build(model.Item{Kind: model.AssemblyKind, Index: k})})
	}
	for j := range 1 + random.IntN(3) {
		system.Products = append(system.Products, model.Product{
			Name: fmt.Sprint("p", j), Rewards: slices.Repeat([]float64{1}, 1+random.IntN(4)),
			Demand: model.Demand{Distribution: model.Poisson, Mean: 3},
			Build:  build(model.Item{Kind: model.ProductKind, Index: j}),
		})
	}
	system.Allocation = model.FirstCome
	testkit.Must(0, system.Flatten())
	return system
}

// randomState has no order or purchase that is too far off to count, since package plant knows no such rule.
func randomState(seed uint64) state {
	random := rand.New(rand.NewPCG(seed, 7))
	system := randomSystem(random, seed%2 == 1)
	s := state{system: system, Plant: &Plant{Period: 1 + random.IntN(6)}}
	s.Dates = &Dates{Today: today, Unit: calendar.Weeks}
	for range system.Stocked() {
		s.stock = append(s.stock, random.Int64N(12))
	}
	for k, item := range plant.Items(system) {
		held := &model.Position{OnHand: random.Int64N(15) >> random.IntN(3)}
		// Work that has started ends within its lead time.
		latest := item.LeadTime
		if item.Item.Kind == model.ComponentKind {
			latest = 2 * (item.LeadTime + 1)
		}
		for range min(random.IntN(3), latest) {
			line := model.OpenLine{Reference: fmt.Sprint("P", len(s.Dates.Purchases)), Index: k, Dated: true}
			line.Units, line.Due = 1+random.Int64N(12), week(random.IntN(latest+2)-1)
			s.Dates.Purchases, held.OnOrder = append(s.Dates.Purchases, line), held.OnOrder+line.Units
		}
		s.Positions = append(s.Positions, held)
	}
	for k := range random.IntN(8) {
		j := random.IntN(len(system.Products))
		s.Dates.Orders = append(s.Dates.Orders, model.OpenLine{
			Reference: fmt.Sprint("S", k), Index: j, Units: 1 + random.Int64N(9), Dated: true,
			Due: week(random.IntN(len(system.Products[j].Rewards)+1) - 1),
		})
	}
	slices.SortStableFunc(s.Dates.Orders, func(a, b model.OpenLine) int { return a.Due - b.Due })
	return s
}

// arrival is the week in which a purchase comes.
func arrival(p model.OpenLine) int {
	if p.Due < week(0) {
		return 1
	}
	return (p.Due - week(0)) / 7
}

// runForward runs the plant without new demand. It returns the day on which each of some orders is ready, and what each
// store orders today.
func (s state) runForward(orders []model.OpenLine, supply plant.Supply) (ready []int, ordered []int64) {
	// The plant counts periods from 0, and users from 1.
	opening := plant.Opening{Period: s.Period - 1, Supply: supply}
	for _, held := range s.Positions {
		opening.OnHand = append(opening.OnHand, held.OnHand)
	}
	for _, p := range s.Dates.Purchases {
		due := plant.Delivery{Store: p.Index, Period: opening.Period + arrival(p), Units: p.Units}
		opening.Due = append(opening.Due, due)
	}
	for _, o := range orders {
		opening.Waiting = append(opening.Waiting, plant.Order{Product: o.Index, Units: o.Units})
	}
	p := testkit.Must(plant.New(s.system, rand.NewPCG(1, 1)))
	p.Open(opening, plant.Replay(nil), plant.Fixed(s.stock))
	shipped := make([][]int, len(s.system.Products)) // the day of each unit
	for period := 0; period == 0 || p.HasBacklog(); period++ {
		testkit.Must(0, p.Step())
		for k := 0; period == 0 && k < len(p.Stores); k++ {
			ordered = append(ordered, p.Stores[k].Reordered)
		}
		for _, sent := range p.Shipped {
			days := slices.Repeat([]int{week(period)}, int(sent.Units))
			shipped[sent.Product] = append(shipped[sent.Product], days...)
		}
	}
	for _, o := range orders {
		ready, shipped[o.Index] = append(ready, shipped[o.Index][o.Units-1]), shipped[o.Index][o.Units:]
	}
	return ready, ordered
}

func (s state) meanSupply() plant.Supply {
	return plant.NewSupplies(s.system).At(func(d *leadtime.Distribution) int { return int(math.Round(d.Mean())) })
}

func TestOrdersAndLateDatesAreThoseOfThePlant(t *testing.T) {
	lateOrders := 0
	for seed := range testkit.Seeds(2000) {
		s := randomState(seed)
		ready, ordered := s.runForward(s.Dates.Orders, s.meanSupply())
		d := testkit.Must(Decide(s.system, s.stock, s.Plant))
		var got, want []string
		for k, units := range ordered {
			got, want = append(got, fmt.Sprint(d.Lines[k].Order)), append(want, fmt.Sprint(units))
		}
		for _, late := range d.Late {
			got = append(got, fmt.Sprint(late.Reference, " ", late.Ready))
		}
		for k, o := range s.Dates.Orders {
			if ready[k] > o.Due {
				want, lateOrders = append(want, fmt.Sprint(o.Reference, " ", calendar.Day(ready[k]))), lateOrders+1
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
	if lateOrders == 0 {
		t.Error("no order was ever late")
	}
}

// Without stages, the nth unit that is claimed is the nth to be there. So a list of single units tells whose it is.
func TestThePurchasesToHurryAreThoseWhoseUnitsComeTooLate(t *testing.T) {
	type unit struct {
		day       int
		reference string
	}
	for seed := range testkit.Seeds(500) {
		s := randomState(2 * seed)
		s.Period = 12 // Every review is due.
		_, ordered := s.runForward(s.Dates.Orders, s.meanSupply())
		want := map[string]int{}
		for i, c := range s.system.Components {
			units := slices.Repeat([]unit{{day: week(0)}}, int(s.Positions[i].OnHand))
			for _, p := range s.Dates.Purchases {
				if p.Index == i {
					units = append(units, slices.Repeat([]unit{{week(arrival(p)), p.Reference}}, int(p.Units))...)
				}
			}
			units = append(units, slices.Repeat([]unit{{day: week(c.LeadTime + 1)}}, int(ordered[i]))...)
			slices.SortStableFunc(units, func(a, b unit) int { return a.day - b.day })
			for _, o := range s.Dates.Orders {
				for _, use := range s.system.Products[o.Index].BOM {
					for k := int64(0); use.Component == i && k < o.Units*use.Quantity; k++ {
						if u := units[0]; u.reference != "" && u.day > max(o.Due, week(0)) {
							want[u.reference] = cmp.Or(want[u.reference], o.Due)
						}
						units = units[1:]
					}
				}
			}
		}
		got := map[string]int{}
		for _, e := range testkit.Must(Decide(s.system, s.stock, s.Plant)).Expedite {
			got[e.Reference] = int(e.Needed)
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}

func TestAQuoteIsTheDateOfThePlant(t *testing.T) {
	for seed := range testkit.Seeds(600) {
		s := randomState(seed)
		wanted := model.OpenLine{Index: int(seed) % len(s.system.Products), Units: 1 + int64(seed%23)}
		q := testkit.Must(QuoteFor(s.system, s.stock, s.Plant, wanted.Index, wanted.Units))
		// Each unit is an order of its own here, to see how many need not wait.
		single := slices.Repeat([]model.OpenLine{{Index: wanted.Index, Units: 1}}, int(wanted.Units))
		ready, _ := s.runForward(slices.Concat(s.Dates.Orders, single), s.meanSupply())
		ready = ready[len(s.Dates.Orders):]
		now, _ := slices.BinarySearch(ready, week(s.system.Products[wanted.Index].Build.LeadTime)+1)
		if int(q.Ready) != ready[len(ready)-1] || q.UnitsNow != int64(now) || q.Ready95 != calendar.None {
			t.Fatalf("seed %d: %v with %d now, but the plant has %v", seed, q.Ready, q.UnitsNow, ready)
		}
	}
}

func TestTheSafeDateOfAQuoteHolds19TimesIn20(t *testing.T) {
	const runs, leeway = 1000, 0.025 // about 3.5 standard errors
	for seed := range testkit.Seeds(10) {
		s := randomState(seed)
		for i := range s.system.Components {
			c := &s.system.Components[i]
			c.RandomLeadTime = &model.RandomLeadTime{
				Draw: model.Demand{Distribution: model.Gamma, Mean: float64(c.LeadTime + 2), SD: 2},
			}
			c.LateWith = []string{"port", "port", ""}[i%3]
		}
		wanted := model.OpenLine{Units: 40}
		q := testkit.Must(QuoteFor(s.system, s.stock, s.Plant, wanted.Index, wanted.Units))
		holds, holdsSooner := 0.0, 0.0
		for _, supply := range plant.NewSupplies(s.system).Draw(rand.NewPCG(seed, 3), runs) {
			ready, _ := s.runForward(append(slices.Clip(s.Dates.Orders), wanted), supply)
			if day := calendar.Day(ready[len(ready)-1]); day < q.Ready95 {
				holds, holdsSooner = holds+1.0/runs, holdsSooner+1.0/runs
			} else if day == q.Ready95 {
				holds += 1.0 / runs
			}
		}
		if holds < 0.95-leeway || holdsSooner > 0.95+leeway {
			t.Errorf("seed %d: %v has a chance of %v, and the week before %v", seed, q.Ready95, holds, holdsSooner)
		}
	}
}

func TestPeriodsKeepADaysPlace(t *testing.T) {
	day := func(text string) calendar.Day { parsed, _, _ := calendar.ParseUnambiguous(text); return parsed }
	for _, c := range []struct {
		unit     calendar.Unit
		from, to string
		periods  int
	}{
		{calendar.Weeks, "2026-01-14", "2025-12-31", -2},
		{calendar.Months, "2026-01-31", "2026-02-28", 1},
		{calendar.Months, "2026-11-15", "2027-01-15", 2},
		{calendar.Workdays, "2026-01-16", "2026-01-19", 1},
		{calendar.Workdays, "2026-01-19", "2026-01-15", -2},
		{calendar.Days, "2026-01-16", "2026-01-17", 1},
	} {
		if got := newClock(today, c.unit).after(day(c.from), c.periods); got != day(c.to) {
			t.Errorf("%d %ss from %s: got %v, want %s", c.periods, c.unit, c.from, got, c.to)
		}
	}
}
