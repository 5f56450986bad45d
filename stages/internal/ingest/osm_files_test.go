package ingest_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest"
)

func gzipped(t testing.TB, text string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, err := w.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func tool(t *testing.T, folder, name string, arguments ...string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), testenv.Tool(t, name), arguments...)
	command.Dir = folder
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func busyMap() sketch {
	town := crossroads.way(9, "name=Rua Nova à Graça", 52, 53, 54, 7000).way(20, "building=yes", 13, 14, 24, 13).
		relation("restriction=no_left_turn", "from=w2 via=n22 to=w3")
	town.nodeTags = map[int]string{53: "barrier=bollard"}
	return town
}

func TestEveryEncodingOfAMapGivesTheSameZone(t *testing.T) {
	xml, depot := busyMap().xml(), ingest.Overrides{Depot: "11"}
	deleted := `<way id="99" action="delete"><nd ref="11"/><nd ref="21"/><tag k="highway" v="primary"/></way></osm>`
	latin := strings.NewReplacer("UTF-8", "ISO-8859-1", "à", "\xe0", "ç", "\xe7")
	folder := files{
		"a.osm": xml, "a.osm.gz": gzipped(t, xml), "a.bom.OSM": "\ufeff" + xml, "a.edited.osm": strings.Replace(xml, "</osm>", deleted, 1),
		"a.latin.osm": latin.Replace(xml), "a.wide.osm": utf16(strings.Replace(xml, "UTF-8", "UTF-16", 1)),
	}.write(t)
	tool(t, folder, "osmium", "cat", "a.osm", "-o", "a.osm.pbf")
	tool(t, folder, "osmium", "cat", "a.osm", "-f", "pbf,pbf_dense_nodes=false,pbf_compression=none", "-o", "a.plain.pbf")
	tool(t, folder, "osmium", "add-locations-to-ways", "--ignore-missing-nodes", "a.osm", "-o", "a.located.pbf")
	want := load(t, filepath.Join(folder, "a.osm"), depot)
	assert.Equal(t, "12>22>23", bans(want))
	paths, _ := filepath.Glob(filepath.Join(folder, "*"))
	for _, path := range paths {
		got := load(t, path, depot)
		assert.Equal(t, want.Problem, got.Problem, path)
		assert.Equal(t, want.Labels.Streets, got.Labels.Streets, path)
	}

	pbf, err := os.ReadFile(filepath.Join(folder, "a.osm.pbf"))
	require.NoError(t, err)
	for _, size := range []int{2, 10, 60, len(pbf) / 2, len(pbf) - 1} {
		_, err := try(t, filepath.Join(files{"cut.osm.pbf": string(pbf[:size])}.write(t), "cut.osm.pbf"), depot)
		assert.ErrorIs(t, err, schemas.ErrBadInput)
		assert.ErrorContains(t, err, "cut off")
	}
}

func TestBrokenMapsAreRefused(t *testing.T) {
	xml := crossroads.xml()
	for _, c := range []struct{ name, content, want string }{
		{"a.osm", xml[:len(xml)-20], "cut off"},
		{"a.osm", strings.TrimSuffix(xml, "</osm>\n"), "cut off"},
		{"a.osm", "just words", "not OpenStreetMap XML"},
		{"a.osm", "<html><body>429</body></html>", "not OpenStreetMap XML"},
		{"a.osm", "<osm><remark>runtime error: Query timed out</remark></osm>", "the download failed"},
		{"a.osm", sketch{}.xml(), "no streets"},
		{"a.osm", sketch{}.way(1, "access=no", 11, 12).xml(), "no street that the truck may drive"},
		{"a.osm", sketch{}.way(1, "oneway=yes", 11, 12).xml(), "both reach and leave"},
		{"a.osm", `<osm><node id="1" lon="999" lat="0"/></osm>`, "line 1: a node's position"},
		{"a.osm", "<osm>" + strings.Repeat("<a>", 100), "nested"},
		{"a.osm", "<osm>" + strings.Repeat(" ", 2<<20), "longer than 1 MiB"},
		{"a.osm.gz", gzipped(t, xml)[:200], "cut off"},
		{"a.osm.gz", gzipped(t, "<osm>"+strings.Repeat("<a/>", 9<<20)), "unpacks to more than 32 MiB"},
		{"a.osm.pbf", xml, "not an OpenStreetMap PBF"},
	} {
		_, err := try(t, filepath.Join(files{c.name: c.content}.write(t), c.name), ingest.Overrides{Depot: "11"})
		assert.ErrorIs(t, err, schemas.ErrBadInput, c.want)
		assert.ErrorContains(t, err, c.name)
		assert.ErrorContains(t, err, c.want)
	}
}
