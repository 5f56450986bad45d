package bounds

import (
	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/model"
)

// proof is a dual solution of a flow bound: prices under which no deadhead is a bargain. [certificate.Flow] says why
// the trucks then work for at least
//
//	fixed + Depot × (passes of the depot) + Unloading × (unloadings).
//
// A proof without potentials claims the service alone.
type proof struct {
	certificate.Flow
	fixed model.Time
}

func serviceAlone(z *model.Zone) proof { return proof{fixed: z.Service()} }

// newProof sums up the service, less each task's greatest rise, plus what the visits to each island gain.
func newProof(z *model.Zone, prices certificate.Flow, is *islands) proof {
	p := proof{prices, z.Service()}
	for id := range model.TaskID(len(z.Tasks)) {
		rise := -model.Unreachable
		for _, v := range [...]model.Visit{id.Forwards(), id.Backwards()} {
			if z.Allows(v) {
				rise = max(rise, p.Arrive[z.Head(z.Arc(v))]-p.Leave[z.Tail(z.Arc(v))])
			}
		}
		p.fixed -= rise
	}
	for i, island := range p.Islands {
		p.fixed += model.Time(is.all[i].visits) * (island.Toll + island.Arrive - island.Leave)
	}
	return p
}

func (p proof) work(n passes) model.Time {
	return p.fixed + p.Depot*model.Time(n.depot) + p.Unloading*model.Time(n.sites)
}
