package lsp

import (
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
	"unicode/utf16"

	"github.com/ato-lang/ato/internal/diag"
)

// params holds the fields that the server reads, of any request or notification.
type params struct {
	TextDocument   struct{ URI, Text string }
	ContentChanges []struct{ Text string }
	Position       position
	NewName        string
	Context        struct{ IncludeDeclaration bool }

	RootURI          string
	WorkspaceFolders []struct{ URI string }
}

// object is a part of a reply that is only written.
type object = map[string]any

// position counts lines and UTF-16 units, from 0.
type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   string    `json:"uri"`
	Range textRange `json:"range"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

func rangeOf(at diag.Place) textRange {
	line, index := max(at.Line-1, 0), 0
	r := textRange{position{Line: line}, position{Line: line}}
	for _, character := range at.Source {
		if index++; index >= at.Column+at.Length {
			break
		}
		if r.End.Character += utf16.RuneLen(character); index < at.Column {
			r.Start = r.End
		}
	}
	return r
}

// offsetOf returns the byte of a text at a position, or at the end of the line or text that it is past.
func offsetOf(text string, at position) int {
	for offset, character := range text {
		switch {
		case at.Line <= 0 && (at.Character <= 0 || character == '\n'):
			return offset
		case character == '\n':
			at.Line--
		case at.Line <= 0:
			at.Character -= utf16.RuneLen(character)
		}
	}
	return len(text)
}

// pathOf returns the path of a file's URI, and any other URI in a form that lang takes for a path.
func pathOf(uri string) string {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return url.QueryEscape(uri)
	}
	path := parsed.Path
	if runtime.GOOS == "windows" {
		if path = strings.TrimPrefix(path, "/"); parsed.Host != "" {
			path = "//" + parsed.Host + "/" + path
		}
	}
	return filepath.Clean(filepath.FromSlash(path))
}

func uriOf(path string) string {
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	if share, onServer := strings.CutPrefix(filepath.ToSlash(path), "//"); onServer {
		uri.Host, uri.Path, _ = strings.Cut(share, "/")
	}
	return uri.String()
}
