package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/diag"
)

// A workbook is recognised by its first bytes.
const (
	zipSignature = "PK\x03\x04"
	// compoundSignature starts the files of Excel 97 to 2003, and workbooks with a password.
	compoundSignature = "\xd0\xcf\x11\xe0"
)

// These limits are far above real needs. They keep a small file from taking much time or memory.
const (
	maxSheets        = 1000
	maxSharedStrings = 5_000_000
)

// workbookError returns an error whose file is yet to be filled in.
func workbookError(remedy, format string, args ...any) error {
	return diag.Errorf(diag.Place{}, format, args...).Hintf("%s", remedy)
}

var (
	errDamaged  = workbookError("save or copy it again", "the workbook is damaged, or was cut short")
	errNotXLSX  = workbookError("save it as .xlsx or as CSV, without a password", "this is not an .xlsx workbook")
	errTooLarge = workbookError("copy the table into a workbook of its own, or save it as CSV",
		"the workbook unpacks to more than the limit of %d MB", MaxBytes>>20)
	errTooManySheets = workbookError("copy the table into a workbook of its own",
		"the workbook has more than the limit of %d sheets", maxSheets)
	errTooManyStrings = workbookError("save the table as CSV",
		"the workbook has more than the limit of %d different texts", maxSharedStrings)
)

func isWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte(zipSignature)) || bytes.HasPrefix(data, []byte(compoundSignature))
}

// workbook is an open .xlsx file: a zip archive of XML files, which its standard, ECMA-376, calls parts.
type workbook struct {
	parts         map[string]*zip.File // by path, in lower case
	sheets        []sheetInfo
	sharedStrings []string
	formats       []cellFormat // by style
	// from1904 is set where dates count from that year, as on early Macintoshes.
	from1904 bool
	// recalculates is set where the writer asks for every formula to be worked out on opening. Libraries that cannot
	// calculate do so, and save 0 as each result.
	recalculates bool
	// units holds the units that number formats show beside a number. The first is "", for none.
	units []string

	// These count towards the limits, over all the sheets that have been read.
	cellsRead, bytesRead int
}

// sheetInfo is an entry in a workbook's list of sheets.
type sheetInfo struct {
	name, part string
	hidden     bool
}

// openWorkbook reads everything but the sheets themselves.
func openWorkbook(data []byte) (*workbook, error) {
	if !bytes.HasPrefix(data, []byte(zipSignature)) {
		return nil, errNotXLSX
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errDamaged
	}
	w := &workbook{parts: map[string]*zip.File{}}
	var size uint64
	for _, file := range archive.File {
		// The declared size can be trusted, because package zip fails as soon as a part yields more.
		size += min(file.UncompressedSize64, MaxBytes+1)
		if size > MaxBytes {
			return nil, errTooLarge
		}
		w.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	root, err := w.relationshipsOf("")
	if err != nil {
		return nil, err
	}
	mainPart := root.byType["officeDocument"]
	if path.Ext(mainPart) != ".xml" || w.parts[mainPart] == nil {
		return nil, errNotXLSX
	}
	return w, w.readSharedParts(mainPart)
}

// readSharedParts reads the list of sheets, and the strings and number formats that their cells refer to.
func (w *workbook) readSharedParts(mainPart string) error {
	related, relatedErr := w.relationshipsOf(mainPart)
	book, bookErr := w.unpack(mainPart, MaxBytes)
	shared, sharedErr := w.unpack(related.byType["sharedStrings"], MaxBytes)
	styles, stylesErr := w.unpack(related.byType["styles"], MaxBytes)
	if err := cmp.Or(relatedErr, bookErr, sharedErr, stylesErr); err != nil {
		return err
	}
	if err := w.readSheetList(newXMLReader(book), related.sheets); err != nil {
		return err
	}
	w.formats = readFormats(newXMLReader(styles))
	w.numberUnits()
	return w.readSharedStrings(newXMLReader(shared))
}

// readSheetList also notes how dates count and formulas were saved, which the same part states.
func (w *workbook) readSheetList(r *xmlReader, partByID map[string]string) error {
	for r.next() {
		switch string(r.name) {
		case "workbookPr":
			w.from1904 = w.from1904 || isTrue(r.attribute("date1904"))
		case "calcPr":
			w.recalculates = isTrue(r.attribute("fullCalcOnLoad"))
		case "sheet":
			part := partByID[r.attribute("id")]
			if part == "" {
				continue // It is a chart, and has no cells.
			}
			if len(w.sheets) == maxSheets {
				return errTooManySheets
			}
			state := r.attribute("state")
			w.sheets = append(w.sheets, sheetInfo{
				name:   unescapeCell(r.attribute("name")),
				part:   part,
				hidden: state != "" && state != "visible",
			})
		}
	}
	if len(w.sheets) == 0 {
		return errNotXLSX
	}
	return nil
}

func isTrue(flag string) bool { return flag == "1" || flag == "true" }

func (w *workbook) readSharedStrings(r *xmlReader) error {
	for r.find("si") {
		if len(w.sharedStrings) == maxSharedStrings {
			return errTooManyStrings
		}
		w.sharedStrings = append(w.sharedStrings, r.richText("si"))
	}
	return nil
}

// unpack returns a part in UTF-8, cut off after about maxBytes. A missing part is empty.
func (w *workbook) unpack(part string, maxBytes int64) ([]byte, error) {
	file := w.parts[part]
	if file == nil {
		return nil, nil
	}
	reader, err := file.Open()
	if err != nil {
		return nil, errDamaged
	}
	defer func() { _ = reader.Close() }()
	var data bytes.Buffer
	data.Grow(int(min(int64(file.UncompressedSize64), maxBytes)) + bytes.MinRead)
	if _, err := data.ReadFrom(io.LimitReader(reader, maxBytes+1)); err != nil {
		return nil, errDamaged
	}
	if int64(data.Len()) > maxBytes {
		// The cut is moved to a tag, because half a character would make the text look like a code page.
		data.Truncate(bytes.LastIndexByte(data.Bytes(), '<') + 1)
	}
	// Nearly every part is UTF-8 already, and a large one should not be copied. Zero bytes are a sign of UTF-16.
	if utf8.Valid(data.Bytes()) && bytes.IndexByte(data.Bytes(), 0) < 0 {
		return data.Bytes(), nil
	}
	text, _ := textfile.Decode(part, data.Bytes(), "")
	return []byte(text), nil
}

// relationships holds the paths of the parts that one part refers to.
type relationships struct {
	byType map[string]string // by the last word of the type, such as "styles"
	sheets map[string]string // by the relationship's id
}

// relationshipsOf returns those of a part or, for "", those of the archive itself.
func (w *workbook) relationshipsOf(part string) (relationships, error) {
	folder, name := path.Split(part)
	found := relationships{byType: map[string]string{}, sheets: map[string]string{}}
	data, err := w.unpack(folder+"_rels/"+name+".rels", MaxBytes)
	if err != nil {
		return found, err
	}
	r := newXMLReader(data)
	for r.find("Relationship") {
		target, absolute := strings.CutPrefix(strings.ToLower(r.attribute("Target")), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		kind := path.Base(r.attribute("Type"))
		found.byType[kind] = target
		if kind == "worksheet" {
			found.sheets[r.attribute("Id")] = target
		}
	}
	return found, nil
}
