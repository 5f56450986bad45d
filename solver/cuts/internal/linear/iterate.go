package linear

import (
	"math"

	"github.com/recolha/recolha/solver/cuts/internal/relaxed"
)

// Iterate runs the primal–dual hybrid gradient method, reflected and anchored at the present solution as Halpern's
// iteration is. With T one step of the method, z ← a·(2·T(z) − z) + (1 − a)·anchor, for a = (k+1)/(k+2).
func (p *Programme) Iterate(count int) {
	p.chooseSteps()
	for _, v := range p.blocks() {
		copy(v.anchor, v.now)
	}
	for k := range count - 1 {
		a := float64(k+1) / float64(k+2)
		p.step(blend{2 * a, -a, 1 - a})
	}
	p.step(blend{next: 1}) // only T(z) keeps within the bounds
	p.rebalance()
	p.Work += int64(count+3) * p.StepWork()
}

// StepWork is the work of one iteration.
func (p *Programme) StepWork() int64 {
	return int64(30 + 3*len(p.links) + 5*len(p.graph.Choices) + 2*len(p.net) + 2*len(p.runs) + 3*len(p.terms) + 3*len(p.cuts))
}

func (p *Programme) blocks() [4]*variables {
	return [...]*variables{&p.flow, &p.backwards, &p.potential, &p.multipliers}
}

// blend gives the shares of a variable's next value, its present one and its anchor in its new value.
type blend struct{ next, now, anchor float64 }

func (p *Programme) step(b blend) {
	p.spread(p.multipliers.now)
	copy(p.net, p.graph.Surplus)
	clear(p.used)
	p.stepTrucks(b)
	p.stepFlow(b)
	p.stepChoices(b)
	p.gather()
	p.stepDuals(b)
}

// spread sums a value of each cut over the cuts of each edge, into paid.
func (p *Programme) spread(byCut []float64) {
	sums, paid, sum := p.sums, p.paid, 0.0
	sums[0] = 0
	for i, t := range p.terms {
		sum += t.share * byCut[t.cut]
		sums[i+1] = sum
	}
	clear(paid)
	for _, r := range p.runs {
		paid[r.edge] += sums[r.end] - sums[r.start]
	}
}

// gather sums used over the edges of each cut, into totals.
func (p *Programme) gather() {
	sums, used := p.sums, p.used
	clear(sums)
	for _, r := range p.runs {
		u := used[r.edge]
		sums[r.start] += u
		sums[r.end] -= u
	}
	totals, sum := p.totals, 0.0
	clear(totals)
	for i, t := range p.terms {
		sum += sums[i]
		totals[t.cut] += t.share * sum
	}
}

func (p *Programme) stepTrucks(b blend) {
	const i = relaxed.SetOut
	l, x := p.links[i], p.flow.now[i]
	reduced := l.cost - p.paid[l.edge] + 2*p.paid[p.truckEdge] - p.potential.now[l.head] + p.potential.now[l.tail]
	next := min(max(x-p.flow.step[i]*reduced, float64(p.Fewest)), float64(p.Most))
	ahead := 2*next - x
	p.used[l.edge], p.used[p.truckEdge] = ahead, -2*ahead
	p.net[l.head] += ahead
	p.net[l.tail] -= ahead
	p.flow.now[i] = b.next*next + b.now*x + b.anchor*p.flow.anchor[i]
}

func (p *Programme) stepFlow(b blend) {
	links := p.links[relaxed.SetOut+1:]
	now, anchor, step := p.flow.now[1:][:len(links)], p.flow.anchor[1:][:len(links)], p.flow.step[1:][:len(links)]
	potential, paid, used, net := p.potential.now, p.paid, p.used, p.net
	for i := range links {
		l, x := &links[i], now[i]
		next := positive(x - step[i]*(l.cost-paid[l.edge]-potential[l.head]+potential[l.tail]))
		ahead := 2*next - x
		used[l.edge] += ahead
		net[l.head] += ahead
		net[l.tail] -= ahead
		now[i] = b.next*next + b.now*x + b.anchor*anchor[i]
	}
}

func (p *Programme) stepChoices(b blend) {
	choices := p.graph.Choices
	now, anchor, step := p.backwards.now[:len(choices)], p.backwards.anchor[:len(choices)], p.backwards.step[:len(choices)]
	potential, net := p.potential.now, p.net
	for i := range choices {
		f, r, x := choices[i].Forwards, choices[i].Backwards, now[i]
		reduced := potential[r.Entry] - potential[r.Exit] - potential[f.Entry] + potential[f.Exit]
		next := positive(1 - positive(1-x+step[i]*reduced))
		ahead := 2*next - x
		net[f.Entry] += ahead
		net[f.Exit] -= ahead
		net[r.Entry] -= ahead
		net[r.Exit] += ahead
		now[i] = b.next*next + b.now*x + b.anchor*anchor[i]
	}
}

func (p *Programme) stepDuals(b blend) {
	v := p.potential
	for s, x := range v.now {
		v.now[s] = b.next*(x-v.step[s]*p.net[s]) + b.now*x + b.anchor*v.anchor[s]
	}
	v = p.multipliers
	for i, y := range v.now {
		v.now[i] = b.next*positive(y+v.step[i]*(p.needs[i]-p.totals[i])) + b.now*y + b.anchor*v.anchor[i]
	}
}

// positive is max(0, x) without a branch, and without the cost of the built-in's care for NaN.
func positive(x float64) float64 {
	bits := math.Float64bits(x)
	return math.Float64frombits(bits &^ uint64(int64(bits)>>63))
}
