package bounds

import "github.com/recolha/recolha/solver/model"

// edge joins two junctions without a direction.
type edge struct{ a, b model.Junction }

func (e edge) other(j model.Junction) model.Junction { return e.a + e.b - j }

// orient gives every task a direction. A two-way task takes the flow's. Those that the flow leaves open are directed
// along circuits, after pairing the junctions where an odd number of them meet, as for the Chinese postman. The
// deadhead that then balances them need only join each pair.
func (r *relaxation) orient() []model.Visit {
	z := r.zone
	visits := make([]model.Visit, len(z.Tasks))
	for task := range visits {
		visits[task] = anyWay(z, model.TaskID(task))
	}
	var open []model.TaskID
	var edges []edge
	for _, c := range r.choices {
		switch net := r.network.Flow(c.forwards) - r.network.Flow(c.backwards); {
		case net < 0:
			visits[c.task] = c.task.Backwards()
		case net == 0:
			street := z.Streets[z.Tasks[c.task].Street]
			open, edges = append(open, c.task), append(edges, edge{street.From, street.To})
		}
	}
	edges = append(edges, pairUp(&z.Network, oddJunctions(z.Junctions, edges))...)
	for i, backwards := range alongCircuits(z.Junctions, edges)[:len(open)] {
		if backwards {
			visits[open[i]] = open[i].Backwards()
		}
	}
	return visits
}

func incidence(junctions int, edges []edge) [][]int32 {
	at := make([][]int32, junctions)
	for i, e := range edges {
		at[e.a], at[e.b] = append(at[e.a], int32(i)), append(at[e.b], int32(i))
	}
	return at
}

func oddJunctions(junctions int, edges []edge) []model.Junction {
	degree := make([]int, junctions)
	for _, e := range edges {
		degree[e.a]++
		degree[e.b]++
	}
	var odd []model.Junction
	for j, d := range degree {
		if d%2 == 1 {
			odd = append(odd, model.Junction(j))
		}
	}
	return odd
}

// alongCircuits walks circuits in a graph of even degrees, and says of each edge whether it was passed from b to a.
func alongCircuits(junctions int, edges []edge) []bool {
	at, passed, backwards := incidence(junctions, edges), make([]bool, len(edges)), make([]bool, len(edges))
	for start := range model.Junction(junctions) {
		for j := start; len(at[j]) > 0; {
			i := at[j][0]
			if at[j] = at[j][1:]; !passed[i] {
				passed[i], backwards[i] = true, edges[i].a != j
				j = edges[i].other(j)
			}
		}
	}
	return backwards
}
