package cuts_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/cuts"
	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
)

var tinyZones = flag.Int("zones", 1000, "how many tiny zones to compare with their optimum")

func prove(t testing.TB, z *model.Zone, work int64) (model.Time, *certificate.Cuts) {
	t.Helper()
	require.NoError(t, z.Validate())
	c := cuts.Find(z, cuts.Options{Pace: cuts.ByWork(work)})
	value, err := c.Proves(z)
	require.NoError(t, err)
	return value, c
}

func TestTheBoundIsNeverAboveTheOptimumAndMostlyMeetsIt(t *testing.T) {
	var zones, met int
	for seed := uint64(0); zones < *tinyZones; seed++ {
		z := tiny.Zone(seed, tiny.Options{})
		value, _ := prove(t, z, 1e6)
		optimum, complete := tiny.Optimum(z)
		if !complete {
			continue
		}
		require.LessOrEqual(t, value, optimum, "seed %d", seed)
		if zones++; value == optimum {
			met++
		}
	}
	t.Logf("met %d of %d optima", met, zones)
	assert.Greater(t, met, zones*2/3)
}

// grid is a town with its depot and its site in a corner, and a task on every street.
func grid(width, height int, capacity model.Amount, random *rand.Rand) *model.Zone {
	z := &model.Zone{Network: model.Network{Junctions: width * height}, Sites: []model.Site{{}}, Fleet: model.Fleet{Capacity: capacity}}
	join := func(from, to int) {
		z.Tasks = append(z.Tasks, model.Task{Street: model.StreetID(len(z.Streets)), Directions: model.EitherWay, Demand: 1 + model.Amount(random.IntN(9))})
		z.Streets = append(z.Streets, model.Street{From: model.Junction(from), To: model.Junction(to), Travel: 1 + model.Time(random.IntN(20))})
	}
	for j := range z.Junctions {
		if j%width > 0 {
			join(j-1, j)
		}
		if j >= width {
			join(j-width, j)
		}
	}
	return z
}

// Squeezes need full trucks and tasks on the way, which the other tiny zones seldom have.
func TestSqueezesAreNeverAboveTheOptimum(t *testing.T) {
	random, squeezed := rand.New(rand.NewPCG(8, 1)), 0
	for i := range *tinyZones / 5 {
		z := grid(1, 4, 0, random)
		for len(z.Tasks) < 8 {
			street := random.IntN(2)
			z.Streets = append(z.Streets, model.Street{From: model.Junction(street), To: model.Junction(street + 1), Travel: z.Streets[street].Travel})
			z.Tasks = append(z.Tasks, model.Task{
				Street: model.StreetID(len(z.Tasks)), Demand: 1 + model.Amount(random.IntN(9)),
				Directions: min(model.EitherWay, model.Directions(1+random.IntN(5))),
			})
		}
		z.Sites[0].At, z.Fleet.ReturnsLoaded = model.Junction(i%5/4), i%7 == 0
		trips := model.Amount(2 + i%4)
		z.Fleet.Capacity = max(9, (z.Demand()+trips-1)/trips)
		value, c := prove(t, z, 1e6)
		optimum, _ := tiny.Optimum(z)
		require.LessOrEqual(t, value, optimum, "zone %d", i)
		if slices.ContainsFunc(c.Sets, func(s certificate.Set) bool { return s.Inward+s.Outward > 0 }) {
			squeezed++
		}
	}
	t.Logf("%d zones had squeezes", squeezed)
	assert.Greater(t, squeezed, *tinyZones/200)
}

