package linear

import (
	"math"

	"github.com/recolha/recolha/solver/cuts/internal/relaxed"
)

// The weights of the variables, with times in the programme's unit and flows in trucks.
const (
	stateWeight  = 0.5
	choiceWeight = 0.25
	flowFloor    = 0.5 // a link weighs this, and a share of its flow
	flowShare    = 0.3
	cutFloor     = 0.5 // a cut weighs this, spread over its edges, and its multiplier
)

// chooseSteps gives each variable its own step size. Give every row and column any positive weight: the method
// converges if each step is its variable's weight over the sum of the weights that it meets in the matrix (Pock and
// Chambolle use equal weights). Here the weights follow the solution, so that a street with a hundred trucks on it
// and a thousand thin cuts across it holds back neither its own variables nor its neighbours'.
func (p *Programme) chooseSteps() {
	for e := range p.used {
		p.used[e] = 1
	}
	p.gather()
	rows := p.multipliers.step
	for i, y := range p.multipliers.now {
		rows[i] = y + cutFloor/max(1, p.totals[i])
	}
	p.spread(rows)

	clear(p.used)
	clear(p.net)
	for i, l := range p.links {
		weight, meets := flowFloor+flowShare*p.flow.now[i], 2*stateWeight+p.paid[l.edge]
		if i == relaxed.SetOut {
			p.used[p.truckEdge], meets = 2*weight, meets+2*p.paid[p.truckEdge]
		}
		p.flow.step[i] = weight / meets / p.balance
		p.used[l.edge] += weight
		p.net[l.tail] += weight
		p.net[l.head] += weight
	}
	for i, c := range p.graph.Choices {
		p.backwards.step[i] = choiceWeight / (4 * stateWeight) / p.balance
		for _, s := range [...]int32{c.Forwards.Entry, c.Forwards.Exit, c.Backwards.Entry, c.Backwards.Exit} {
			p.net[s] += choiceWeight
		}
	}

	p.gather()
	for i := range rows {
		rows[i] *= p.balance / max(p.totals[i], flowFloor)
	}
	for s, meets := range p.net {
		p.potential.step[s] = p.balance * stateWeight / max(meets, choiceWeight)
	}
}

// rebalance shifts a little step size to the side, primal or dual, that had further to go.
func (p *Programme) rebalance() {
	primal, dual := p.flow.moved()+p.backwards.moved(), p.potential.moved()+p.multipliers.moved()
	if primal > 1e-12 && dual > 1e-12 {
		p.balance *= math.Pow(dual/primal, 0.1)
		p.balance = min(max(p.balance, 0.01), 100)
	}
}

// moved is the square of the distance from the anchor, measured in steps.
func (v *variables) moved() float64 {
	var sum float64
	for i, x := range v.now {
		sum += (x - v.anchor[i]) * (x - v.anchor[i]) / v.step[i]
	}
	return sum
}
