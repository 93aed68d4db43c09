package main

import (
	"log"
	"math"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
)

// outcome is how far a solver got on an instance. The reward or the bound is NaN if the solver found none.
type outcome struct {
	measurement
	reward, bound float64
	proved        bool
}

func (o outcome) gap() float64 { return math.Max(o.bound-o.reward, 0) / o.bound }

func (o outcome) String() string {
	switch {
	case o.proved:
		return "proved in " + o.time()
	case math.IsNaN(o.reward):
		return "no answer"
	case math.IsNaN(o.bound):
		return plain.Figure(o.reward) + ", no bound"
	}
	return plain.Figure(o.reward) + ", gap " + plain.Percent(o.gap())
}

// answerOf reads the output of ato solve --json.
func answerOf(m measurement) answer.Solve { return decoded[answer.Solve](m) }

// outcomeOf returns the outcome of ato solve --json.
func outcomeOf(m measurement) outcome {
	s := answerOf(m)
	return outcome{measurement: m, reward: float64(s.Objective), bound: float64(s.Bound), proved: s.Gap == 0}
}

// mustAgree ends the benchmark if two solvers contradict each other, since a wrong answer's speed means nothing.
func mustAgree(a, b outcome) {
	a.mustNotExceed(b)
	b.mustNotExceed(a)
}

// peerTolerance allows for the peers' feasibility tolerances, and for the few digits that CBC prints of its bound.
const peerTolerance = 1e-5

// mustNotExceed ends the benchmark if the reward is above another solver's bound.
func (o outcome) mustNotExceed(other outcome) {
	bound := other.bound
	if other.proved {
		bound = other.reward
	}
	if o.reward > bound*(1+peerTolerance) {
		log.Panicf("one solver earns %v, above another's bound of %v", o.reward, bound)
	}
}
