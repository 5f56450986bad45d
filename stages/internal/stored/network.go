// Package stored turns tables into the solver's types, and back.
package stored

import (
	"errors"
	"fmt"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
)

// NetworkTables names the tables that [Network] reads.
var NetworkTables = []string{schemas.Network.Name, schemas.Turns.Name}

// Network reads the streets and turn rules.
func Network(job *pipeline.Job) (*model.Network, error) {
	streets, err := pipeline.Read(job, schemas.Network)
	if err != nil {
		return nil, err
	}
	turns, err := pipeline.Read(job, schemas.Turns)
	if err != nil {
		return nil, err
	}
	network := &model.Network{Streets: make([]model.Street, len(streets))}
	for i, s := range streets {
		network.Streets[i] = model.Street{From: model.Junction(s.FromIndex), To: model.Junction(s.ToIndex), OneWay: s.OneWay, Travel: model.Time(s.Travel)}
		network.Junctions = max(network.Junctions, int(s.FromIndex)+1, int(s.ToIndex)+1)
	}
	network.Turns, err = turnRules(turns)
	return network, err
}

func turnRules(turns []schemas.Turn) (model.TurnRules, error) {
	var rules model.TurnRules
	for _, turn := range turns {
		switch {
		case turn.Kind == schemas.TurnNoUTurns:
			rules.UTurnsOnlyAtDeadEnds = true
		case turn.Kind == schemas.TurnBan:
			rules.Bans = append(rules.Bans, Convert[model.Arc](turn.Arcs))
		case turn.Kind == schemas.TurnPenalty && len(turn.Arcs) == 2:
			rules.Penalties = append(rules.Penalties,
				model.TurnPenalty{From: model.Arc(turn.Arcs[0]), Onto: model.Arc(turn.Arcs[1]), Time: model.Time(turn.Time)})
		default:
			return rules, fmt.Errorf("the table turns has a %q over %d arcs, which is no rule", turn.Kind, len(turn.Arcs))
		}
	}
	return rules, nil
}

// WriteNetwork stores the streets and turn rules. Junctions past the last one that has a street are not kept.
func WriteNetwork(job *pipeline.Job, network *model.Network) error {
	streets := make([]schemas.NetworkStreet, len(network.Streets))
	for i, s := range network.Streets {
		streets[i] = schemas.NetworkStreet{StreetIndex: int32(i), FromIndex: int32(s.From), ToIndex: int32(s.To), OneWay: s.OneWay, Travel: schemas.Quantity(s.Travel)}
	}
	var turns []schemas.Turn
	if network.Turns.UTurnsOnlyAtDeadEnds {
		turns = append(turns, schemas.Turn{Kind: schemas.TurnNoUTurns})
	}
	for _, ban := range network.Turns.Bans {
		turns = append(turns, schemas.Turn{Kind: schemas.TurnBan, Arcs: Convert[int32](ban)})
	}
	for _, p := range network.Turns.Penalties {
		turns = append(turns, schemas.Turn{Kind: schemas.TurnPenalty, Arcs: []int32{int32(p.From), int32(p.Onto)}, Time: schemas.Quantity(p.Time)})
	}
	return errors.Join(pipeline.Write(job, schemas.Network, streets), pipeline.Write(job, schemas.Turns, turns))
}

// Convert gives the numbers another type.
func Convert[To, From ~int32 | ~int64](numbers []From) []To {
	out := make([]To, len(numbers))
	for i, n := range numbers {
		out[i] = To(n)
	}
	return out
}
