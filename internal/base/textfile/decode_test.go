package textfile

import (
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ data, codePage, text, notice string }{
		{data: ""},
		{data: "\xef\xbb\xbfä\r\nb\rc\r\r\nd\x1a", text: "ä\nb\nc\nd"},
		{data: "\xff\xfe\xe4\x00\r\x00\n\x00", text: "ä\n"},
		{data: "\xfe\xff\x00\xe4\xd8\x3d\xde\x42", text: "ä🙂"},
		{data: "a\x00\xe4\x00b\x00", text: "aäb"},
		{data: "\x00a\x00\xe4\x00b", text: "aäb"},
		{data: "\xff\xfe\x00\x00\xe4\x00\x00\x00", text: "ä"},
		{data: "\x00\x00\xfe\xff\x00\x00\x00\xe4", text: "ä"},
		{
			data: "a\r\nb \x80", text: "a\nb €",
			notice: "f:2:3: warning: the file is not UTF-8, and was read as Windows-1252",
		},
		{data: "\xb3\xf3d\x9f", codePage: "Windows-1250", text: "łódź"},
		{data: "\xb3\xf3d\xbc", codePage: "iso-8859-2", text: "łódź"},
		{data: "\x95\x94\x95\x69", codePage: "shift_jis", text: "部品"},
		{data: "\xb3", codePage: "1250", text: "ł"},
		{data: "\xff\xfe\xe4\x00", codePage: "shift_jis", text: "ä"},
		{data: "\x84", codePage: "cp850", text: "ä"},
		{data: "łódź", codePage: "windows-1250", text: "łódź"},
		{data: "\xb3", codePage: "klingon", notice: `error: "klingon" is not a known encoding`},
		{data: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", notice: "error: this is not a text file"},
	} {
		text, problem := Decode("f", []byte(c.data), c.codePage)
		notice := ""
		if problem != nil {
			notice = problem.Error()
		}
		if text != c.text || (notice == "") != (c.notice == "") || !strings.Contains(notice, c.notice) {
			t.Errorf("%q gives %q and %q, want %q and %q", c.data, text, notice, c.text, c.notice)
		}
	}
}
