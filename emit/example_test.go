package emit_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/emit"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/scenario"
)

// This is what ato compile does.
func ExampleWriteFile() {
	m, err := lang.Load("../examples/workstations.ato", lang.Options{})
	if err != nil {
		log.Fatal(err)
	}
	sample, err := scenario.Draw(m.System, scenario.Stream{Seed: m.SAA.Seed}, 50)
	if err != nil {
		log.Fatal(err)
	}
	program, err := compile.Program(context.Background(), m.System, sample, compile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(os.TempDir(), "workstations.mps.gz")
	if err := emit.WriteFile(context.Background(), path, program); err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.Remove(path) }()
	fmt.Println(program.Columns[0].Name)
	// Output: S_RAM_16_GB
}