// Each of these zones has a cost that only one part of the model explains.
func TestEachPartOfTheModelCounts(t *testing.T) {
	for name, edit := range map[string]func(*model.Zone){
		"a far site":            func(z *model.Zone) { z.Sites[0].At = 5 },
		"loads that pack badly": func(z *model.Zone) { z.Fleet.Capacity = 11 },
		"unloading":             func(z *model.Zone) { z.Fleet.Capacity, z.Sites[0].Unload = 12, 50 },
		"trucks by the shift":   func(z *model.Zone) { z.Depot, z.Fleet.Shift, z.Fleet.VehicleCost = 5, 380, 1000 },
		"all trucks go out":     func(z *model.Zone) { z.Depot, z.Fleet.Vehicles, z.Fleet.UseAll = 5, 3, true },
		"every truck unloads":   func(z *model.Zone) { z.Sites[0].At, z.Fleet.Capacity, z.Fleet.ReturnsLoaded = 5, 12, true },
		"no U-turns":            func(z *model.Zone) { z.Turns.UTurnsOnlyAtDeadEnds = true },
		"a turn that costs time": func(z *model.Zone) {
			z.Turns = model.TurnRules{UTurnsOnlyAtDeadEnds: true, Penalties: []model.TurnPenalty{{From: 0, Onto: 2, Time: 7}}}
		},
	} {
		t.Run(name, func(t *testing.T) {
			z := &model.Zone{Network: model.Network{Junctions: 6}, Sites: []model.Site{{}}, Fleet: model.Fleet{Capacity: 18}}
			for j := range model.Junction(5) {
				z.Streets = append(z.Streets, model.Street{From: j, To: j + 1, Travel: 10})
			}
			for street := range model.StreetID(3) {
				z.Tasks = append(z.Tasks, model.Task{Street: street, Directions: model.EitherWay, Demand: 6, Service: 105})
			}
			plain, _ := tiny.Optimum(z)
			edit(z)
			optimum, complete := tiny.Optimum(z)
			require.True(t, complete)
			require.Greater(t, optimum, plain)
			value, _ := prove(t, z, 1e7)
			assert.Equal(t, optimum, value)
		})
	}
}

func TestMoreWorkProvesMoreAndEqualWorkTheSame(t *testing.T) {
	z := grid(12, 12, 150, rand.New(rand.NewPCG(8, 4)))
	moats, _ := prove(t, z, 0)
	value, c := prove(t, z, 3e7)
	_, again := prove(t, z, 3e7)
	assert.Positive(t, moats)
	assert.Greater(t, value, moats*11/10)
	assert.Equal(t, c, again)
}

func TestItStopsOnceItNoLongerGains(t *testing.T) {
	var spent int64
	cuts.Find(tiny.Zone(1, tiny.Options{}), cuts.Options{Pace: func(done, _ int64) bool {
		spent = done
		return done < 1e9
	}})
	assert.Less(t, spent, int64(2e7))
}

func TestTheProofGrowsAboutLinearly(t *testing.T) {
	perTask := func(width int) float64 {
		z := grid(width, width, 2000, rand.New(rand.NewPCG(8, 5)))
		_, c := prove(t, z, 0)
		size := len(c.Potentials)
		for _, set := range c.Sets {
			size += 1 + len(set.Toggles)
		}
		return float64(size) / float64(len(z.Tasks))
	}
	assert.Less(t, perTask(80), 1.5*perTask(20))
}

func TestStreetsThatOnlyLeadToTheZoneAreBypassed(t *testing.T) {
	z := grid(15, 15, 12, rand.New(rand.NewPCG(8, 6)))
	z.Tasks, z.Turns.UTurnsOnlyAtDeadEnds = z.Tasks[len(z.Tasks)-4:], true
	value, c := prove(t, z, 2e7)
	optimum, _ := tiny.Optimum(z)
	assert.Equal(t, optimum, value)
	assert.Less(t, len(c.Potentials), z.Junctions/2)
}

func TestHugeQuantitiesDoNotOverflow(t *testing.T) {
	for seed := range uint64(60) {
		z := tiny.Zone(seed, tiny.Options{Tasks: 4, Without: tiny.Penalties | tiny.UnloadTimes | tiny.VehicleCosts | tiny.Shifts | tiny.ShortShifts})
		for z.Streets[0].Travel++; ; {
			larger := *z
			larger.Streets, larger.Tasks = slices.Clone(z.Streets), slices.Clone(z.Tasks)
			for i := range larger.Streets {
				larger.Streets[i].Travel *= 2
			}
			for i := range larger.Tasks {
				larger.Tasks[i].Demand *= 2
			}
			if larger.Fleet.Capacity *= 2; larger.Validate() != nil {
				break
			}
			z = &larger
		}
		value, _ := prove(t, z, 1e6)
		if optimum, complete := tiny.Optimum(z); complete {
			require.LessOrEqual(t, value, optimum, "seed %d", seed)
			require.GreaterOrEqual(t, value, z.Service(), "seed %d", seed)
		}
	}
}
