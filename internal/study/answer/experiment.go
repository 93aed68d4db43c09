package answer

import (
	"encoding/json"
	"strconv"

	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// Failed is the status of a point that ended in an error.
const Failed solve.Status = "failed"

// Replayed is the status of a point that is a backtest.
const Replayed solve.Status = "replayed"

// CommonalitySweep is the name under which configurations are swept.
const CommonalitySweep = "commonality"

// Results is an experiment's results.json. Nothing in it depends on the clock or the machine.
type Results struct {
	Format     int    `json:"format"`
	Version    string `json:"version"`
	Model      string `json:"model"`
	Experiment string `json:"experiment"`
	// Command reruns the experiment from the model's folder.
	Command  string   `json:"command"`
	Seed     uint64   `json:"seed"`
	Solver   string   `json:"solver"`
	Settings Settings `json:"settings"`
	// Inputs holds the SHA-256 of each file that was read, by its path from the model's folder.
	Inputs map[string]string `json:"inputs"`
	Sweeps []string          `json:"sweeps"`
	// InStepWith has, for each sweep that goes in step with an earlier one, the name of that one.
	InStepWith map[string]string `json:"in_step_with,omitempty"`
	Points     []Point           `json:"points"`
	Timing     *Timing           `json:"timing,omitempty"`
}

// Settings holds what all points share, unless a sweep says otherwise.
type Settings struct {
	SAA
	// Method tells apart the releases that may find different answers.
	Method int `json:"method,omitempty"`
	// Unstated names those sizes of the SAA that are only defaults, from which a point's own may differ. It is nil in
	// the results of a release whose sizes were fixed.
	Unstated    []string `json:"unstated"`
	Tolerance   float64  `json:"tolerance,omitempty"`
	Gap         float64  `json:"gap"`
	NodeLimit   int      `json:"node_limit"`
	Formulation string   `json:"formulation,omitempty"`
	Commonality string   `json:"commonality"`
	// Backtest says that each point is a backtest, and not a solve.
	Backtest bool              `json:"backtest,omitempty"`
	Set      map[string]string `json:"set,omitempty"`
}

// SAA is model.SAA as it is stored.
type SAA struct {
	Replications int    `json:"replications"`
	Scenarios    int    `json:"scenarios"`
	Evaluation   int    `json:"evaluation"`
	Seed         uint64 `json:"seed"`
}

// Point is the answer for one combination of an experiment's swept values.
type Point struct {
	Values map[string]json.RawMessage `json:"values"`
	Solve
	SAA    SAA          `json:"saa"`
	Splits model.Splits `json:"splits"`
	// Proved is set for the configuration "found", as in Commonality.
	Proved *bool  `json:"proved,omitempty"`
	Error  string `json:"error,omitempty"`
	// Backtest is set if the experiment runs those. Of the other figures, only those of its plans are then known.
	Backtest *Backtest `json:"backtest,omitempty"`
}

// Value returns a swept value: a float64, or a string for a text, a list, true or false.
func (p *Point) Value(sweep string) any {
	var value any
	_ = json.Unmarshal(p.Values[sweep], &value)
	if flag, isFlag := value.(bool); isFlag {
		return strconv.FormatBool(flag)
	}
	if list, isList := value.([]any); isList {
		text, _ := json.Marshal(list)
		return string(text)
	}
	return value
}
