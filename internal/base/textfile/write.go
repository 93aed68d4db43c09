package textfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
)

// Replace writes one file whole or not at all, as a [Batch] does.
func Replace(path string, write func(io.Writer) error) error {
	var batch Batch
	_ = batch.Write(path, write) // Commit returns its error.
	return batch.Commit()
}

// ReplaceBytes is Replace for content that is already in memory.
func ReplaceBytes(path string, content []byte) error {
	var batch Batch
	_ = batch.WriteBytes(path, content)
	return batch.Commit()
}

// Create writes a file that must not exist yet. If it does, the error matches fs.ErrExist.
func Create(path string, content []byte) error {
	file, err := createNew(path)
	if err != nil {
		return fmt.Errorf("cannot create %s: %w", path, cause(err))
	}
	_, writeErr := file.Write(content)
	if err := cmp.Or(writeErr, file.Close()); err != nil {
		_ = os.Remove(path)
		return fmt.Errorf("cannot create %s: %w", path, cause(err))
	}
	return nil
}

func createNew(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// CheckWritable finds out before a long run whether its result could be written to path.
func CheckWritable(path string) error {
	// A device or a pipe is not tried, because opening and closing it could end whatever reads from it.
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return nil
	}
	// A write that fails on purpose takes every step but the last, and leaves the file as it was.
	errDryRun := errors.New("dry run")
	err = Replace(path, func(io.Writer) error { return errDryRun })
	if errors.Is(err, errDryRun) {
		return nil
	}
	return err
}
