package lsp

import (
	"context"
	"encoding/json"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/sourcegraph/jsonrpc2"
)

// editor is a client with a folder of files.
type editor struct {
	t         *testing.T
	folder    string
	conn      *jsonrpc2.Conn
	published chan publication
	ended     chan error
}

type publication struct {
	URI         string
	Diagnostics []diagnostic
}

// startEditor writes the files of plant, and starts a server.
func startEditor(t *testing.T) *editor {
	t.Helper()
	e := &editor{t: t, folder: filepath.Join(t.TempDir(), "my plänt"), published: make(chan publication, 1000), ended: make(chan error, 1)}
	if err := txtar.Write(txtar.Parse([]byte(plant)), e.folder); err != nil {
		t.Fatal(err)
	}
	ours, theirs := net.Pipe()
	go func() { e.ended <- Serve(t.Context(), theirs) }()
	e.conn = jsonrpc2.NewConn(t.Context(), jsonrpc2.NewBufferedStream(ours, jsonrpc2.VSCodeObjectCodec{}),
		jsonrpc2.HandlerWithError(func(_ context.Context, _ *jsonrpc2.Conn, request *jsonrpc2.Request) (any, error) {
			var p publication
			err := json.Unmarshal(*request.Params, &p)
			e.published <- p
			return nil, err
		}))
	if err := e.conn.Call(t.Context(), "initialize", object{"rootUri": uriOf(e.folder)}, nil); err != nil {
		t.Fatal(err)
	}
	return e
}

func (e *editor) uri(name string) string { return uriOf(filepath.Join(e.folder, name)) }

func (e *editor) read(uri string) string {
	data, err := os.ReadFile(pathOf(uri))
	if err != nil {
		e.t.Fatal(err)
	}
	return string(data)
}

func (e *editor) notify(method, name, text string) {
	message := object{"textDocument": object{"uri": e.uri(name), "text": text}, "contentChanges": []object{{"text": text}}}
	if err := e.conn.Notify(e.t.Context(), "textDocument/"+method, message); err != nil {
		e.t.Fatal(err)
	}
}

// ask puts a text into a document, and makes a request at the mark ‸ in it.
func (e *editor) ask(method, name, marked string, more object, result any) error {
	before, after, _ := strings.Cut(marked, "‸")
	e.notify("didOpen", name, before+after)
	lines := strings.Split(before, "\n")
	request := object{"textDocument": object{"uri": e.uri(name)}, "position": position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}}
	for key, value := range more {
		request[key] = value
	}
	return e.conn.Call(e.t.Context(), "textDocument/"+method, request, result)
}

// marking returns a file's text with the cursor at the mark in one part of it.
func (e *editor) marking(name, part string) string {
	text, plain := e.read(e.uri(name)), strings.Replace(part, "‸", "", 1)
	if !strings.Contains(text, plain) {
		e.t.Fatalf("%s has no %q", name, plain)
	}
	return strings.Replace(text, plain, part, 1)
}

func (e *editor) diagnostics(name string) []diagnostic {
	for timeout := time.After(time.Minute); ; {
		select {
		case p := <-e.published:
			if p.URI == e.uri(name) {
				return p.Diagnostics
			}
		case <-timeout:
			e.t.Fatalf("nothing was published for %s", name)
		}
	}
}

// divide cuts a text before and after a range on one line, counting as the protocol does.
func divide(text string, r textRange) (before, within, after string) {
	lines := strings.SplitAfter(text, "\n")
	units := utf16.Encode([]rune(lines[r.Start.Line]))
	return strings.Join(lines[:r.Start.Line], "") + string(utf16.Decode(units[:r.Start.Character])),
		string(utf16.Decode(units[r.Start.Character:r.End.Character])),
		string(utf16.Decode(units[r.End.Character:])) + strings.Join(lines[r.Start.Line+1:], "")
}
