package textfile

// This file keeps a program from writing over what it reads. All reading goes through Read, and all writing through
// Batch, so a new table or a new command is guarded without any code of its own.

import (
	"fmt"
	"io/fs"
	"os"
	"sync"
)

var inputs struct {
	sync.Mutex
	// paths is nil until GuardInputs is called.
	paths map[string]bool
}

// GuardInputs makes this package refuse, from now on, to replace any file that it has read or been told of by
// [MarkInput]. It is for a program that does one job and ends. Users of the Go API decide for themselves.
func GuardInputs() {
	inputs.Lock()
	defer inputs.Unlock()
	inputs.paths = map[string]bool{}
}

// MarkInput guards files that are inputs, although they have not been read yet and perhaps never will be.
func MarkInput(paths ...string) {
	inputs.Lock()
	defer inputs.Unlock()
	for _, path := range paths {
		if inputs.paths != nil && path != "" {
			inputs.paths[path] = true
		}
	}
}

// checkNoInput returns an error if an existing file is an input, by this path or by any other.
func checkNoInput(path string, existing fs.FileInfo) error {
	inputs.Lock()
	defer inputs.Unlock()
	for input := range inputs.paths {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, existing) {
			return fmt.Errorf("%s is an input of this command or its model, and writing it would lose it; "+
				"choose another name", path)
		}
	}
	return nil
}
