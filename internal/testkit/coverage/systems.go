package coverage

import "github.com/ato-lang/ato/model"

// Case is a small system with a goal.
type Case struct {
	Name   string
	System *model.System
	// Copies, if above 1, solves so many at once, which makes the system large enough to be streamed.
	Copies int
}

// Cases returns systems with steady, rare and lumpy orders, under every kind of goal.
func Cases() []Case {
	return []Case{
		one("slow mover, target 95%", with(slowMover(), target(0.95))),
		one("slow mover, target 99.95%", with(slowMover(), target(0.9995))),
		one("steady, target 50%", with(steady(), target(0.5))),
		one("steady, target 95%", with(steady(), target(0.95))),
		one("steady, target 99.95%", with(steady(), target(0.9995))),
		one("lumpy, target 80%", with(lumpy(), target(0.8))),
		one("lumpy, target 99%", with(lumpy(), target(0.99))),
		one("rare and dear, target 90%", with(rareAndDear(), target(0.9))),
		one("windows, target 90%", with(windows(), target(0.9))),
		one("steady, budget", with(steady(), budget(75))),
		one("rare and dear, budget", with(rareAndDear(), budget(30))),

		one("steady, first come, target 50%", with(steady(), firstCome, target(0.5))),
		one("steady, first come, target 99.95%", with(steady(), firstCome, target(0.9995))),
		one("lumpy, first come, target 95%", with(lumpy(), firstCome, target(0.95))),
		one("rare and dear, first come, target 90%", with(rareAndDear(), firstCome, target(0.9))),
		one("lumpy, first come, budget", with(lumpy(), firstCome, budget(110))),

		one("slow mover, floor 95%", with(slowMover(), floors(0.95))),
		one("steady, floors 50% and 90%", with(steady(), floors(0.5, 0.9))),
		one("steady, floors 95% and 99.95%", with(steady(), floors(0.95, 0.9995))),
		one("lumpy, floors 90%", with(lumpy(), floors(0.9, 0.9))),
		one("rare and dear, floors 95%", with(rareAndDear(), floors(0.95, 0.95))),
		one("windows, floors 95%", with(windows(), floors(0.95, 0.95))),
		one("late supplier, floors 90%", with(steady(), lateSupplier, floors(0.9, 0.9))),
		one("steady, floors 80%, target 95%", with(steady(), floors(0.8, 0.8), target(0.95))),
		one("steady, floors 80%, limit", with(steady(), floors(0.8, 0.8), shelf(29))),
		one("steady, floors 85% and 50%, budget", with(steady(), floors(0.85, 0.5), budget(94))),
		one("lumpy, floors 90% and 50%, budget", with(lumpy(), floors(0.9, 0.5), budget(120))),

		// Stocks of 2 give a fill rate of 90.929%, so only caution keeps a solver from passing or overlooking them.
		one("close call, target just missed", with(closeCall(), target(0.9097))),
		one("close call, target just met", with(closeCall(), target(0.9089))),
		one("close call, floor just missed", with(closeCall(), floors(0.9097))),
		one("close call, floor just met", with(closeCall(), floors(0.9089))),

		{"streamed, late suppliers, floors 90%", with(steady(), lateSuppliers, floors(0.9, 0.9)), streamedCopies},
		{"streamed, lumpy, floors 95%", with(lumpy(), floors(0.95, 0.95)), streamedCopies},
	}
}

// A stream's bound takes stocks for divisible, so these small stocks leave it a gap of nearly streamedTolerance.
const streamedCopies, streamedTolerance = 15, 0.06

func one(name string, system *model.System) Case { return Case{name, system, 1} }

func poisson(mean float64) model.Demand { return model.Demand{Distribution: model.Poisson, Mean: mean} }

func uniform(most int64) model.Demand { return model.Demand{Distribution: model.Uniform, Max: most} }

func discrete(values []int64, weights ...float64) model.Demand {
	return model.Demand{Distribution: model.Discrete, Values: values, Weights: weights}
}

func single(demand model.Demand, leadTime int) *model.System {
	return &model.System{
		Components: []model.Component{{Name: "part", Cost: 10, LeadTime: leadTime}},
		Products: []model.Product{
			{Name: "a", BOM: []model.Use{{Quantity: 1}}, Demand: demand, Rewards: []float64{1}},
		},
	}
}

func slowMover() *model.System { return single(poisson(0.03), 4) }

func closeCall() *model.System { return single(poisson(0.2), 2) }

// pair is two products that share one component, and have one each to themselves.
func pair(a, b model.Demand) *model.System {
	shared := model.Use{Component: 0, Quantity: 1}
	return &model.System{
		Components: []model.Component{
			{Name: "shared", Cost: 3, LeadTime: 3},
			{Name: "for a", Cost: 2.3, LeadTime: 2},
			{Name: "for b", Cost: 1.1, LeadTime: 1},
		},
		Products: []model.Product{
			{Name: "a", BOM: []model.Use{shared, {Component: 1, Quantity: 1}}, Demand: a, Rewards: []float64{3}},
			{Name: "b", BOM: []model.Use{shared, {Component: 2, Quantity: 2}}, Demand: b, Rewards: []float64{5}},
		},
	}
}

func steady() *model.System { return pair(uniform(5), uniform(3)) }

func lumpy() *model.System {
	return pair(discrete([]int64{0, 1, 12}, 0.6, 0.35, 0.05), discrete([]int64{0, 2, 7}, 0.7, 0.2, 0.1))
}

// rareAndDear has a product that is seldom ordered, and still brings a third of the reward.
func rareAndDear() *model.System {
	system := pair(uniform(3), poisson(0.01))
	system.Products[1].Rewards = []float64{225}
	return system
}

func windows() *model.System {
	system := pair(uniform(3), uniform(2))
	system.Products[0].Rewards, system.Products[1].Rewards = []float64{3, 2}, []float64{5, 5, 1}
	return system
}

type change func(*model.System)

func with(system *model.System, changes ...change) *model.System {
	for _, apply := range changes {
		apply(system)
	}
	return system
}

func target(level float64) change { return func(s *model.System) { s.ServiceTarget = level } }

func budget(money float64) change { return func(s *model.System) { s.Budget = money } }

func firstCome(s *model.System) { s.Allocation = model.FirstCome }

func floors(levels ...float64) change {
	return func(s *model.System) {
		for j, level := range levels {
			s.Products[j].MinFillRate = level
		}
	}
}

func lateSupplier(s *model.System) {
	s.Components[0].RandomLeadTime = &model.RandomLeadTime{Draw: discrete([]int64{1, 2, 6}, 0.5, 0.4, 0.1)}
}

// lateSuppliers lets one unit wait for two of them.
func lateSuppliers(s *model.System) {
	lateSupplier(s)
	s.Components[1].RandomLeadTime = &model.RandomLeadTime{Draw: discrete([]int64{1, 3}, 0.8, 0.2)}
}

// shelf limits the stocks of a pair's first two components together.
func shelf(atMost float64) change {
	return func(s *model.System) {
		s.Limits = []model.Limit{{Name: "shelf", AtMost: atMost}}
		s.Components[0].Uses, s.Components[1].Uses = map[string]float64{"shelf": 1.5}, map[string]float64{"shelf": 0.1}
	}
}
