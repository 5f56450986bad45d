package zones

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

// pass is the work along one kerb of a street, or both.
type pass struct {
	directions model.Directions
	kerb       string
	drive      schemas.Quantity // the time to move along the street, which each part of a split pass takes again
	loads      []load
}

// load is one container, or the waste that is spread along a pass.
type load struct {
	amount, work schemas.Quantity
	container    int // negative for spread waste
}

func (p pass) sum() (amount, work schemas.Quantity) {
	for _, l := range p.loads {
		amount, work = amount+l.amount, min(work+l.work, maxWaste)
	}
	return amount, work
}

// passes shares a street's waste between its kerbs. A kerb with none gets no pass.
func (b *builder) passes(r *road) []pass {
	passes := b.kerbs(r)
	for i := range passes {
		passes[i].drive = b.driveTime(r)
		if r.waste != nil {
			b.addSpread(&passes[i], r, func(q schemas.Quantity) schemas.Quantity {
				return (q + schemas.Quantity(len(passes)-1-i)) / schemas.Quantity(len(passes))
			})
		}
	}
	slices.SortStableFunc(r.containers, func(i, j int) int { return cmp.Compare(b.containers[i].along, b.containers[j].along) })
	for _, i := range r.containers {
		c, p := &b.containers[i], &passes[0]
		if len(passes) > 1 && c.left != (p.kerb == schemas.LeftKerb) {
			p = &passes[1]
		}
		work := min(float64(c.Lifts)*float64(b.Settings.Containers.Lift), maxWaste)
		p.loads = append(p.loads, load{c.Amount, schemas.Quantity(work), i})
	}
	return slices.DeleteFunc(passes, func(p pass) bool { return len(p.loads) == 0 })
}

// kerbs gives a street its passes, still empty. On a map, a crew crosses a street that the truck can drive one way
// only; a graph's each-side is a rule, and the other half is then left.
func (b *builder) kerbs(r *road) []pass {
	near, far := schemas.RightKerb, schemas.LeftKerb
	if b.leftHand() {
		near, far = far, near
	}
	switch {
	case r.EachSide && r.OneWay && !b.Map.Graph:
		return []pass{{directions: r.servable, kerb: near}, {directions: r.servable, kerb: far}}
	case r.EachSide && !r.OneWay && (r.servable == model.EitherWay || b.Map.Graph && len(r.containers) == 0):
		return []pass{{directions: r.servable & model.Forwards, kerb: near}, {directions: r.servable & model.Backwards, kerb: far}}
	}
	return []pass{{directions: r.servable, kerb: schemas.BothKerbs}}
}

func (b *builder) driveTime(r *road) schemas.Quantity {
	if b.Map.Graph {
		return schemas.Quantity(r.Travel)
	}
	return schemas.Quantity(max(r.Travel, streets.Seconds(streets.Drive(r.Length, b.Settings.Collect.Speed))))
}

// addSpread gives a pass its share of the street's waste, and of its service time if that is listed.
func (b *builder) addSpread(p *pass, r *road, share func(schemas.Quantity) schemas.Quantity) {
	spread, service := load{amount: share(r.waste.Demand), container: -1}, r.waste.Service
	if service == table.Empty && r.Waste != nil {
		service = r.Waste.Service // a new weighing keeps the street file's time
	}
	switch {
	case service != table.Empty:
		p.drive = min(p.drive, share(service))
		spread.work = share(service) - p.drive
	case !b.Map.Graph || b.Settings.Given("collect.loading"):
		tonnes := spread.amount.Float() / b.fromKilos(1000)
		spread.work = schemas.Quantity(streets.Seconds(min(tonnes*schemas.Quantity(b.Settings.Collect.Loading).Float(), maxWaste/second)))
		b.timedByRule = true
	}
	p.loads = append(p.loads, spread)
}

// split cuts a pass into parts that each fit a truck, and take at most half a shift. It keeps a container whole
// unless that alone is too much. It gives up past the most parts.
func (b *builder) split(p pass, most int) (parts []pass, ok bool) {
	capacity, longest := b.Settings.Fleet.Capacity, schemas.Quantity(maxWaste)
	if half := schemas.Quantity(b.Settings.Fleet.Shift) / 2; !b.Map.Graph && half > 2*p.drive {
		longest = half - p.drive
	}
	var amount, work schemas.Quantity
	for _, whole := range p.loads {
		pieces := max(1, (whole.amount+capacity-1)/capacity, (whole.work+longest-1)/longest)
		if pieces > schemas.Quantity(most-len(parts)) {
			return nil, false
		}
		for i := range pieces {
			piece := load{(whole.amount + i) / pieces, (whole.work + i) / pieces, whole.container}
			if amount, work = amount+piece.amount, work+piece.work; len(parts) == 0 || amount > capacity || work > longest {
				parts, amount, work = append(parts, pass{p.directions, p.kerb, p.drive, nil}), piece.amount, piece.work
			}
			parts[len(parts)-1].loads = append(parts[len(parts)-1].loads, piece)
		}
	}
	return parts, true
}
