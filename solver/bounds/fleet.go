package bounds

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// fleet holds what is known of the number of trucks. The thesis fixes it at P; in general it is a choice, so a bound
// is the least over every number that might do.
type fleet struct {
	zone         *model.Zone
	fewest, most int        // trucks that drive
	trips        int        // the fewest that collect something
	idle         model.Time // the least that a truck costs which must go out but need not drive
}

// passes says how often a plan passes the depot, and how often it unloads, at the least (the thesis's P and K).
type passes struct{ depot, sites int }

func newFleet(z *model.Zone) fleet {
	f := fleet{zone: z, fewest: min(1, len(z.Tasks)), most: len(z.Tasks), trips: z.FewestTrips()}
	if z.Fleet.Vehicles > 0 {
		f.most = min(f.most, z.Fleet.Vehicles)
	}
	if z.Fleet.UseAll && !z.IsSite(z.Depot) {
		f.fewest, f.most = z.Fleet.Vehicles, z.Fleet.Vehicles
	}
	f.idle = model.Unreachable
	for _, site := range z.Sites {
		f.idle = min(f.idle, site.Unload)
	}
	return f
}

// passes counts for a plan without pointless unloadings, in which each unloading has a pass of its own. Every truck
// unloads, and every trip ends by unloading unless it is a truck's last and may come home loaded.
func (f fleet) passes(trucks int) passes {
	p := passes{depot: trucks, sites: max(trucks, f.trips)}
	if len(f.zone.Sites) == 1 && f.zone.IsSite(f.zone.Depot) {
		p.depot = p.sites
	}
	if f.zone.Fleet.ReturnsLoaded {
		p.sites = max(trucks, f.trips-trucks)
	}
	return p
}

// overhead is the cost beside the time of the trucks that drive.
func (f fleet) overhead(trucks int) model.Time {
	cost := model.Time(trucks) * f.zone.Fleet.VehicleCost
	if f.zone.Fleet.UseAll {
		cost += model.Time(f.zone.Fleet.Vehicles-trucks) * (f.zone.Fleet.VehicleCost + f.idle)
	}
	return cost
}

// mostProofs ends the search for the cheapest number of trucks. Stopping early weakens a bound, but leaves it valid.
const mostProofs = 12

// least finds the number of trucks with the lowest bound, by Kelley's cutting planes: a proof made for one number
// holds for all, so it is enough to make one for whichever number looks cheapest, until that has one already.
func (f fleet) least(method Method, known []proof, prove func(passes) proof) (Bound, int) {
	bound := Bound{Method: method, proofs: slices.Clone(known)}
	if len(known) == 0 {
		bound.proofs = []proof{serviceAlone(f.zone)}
	}
	var tried []int
	for {
		trucks, value := f.cheapest(bound.proofs)
		if slices.Contains(tried, trucks) || len(tried) == mostProofs {
			bound.Value = value
			return bound, trucks
		}
		tried = append(tried, trucks)
		bound.proofs = append(bound.proofs, prove(f.passes(trucks)))
	}
}

// cheapest skips the numbers of trucks whose shifts cannot hold the work. If none can, there is no complete plan, and
// the largest stands for them.
func (f fleet) cheapest(proofs []proof) (trucks int, value model.Time) {
	trucks, value = f.most, model.Unreachable
	shift := f.zone.Fleet.Shift
	for n := f.fewest; n <= f.most; n++ {
		var work model.Time
		for _, p := range proofs {
			work = max(work, p.work(f.passes(n)))
		}
		fits := shift == 0 || (work+shift-1)/shift <= model.Time(n)
		if cost := work + f.overhead(n); cost < value && (fits || n == f.most && value == model.Unreachable) {
			trucks, value = n, cost
		}
	}
	return trucks, value
}
