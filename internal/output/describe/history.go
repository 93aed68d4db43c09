package describe

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// HistoryNotes says where the history or the firm's forecast speaks against the stocks of a solve.
func HistoryNotes(system *model.System, a *answer.Solve) (notes view.Notes) {
	if c := a.Contradiction; c != nil {
		u, figure, part := units(a.Units), "a service level", "Replayed in its real order"
		if c.Product != "" {
			figure = fmt.Sprintf("%q a fill rate", c.Product)
		} else if c.Figure == "mean_fill_rate" {
			figure = "a mean fill rate"
		}
		if c.IsLatest {
			part = "Over its latest part"
		}
		notes = notes.With(fmt.Sprintf("The history contradicts these figures, which take its periods to be alike and "+
			"independent. %s, from %s to %s, these stocks would have given %s of %s, and not %s.", part,
			u.dated(c.First), u.dated(c.Last), figure, plain.Percent(c.Delivered), plain.Percent(c.Promised)),
			"For demand that changes, use ato plan.")
	}
	hasForecast := slices.ContainsFunc(system.Products, func(p model.Product) bool { return p.Forecast != nil })
	return notes.With(when(hasForecast, "These stocks do not use the firm's forecast, and allow nothing for a product "+
		"that has only a forecast."), "To follow it, use ato plan.")
}
