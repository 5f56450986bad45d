package feasibility

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/internal/legs"
	"github.com/recolha/recolha/solver/model"
)

// orders ranks the pieces by how well they would begin a day, or end one, and by falling work.
type orders struct{ firsts, lasts, longest []*piece }

// newOrders puts the pieces that have a role first in line for it; the others follow by what they would gain (steps
// 5 and 7).
func newOrders(l *legs.Legs, pieces []piece) orders {
	by := func(role legs.Role, key func(*piece) model.Time) []*piece {
		order := make([]*piece, len(pieces))
		for i := range pieces {
			order[i] = &pieces[i]
		}
		rank := func(p *piece) int {
			switch {
			case role == legs.Middle || p.role == legs.Middle:
				return 1
			case p.role == role:
				return 0
			}
			return 2
		}
		slices.SortStableFunc(order, func(p, q *piece) int { return cmp.Or(rank(p)-rank(q), cmp.Compare(key(p), key(q))) })
		return order
	}
	o := orders{
		firsts:  by(legs.Initial, func(p *piece) model.Time { return l.Start(p.First).Time - l.Ends(p.First).Begin.Time }),
		longest: by(legs.Middle, func(p *piece) model.Time { return -l.Cost(p.Stretch, p.role) }),
	}
	if l.Zone.Fleet.ReturnsLoaded {
		o.lasts = by(legs.Final, func(p *piece) model.Time { return l.Finish(p.Stretch).Time - l.Ends(p.Last).End.Time })
	}
	return o
}
