package certificate_test

import (
	"go/build"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/cuts"
	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
)

// lane is three streets in a row, from the depot at junction 0. A truck that fills up at the far end cannot serve
// the first street, but may serve the second.
func lane() *model.Zone {
	z := &model.Zone{Network: model.Network{Junctions: 4}, Sites: []model.Site{{At: 0}}, Fleet: model.Fleet{Capacity: 10}}
	for i, demand := range []model.Amount{4, 3, 6} {
		z.Streets = append(z.Streets, model.Street{From: model.Junction(i), To: model.Junction(i + 1), Travel: 10})
		z.Tasks = append(z.Tasks, model.Task{Street: model.StreetID(i), Directions: model.EitherWay, Demand: demand, Service: 20})
	}
	return z
}

func laneProof() *certificate.Cuts {
	return &certificate.Cuts{Scale: 1, Sets: []certificate.Set{
		{Toggles: []certificate.Node{3}, Multiplier: 10}, // one trip, less the task astride: 1
		{Toggles: []certificate.Node{2}, Multiplier: 10}, // the same
		{Toggles: []certificate.Node{1}, Multiplier: 10}, // two trips, less the task astride: 3
	}}
}

func TestAProofWorkedByHandMeetsTheOptimum(t *testing.T) {
	proved, err := laneProof().Proves(lane())
	require.NoError(t, err)
	optimum, _ := tiny.Optimum(lane())
	assert.EqualValues(t, 60+10+10+30, proved)
	assert.Equal(t, optimum, proved)
}

func TestABrokenProofIsRefusedWithItsReason(t *testing.T) {
	for want, edit := range map[string]func(*certificate.Cuts){
		"is charged more":          func(c *certificate.Cuts) { c.Sets[2].Multiplier++ },
		"from state 0 to state 1":  func(c *certificate.Cuts) { c.Potentials = []certificate.Potential{{State: 0, Value: -1}} },
		"its scale is 0":           func(c *certificate.Cuts) { c.Scale = 0 },
		"there is no state 6":      func(c *certificate.Cuts) { c.Potentials = []certificate.Potential{{State: 6}} },
		"potential is out of":      func(c *certificate.Cuts) { c.Potentials = []certificate.Potential{{Value: math.MinInt64}} },
		"node -1 is not":           func(c *certificate.Cuts) { c.Sets[0].Toggles[0] = -1 },
		"multiplier is negative":   func(c *certificate.Cuts) { c.Sets[0].Multiplier = -1 },
		"or too large":             func(c *certificate.Cuts) { c.Sets[1].Multiplier = math.MaxInt64 },
		"packing is out of range":  func(c *certificate.Cuts) { c.Packing.Small = 6 },
		"does not part the garage": func(c *certificate.Cuts) { c.Sets[0].EveryVehicle = true },
		"weight is out of range":   func(c *certificate.Cuts) { c.Sets[1].Inward = -1 },
		"does not hold the set":    func(c *certificate.Cuts) { c.Sets[1] = certificate.Set{Toggles: []certificate.Node{3}, Inward: 1} },
		"can be emptied in a":      func(c *certificate.Cuts) { c.Sets[1] = certificate.Set{Toggles: []certificate.Node{5}, Inward: 1} },
	} {
		c := laneProof()
		edit(c)
		_, err := c.Proves(lane())
		assert.ErrorContains(t, err, "the certificate is not valid", want)
		assert.ErrorContains(t, err, want)
	}
}

func TestAZoneThatIsNotValidHasNoProof(t *testing.T) {
	z := lane()
	z.Fleet.Capacity = 0
	for _, proves := range []func(*model.Zone) (model.Time, error){laneProof().Proves, certificate.Flows{}.Proves} {
		_, err := proves(z)
		assert.ErrorContains(t, err, "the capacity is 0")
	}
}

func clone(c *certificate.Cuts) *certificate.Cuts {
	copied := *c
	copied.Potentials, copied.Sets = slices.Clone(c.Potentials), slices.Clone(c.Sets)
	return &copied
}

// forge makes one change that a cheat might hope to gain by.
func forge(c *certificate.Cuts, z *model.Zone, random *rand.Rand) {
	amount := int64(1) << random.IntN(63)
	if random.IntN(4) > 0 {
		amount = min(c.Scale, 1<<40) * (1 + random.Int64N(5*model.Scale))
	}
	if len(c.Sets) == 0 || random.IntN(6) == 0 {
		c.Sets = append(c.Sets, certificate.Set{})
	}
	set, node := &c.Sets[random.IntN(len(c.Sets))], certificate.Node(random.IntN(z.Junctions+1+len(z.Sites)))
	weight := func() model.Amount { return model.Amount(random.Int64N(int64(z.Fleet.Capacity))) }
	switch at := random.IntN(len(c.Potentials) + 1); random.IntN(9) {
	case 0, 1:
		set.Multiplier += amount
	case 2:
		set.Toggles = append(slices.Clone(set.Toggles), node)
	case 3:
		set.EveryVehicle = !set.EveryVehicle
	case 4:
		set.Inward, set.Outward = weight(), weight()
	case 5:
		c.Packing = certificate.Packing{Small: weight() / 2, Parts: random.IntN(5)}
	case 6:
		c.Scale = max(1, c.Scale/2)
	case 7:
		c.Potentials = c.Potentials[:at]
	default:
		if at < len(c.Potentials) {
			c.Potentials[at].Value += amount * int64(1-2*random.IntN(2))
		}
	}
}

// The forger keeps each change that loses nothing, so it climbs towards any flaw in the theorem.
func TestAForgedCutProofNeverProvesMoreThanIsTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 2))
	var refused, accepted int
	for seed := range uint64(150) {
		z := tiny.Zone(seed, tiny.Options{Tasks: 6})
		optimum, complete := tiny.Optimum(z)
		if !complete {
			continue
		}
		c, best := cuts.Find(z, cuts.Options{Pace: cuts.ByWork(int64(seed%2) * 2e5)}), model.Time(0)
		for range 150 {
			forged := clone(c)
			for range 1 + random.IntN(2) {
				forge(forged, z, random)
			}
			proved, err := forged.Proves(z)
			if err != nil {
				require.ErrorContains(t, err, "the certificate is not valid")
				refused++
				continue
			}
			require.LessOrEqual(t, proved, optimum, "seed %d: %+v", seed, forged)
			if accepted++; proved >= best {
				c, best = forged, proved
			}
		}
	}
	assert.Greater(t, min(refused, accepted), 3000)
}

func TestTheCheckerSharesNothingButTheModel(t *testing.T) {
	p, err := build.ImportDir(".", 0)
	require.NoError(t, err)
	outside := slices.DeleteFunc(p.Imports, func(path string) bool { return !strings.Contains(path, ".") })
	assert.Equal(t, []string{"github.com/recolha/recolha/solver/model"}, outside)
}
