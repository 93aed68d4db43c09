package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
)

// The names of an experiment's figures, apart from the main one, whose name depends on the objective.
const (
	gainFigureName        = "gain"
	convergenceFigureName = "convergence"
	// These two are followed by a number.
	moneyFigureName    = "money"
	fillRateFigureName = "fill-rates"
)

func numberedName(name string, number int) string { return fmt.Sprintf("%s-%d", name, number) }

// allFigureNames lists every name that a figure of any experiment can have.
func allFigureNames() []string {
	names := []string{gainFigureName, convergenceFigureName}
	for _, view := range objectiveViews {
		names = append(names, view.figureName)
	}
	for number := 1; number <= maxLinesInDetail; number++ {
		names = append(names, numberedName(moneyFigureName, number), numberedName(fillRateFigureName, number))
	}
	return names
}

// figureMark starts each SVG file that ato writes. Only such a file, and the PDF beside it, may be replaced or removed.
const figureMark = "<?xml version=\"1.0\"?>\n<!-- Written by ato run. -->\n"

// WriteFigures writes each figure as SVG and PDF, and removes those that an earlier report had and this one has not.
func (p *Page) WriteFigures(files *textfile.Batch, folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var written []string
	for _, s := range p.Sections {
		for _, f := range s.Figures {
			if err := f.write(files, filepath.Join(folder, f.name)); err != nil {
				return err
			}
			written = append(written, f.name)
		}
	}
	for _, name := range allFigureNames() {
		stem := filepath.Join(folder, name)
		if !slices.Contains(written, name) && hasFigureMark(stem+".svg") {
			files.Remove(stem + ".pdf")
			files.Remove(stem + ".svg")
		}
	}
	return nil
}

// write writes a figure's two files, given their path without an extension.
func (f figure) write(files *textfile.Batch, stem string) error {
	svg, pdf := stem+".svg", stem+".pdf"
	if (exists(svg) || exists(pdf)) && !hasFigureMark(svg) {
		return fmt.Errorf("%s.svg or .pdf was not written by ato run, and would be overwritten; move it", stem)
	}
	if err := files.WriteBytes(svg, []byte(figureMark+f.chart.SVG())); err != nil {
		return err
	}
	return files.Write(pdf, f.chart.WritePDF)
}

// hasFigureMark allows for Windows line ends, which version control may have put in.
func hasFigureMark(path string) bool {
	text, _ := os.ReadFile(path)
	return strings.HasPrefix(strings.ReplaceAll(string(text), "\r", ""), figureMark)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
