package zones

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
)

// core is a set of streets among which a truck can drive for ever, breaking no turn rule.
type core struct {
	streets []bool
	size    int
}

// cores finds the network's large strongly connected parts, by trying arcs that are spread over it. A yard behind a
// gate, or a street cut off by the map's edge, is in none of them.
func cores(network *model.Network) []core {
	const trials = 64
	graph, arcs := paths.NewGraph(network), 2*len(network.Streets)
	var found []core
	seen, largest, covered := make([]bool, len(network.Streets)), 0, 0
	for trial := 0; trial < min(trials, arcs) && 4*(len(seen)-covered) >= largest; trial++ {
		pivot := model.Arc(trial * arcs / min(trials, arcs))
		if !network.Drivable(pivot) {
			pivot = pivot.Reverse()
		}
		if seen[pivot.Street()] {
			continue
		}
		c := coreOf(graph, network, pivot)
		for street, inside := range c.streets {
			if inside && !seen[street] {
				seen[street], covered = true, covered+1
			}
		}
		found, largest = append(found, c), max(largest, c.size)
	}
	return slices.DeleteFunc(found, func(c core) bool { return c.size == 0 || 4*c.size < largest })
}

func coreOf(graph *paths.Graph, network *model.Network, pivot model.Arc) core {
	c := core{streets: make([]bool, len(network.Streets))}
	from, to := graph.From(graph.Exit(pivot)), graph.To(graph.Entry(pivot))
	for a := range model.Arc(2 * len(network.Streets)) {
		if network.Drivable(a) && !c.streets[a.Street()] && from[graph.Entry(a)] < model.Unreachable && to[graph.Exit(a)] < model.Unreachable {
			c.streets[a.Street()], c.size = true, c.size+1
		}
	}
	return c
}
