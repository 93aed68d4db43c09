package describe

import (
	"reflect"
	"testing"

	"github.com/ato-lang/ato/internal/study/answer"
)

func TestTheNetworkPutsEachStageBelowAllThatUseIt(t *testing.T) {
	m := loadModel(t, `
component wire { cost = 2, lead_time = 1 }
component shell { cost = 20, lead_time = 1 }
assembly coil { bom = { wire = 2.5 }, lead_time = 1, stockable = true }
assembly drive { bom = { coil = 2 }, lead_time = 1, cost = 65, stockable = true }
product pump { bom = { drive = 1, coil = 1, shell = 1 }, window = 2, demand = poisson(10) }
target fill_rate = 0.9`)
	n := newNetwork(m.System, map[string]float64{"wire": 80, "coil": 0, "drive": 9, "shell": 30},
		map[string]answer.Number{"wire": 10, "coil": 1, "drive": 2, "shell": 5})

	want := []level{{"Products", 1, 0, 0}, {"Level 1", 1, 1, 130}, {"Level 2", 1, 0, 5}, {"Bought parts", 2, 2, 120}}
	if !reflect.DeepEqual(n.levels, want) {
		t.Errorf("got %v, want %v", n.levels, want)
	}
	flows := map[string]float64{}
	for _, link := range n.Links {
		flows[n.Nodes[link.Part].Name+" to "+n.Nodes[link.Parent].Name] = link.Weight
	}
	wantFlows := map[string]float64{
		"drive to pump": 650, "shell to pump": 200, "coil to pump": 50, "coil to drive": 100, "wire to coil": 150,
	}
	if !reflect.DeepEqual(flows, wantFlows) {
		t.Errorf("got %v, want %v", flows, wantFlows)
	}
}
