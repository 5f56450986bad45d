package bounds

import (
	"github.com/recolha/recolha/solver/internal/flow"
	"github.com/recolha/recolha/solver/model"
)

// addSuperVertices makes the relaxation problem (PT2) of section 3.4.2. Each island takes in, and sends out, exactly
// its visits by copies of the arcs across its border; other trucks drive through it along its streets. The deadhead
// of any plan crosses the island that often, and cutting out the stretches inside leaves such a flow.
func (r *relaxation) addSuperVertices() {
	for _, island := range r.islands.all {
		arrive, leave := r.node(nowhere), r.node(nowhere)
		r.supplies[arrive], r.supplies[leave] = -island.visits, island.visits
		r.supers = append(r.supers, superVertex{arrive, leave, r.arc(arrive, leave, model.Unreachable, flow.Unlimited)})
	}
	for a := range r.islands.border(r.zone) {
		street := r.arcs[r.streets[a]]
		left, entered := r.islands.at[r.zone.Tail(a)], r.islands.at[r.zone.Head(a)]
		if left != mainland {
			r.arc(r.supers[left].leave, street.To, street.Cost, flow.Unlimited)
		}
		if entered != mainland {
			r.arc(street.From, r.supers[entered].arrive, street.Cost, flow.Unlimited)
		}
		if left != mainland && entered != mainland {
			r.arc(r.supers[left].leave, r.supers[entered].arrive, street.Cost, flow.Unlimited)
		}
	}
}

// contract lets any number of trucks cross each island for free, which gives problem (B2).
func (r *relaxation) contract() {
	for _, super := range r.supers {
		r.network.SetCost(super.shortcut, 0)
	}
}
