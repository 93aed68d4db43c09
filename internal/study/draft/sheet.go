package draft

import (
	"fmt"
	"iter"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/history"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
)

const (
	// maxSheets bounds the work of comparing each table with each other.
	maxSheets = 500
	// maxColumns is how many of a table's are looked into. A wider one is a history with a column for each product.
	maxColumns = 300
	// sampledRows is enough to tell what a column holds.
	sampledRows = 500
	// maxNames bounds the memory for one column's different texts. It holds a large item master.
	maxNames = 200_000
)

// sheet is a table of a text file or of a workbook.
type sheet struct {
	*table.Table
	// path is as the model writes it, and options holds the lines that say how the file is read.
	path    string
	options []string
	columns []*column
	matches map[string]match // by keyword

	// header is the table of the documents whose lines this one has, or nil. Such a table has isHeader set.
	header   *sheet
	isHeader bool

	// kinds holds the keywords of what the table gives, and names the column of its parts or products, or nil.
	kinds []string
	names *column
	// parents is the column of a BOM's parents, or nil.
	parents *column
	// product remembers the result of [plant.productOf].
	product string
	// rival is another kind that fits about as well as the first, or "".
	rival string
	// whyUnused says why a table has no kind, if there is more to say than that nothing ties it to the others.
	whyUnused string
}

// match holds the columns that [table.Table.Match] finds, by field.
type match struct {
	byHeading map[string]*column
	likely    map[string][]*column
}

// column is one of a sheet, or one that is put together from two or looked up in another sheet.
type column struct {
	position   int // -1 if it is not the sheet's own
	words      string
	expression string
	// cell is nil for a column that is put together, or that is past maxColumns.
	cell func(row int) table.Cell

	isDates, isNumbers bool
	// These three describe a column of dates.
	firstDay, lastDay calendar.Day
	meanDay           float64
	// texts counts the rows that have each text. It is nil for a column that cannot hold names.
	texts map[string]int
}

// purchases is the kind of a table of open purchase orders. Its statement is "position from".
const purchases = "purchases"

// kinds lists what a table may give, in the order of a draft's statements.
var kinds = []string{
	"components", "products", "assemblies", "bom", "correlations", "demand", "forecast", "deliveries",
	"position", purchases, "backlog",
}

func keywordOf(kind string) string {
	if kind == purchases {
		return "position"
	}
	return kind
}

func schemaOf(kind string) table.Schema {
	switch kind {
	case "demand":
		return history.Schema(nil)
	case "forecast":
		return history.ForecastSchema(nil)
	}
	return schema.Table(keywordOf(kind))
}

// anyTable finds the header of any kind of table, and takes none of its columns.
func anyTable() table.Schema {
	var headings []string
	for _, keyword := range kinds {
		for _, c := range schemaOf(keyword).Columns {
			headings = slices.Concat(headings, []string{c.Name}, c.Synonyms, c.LastResort, c.Likely)
		}
	}
	return table.Schema{Kind: "data", Columns: []table.Column{{Name: "\x00", Exact: true, Likely: headings}}}
}

// survey reads the tables of some files, for a model at a path. It also lists the sheets that hold no table.
func survey(model string, files []string) (sheets []*sheet, unread []Source, err error) {
	for _, file := range files {
		data, err := textfile.Read(file, table.MaxBytes)
		if err != nil {
			return nil, nil, fmt.Errorf("cannot read %s: %w", file, err)
		}
		names := table.Sheets(data)
		if len(names) == 0 {
			names = []string{""}
		}
		for _, name := range names {
			if len(sheets)+len(unread) == maxSheets {
				return nil, nil, fmt.Errorf("there are more than the limit of %d tables; name fewer files", maxSheets)
			}
			t, problem := table.Read(file, data, anyTable(), table.Options{Sheet: name})
			if problem != nil && len(files)+len(names) == 2 {
				return nil, nil, problem
			}
			if problem != nil {
				unread = append(unread, Source{Title: file, Use: "not used: " + problem.Sentence()})
				continue
			}
			// A path that cannot be relative, as on another drive, must be absolute.
			absolute, _ := filepath.Abs(file)
			s := newSheet(t, textfile.Beside(model, absolute))
			if len(names) > 1 {
				s.options = append(s.options, line("sheet", quote(name)))
			}
			sheets = append(sheets, s)
		}
	}
	shareSpelling(sheets, "decimal", (*sheet).examineDecimalMarks)
	shareSpelling(sheets, "dates", (*sheet).examineDateOrders)
	return sheets, unread, nil
}

