package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Read returns the bytes of a file of at most limit bytes. Its errors give the
// cause alone, for the caller to put after the file's name. The file counts as an input: see [GuardInputs].
func Read(path string, limit int64) ([]byte, error) {
	MarkInput(path)
	return ReadToReplace(path, limit)
}

// ReadToReplace is Read for a file that the caller means to write again.
func ReadToReplace(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cause(err)
	}
	defer func() { _ = file.Close() }()
	return ReadOpen(file, limit)
}

// ReadOpen is Read for a file that is open, such as standard input.
func ReadOpen(file *os.File, limit int64) ([]byte, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, cause(err)
	}
	if info.IsDir() {
		return nil, errors.New("it is a folder, not a file")
	}
	var data bytes.Buffer
	if info.Size() <= limit {
		data.Grow(int(info.Size()) + bytes.MinRead)
		// A pipe has no size to check beforehand.
		if _, err := data.ReadFrom(io.LimitReader(file, limit+1)); err != nil {
			return nil, cause(err)
		}
	}
	if max(info.Size(), int64(data.Len())) > limit {
		return nil, fmt.Errorf("it is larger than the limit of %d MB", limit>>20)
	}
	return data.Bytes(), nil
}

// cause strips the operation and the path from an error of the file system.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}
