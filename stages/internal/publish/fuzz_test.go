package publish_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/planfile"
)

// FuzzPlanFile holds that any file is refused or judged, and that no file passes with a cost of its own invention.
func FuzzPlanFile(f *testing.F) {
	v := village(f)
	f.Add(v.publish(v.twoTrucks()).file(schemas.PlanFile))
	f.Add([]byte(`{"format":1,"routes":[{},{"trips":[{"unload_at":"9","steps":[{"street":"5","serve":true,"part":-1},{}]}]}],"unserved":[{}]}`))
	zone := v.labels.Zone(&v.zone.Network)
	f.Fuzz(func(t *testing.T, data []byte) {
		plan, err := schemas.ReadPlan(data)
		if err != nil {
			require.ErrorIs(t, err, schemas.ErrBadInput)
			return
		}
		if verdict := v.judge(plan); len(verdict.Faults) == 0 {
			require.Equal(t, verdict.Cost, plan.Cost)
		}
		_, err = planfile.Previous(data, zone, v.labels)
		require.NoError(t, err)
		text, err := plan.JSON()
		require.NoError(t, err)
		again, err := schemas.ReadPlan(text)
		require.NoError(t, err)
		require.Equal(t, plan, again)
	})
}
