// Package textfile reads files as editors save them, and replaces files whole or not at all.
package textfile

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/ato-lang/ato/internal/diag"
)

const (
	byteOrderMark = "\ufeff"
	// endPadding holds what old programs put after the text: the end-of-file mark of DOS, and zeros.
	endPadding = "\x1a\x00"
)

// Decode returns a file's text with "\n" line ends. A file that is not Unicode is read in the named encoding or, with
// a warning, as Windows-1252. The diagnostic is that warning, an error, or nil.
func Decode(file string, data []byte, name string) (string, *diag.Diagnostic) {
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	guessed := false
	var decoder transform.Transformer
	switch head := string(data[:min(len(data), 4)]); {
	case head == "\xff\xfe\x00\x00" || head == "\x00\x00\xfe\xff": // BOMOverride knows no UTF-32.
		decoder = utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewDecoder()
	case strings.IndexByte(head, 0) == 0: // This and the next are UTF-16 without a mark.
		decoder = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	case strings.IndexByte(head, 0) == 1:
		decoder = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case !utf8.Valid(data):
		named := findEncoding(cmp.Or(name, "windows-1252"))
		if named == nil {
			return "", diag.Errorf(diag.Place{File: file}, "%q is not a known encoding", name).
				Hintf(`use a name like "windows-1250" or "shift_jis", or save the file as UTF-8`)
		}
		decoder = unicode.BOMOverride(named.NewDecoder())
		guessed = name == "" && !strings.HasPrefix(head, "\xff\xfe") && !strings.HasPrefix(head, "\xfe\xff")
	}
	if decoder != nil {
		data, _, _ = transform.Bytes(decoder, data) // These decoders replace bad bytes and never fail.
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), byteOrderMark), endPadding)
	if strings.Contains(text, "\x00") {
		return "", diag.Errorf(diag.Place{File: file}, "this is not a text file").
			Hintf("save it as plain text, in UTF-8")
	}
	text = UnixLineEnds(text)
	if !guessed {
		return text, nil
	}
	firstNonASCII := strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
	place := PlaceAt(file, text, max(firstNonASCII, 0), 1)
	return text, diag.Warningf(place, "the file is not UTF-8, and was read as Windows-1252").
		Hintf("if this character looks wrong, save the file as UTF-8")
}

// lineEnds also takes "\r\r\n", which is what converting a file for Windows twice leaves.
var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// UnixLineEnds ends every line with "\n".
func UnixLineEnds(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return lineEnds.Replace(text)
}

// findEncoding takes the names that browsers know. Models also name the code pages of DOS, and give a page by its
// number alone, as in "cp850" and "1250". It may return nil.
func findEncoding(name string) encoding.Encoding {
	if found, err := htmlindex.Get(name); err == nil {
		return found
	}
	optional := strings.NewReplacer(
		" ", "", "-", "", "_", "", "windows", "", "ibm", "", "code", "", "page", "", "cp", "")
	normalize := func(name string) string { return optional.Replace(strings.ToLower(name)) }
	for _, candidate := range charmap.All {
		page, ok := candidate.(*charmap.Charmap)
		if ok && normalize(page.String()) == normalize(name) {
			return page
		}
	}
	return nil
}

// PlaceAt returns the place that starts at a byte offset of a text and is length characters long.
func PlaceAt(file, text string, offset, length int) diag.Place {
	lineStart := strings.LastIndexByte(text[:offset], '\n') + 1
	line, _, _ := strings.Cut(text[lineStart:], "\n")
	return diag.Place{
		File:   file,
		Line:   1 + strings.Count(text[:lineStart], "\n"),
		Column: 1 + utf8.RuneCountInString(text[lineStart:offset]),
		Length: length,
		Source: line,
	}
}
