package textfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

// Batch replaces a set of files together or not at all. Each is written to a temporary file beside it, and only when
// all are whole are they renamed. Its zero value is ready, and it may be discarded while it is being written.
type Batch struct {
	mu      sync.Mutex
	changes []change
	// failure is the first error, after which nothing is replaced.
	failure error
}

// change puts a temporary file in the place of a target. Without a temporary file, it removes the target.
type change struct {
	path              string // as the caller spelled it
	target, temporary string
}

// ErrDiscarded is the error of committing a batch that has been discarded.
var ErrDiscarded = errors.New("the writing was given up")

// Write prepares a file. It keeps an existing file's permissions, and writes through a symbolic link. A device or a
// pipe cannot be prepared, and is written at once.
func (b *Batch) Write(path string, write func(io.Writer) error) error {
	err := b.write(path, write)
	b.mu.Lock()
	defer b.mu.Unlock()
	b.failure = cmp.Or(b.failure, err)
	return err
}

// WriteBytes is Write for content that is already in memory.
func (b *Batch) WriteBytes(path string, content []byte) error {
	return b.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// Remove has a file removed with the others' replacement, if it can be.
func (b *Batch) Remove(path string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.changes = append(b.changes, change{path: path, target: path})
}

func (b *Batch) write(path string, write func(io.Writer) error) error {
	existing, err := os.Stat(path)
	switch {
	case err != nil:
		return cannotWrite(path, b.prepare(path, path, nil, write))
	case existing.IsDir():
		return cannotWrite(path, errors.New("it is a folder"))
	case !existing.Mode().IsRegular():
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err == nil {
			err = cmp.Or(writeBuffered(file, write), file.Close())
		}
		return cannotWrite(path, err)
	}
	if err := checkNoInput(path, existing); err != nil {
		return err
	}
	// Renaming needs only the folder's permission, and so would pass over that of the file.
	const anyoneMayWrite = 0o222
	if existing.Mode()&anyoneMayWrite == 0 {
		return cannotWrite(path, errors.New("it is read-only; make it writable, or choose another name"))
	}
	target, err := filepath.EvalSymlinks(path)
	if err == nil {
		err = b.prepare(path, target, existing, write)
	}
	return cannotWrite(path, err)
}

func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, cause(err))
}

// prepare writes the temporary file for a target. Existing is nil if there is no file there yet.
func (b *Batch) prepare(path, target string, existing fs.FileInfo, write func(io.Writer) error) error {
	file, err := b.createTemporary(path, target)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the folder %s does not exist", filepath.Dir(target))
	} else if err != nil {
		return err
	}
	if existing != nil {
		// Some file systems have no permissions to keep.
		_ = file.Chmod(existing.Mode().Perm())
	}
	err = writeBuffered(file, write)
	if err == nil && existing != nil {
		// Without this a power cut could lose both the old content and the new.
		err = file.Sync()
	}
	return cmp.Or(err, file.Close())
}

func (b *Batch) createTemporary(path, target string) (*os.File, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	temporary := temporaryBeside(target)
	file, err := createNew(temporary)
	if err == nil {
		b.changes = append(b.changes, change{path, target, temporary})
	}
	return file, err
}

func temporaryBeside(path string) string {
	return filepath.Join(filepath.Dir(path), ".ato-"+rand.Text()+".tmp")
}

// bufferBytes is large enough that the calls to the system cost little.
const bufferBytes = 64 << 10

func writeBuffered(file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, bufferBytes)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// Commit replaces the files that have been prepared, unless one has failed. It then returns that failure.
func (b *Batch) Commit() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	defer b.removeTemporaries()
	if b.failure != nil {
		return b.failure
	}
	replacements := slices.DeleteFunc(slices.Clone(b.changes), func(c change) bool { return c.temporary == "" })
	if b.failure = renameAll(replacements); b.failure != nil {
		return b.failure
	}
	for _, c := range b.changes {
		if c.temporary == "" {
			_ = os.Remove(c.target)
		}
	}
	return nil
}

// Discard gives up the files that have been prepared, and any that will be.
func (b *Batch) Discard() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.failure = cmp.Or(b.failure, ErrDiscarded)
	b.removeTemporaries()
}

func (b *Batch) removeTemporaries() {
	for _, c := range b.changes {
		if c.temporary != "" {
			_ = os.Remove(c.temporary)
		}
	}
	b.changes = nil
}

// renameAll makes the changes, or puts the old files back if one fails. On Windows that is an everyday matter, since a
// file that a spreadsheet has open cannot be replaced.
func renameAll(changes []change) error {
	if len(changes) == 0 {
		return nil
	}
	c := changes[0]
	if len(changes) == 1 {
		return cannotWrite(c.path, os.Rename(c.temporary, c.target))
	}
	// A second name for the old file leaves it in its place meanwhile, but not every file system has links.
	old := temporaryBeside(c.target)
	err := os.Link(c.target, old)
	if err != nil {
		err = os.Rename(c.target, old)
	}
	isNew := errors.Is(err, fs.ErrNotExist)
	if err != nil && !isNew {
		return cannotWrite(c.path, err)
	}
	if err = cannotWrite(c.path, os.Rename(c.temporary, c.target)); err == nil {
		err = renameAll(changes[1:])
	}
	switch {
	case err != nil && isNew:
		_ = os.Remove(c.target)
	case err != nil && os.Rename(old, c.target) != nil:
		return fmt.Errorf("%w; the old %s could not be put back, and is now %s", err, c.path, old)
	}
	_ = os.Remove(old)
	return err
}
