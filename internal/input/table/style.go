package table

import (
	"github.com/xuri/excelize/v2"
)

// This file says how the cells of a written workbook look.

// Styled is a cell with a look of its own.
type Styled struct {
	Value any
	Look
}

// Look is how a cell is shown.
type Look struct {
	// NumberFormat is in a spreadsheet's own notation, such as "#,##0.00".
	NumberFormat string
	// A Heading is bold and shaded, a Title bold and large, and a Total bold under a line.
	Bold, Heading, Title, Total bool
	// Right aligns a text to the right, as numbers are.
	Right bool
	// Wrapped makes a text, which must be the last of its row, fill the rest of the sheet's Widths in several lines.
	Wrapped bool
}

// cellStyle is all that a cell's style depends on.
type cellStyle struct {
	Look
	isText bool
}

func (s *sheetWriter) styleID(style cellStyle) (id int, err error) {
	id, known := s.styles[style]
	if !known {
		id, err = s.book.NewStyle(style.forExcelize())
		s.styles[style] = id
	}
	return id, err
}

func (c cellStyle) forExcelize() *excelize.Style {
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: 11, Bold: c.Bold || c.Heading || c.Title || c.Total},
		Alignment: &excelize.Alignment{Vertical: "top", WrapText: c.Wrapped},
	}
	// Some versions of Excel show a long text in the format "Text" as a row of hashes.
	if c.isText && !c.Wrapped {
		style.NumFmt = textFormat
	} else if !c.isText && c.NumberFormat != "" {
		style.CustomNumFmt = &c.NumberFormat
	}
	if c.Right {
		style.Alignment.Horizontal = "right"
	}
	if c.Title {
		style.Font.Size = 15
	}
	if c.Heading {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDE8F0"}}
	}
	if c.Total {
		style.Border = []excelize.Border{{Type: "top", Color: "000000", Style: 1}}
	}
	return style
}
