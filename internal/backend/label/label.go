// Package label turns a model's names into ones that solvers take. Solution
// files are read back by these names, so they must stay the same in every release.
package label

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
)

// A solution is read by the columns whose names start with these prefixes.
const (
	StockPrefix  = "S_"
	MarkerPrefix = "ato_"
)

const (
	// The longest label leaves room for a hash, a prefix and numbers within a solver's 96 characters.
	longest = 48
	// Hashes have this many bytes. A label's can be short, because a collision is noticed and hashed again.
	labelHashBytes, markerHashBytes = 4, 6
)

// Components returns a distinct label for each stock.
func Components(system *model.System) []string {
	stocked := system.Stocked()
	return distinct(len(stocked), func(i int) string { return stocked[i].Name })
}

// Stages returns a distinct label for each stage.
func Stages(system *model.System) []string {
	names := plant.Names(system.Stages())
	return distinct(len(names), func(k int) string { return names[k] })
}

// Products returns a distinct label for each product.
func Products(system *model.System) []string {
	return distinct(len(system.Products), func(j int) string { return system.Products[j].Name })
}

// Limits returns a distinct label for each limit.
func Limits(system *model.System) []string {
	return distinct(len(system.Limits), func(k int) string { return system.Limits[k].Name })
}

// Marker is the name of a program's end marker, a last column that is fixed at 1. The name holds a hash of the
// components' names, so a solution that lacks it is cut short, or is for other components.
func Marker(system *model.System) string {
	var names strings.Builder
	stocked := system.Stocked()
	name := func(i int) string { return stocked[i].Name }
	for _, i := range arith.ByName(len(stocked), name) {
		fmt.Fprintf(&names, "%d:%s", len(name(i)), name(i))
	}
	return MarkerPrefix + hash(names.String(), markerHashBytes)
}

// distinct cleans each name. It adds a hash where cleaning has lost letters or has made two names the same.
// Names are taken in sorted order, so the order of a model's declarations does not change a label.
func distinct(count int, name func(int) string) []string {
	labels, uses := make([]string, count), map[string]int{}
	for k := range labels {
		labels[k] = clean(name(k))
		uses[labels[k]]++
	}
	for _, k := range arith.ByName(count, name) {
		if labels[k] == name(k) || uses[labels[k]] == 1 && !losesLetters(name(k)) {
			continue
		}
		stem := labels[k] + "_"
		for salted := name(k); uses[labels[k]] > 0; salted += "+" {
			labels[k] = stem + hash(salted, labelHashBytes)
		}
		uses[labels[k]]++
	}
	return labels
}

// clean keeps ASCII letters and digits, and replaces every other character by an underscore.
func clean(name string) string {
	cleaned := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, name)
	return cleaned[:min(len(cleaned), longest)]
}

func losesLetters(name string) bool {
	return len(name) > longest || strings.ContainsFunc(name, func(r rune) bool { return r > '~' })
}

func hash(text string, bytes int) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:bytes])
}
