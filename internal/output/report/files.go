package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/output/view"
)

// figureMark starts each SVG file that ato writes. Only such a file, and the PDF beside it, may be replaced or removed.
const figureMark = "<?xml version=\"1.0\"?>\n<!-- Written by ato run. -->\n"

// WriteFigures writes each figure of a page as SVG and PDF. Of the names that such a page's figures can have, it
// removes those that an earlier page had and this one has not.
func WriteFigures(files *textfile.Batch, folder string, page view.Page, possibleNames []string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var written []string
	for _, s := range shown(page.Sections) {
		for _, f := range s.Figures {
			if err := writeFigure(files, filepath.Join(folder, f.Name), f); err != nil {
				return err
			}
			written = append(written, f.Name)
		}
	}
	for _, name := range possibleNames {
		stem := filepath.Join(folder, name)
		if !slices.Contains(written, name) && hasFigureMark(stem+".svg") {
			files.Remove(stem + ".pdf")
			files.Remove(stem + ".svg")
		}
	}
	return nil
}

// writeFigure writes a figure's two files, given their path without an extension.
func writeFigure(files *textfile.Batch, stem string, f view.Figure) error {
	svg, pdf := stem+".svg", stem+".pdf"
	if (exists(svg) || exists(pdf)) && !hasFigureMark(svg) {
		return fmt.Errorf("%s.svg or .pdf was not written by ato run, and would be overwritten; move it", stem)
	}
	if err := files.WriteBytes(svg, []byte(figureMark+f.Chart.SVG())); err != nil {
		return err
	}
	return files.Write(pdf, f.Chart.WritePDF)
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
