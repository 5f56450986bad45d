package synthetic

import "slices"

// digraph is a directed graph that answers questions of reach.
type digraph struct{ out, in [][]int }

func newDigraph(vertices int) *digraph {
	return &digraph{make([][]int, vertices), make([][]int, vertices)}
}

func (d *digraph) add(from, to int) {
	d.out[from], d.in[to] = append(d.out[from], to), append(d.in[to], from)
}

func (d *digraph) remove(from, to int) {
	d.out[from] = slices.DeleteFunc(d.out[from], func(v int) bool { return v == to })
	d.in[to] = slices.DeleteFunc(d.in[to], func(v int) bool { return v == from })
}

// reaches searches from both ends in step, so that a small enclosed part ends the search early on either side.
func (d *digraph) reaches(from, to int) bool {
	side, open := map[int]int{from: 0, to: 1}, [2][]int{{from}, {to}}
	for turn := 0; len(open[turn]) > 0; turn = 1 - turn {
		v := open[turn][0]
		open[turn] = open[turn][1:]
		for _, next := range [2][][]int{d.out, d.in}[turn][v] {
			if by, seen := side[next]; !seen {
				side[next], open[turn] = turn, append(open[turn], next)
			} else if by != turn {
				return true
			}
		}
	}
	return false
}
