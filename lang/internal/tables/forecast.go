package tables

import (
	"slices"

	"github.com/ato-lang/ato/internal/input/history"
	"github.com/ato-lang/ato/model"
)

// readForecasts gives the products the figures of each "forecast from". It returns false after an error.
func (r *Reader) readForecasts(products []model.Product, period string) bool {
	names := make([]string, len(products))
	for j := range products {
		names[j] = products[j].Name
	}
	errors := r.log.Errors()
	for _, where := range r.postponed["forecast"] {
		if len(names) == 0 {
			break
		}
		in := r.open(where, history.ForecastSchema(names))
		if in == nil {
			return false
		}
		for j, figures := range r.readForecast(in, names, period) {
			if overlap(products[j].Forecast, figures) {
				r.log.Report(in.named.At.Errorf("%s and an earlier forecast have figures for the same days of %q",
					in.Title(), names[j]).Hintf("end the one with until, or start the other with since"))
				return false
			}
			products[j].Forecast = append(products[j].Forecast, figures...)
		}
	}
	return r.log.Errors() == errors
}

// readForecast returns each product's figures, or nil after an error.
func (r *Reader) readForecast(in *input, names []string, period string) [][]model.Forecast {
	request, ok := in.request(names, period, in.named.Block)
	if !ok {
		return nil
	}
	warned := len(in.Warnings)
	result, problem := history.ReadForecast(in.Table, request)
	if problem == nil && len(result.Rows) == 0 {
		problem = in.Cell(headerRow, noColumn).Errorf("the forecast has no figure for any product of the model").
			Hintf(`name its column of products with product = column("…"), or head each product's column with its name`)
	}
	if problem != nil {
		in.report(problem)
		return nil
	}
	in.report(slices.Concat(result.Warnings, in.Warnings[warned:])...)
	in.finish(result.Rows, rowsWith(len(in.kept())-len(result.Rows), "of other products, or without a figure"))
	r.log.Note(result.Note)
	return result.Figures
}

// overlap reports whether the times of two lists of figures do, from the first of each to its last.
func overlap(a, b []model.Forecast) bool {
	return len(b) > 0 && slices.ContainsFunc(a, func(f model.Forecast) bool {
		return f.Last >= b[0].First && f.First <= b[len(b)-1].Last
	})
}

// settleNewProducts gives a product that has a forecast and no history a past demand of 0. A product that has neither
// is an error here if no history has made it one.
func (r *Reader) settleNewProducts(products []model.Product) {
	for j, declared := range r.declared.Products.All {
		switch {
		case products[j].Demand.Distribution != "" || !r.HasTable("forecast"):
		case products[j].Forecast != nil:
			products[j].Demand = model.Demand{Distribution: model.Constant}
		case !r.HasTable("demand") && !declared.Fields.Has("demand"):
			r.log.Report(declared.At.Errorf("product %q has no demand, and the forecast lacks it", declared.Name).
				Hintf("give it a demand, such as demand = poisson(10), or add it to the forecast"))
		}
	}
}
