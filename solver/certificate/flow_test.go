package certificate_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/internal/tiny"
	"github.com/recolha/recolha/solver/model"
)

func forgeFlow(f certificate.Flow, z *model.Zone, random *rand.Rand) certificate.Flow {
	f.Arrive, f.Leave, f.Islands = slices.Clone(f.Arrive), slices.Clone(f.Leave), slices.Clone(f.Islands)
	j, amount := random.IntN(z.Junctions), model.Time(random.IntN(9)-3)*model.Scale
	if random.IntN(20) == 0 {
		amount = model.Time(random.Uint64())
	}
	if len(f.Islands) == 0 || random.IntN(10) == 0 {
		f.Islands = append(f.Islands, certificate.Island{})
	}
	island := &f.Islands[random.IntN(len(f.Islands))]
	prices := []*model.Time{&f.Arrive[j], &f.Leave[j], &f.Depot, &f.Unloading, &island.Toll, &island.Arrive, &island.Leave}
	switch choice := random.IntN(len(prices) + 2); choice {
	case len(prices):
		island.Merged = !island.Merged
	case len(prices) + 1:
		street := z.Streets[random.IntN(len(z.Streets))]
		island.Junctions = slices.Compact(append(slices.Clone(island.Junctions), street.From, street.To))
	default:
		*prices[choice] += amount
	}
	return f
}

func TestAForgedFlowProofNeverProvesMoreThanIsTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 3))
	var refused, accepted int
	for seed := range uint64(200) {
		z := tiny.Zone(seed, tiny.Options{Tasks: 5, Thesis: seed%2 == 0})
		optimum, complete := tiny.Optimum(z)
		all, _ := bounds.Flows(z)
		flows := all[seed%3].Certificate()
		if !complete || len(flows) == 0 {
			continue
		}
		flow, best := flows[0], model.Time(0)
		for range 300 {
			forged := forgeFlow(flow, z, random)
			proved, err := certificate.Flows{forged}.Proves(z)
			if err != nil {
				require.ErrorContains(t, err, "the certificate is not valid")
				refused++
				continue
			}
			require.LessOrEqual(t, proved, optimum, "seed %d: %+v", seed, forged)
			if accepted++; proved >= best {
				flow, best = forged, proved
			}
		}
	}
	assert.Greater(t, min(refused, accepted), 5000)
}
