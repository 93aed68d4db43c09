package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/study/experiment"
)

// assignments is the value of --set. The last one for a name holds.
type assignments map[string]string

func (a *assignments) Type() string   { return "assignment" }
func (a *assignments) String() string { return "" }

func (a *assignments) Set(text string) error {
	name, value, _ := strings.Cut(text, "=")
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	if name == "" || value == "" {
		return errors.New("write NAME=VALUE, as in B=9000")
	}
	if *a == nil {
		*a = assignments{}
	}
	(*a)[name] = value
	return nil
}

// lastFile is a file's name. If it is given several times, the last one holds, and the others are kept for a warning.
type lastFile struct {
	path     *string
	replaced *[]string
}

func (f lastFile) Type() string   { return "file" }
func (f lastFile) String() string { return *f.path }

func (f lastFile) Set(path string) error {
	if *f.path != "" {
		*f.replaced = append(*f.replaced, *f.path)
	}
	*f.path = path
	return nil
}

// count is a whole number within limits. It may have an exponent, as in 1e6.
type count struct {
	value       *int
	least, most int
}

func (c count) Type() string   { return "count" }
func (c count) String() string { return strconv.Itoa(*c.value) }

func (c count) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || value != math.Trunc(value) || value < float64(c.least) || value > float64(c.most) {
		return fmt.Errorf("give a whole number from %d to the limit of %d", c.least, c.most)
	}
	*c.value = int(value)
	return nil
}

// fraction is a number from 0 to 1, or a percentage.
type fraction float64

func (f *fraction) Type() string   { return "fraction" }
func (f *fraction) String() string { return fmt.Sprint(float64(*f)) }

func (f *fraction) Set(text string) error {
	percent, isPercent := strings.CutSuffix(text, "%")
	if isPercent {
		// An exponent gives exactly the number that the fraction would, which a division by 100 may not.
		text = percent + "e-2"
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value >= 0 && value <= 1) {
		return errors.New("give a fraction from 0 to 1, such as 0.005, or a percentage, such as 0.5%")
	}
	*f = fraction(value)
	return nil
}

// duration is a time with its unit, or a number of seconds.
type duration time.Duration

func (d *duration) Type() string { return "duration" }

func (d *duration) String() string {
	if *d == 0 {
		return "0"
	}
	return fmt.Sprintf("%gs", time.Duration(*d).Seconds())
}

func (d *duration) Set(text string) error {
	_, err := strconv.ParseFloat(text, 64)
	if err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("give a time such as 30s, 5m or 2h")
	}
	*d = duration(value)
	return nil
}

// choice is one of a few words.
type choice struct {
	value   *string
	choices []string
}

func (c choice) Type() string   { return "choice" }
func (c choice) String() string { return *c.value }

func (c choice) Set(text string) error {
	if !slices.Contains(c.choices, text) {
		return fmt.Errorf("choose %s", diag.Alternatives(c.choices))
	}
	*c.value = text
	return nil
}

// shard is the value of --shard.
type shard experiment.Shard

func (s *shard) Type() string   { return "shard" }
func (s *shard) String() string { return "" }

func (s *shard) Set(text string) error {
	index, of, _ := strings.Cut(text, "/")
	// A part that is no number is read as 0, which the check below refuses.
	s.Index, _ = strconv.Atoi(index)
	s.Count, _ = strconv.Atoi(of)
	if s.Index < 1 || s.Index > s.Count {
		return errors.New("write I/N with I from 1 to N, as in 2/8")
	}
	return nil
}

// onlyFile is a flag for a path that refuses a second one, where to pass over either would give a wrong answer.
type onlyFile struct{ path *string }

func (f onlyFile) String() string { return *f.path }
func (onlyFile) Type() string     { return "string" }

func (f onlyFile) Set(path string) error {
	if *f.path != "" {
		return errors.New("it takes only one file; to read several, name them in the model")
	}
	*f.path = path
	return nil
}
