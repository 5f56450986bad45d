package flow

import (
	"github.com/recolha/recolha/solver/internal/queue"
	"github.com/recolha/recolha/solver/model"
)

// search is the state of one run of Dijkstra's algorithm, and the memory of the next.
type search struct {
	number   int32
	sign     int64 // +1 along the arcs, from a surplus; −1 against them, from a shortage
	wanted   int64 // what the partners so far cannot take from the root, or give it
	frontier queue.Queue[model.Time, Node]
	settled  []Node
	partners []Node
	work     int // in all searches
}

// relieve finds the nearest nodes that could together balance the root, makes the reduced cost of the paths to them
// zero, and sends what those paths can carry. It reports whether there were any.
func (n *Network) relieve(root Node) bool {
	s := &n.search
	s.number++
	s.wanted = n.imbalance(root)
	s.sign = n.nodes[root].surplus / s.wanted
	s.settled, s.partners = s.settled[:0], s.partners[:0]
	s.frontier.Clear()
	n.nodes[root].distance, n.nodes[root].search = 0, s.number
	s.frontier.Push(0, root)
	var reach model.Time
	for s.wanted > 0 && s.frontier.Len() > 0 {
		if distance, v := s.frontier.Pop(); distance == n.nodes[v].distance {
			reach = distance
			n.spread(v)
		}
	}
	if len(s.partners) == 0 {
		return false
	}
	for _, v := range s.settled {
		n.nodes[v].potential += model.Time(s.sign) * (n.nodes[v].distance - reach)
	}
	for _, partner := range s.partners {
		n.augment(root, partner)
	}
	return true
}

func (n *Network) settle(v Node) {
	s := &n.search
	s.settled = append(s.settled, v)
	if surplus := s.sign * n.nodes[v].surplus; surplus < 0 {
		s.partners, s.wanted = append(s.partners, v), s.wanted+surplus
	}
}

// spread settles a node and all that it reaches at no reduced cost, until there are partners enough. Most arcs that
// earlier searches used are such, and they need no place in the queue.
func (n *Network) spread(v Node) {
	s := &n.search
	next := len(s.settled)
	for n.settle(v); s.wanted > 0 && next < len(s.settled); next++ {
		u := s.settled[next]
		from := n.nodes[u]
		s.work += int(n.first[u+1] - n.first[u])
		for r := n.first[u]; r < n.first[u+1]; r++ {
			arc, via := &n.residuals[r], r
			if s.sign < 0 {
				via = arc.twin
			}
			if n.residuals[via].room == 0 {
				continue
			}
			to := &n.nodes[arc.to]
			distance := from.distance + model.Time(s.sign)*(arc.cost+from.potential-to.potential)
			if to.search == s.number && to.distance <= distance {
				continue
			}
			to.distance, to.via, to.search = distance, via, s.number
			if distance > from.distance {
				s.frontier.Push(distance, arc.to)
			} else {
				n.settle(arc.to)
			}
		}
	}
}

// parent is the node from which the search reached this one.
func (n *Network) parent(v Node) Node {
	if n.search.sign < 0 {
		return n.residuals[n.nodes[v].via].to
	}
	return n.tail(n.nodes[v].via)
}

func (n *Network) augment(root, partner Node) {
	amount := min(n.imbalance(root), n.imbalance(partner))
	for v := partner; v != root && amount > 0; v = n.parent(v) {
		amount = min(amount, int64(n.residuals[n.nodes[v].via].room))
	}
	for v := partner; v != root && amount > 0; v = n.parent(v) {
		n.push(n.nodes[v].via, int32(amount))
	}
	n.nodes[root].surplus -= n.search.sign * amount
	n.nodes[partner].surplus += n.search.sign * amount
}
