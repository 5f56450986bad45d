package ingest_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/stages/internal/ingest"
)

func realZone(t testing.TB, streets, depot, site, keys string) string {
	return files{"zone.toml": fmt.Sprintf("streets = %q\ndepot = %q\n[[disposal]]\nat = %q\n%s", testenv.Shared(t, "data", streets), depot, site, keys)}.write(t)
}

func lisbon(t testing.TB, keys string) string {
	return realZone(t, "osm/lisbon-central.osm.pbf", "-9.1599484,38.7045114", "-9.1157361,38.7267884", keys)
}

func municipal(t testing.TB, section, name, keys string) string {
	return fmt.Sprintf("[%s]\nfile = %q\n%s\n", section, testenv.Shared(t, "data", "municipal", name), keys)
}

func TestLisbonsParishesAreZonesOrAreNamed(t *testing.T) {
	zones, err := try(t, lisbon(t, municipal(t, "areas", "lisbon-freguesias.shp", `key = "Freguesia"`)), ingest.Overrides{})
	require.NoError(t, err)
	var names []string
	for _, zone := range zones {
		names = append(names, zone.Name)
	}
	assert.Len(t, names, 13)
	assert.Contains(t, names, "town-Campo de Ourique")
	assert.Contains(t, notes(zones[0]), `get no plan: "Ajuda", "Alvalade"`)
}

func TestMisericordiasContainersAreAllAccountedFor(t *testing.T) {
	bins := func(extension, keys string) ingest.Zone {
		return load(t, lisbon(t, municipal(t, "containers", "lisbon-misericordia-containers."+extension, "amount = \"CONTENTOR_TOTAL_LITROS\"\n"+keys)), ingest.Overrides{})
	}
	assert.Equal(t, "211150", bins("xlsx", "").Problem.Demand().String())
	refuse := bins("csv", `filter = { CONTENTOR_RESIDUO = "Lixos" }`)
	assert.Contains(t, notes(refuse), "waste: 211,150 litres in = 167,480 to collect + 43,670 filtered")
	assert.Contains(t, notes(refuse), "swapped in 419 of 419 rows")
}

func TestCambridgeIsTheSameInDegreesAndInFeet(t *testing.T) {
	measure := func(name string) (streets int, metres float64) {
		zone := load(t, realZone(t, "municipal/"+name, "-71.0988393,42.3704703", "-71.1506845,42.3921999", ""), ingest.Overrides{})
		for _, street := range zone.Labels.Streets {
			metres += street.Length.Float()
		}
		return len(zone.Labels.Streets), metres
	}
	streets, metres := measure("cambridge-centerlines.geojson")
	streetsInFeet, metresInFeet := measure("cambridge-centerlines-epsg2249.shp")
	assert.Equal(t, streets, streetsInFeet)
	assert.InEpsilon(t, metres, metresInFeet, 1e-4)
}

func TestTheRequiredArcsOfAnOSMnxExportAreItsDemand(t *testing.T) {
	keys := municipal(t, "demand", "mcarptif-test_processed_required_arcs.csv", "")
	zone := load(t, realZone(t, "municipal/mcarptif-test_processed_full_arcs.csv", "5184767962", "1844145095", keys), ingest.Overrides{})
	assert.Contains(t, notes(zone), "waste: 46 kg in = 46 to collect")
	assert.Len(t, zone.Labels.Streets, 132)
}
