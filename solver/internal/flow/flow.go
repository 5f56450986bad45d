// Package flow finds minimum-cost flows by successive shortest paths.
//
// Paths are found by Dijkstra's algorithm on reduced costs, from one node with a surplus to the nearest with a
// shortage or the other way about, and only the potentials of the nodes that it settled change. On streets, where
// surpluses and shortages lie side by side, a search stays local. For the same reason a solved network is cheap to solve
// again after a change of supplies or costs. See Ahuja, Magnanti and Orlin, Network Flows (1993), section 9.7.
package flow

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// Node is a node of a network, numbered from zero.
type Node int32

// ArcID is an index into the arcs given to [New].
type ArcID int32

// Unlimited is the capacity of an arc that has none. It is far above any flow in a zone.
const Unlimited = 1 << 30

// Arc is a one-way connection.
type Arc struct {
	From, To Node
	Cost     model.Time
	Capacity int32
}

// residual is an arc, or the means to undo its flow.
type residual struct {
	cost model.Time
	to   Node
	room int32
	twin int32
}

type node struct {
	potential, distance model.Time
	surplus             int64
	via                 int32 // the residual by which the search came
	search              int32 // the last search that reached the node
}

// Network is a flow problem, with its solution so far.
type Network struct {
	nodes     []node
	first     []int32 // by node: where its residuals begin
	residuals []residual
	forwards  []int32 // by arc: its residual
	pending   []Node  // includes every node with a surplus or a shortage

	search search
}

// New returns a network without supplies. No arc's cost may be negative at first; see [Network.SetCost].
func New(nodes int, arcs []Arc) *Network {
	n := &Network{
		nodes:     make([]node, nodes),
		first:     make([]int32, nodes+2),
		residuals: make([]residual, 2*len(arcs)),
		forwards:  make([]int32, len(arcs)),
	}
	for _, a := range arcs {
		n.first[a.From+2]++
		n.first[a.To+2]++
	}
	for v := 2; v < len(n.first); v++ {
		n.first[v] += n.first[v-1]
	}
	place := func(v Node) int32 { n.first[v+1]++; return n.first[v+1] - 1 }
	for id, a := range arcs {
		there, back := place(a.From), place(a.To)
		n.residuals[there] = residual{cost: a.Cost, to: a.To, room: a.Capacity, twin: back}
		n.residuals[back] = residual{cost: -a.Cost, to: a.From, twin: there}
		n.forwards[id] = there
	}
	return n
}

// Supply adds to what the node sends out. A negative amount is a demand.
func (n *Network) Supply(v Node, amount int) {
	if n.nodes[v].surplus == 0 && amount != 0 {
		n.pending = append(n.pending, v)
	}
	n.nodes[v].surplus += int64(amount)
}

// SetCost changes an arc's cost, to a negative one if need be.
func (n *Network) SetCost(a ArcID, cost model.Time) {
	there := n.forwards[a]
	back := n.residuals[there].twin
	n.residuals[there].cost, n.residuals[back].cost = cost, -cost
	for _, r := range [...]int32{there, back} {
		if room := n.residuals[r].room; room > 0 && n.reduced(r) < 0 {
			n.push(r, room)
			n.Supply(n.tail(r), -int(room))
			n.Supply(n.residuals[r].to, int(room))
		}
	}
}

// Solve sends every supply to a demand at the least cost, and reports whether that was possible.
func (n *Network) Solve() bool {
	// Taken in order along a street, each node would push the shortage ahead of it; shuffled, the paths stay short.
	shuffler := rand.New(rand.NewPCG(1, 1))
	shuffler.Shuffle(len(n.pending), func(i, j int) { n.pending[i], n.pending[j] = n.pending[j], n.pending[i] })
	// The largest go first, such as a far site: one search from there does the work of a long one from each partner.
	slices.SortStableFunc(n.pending, func(u, v Node) int { return cmp.Compare(n.imbalance(v), n.imbalance(u)) })
	for ; len(n.pending) > 0; n.pending = n.pending[1:] {
		for root := n.pending[0]; n.nodes[root].surplus != 0; {
			if !n.relieve(root) {
				return false
			}
		}
	}
	return true
}

// Flow is what the arc carries.
func (n *Network) Flow(a ArcID) int { return int(n.residuals[n.residuals[n.forwards[a]].twin].room) }

// Potential is the node's dual value. An arc with room left costs at least its head's potential less its tail's, and
// an arc with flow at most that.
func (n *Network) Potential(v Node) model.Time { return n.nodes[v].potential }

// Bounded reports whether the potentials hold for the unlimited arcs, full or not. They do unless those arcs form a
// cycle of negative cost.
func (n *Network) Bounded() bool {
	for _, r := range n.forwards {
		if arc := n.residuals[r]; arc.room == 0 && n.residuals[arc.twin].room == Unlimited && n.reduced(r) < 0 {
			return false
		}
	}
	return true
}

// Work counts the arcs looked at so far: a clock that reads the same on every machine.
func (n *Network) Work() int { return n.search.work }

func (n *Network) imbalance(v Node) int64 { return max(n.nodes[v].surplus, -n.nodes[v].surplus) }

func (n *Network) tail(r int32) Node { return n.residuals[n.residuals[r].twin].to }

func (n *Network) reduced(r int32) model.Time {
	return n.residuals[r].cost + n.nodes[n.tail(r)].potential - n.nodes[n.residuals[r].to].potential
}

func (n *Network) push(r, amount int32) {
	n.residuals[r].room -= amount
	n.residuals[n.residuals[r].twin].room += amount
}
