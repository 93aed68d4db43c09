// Package experiment runs the grid of an experiment block, and keeps its results in a folder.
//
// A point is stored under a hash of everything that decides its answer. So a run can stop at any moment and resume,
// several machines can share it, and a stored point is never out of date.
package experiment

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/version"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/commonality"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// Request is an experiment, and all that the command line says about it.
type Request struct {
	Path       string
	Model      *lang.Model // loaded with Set
	Experiment *lang.Experiment
	Set        map[string]string
	// Commonality is the configuration of the points if none is swept.
	Commonality string
	// AdjustSAA applies the flags to the settings of a point's model.
	AdjustSAA func(model.SAA) model.SAA
	// Options must have a solver. Its threads are shared among the points.
	Options     solve.Options
	Formulation string // "" for a solver that needs none
	// Command is recorded as the way to rerun the experiment.
	Command string
}

// Grid is a request with its points. The first sweep changes slowest.
type Grid struct {
	Request
	points []point

	mu    sync.Mutex
	files map[string][]byte // all points read the same contents, whatever happens on disk
}

type point struct {
	values []string // by sweep
	key    string   // its name in the store, or "" if its model was not loaded
	broken bool     // its model has errors
}

// instance is the problem at one point. It holds every part of the model that decides the answer.
type instance struct {
	Base *model.System
	// Stated has 0 for each size that the solve may choose. SAA has the usual size there, for a sample that is exported
	// or searched.
	Stated, SAA model.SAA
	Splits      model.Splits         // nil where they are to be found
	Declared    []lang.Configuration // for that search to start from
	// Replayed is nil unless the point is a backtest.
	Replayed *replayed `json:",omitempty"`
}

// NewGrid loads the model of every point, and calls done after each. If the context ends, the rest count as unsolved.
func NewGrid(ctx context.Context, request Request, done func(total int)) *Grid {
	g := &Grid{Request: request, points: []point{{}}, files: maps.Clone(request.Model.Files)}
	for _, sweep := range g.Experiment.Sweeps {
		leader := slices.IndexFunc(g.Experiment.Sweeps, func(other lang.Sweep) bool { return other.Name == sweep.With })
		var longer []point
		for _, shorter := range g.points {
			values := sweep.Values
			if leader >= 0 {
				values = values[slices.Index(g.Experiment.Sweeps[leader].Values, shorter.values[leader]):][:1]
			}
			for _, value := range values {
				longer = append(longer, point{values: append(slices.Clip(shorter.values), value)})
			}
		}
		g.points = longer
	}
	o := &g.Options
	method := fmt.Sprintln(version.Fingerprint(), o.Solver.Name(), g.Formulation, o.Gap, o.Tolerance, o.NodeLimit)
	parallel.NewPool(g.Options.Threads).For(len(g.points), func(k int) {
		if ctx.Err() != nil {
			return
		}
		defer done(len(g.points))
		in, err := g.load(k)
		if err != nil {
			g.points[k].broken = true
			return
		}
		g.points[k].key = in.key(method)
	})
	return g
}

// keyBytes is so long that no two points get the same key by chance.
const keyBytes = 16

// key hashes an instance together with the method that solves it.
func (in *instance) key(method string) string {
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode([]any{method, in.portable()}); err != nil {
		return ""
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:keyBytes])
}

// Len is the number of points.
func (g *Grid) Len() int { return len(g.points) }

// Files holds every file that a point has read.
func (g *Grid) Files() map[string][]byte {
	g.mu.Lock()
	defer g.mu.Unlock()
	return maps.Clone(g.files)
}

// load reads the model with a point's swept values.
func (g *Grid) load(index int) (*instance, error) {
	set, configuration := map[string]string{}, cmp.Or(g.Commonality, "full")
	maps.Copy(set, g.Set)
	for k, sweep := range g.Experiment.Sweeps {
		value := g.points[index].values[k]
		if sweep.Name != answer.CommonalitySweep {
			set[sweep.Name] = value
			continue
		}
		if err := json.Unmarshal([]byte(value), &configuration); err != nil {
			return nil, err
		}
	}
	m, err := lang.Load(g.Path, lang.Options{Set: set, Files: g.Files(), Stocks: g.Experiment.Backtest})
	if err != nil {
		return nil, err
	}
	g.mu.Lock()
	maps.Copy(g.files, m.Files)
	g.mu.Unlock()
	in := &instance{Base: m.System, Stated: g.AdjustSAA(m.StatedSAA), SAA: g.AdjustSAA(m.SAA)}
	in.Splits, err = m.Splits(configuration)
	if g.Experiment.Backtest {
		if err == nil {
			in.Replayed, err = g.replayedIn(m, in.Splits)
		}
		return in, err
	}
	if err != nil && configuration == commonality.Found {
		// The model declares no configuration of that name, so the point searches for the best one.
		in.Declared = m.Configurations
		return in, nil
	}
	return in, err
}

// portable returns the instance without the paths of its histories, which depend on where the command is run.
// Each path is replaced by the name of the first product that uses it, which still says who shares a history.
func (in *instance) portable() instance {
	system, sources := *in.Base, map[string]string{}
	system.Products = slices.Clone(system.Products)
	for j := range system.Products {
		d := &system.Products[j].Demand
		sources[d.Source] = cmp.Or(sources[d.Source], system.Products[j].Name)
		d.Source = sources[d.Source]
	}
	portable := *in
	portable.Base = &system
	return portable
}

// Describe spells out a point's values, as in "B=5000 commonality=full".
func (g *Grid) Describe(index int) string {
	text := ""
	for k, sweep := range g.Experiment.Sweeps {
		text += " " + sweep.Name + "=" + g.points[index].values[k]
	}
	return diag.Printable(cmp.Or(text, " the only point")[1:])
}

// Shard is one of Count shares of the points, numbered from 1. Its zero value is all of them.
type Shard struct{ Index, Count int }

// ShardOf deals the points out in turn, so that each shard gets some of the hard ones.
func ShardOf(point, count int) int { return point%count + 1 }

func (s Shard) has(point int) bool { return s.Count == 0 || ShardOf(point, s.Count) == s.Index }
