package answer

import "github.com/ato-lang/ato/internal/goal"

// Difference is by how much an answer's figures are above those of today's stocks.
type Difference struct {
	Spend        Number `json:"spend"`
	Reward       Number `json:"reward"`
	ServiceLevel Number `json:"service_level"`
	// Significant, which only an SAA has, says that the reward and the service level differ by more than noise.
	Significant *bool `json:"significant,omitempty"`
}

// Against returns by how much these figures are above some others. Rounding errors of sums are no difference.
func (s *Score) Against(other *Score) *Difference {
	minus := func(a, b Number) Number { return Number(a.Rounded() - b.Rounded()) }
	return &Difference{
		Spend:        minus(s.Spend, other.Spend),
		Reward:       minus(s.Reward, other.Reward),
		ServiceLevel: minus(s.ServiceLevel, other.ServiceLevel),
	}
}

// Lead is by how much these stocks are better than others in an objective. It is negative if they are worse.
func (s *Score) Lead(other *Score, objective goal.Objective) Number {
	return Number(objective.Lead(objective.Value(s.Outcome()), objective.Value(other.Outcome())))
}