func newSheet(t *table.Table, path string) *sheet {
	s := &sheet{Table: t, path: path, matches: map[string]match{}}
	for position, heading := range t.Header {
		c := &column{position: position, words: doubt.Words(heading), expression: table.Reference(heading)}
		if position < maxColumns {
			c.expression, c.cell = t.Reference(position), func(row int) table.Cell { return t.Cell(row, position) }
			c.look(t.Len())
		}
		s.columns = append(s.columns, c)
	}
	for _, kind := range kinds {
		byHeading, likely := t.Match(schemaOf(kind))
		m := match{byHeading: map[string]*column{}, likely: map[string][]*column{}}
		for field, position := range byHeading {
			m.byHeading[field] = s.columns[position]
		}
		for field, positions := range likely {
			for _, position := range positions {
				m.likely[field] = append(m.likely[field], s.columns[position])
			}
		}
		s.matches[kind] = m
	}
	return s
}

func anyOf(words string) *regexp.Regexp { return regexp.MustCompile(`(^| )(` + words + `)( |$)`) }

var (
	quantityWords = anyOf(`qty|quantity|\w*menge`)
	keyWords      = anyOf(`id|no|number|code|item|part|product|order`)
	// A column of numbers under one of these holds no part numbers, however many of them it happens to share with one.
	amountWords = anyOf(`qty|quantity|\w*menge|cost|price|rate|amount|value|time|days|weeks?|level|line|stock|` +
		`on hand|on order|inventory|shipped|received|percent|mean|sd|priority|period`)
)

// look finds out what a column of some rows holds.
func (c *column) look(rows int) {
	filled, dates, numbers, flags := 0, 0, 0, 0
	for row := range sampleOf(rows) {
		cell := c.cell(row)
		if cell.Empty() {
			continue
		}
		filled++
		if _, isFlag := cell.Flag(); isFlag {
			flags++
		}
		if day, isDate := c.day(row); isDate {
			if dates++; dates == 1 {
				c.firstDay = day
			}
			c.firstDay, c.lastDay = min(c.firstDay, day), max(c.lastDay, day)
			c.meanDay += (float64(day) - c.meanDay) / float64(dates)
		} else if cell.IsNumber() {
			numbers++
		}
	}
	c.isDates, c.isNumbers = 2*dates > filled, 2*numbers > filled
	// A 1 is a flag too, but also the number of the first part or order.
	isFlags := flags == filled && (!c.isNumbers || !keyWords.MatchString(c.words))
	if c.isDates || isFlags || c.words == "" || c.isNumbers && amountWords.MatchString(c.words) {
		return
	}
	c.texts = map[string]int{}
	for row := 0; row < rows && len(c.texts) < maxNames; row++ {
		if cell := c.cell(row); !cell.Empty() {
			c.texts[cell.Text()]++
		}
	}
}

// sampleOf yields at most sampledRows of some rows. They are spread evenly from the first to the last, since an export
// is often sorted, and its open orders stand at one end.
func sampleOf(rows int) iter.Seq[int] {
	return func(yield func(int) bool) {
		count := min(rows, sampledRows)
		for k := 0; k < count && yield(k*(rows-1)/max(count-1, 1)); k++ {
		}
	}
}

