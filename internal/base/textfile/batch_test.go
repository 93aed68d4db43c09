package textfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAFailedWriteKeepsTheWholeSet(t *testing.T) {
	t.Chdir(t.TempDir())
	var batch Batch
	must(t, ReplaceBytes("f", []byte("old")), batch.WriteBytes("f", []byte("new")))
	batch.Remove("f")
	_ = batch.Write("g", func(io.Writer) error { return errors.New("the disk is full") })
	wantError(t, batch.Commit(), "cannot write g: the disk is full")
	wantOnly(t, "f", "old")
}

func TestAFailedRenamePutsTheOldFilesBack(t *testing.T) {
	t.Chdir(t.TempDir())
	var batch Batch
	must(t, ReplaceBytes("f", []byte("old")))
	for _, name := range []string{"f", "new", "blocked"} {
		must(t, batch.WriteBytes(name, []byte("new")))
	}
	must(t, os.MkdirAll(filepath.Join("blocked", "inner"), 0o777))
	wantError(t, batch.Commit(), "cannot write blocked")
	must(t, os.RemoveAll("blocked"))
	wantOnly(t, "f", "old")
}

func TestACommittedSetLeavesNothingElse(t *testing.T) {
	t.Chdir(t.TempDir())
	var batch Batch
	must(t, ReplaceBytes("f", nil), ReplaceBytes("stale", nil))
	must(t, batch.WriteBytes("f", []byte("new")), batch.WriteBytes("g", nil))
	batch.Remove("stale")
	must(t, batch.Commit(), os.Remove("g"))
	wantOnly(t, "f", "new")
}

func TestAReadOnlyFileIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("f", []byte("old"), 0o444))
	wantError(t, ReplaceBytes("f", nil), "it is read-only")
	wantOnly(t, "f", "old")
}

func TestOnlyAGuardedInputIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, ReplaceBytes("f", []byte("old")))
	wantOnly(t, "f", "old")
	must(t, ReplaceBytes("f", []byte("unguarded")))

	GuardInputs()
	t.Cleanup(func() { inputs.paths = nil })
	_, err := ReadToReplace("f", 100)
	must(t, err, ReplaceBytes("f", []byte("input")))
	wantOnly(t, "f", "input")
	wantError(t, ReplaceBytes("./f", nil), "is an input")
	wantOnly(t, "f", "input")
}
