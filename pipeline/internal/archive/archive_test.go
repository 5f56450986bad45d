package archive

import (
	"encoding/json"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/schemas"
)

func TestZoneNamesBecomeSafeAndDistinctFolders(t *testing.T) {
	for name, want := range map[string]string{
		"Zona Norte": "Zona Norte", "Belém": "Belém", "St.Ana": "St.Ana", "..": "%2E%2E", "../a": "%2E.%2Fa",
		`a\b:c`: "a%5Cb%3Ac", "a=1": "a%3D1", "5%": "5%25", "a\nb ": "a%0Ab%20", "NUL": "%4EUL",
	} {
		assert.Equal(t, want, zoneFolder(name))
		decoded, err := url.PathUnescape(want)
		require.NoError(t, err)
		assert.Equal(t, name, decoded)
	}
	long := strings.Repeat("é/", 200)
	assert.Less(t, len("zone="+zoneFolder(long)), 255)
	assert.NotEqual(t, zoneFolder(long+"a"), zoneFolder(long+"b"))
}

func TestAManifestCannotNameFilesOutsideAFolder(t *testing.T) {
	spec := schemas.JobSpec{Stage: "say", Params: json.RawMessage("{}")}
	digest := schemas.DigestOf(nil)
	for _, output := range []schemas.Artifact{{Name: "../a", Digest: digest}, {Name: "a/b", Table: true, Digest: digest}, {Name: "a", Digest: ".."}} {
		in := store.Local{Dir: t.TempDir()}
		manifest := schemas.Manifest{Format: schemas.ManifestFormat, Key: spec.Key(), JobSpec: spec, Outputs: []schemas.Artifact{output}}
		require.NoError(t, writeJSON(t.Context(), in, ManifestName(manifest.Key), manifest))
		_, err := ReadManifest(t.Context(), in, manifest.Key)
		require.ErrorContains(t, err, "unusable name or digest")
	}
}
