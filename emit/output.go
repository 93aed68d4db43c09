package emit

import (
	"cmp"
	"context"
	"io"
	"math"
	"strconv"

	"github.com/ato-lang/ato/mip"
)

const (
	chunkBytes = 1 << 20
	// CBC refuses an MPS file with a very long line, even a comment.
	longestComment = 240
)

// output gathers one chunk of text while the one before is being written. After an error it drops what it is given.
type output struct {
	ctx          context.Context
	to           io.Writer
	text, passed []byte
	writing      chan error // nil unless a write is under way
	err          error
}

func (o *output) add(text string) { o.text = append(o.text, text...) }

func (o *output) number(value float64) { o.text = appendNumber(o.text, value) }

// endLine reports whether writing should go on.
func (o *output) endLine() bool {
	if o.text = append(o.text, '\n'); len(o.text) >= chunkBytes {
		o.pass()
	}
	return o.err == nil
}

func (o *output) line(text string) {
	o.add(text)
	o.endLine()
}

func (o *output) pass() {
	if o.wait() == nil {
		o.text, o.passed, o.writing = o.passed, o.text, make(chan error, 1)
		go func(chunk []byte, done chan<- error) {
			_, err := o.to.Write(chunk)
			done <- err
		}(o.passed, o.writing)
	}
	o.text = o.text[:0]
}

func (o *output) wait() error {
	if o.writing != nil {
		o.err, o.writing = <-o.writing, nil
	}
	o.err = cmp.Or(o.err, o.ctx.Err())
	return o.err
}

func (o *output) flush() error {
	o.pass()
	return o.wait()
}

// comments writes printable ASCII only, so that no text can end its comment.
func (o *output) comments(mark string, comments ...string) {
	for _, comment := range comments {
		o.add(mark + " ")
		for _, r := range comment[:min(len(comment), longestComment)] {
			if r < ' ' || r > '~' {
				r = '?'
			}
			o.text = append(o.text, byte(r))
		}
		o.endLine()
	}
}

// appendNumber appends the shortest decimal that reads back exactly: a rounded one could change the optimum.
func appendNumber(text []byte, value float64) []byte {
	switch size := math.Abs(value); {
	case size <= 1e15 && value == math.Trunc(value):
		return strconv.AppendInt(text, int64(value), 10)
	case size >= 1e-4 && size <= 1e15:
		return strconv.AppendFloat(text, value, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, value, 'e', -1, 64)
}

// bounds rounds an integer column's bounds inward: GLPK refuses fractional ones.
func bounds(column *mip.Column) (lower, upper float64) {
	if column.Integer {
		return math.Ceil(column.Lower), math.Floor(column.Upper)
	}
	return column.Lower, column.Upper
}

// spellings holds names as they are written, since a file repeats each many times.
type spellings struct {
	text   []byte
	starts []int
}

func spell(count int, name func(int) mip.Name) spellings {
	size := 0
	for k := range count {
		size += len(name(k).Stem) + len("_1000000")
	}
	s := spellings{text: make([]byte, 0, size), starts: make([]int, count+1)}
	for k := range count {
		s.text = name(k).Append(s.text)
		s.starts[k+1] = len(s.text)
	}
	return s
}

func (s *spellings) at(k int) []byte { return s.text[s.starts[k]:s.starts[k+1]] }
