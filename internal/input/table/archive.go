package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"slices"

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"
)

// archive packs the parts of a written workbook in the order of their names. excelize hands over streamed sheets in a
// random order, with which equal workbooks would differ in their bytes.
type archive struct {
	to    io.Writer
	parts map[string]*bytes.Buffer
}

func newArchive(w io.Writer) excelize.ZipWriter { return archive{w, map[string]*bytes.Buffer{}} }

func (a archive) Create(name string) (io.Writer, error) {
	a.parts[name] = &bytes.Buffer{}
	return a.parts[name], nil
}

func (archive) AddFS(fs.FS) error { return errors.ErrUnsupported }

func (a archive) Close() error {
	// A sheet repeats itself so much that a higher level gains little.
	const level = 4
	packed := zip.NewWriter(a.to)
	packed.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, level)
	})
	for _, name := range slices.Sorted(maps.Keys(a.parts)) {
		part, err := packed.Create(name)
		if err != nil {
			return err
		}
		if _, err := a.parts[name].WriteTo(part); err != nil {
			return err
		}
	}
	return packed.Close()
}
