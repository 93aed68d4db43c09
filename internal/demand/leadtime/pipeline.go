package leadtime

import "github.com/ato-lang/ato/model"

// Exposure is the mean number of periods whose demand a component's base stock must cover: its lead time, today, and
// the time since its last review.
func Exposure(c *model.Component) float64 {
	return Of(c).Mean() + 1 + float64(max(c.ReviewPeriod, 1)-1)/2
}

// Pipeline is each component's mean demand over its [Exposure], given each product's mean demand.
func Pipeline(system *model.System, means []float64) []float64 {
	periods := make([]float64, len(system.Components))
	for i := range periods {
		periods[i] = Exposure(&system.Components[i])
	}
	pipeline := make([]float64, len(system.Components))
	for j, mean := range means {
		for use, share := range system.Products[j].Uses() {
			pipeline[use.Component] += float64(mean * share * float64(use.Quantity) * periods[use.Component])
		}
	}
	return pipeline
}

// BeyondWindows is each component's mean demand over its lead time and today, less the periods that each order can
// wait.
func BeyondWindows(system *model.System, means []float64) []float64 {
	leadTimes := make([]float64, len(system.Components))
	for i := range leadTimes {
		leadTimes[i] = Of(&system.Components[i]).Mean()
	}
	units := make([]float64, len(system.Components))
	for j, mean := range means {
		window := float64(len(system.Products[j].Rewards) - 1)
		for use, share := range system.Products[j].Uses() {
			periods := max(leadTimes[use.Component]-window+1, 0)
			units[use.Component] += float64(mean * share * float64(use.Quantity) * periods)
		}
	}
	return units
}
