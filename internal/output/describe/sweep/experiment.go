// Package sweep describes the results of an experiment. sweeps.go decides how its sweeps are drawn, and each section of
// the page has a file of its own.
package sweep

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// These keep the page of a large experiment short. The files beside it have everything.
const (
	maxPointRows   = 500
	maxErrorsShown = 10
	// maxLinesInDetail is how many lines of the main figure get figures of their own in each later section.
	maxLinesInDetail = 3
)

// The names of an experiment's figures. The main one has that of the service level, or the objective's word.
const (
	serviceFigureName     = "service"
	gainFigureName        = "gain"
	convergenceFigureName = "convergence"
	// These two are followed by a number.
	moneyFigureName    = "money"
	fillRateFigureName = "fill-rates"
)

func numberedName(name string, number int) string { return fmt.Sprintf("%s-%d", name, number) }

// FigureNames lists every name that a figure of any experiment can have.
func FigureNames() []string {
	names := []string{serviceFigureName, gainFigureName, convergenceFigureName, backtestFigureName}
	for _, objective := range goal.Objectives() {
		names = append(names, objective.Word())
	}
	for number := 1; number <= maxLinesInDetail; number++ {
		names = append(names, numberedName(moneyFigureName, number), numberedName(fillRateFigureName, number))
	}
	return names
}

// Page reports the results of a run.
func Page(r *answer.Results, units answer.Units) view.Page {
	if r.Settings.Backtest {
		return (&sweeps{Results: r}).backtestPage(units)
	}
	labelled := *r
	labelled.Points = slices.Clone(r.Points)
	for k := range labelled.Points {
		labelled.Points[k].Units = units
	}
	s := newSweeps(&labelled)
	page := view.Page{Heading: view.Heading{Subject: "Experiment " + r.Experiment}, Facts: s.facts(), Notes: s.notes()}
	if len(s.answered()) > 0 {
		page.Sections = []view.Section{
			s.outcomeSection(), s.gainSection(), describe.SpendSection(s.moneyFigures()...),
			describe.FillRateSection(s.figurePerLine(fillRateFigureName, s.fillRatesAlong)...), s.convergenceSection(),
		}
	}
	page.Sections = append(page.Sections, s.allPointsSection())
	return page
}

// figurePerLine draws a figure for each of the first few lines of the main figure, and numbers their names.
// The sweeps that the main figure averages stand at their first values.
func (s *sweeps) figurePerLine(name string, draw func(line []*answer.Point) view.Figure) []view.Figure {
	firstCase := groupBy(s.drawn(), s.averaged)[0]
	lines := groupBy(firstCase, s.lineSweeps)
	var figures []view.Figure
	for k, line := range lines[:min(len(lines), maxLinesInDetail)] {
		f := draw(slices.Concat(s.steps(line)...))
		f.Name = numberedName(name, k+1)
		f.Caption = caseCaption(line[0], s.withFollowers(slices.Concat(s.lineSweeps, s.averaged)...)) + f.Caption
		figures = append(figures, f)
	}
	return figures
}

// allPointsSection lists the points, and says why some have no answer.
func (s *sweeps) allPointsSection() view.Section {
	// To a manager, "optimal" beside a gap would claim too much.
	points := s.table(func(p *answer.Point) string { return statusWords[p.Status] }).Top(maxPointRows)
	return view.Section{Title: "All points", Paragraphs: s.errors(), Tables: []view.Table{points}}
}

// errors says why the first points without an answer have none.
func (s *sweeps) errors() (reasons []string) {
	for _, p := range s.all() {
		if p.Error != "" && len(reasons) < maxErrorsShown {
			reasons = append(reasons, fmt.Sprintf("No answer for %s: %s.", caseName(p, s.Sweeps), p.Error))
		}
	}
	return reasons
}
