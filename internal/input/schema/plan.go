package schema

import "github.com/ato-lang/ato/model"

// Plan lists the fields of the plan block.
var Plan = Fields[model.Planning]{
	{
		Name:    "every",
		Usage:   "every = 4",
		Meaning: "After how many periods you plan again. The default is about a month.",
		Store:   func(p *model.Planning, v Value) { p.Every = int(v.Whole(1, model.MaxPeriods)) },
	},
	{
		Name:    "horizon",
		Usage:   "horizon = 26",
		Meaning: "How many periods a plan shows. The default is about half a year.",
		Store:   func(p *model.Planning, v Value) { p.Horizon = int(v.Whole(1, model.MaxPeriods)) },
	},
}