// day reads a cell as a date. One such as 20260304, which may be a number too, counts only if the heading says so.
func (c *column) day(row int) (day calendar.Day, isDate bool) {
	cell := c.cell(row)
	day, isDate = cell.RoughDate()
	isCalledDate := strings.Contains(c.words, "date") || strings.Contains(c.words, "datum")
	return day, isDate && day != calendar.Never && (!cell.IsNumber() || isCalledDate)
}

// number reads a cell as a number, which is 0 if it is none.
func (c *column) number(row int) float64 {
	number, _ := c.cell(row).Number()
	return number
}

func (c *column) has(words *regexp.Regexp) bool { return words.MatchString(c.words) }

// byHeading returns the column that a kind of table takes for a field unasked, or nil.
func (s *sheet) byHeading(keyword, field string) *column { return s.matches[keyword].byHeading[field] }

// candidates lists the columns that could give some fields: those found by heading, and then the likely ones.
func (s *sheet) candidates(keyword string, fields ...string) []*column {
	var columns []*column
	for _, field := range fields {
		if c := s.byHeading(keyword, field); c != nil {
			columns = append(columns, c)
		}
	}
	for _, field := range fields {
		columns = append(columns, s.matches[keyword].likely[field]...)
	}
	return columns
}

func (s *sheet) has(keyword string, fields ...string) bool {
	return len(s.candidates(keyword, fields...)) > 0
}

func (s *sheet) is(keyword string) bool { return slices.Contains(s.kinds, keyword) }

// where lists the columns that pass a test.
func (s *sheet) where(test func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(s.columns), func(c *column) bool { return !test(c) })
}

// isCalled reports whether the name of the file or of the sheet has one of some words.
func (s *sheet) isCalled(words *regexp.Regexp) bool {
	return words.MatchString(doubt.Words(s.stem() + " " + s.Sheet()))
}

// name calls the table by its file, without the folder, and by its sheet.
func (s *sheet) name() string { return strings.Replace(s.Title(), s.File, filepath.Base(s.File), 1) }

func (s *sheet) stem() string { return strings.TrimSuffix(filepath.Base(s.File), filepath.Ext(s.File)) }

// shared counts the column's different texts that are among some names.
func (c *column) shared(names map[string]int) int {
	small, large := c.texts, names
	if len(large) < len(small) {
		small, large = large, small
	}
	count := 0
	for text := range small {
		if _, found := large[text]; found {
			count++
		}
	}
	return count
}

// bestOf returns the first of the columns with the highest score, or nil if none has one above 0.
func bestOf(columns []*column, score func(*column) int) *column {
	var best *column
	highest := 0
	for _, c := range columns {
		if own := score(c); own > highest {
			best, highest = c, own
		}
	}
	return best
}

// plain refers to a column as it stands.
func (s *sheet) plain(c *column) string { return table.Reference(s.Header[c.position]) }

// ofLines returns the first of some columns that has a value for each line, and not one for each document.
func (s *sheet) ofLines(columns []*column) *column {
	return bestOf(columns, func(c *column) int { return oneIf(s.Grouping(c.position) == table.OfRow) })
}

func (s *sheet) allRows() []int { return arith.Indices(s.Len()) }

// share is that of the rows which pass a test.
func (s *sheet) share(test func(row int) bool) float64 {
	passed := 0
	for row := range s.Len() {
		passed += oneIf(test(row))
	}
	return float64(passed) / float64(max(s.Len(), 1))
}

// isKey reports whether a column has another text in each row.
func (s *sheet) isKey(c *column) bool { return c.texts != nil && len(c.texts) == s.Len() }

// isRowNumber reports whether a column counts the rows. Such numbers are easily mistaken for those of parts.
func (s *sheet) isRowNumber(c *column) bool {
	return c.isNumbers && s.isKey(c) && s.Len() > 1 &&
		s.share(func(row int) bool { return row == 0 || c.number(row) > c.number(row-1) }) == 1
}
