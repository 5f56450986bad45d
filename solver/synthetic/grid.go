package synthetic

import (
	"math"
	"slices"
)

// grid is the undirected, planar, connected graph of GArestas: squared paper with some streets erased and some
// diagonals added. Its cells are numbered row by row.
type grid struct {
	builder
	cells, columns int
	depot          int
	streets        *digraph // each street both ways
}

func columns(cells int) int { return int(math.Ceil(math.Sqrt(float64(cells)))) }

func newGrid(b builder, cells int) *grid {
	g := &grid{builder: b, cells: cells, columns: columns(cells), streets: newDigraph(cells)}
	for cell := range cells {
		for down := range 2 {
			if next, ok := g.step(cell, down, 1-down); ok {
				g.join(cell, next)
			}
		}
	}
	return g
}

func (g *grid) step(cell, down, right int) (next int, ok bool) {
	column := cell%g.columns + right
	next = cell + down*g.columns + right
	return next, column >= 0 && column < g.columns && next >= 0 && next < g.cells
}

func (g *grid) join(a, b int) {
	g.streets.add(a, b)
	g.streets.add(b, a)
}

func (g *grid) joined(a, b int) bool { return slices.Contains(g.streets.out[a], b) }

func (g *grid) isDeadEnd(cell int) bool { return len(g.streets.out[cell]) == 1 }

func (g *grid) edges() (edges [][2]int) {
	for a, others := range g.streets.out {
		for _, b := range others {
			if a < b {
				edges = append(edges, [2]int{a, b})
			}
		}
	}
	return edges
}

// junction numbers the depot first (step 6).
func (g *grid) junction(cell int) int {
	switch {
	case cell == g.depot:
		return 0
	case cell < g.depot:
		return cell + 1
	}
	return cell
}

// erase is step 3.
func (g *grid) erase(share float64) {
	edges := g.edges()
	for range int(math.Ceil(share * float64(len(edges)))) {
		i := g.rng.IntN(len(edges))
		if !g.chance(eraseChance) {
			continue
		}
		a, b := edges[i][0], edges[i][1]
		g.streets.remove(a, b)
		g.streets.remove(b, a)
		if g.streets.reaches(a, b) {
			edges[i], edges = edges[len(edges)-1], edges[:len(edges)-1]
		} else {
			g.join(a, b)
		}
	}
}

// addDiagonals is step 5.
func (g *grid) addDiagonals(tries int, chance float64) {
	var busy []int
	for cell := range g.cells {
		if cell != g.depot && len(g.streets.out[cell]) >= leastDegree {
			busy = append(busy, cell)
		}
	}
	for range tries {
		if len(busy) == 0 || !g.chance(chance) {
			continue
		}
		cell := busy[g.rng.IntN(len(busy))]
		for _, step := range [][2]int{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}} {
			far, ok := g.step(cell, step[0], step[1])
			if !ok || far == g.depot || g.isDeadEnd(far) || g.joined(cell, far) {
				continue
			}
			// The square's other diagonal, named from its upper end, which exists even where the last row is short.
			beside, across := cell+step[1], far-step[1]
			if g.chance(chance) && !g.joined(min(beside, across), max(beside, across)) {
				g.join(cell, far)
			}
		}
	}
}
