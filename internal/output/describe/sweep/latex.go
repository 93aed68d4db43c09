package sweep

// This file writes an experiment as a table for a paper. It needs no LaTeX package.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
)

// latexFigure is a column of the table.
type latexFigure struct {
	heading string
	// field names the figure's interval in an answer, and scale turns a share into a percentage.
	field string
	scale float64
	of    func(*answer.Point) answer.Number
}

// LaTeX returns a tabular with a row for each point. Points that differ only in their seeds share a row.
func LaTeX(r *answer.Results) string {
	if r.Settings.Backtest {
		return (&sweeps{Results: r}).backtestLaTeX()
	}
	s := newSweeps(r)
	seeds := s.leaderOf(seedSweep)
	cases := slices.DeleteFunc(slices.Clone(r.Sweeps), func(sweep string) bool { return s.leaderOf(sweep) == seeds })
	hasSeeds, figures := len(cases) < len(r.Sweeps), s.latexFigures()
	header, meaning := slices.Clone(cases), "Each figure is followed by the margin of its 95% interval, if it has one."
	for _, f := range figures {
		header = append(header, f.heading)
	}
	if hasSeeds {
		header = append(header, "seeds")
		meaning = "Each figure is a mean over the seeds that gave an answer, with the margin of its 95% interval."
	}
	escape(header)
	rows := [][]string{header}
	for _, group := range groupBy(s.all(), cases) {
		var cells []string
		for _, sweep := range cases {
			cells = append(cells, latexText(sweptValue(group[0], sweep)))
		}
		group = slices.DeleteFunc(group, func(p *answer.Point) bool { return p.Error != "" })
		for _, f := range figures {
			cells = append(cells, latexEstimate(f.estimate(group, hasSeeds)))
		}
		if hasSeeds {
			cells = append(cells, fmt.Sprint(len(group)))
		}
		rows = append(rows, cells)
	}
	return tabular(meaning, len(cases), rows)
}

// tabular lays out a header and some rows, which are in LaTeX already, under a comment. The first columns hold names.
func tabular(comment string, names int, rows [][]string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%% %s\n\\begin{tabular}{%s%s}\n\\hline\n", comment,
		strings.Repeat("l", names), strings.Repeat("r", len(rows[0])-names))
	for k, row := range rows {
		text.WriteString(strings.Join(row, " & ") + " \\\\\n")
		if k == 0 {
			text.WriteString("\\hline\n")
		}
	}
	return text.String() + "\\hline\n\\end{tabular}\n"
}

// escape turns some texts into LaTeX.
func escape(texts []string) {
	for k, text := range texts {
		texts[k] = latexText(text)
	}
}

// latexFigures starts with the objective, unless the points have different ones or another column has it.
func (s *sweeps) latexFigures() []latexFigure {
	figures := []latexFigure{
		{"service (%)", "service_level", 100, func(p *answer.Point) answer.Number { return p.ServiceLevel }},
		{goal.MinSpend.Name(), "spend", 1, func(p *answer.Point) answer.Number { return p.Spend }},
		{goal.MinOnHand.Name(), "on_hand_value", 1, func(p *answer.Point) answer.Number { return p.OnHandValue }},
	}
	objective := latexFigure{"objective", "objective", 1, func(p *answer.Point) answer.Number { return p.Objective }}
	points := s.answered()
	differs := func(p *answer.Point) bool { return p.Sense != points[0].Sense }
	if len(points) > 0 && !slices.ContainsFunc(points, differs) {
		objective.heading = points[0].Sense.Name()
	}
	return append([]latexFigure{objective},
		slices.DeleteFunc(figures, func(f latexFigure) bool { return f.heading == objective.heading })...)
}

// estimate returns the mean of a figure over seeds, or else the figure of the one point that there may be.
func (f latexFigure) estimate(points []*answer.Point, overSeeds bool) stats.Estimate {
	var values []float64
	for _, p := range points {
		values = append(values, f.scale*float64(f.of(p)))
	}
	switch {
	case len(values) == 0:
		return stats.Estimate{Mean: math.NaN()}
	case overSeeds:
		return stats.Mean(values)
	}
	e := stats.Estimate{Mean: values[0]}
	if ends := points[0].Intervals.Of(f.field); ends != nil {
		e.Margin = f.scale * float64(max(ends[1]-f.of(points[0]), f.of(points[0])-ends[0]))
	}
	return e
}

// latexEstimate gives the margin two digits, and the mean as many decimals.
func latexEstimate(e stats.Estimate) string {
	// A margin below this share of the mean is a rounding error.
	const noise = 1e-9
	number := func(text string) string { return strings.ReplaceAll(text, ",", "{,}") }
	switch {
	case math.IsNaN(e.Mean):
		return "--"
	case !(e.Margin > noise*math.Abs(e.Mean)):
		return "$" + number(plain.Figure(e.Mean)) + "$"
	}
	decimals := 0
	for size := e.Margin; size < 10; size *= 10 {
		decimals++
	}
	return "$" + number(plain.Fixed(e.Mean, decimals)+` \pm `+plain.Fixed(e.Margin, decimals)) + "$"
}

// latexText keeps a user's text from being read as LaTeX. At the start of a row, so would be a bracket or a star.
var latexText = strings.NewReplacer(
	`\`, `\textbackslash{}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`,
	"<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`, "[", "{[}", "]", "{]}", "*", "{*}",
	"&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`, "\n", " ", "\r", " ",
).Replace
