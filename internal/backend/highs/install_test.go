//go:build unix

package highs

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ato-lang/ato/internal/testkit"
)

// mockPip makes a pip that delivers a wheel with one file, and returns the wheel's checksum.
func mockPip(t *testing.T) string {
	var data bytes.Buffer
	archive, folder := zip.NewWriter(&data), t.TempDir()
	script := `#!/bin/sh
[ "$1" = download ] || exit 0
while [ "$1" != --dest ]; do shift; done
/bin/cp "${0%/*}/wheel" "$2"/highsbox-` + Pinned + "-py3-none-any.whl\n"
	err := errors.Join(archive.AddFS(fstest.MapFS{distribution + "/lib/library": {Data: []byte("new")}}),
		archive.Close(), os.WriteFile(filepath.Join(folder, "wheel"), data.Bytes(), 0o666),
		os.WriteFile(filepath.Join(folder, "pip"), []byte(script), 0o777))
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
	return fmt.Sprintf("%x", sha256.Sum256(data.Bytes()))
}

func TestInstallReplacesTheFolderWholeOrNotAtAll(t *testing.T) {
	sum, cache := mockPip(t), t.TempDir()
	if err := os.CopyFS(cache, fstest.MapFS{"highs/lib/library": {Data: []byte("old")}}); err != nil {
		t.Fatal(err)
	}
	check := func(w wheel, cause, content string) {
		t.Helper()
		err := w.install(t.Context(), filepath.Join(cache, "highs"))
		got, _ := os.ReadFile(filepath.Join(cache, "highs", "lib", "library"))
		entries, _ := os.ReadDir(cache)
		if !strings.Contains(fmt.Sprint(err), cause) || string(got) != content || len(entries) != 1 {
			t.Errorf("got %v, the content %q and the folders %v", err, got, entries)
		}
	}
	check(wheel{"any", strings.Repeat("0", 64)}, "checksum", "old")
	check(wheel{"any", sum}, "<nil>", "new")
	t.Setenv("PATH", t.TempDir())
	check(wheel{"any", sum}, "pip is needed", "new")
}

// This runs the real pip, on a wheel in a local folder.
func TestDownloadWorksUnderTheUsersSettings(t *testing.T) {
	// Python is asked where it is, because the python3 on the PATH may be a shim that needs the rest of the PATH.
	const locate = "import pip, sys; print(sys.executable); print(pip.__path__[0])"
	said := testkit.Must(exec.Command(testkit.Python(t, "pip"), "-c", locate).Output())
	executable, pipFolder, _ := strings.Cut(strings.TrimSpace(string(said)), "\n")
	// Only a Python outside a virtual environment is refused by PIP_REQUIRE_VIRTUALENV.
	python := testkit.Must(filepath.EvalSymlinks(executable))
	tools, info := t.TempDir(), "highsbox-"+Pinned+".dist-info/"
	t.Chdir(t.TempDir())
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	err := errors.Join(archive.AddFS(fstest.MapFS{
		info + "METADATA": {Data: []byte("Metadata-Version: 2.1\nName: highsbox\nVersion: " + Pinned + "\n")},
		info + "WHEEL":    {Data: []byte("Wheel-Version: 1.0\n")},
	}), archive.Close(), os.Symlink(python, filepath.Join(tools, "python3")))
	err = errors.Join(err, os.CopyFS(".", fstest.MapFS{
		"wheels/highsbox-" + Pinned + "-py3-none-any.whl": {Data: data.Bytes()},
		"pip.py":   {Data: []byte("raise SystemExit('a file of the current folder was run')")},
		"pip.conf": {Data: []byte("[global]\nno-index = true\nrequire-venv = true\nrequire-hashes = true\n")},
	}))
	if err != nil {
		t.Fatal(err)
	}
	for name, value := range map[string]string{
		"PATH": tools, "PYTHONPATH": filepath.Dir(pipFolder), "PIP_NO_INDEX": "true",
		"PIP_REQUIRE_VIRTUALENV": "true", "PIP_FIND_LINKS": "wheels", "PIP_CONFIG_FILE": "pip.conf",
	} {
		t.Setenv(name, value)
	}
	got, err := wheel{platform: "any"}.download(t.Context(), t.TempDir())
	if err != nil || !bytes.Equal(got, data.Bytes()) {
		t.Errorf("got %d bytes and %v", len(got), err)
	}
}
