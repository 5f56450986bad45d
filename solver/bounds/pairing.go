package bounds

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/internal/queue"
	"github.com/recolha/recolha/solver/model"
)

// pairingRounds is ample: a round pairs most of the junctions that are left.
const pairingRounds = 12

// pairUp pairs an even number of junctions greedily, nearest first, ignoring the streets' directions.
func pairUp(n *model.Network, single []model.Junction) []edge {
	if len(single) == 0 {
		return nil
	}
	streets := make([]edge, len(n.Streets))
	for i, s := range n.Streets {
		streets[i] = edge{s.From, s.To}
	}
	at, paired := incidence(n.Junctions, streets), make([]bool, n.Junctions)
	var pairs []edge
	for round := 0; round < pairingRounds && len(single) > 2; round++ {
		for _, pair := range neighbours(n, streets, at, single) {
			if !paired[pair.a] && !paired[pair.b] {
				pairs, paired[pair.a], paired[pair.b] = append(pairs, pair.edge), true, true
			}
		}
		single = slices.DeleteFunc(single, func(j model.Junction) bool { return paired[j] })
	}
	for pair := range slices.Chunk(single, 2) {
		pairs = append(pairs, edge{pair[0], pair[1]})
	}
	return pairs
}

type candidate struct {
	edge
	distance model.Time
}

// neighbours gives each junction to its nearest centre, and lists the centres whose regions touch, nearest first.
func neighbours(n *model.Network, streets []edge, at [][]int32, centres []model.Junction) []candidate {
	centre, distance := make([]model.Junction, n.Junctions), slices.Repeat([]model.Time{model.Unreachable}, n.Junctions)
	var frontier queue.Queue[model.Time, model.Junction]
	for _, j := range centres {
		centre[j], distance[j] = j, 0
		frontier.Push(0, j)
	}
	for frontier.Len() > 0 {
		d, j := frontier.Pop()
		if d > distance[j] {
			continue
		}
		for _, i := range at[j] {
			if next, further := streets[i].other(j), d+n.Streets[i].Travel; further < distance[next] {
				centre[next], distance[next] = centre[j], further
				frontier.Push(further, next)
			}
		}
	}
	var touching []candidate
	for i, s := range streets {
		if centre[s.a] != centre[s.b] {
			touching = append(touching, candidate{edge{centre[s.a], centre[s.b]}, distance[s.a] + n.Streets[i].Travel + distance[s.b]})
		}
	}
	slices.SortFunc(touching, func(p, q candidate) int {
		return cmp.Or(cmp.Compare(p.distance, q.distance), cmp.Compare(p.a, q.a), cmp.Compare(p.b, q.b))
	})
	return touching
}
