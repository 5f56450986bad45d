// Package synthetic draws the thesis's random test problems (chapter 5).
//
// In both kinds every street is one-way, every quantity is a whole number, the depot is the first junction and the
// site the last, every truck goes out, and trucks may come home loaded. One seed gives one zone, on any machine.
package synthetic

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/recolha/recolha/solver/model"
)

// builder draws the parts that both kinds of problem share.
type builder struct {
	zone *model.Zone
	rng  *rand.Rand
}

func newBuilder(seed uint64, junctions int) builder {
	zone := &model.Zone{Network: model.Network{Junctions: junctions}, Sites: []model.Site{{At: model.Junction(junctions - 1)}}}
	return builder{zone, rand.New(rand.NewPCG(seed, uint64(junctions)))}
}

func (b builder) uniform(low, high int) int { return low + b.rng.IntN(high-low+1) }

func (b builder) chance(p float64) bool { return b.rng.Float64() < p }

// around draws a positive whole number within reach of the mean. The conversions keep the compiler from fusing
// operations, which would round differently on some processors.
func (b builder) around(mean, reach float64) int {
	return max(1, round(mean+float64((float64(2*b.rng.Float64())-1)*reach)))
}

func round(x float64) int { return int(math.Round(x)) }

func (b builder) street(from, to, travel int) model.StreetID {
	street := model.Street{From: model.Junction(from), To: model.Junction(to), OneWay: true, Travel: model.Time(travel) * model.Scale}
	b.zone.Streets = append(b.zone.Streets, street)
	return model.StreetID(len(b.zone.Streets) - 1)
}

func (b builder) task(street model.StreetID, demand, service int) {
	b.zone.Tasks = append(b.zone.Tasks, model.Task{
		Street: street, Directions: model.Forwards, Demand: model.Amount(demand) * model.Scale, Service: model.Time(service) * model.Scale,
	})
}

// finish adds the fleet. Without a given capacity, it takes the first multiple of ten from the suggested one on that
// holds every task.
func (b builder) finish(capacity, suggested, vehicles int) (*model.Zone, error) {
	heaviest := 1
	for _, task := range b.zone.Tasks {
		heaviest = max(heaviest, int(task.Demand/model.Scale))
	}
	if capacity == 0 {
		capacity = (max(suggested, heaviest) + 9) / 10 * 10
	}
	if capacity < heaviest {
		return nil, fmt.Errorf("capacity is %d, but a street holds %d; give at least that", capacity, heaviest)
	}
	b.zone.Fleet = model.Fleet{Capacity: model.Amount(capacity) * model.Scale, Vehicles: vehicles, UseAll: true, ReturnsLoaded: true}
	return b.zone, b.zone.Validate()
}

func checkFleet(capacity, vehicles int) error {
	return errors.Join(within("capacity", capacity, 0, 1_000_000_000), within("vehicles", vehicles, 1, 10_000))
}

func within[T int | float64](name string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return fmt.Errorf("%s is %v; give a number from %v to %v", name, value, low, high)
}
