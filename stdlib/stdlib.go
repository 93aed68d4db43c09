// Package stdlib holds the modules that a model imports as "std/…".
package stdlib

import (
	"embed"
	"strings"
)

//go:embed *.ato
var modules embed.FS

// Names lists the modules, such as "std/w_system", in alphabetical order.
func Names() []string {
	entries, _ := modules.ReadDir(".")
	names := make([]string, len(entries))
	for k, entry := range entries {
		names[k] = "std/" + strings.TrimSuffix(entry.Name(), ".ato")
	}
	return names
}

// Source returns the text of a module, and whether there is one of that name.
func Source(name string) ([]byte, bool) {
	file, isStandard := strings.CutPrefix(name, "std/")
	text, err := modules.ReadFile(file + ".ato")
	return text, isStandard && err == nil
}
