package ingest_test

import (
	"archive/zip"
	"bufio"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protowire"
)

// BenchmarkRefusals times the real binary, with 2 GB of addresses, on files that are just past a limit, or are as
// large as may be and broken at their very end.
func BenchmarkRefusals(b *testing.B) {
	program := filepath.Join(b.TempDir(), "recolha")
	output, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, "../../../cmd/recolha").CombinedOutput()
	require.NoError(b, err, "%s", output)
	for _, c := range append(append(hugeTables(), hugeLayers()...), hugeMaps(b)...) {
		b.Run(c.what, func(b *testing.B) {
			folder := files{"zone.toml": graphZone}.write(b)
			for name, content := range c.files {
				file, err := os.Create(filepath.Join(folder, name))
				require.NoError(b, err)
				w := bufio.NewWriterSize(file, 1<<20)
				content(w)
				require.NoError(b, w.Flush())
				require.NoError(b, file.Close())
			}
			for b.Loop() {
				command := exec.CommandContext(b.Context(), "sh", "-c", `ulimit -v 2097152 && exec timeout 120 "$0" `+c.command, program)
				command.Dir = folder
				output, _ := command.CombinedOutput()
				require.Equal(b, 2, command.ProcessState.ExitCode(), "%.600s", output)
				require.Contains(b, string(output), c.want)
				b.ReportMetric(float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss>>10), "peak-MiB")
				b.ReportMetric((command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds(), "CPU-s")
			}
		})
	}
}

// content writes a file bit by bit, since a child's peak memory begins at its parent's.
type content func(io.Writer)

type hugeCase struct {
	what, command, want string
	files               map[string]content
}

func huge(what, name, want string, parts ...content) hugeCase {
	command := "run " + name + " --depot 1 --capacity 10"
	if name == "plan.json" {
		command = "verify zone.toml plan.json"
	}
	return hugeCase{what, command, want, map[string]content{name: joined(parts...)}}
}

func joined(parts ...content) content {
	return func(w io.Writer) {
		for _, part := range parts {
			part(w)
		}
	}
}

func once(text string) content { return times(1, text) }

func times(count int, text string) content {
	return func(w io.Writer) {
		batch := max(1, 1<<16/len(text))
		many := []byte(strings.Repeat(text, min(batch, count)))
		for left := count; left > 0; left -= batch {
			_, _ = w.Write(many[:min(left, batch)*len(text)])
		}
	}
}

// upTo repeats a text to fill so many MiB.
func upTo(size int, text string) content { return times(size<<20/len(text), text) }

// counting repeats a format, which may use a number from 1, and the next number.
func counting(count int, format string) content {
	return func(w io.Writer) {
		for i := 1; i <= count; i++ {
			fmt.Fprintf(w, format, i, i+1)
		}
	}
}

func gzipOf(parts ...content) content {
	return func(w io.Writer) {
		packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
		joined(parts...)(packed)
		_ = packed.Close()
	}
}

// bookOf replaces one part of a workbook. Its padding lets it unpack as far as any workbook may.
func bookOf(name string, parts ...content) content {
	return func(w io.Writer) {
		archive := zip.NewWriter(w)
		for other, text := range handWrittenBook() {
			if part, _ := archive.Create(other); other == name {
				joined(parts...)(part)
			} else {
				_, _ = io.WriteString(part, text)
			}
		}
		padding, _ := archive.CreateHeader(&zip.FileHeader{Name: "padding"})
		upTo(3, " ")(padding)
		_ = archive.Close()
	}
}

func hugeTables() []hugeCase {
	const (
		drawnHead = "id,from,to,oneway,travel,service,demand,name,geometry\n"
		drawn     = `%[1]d,%[1]d,%[2]d,no,12.5,30,1,Rua da Conceição %[1]d,"LINESTRING (-9.1 38.7%[1]d, -9.2 38.7%[1]d, -9.1 38.7%[2]d)"` + "\r\n"
		benchHead = "CAPACITY : 9\nDEPOT : 1\nLIST_REQ_EDGES :\n"
		step      = `{"street": "123456", "from": "1234", "to": "5678", "serve": true},`
		sheet     = "xl/Streets.xml"
		cell      = `<c r="%c%%[1]d"><v>1.234</v></c>`
	)
	var row string
	for column := 'A'; column <= 'D'; column++ {
		row += fmt.Sprintf(cell, column)
	}
	head, _, _ := strings.Cut(handWrittenBook()[sheet], `<row r="4">`)
	return []hugeCase{
		huge("csv-size", "a.csv", "limit for its kind", upTo(257, "1,2\n")),
		huge("csv-rows", "a.csv", "1,000,000 rows", once(drawnHead), counting(1_000_100, drawn)),
		huge("csv-cells", "a.csv", "10,000,000 cells", upTo(255, strings.Repeat("some longer text,", 20)+"\r\n")),
		huge("csv-junctions", "a.csv", "1,000,000 junctions", once(drawnHead), counting(1_000_000, drawn)),
		huge("csv-cut-off", "a.csv", "cut off", once(drawnHead), counting(999_000, drawn), once(`0,1,2,no,1,1,1,,"LINE`)),
		huge("csv-last-row", "a.csv", "duplicate", once(drawnHead), counting(999_000, drawn), once("1,1,2,no,1,1,1,,\n")),
		huge("csv-vertices", "a.csv", "5,000,000 vertices", once(drawnHead), counting(60_000, `%[1]d,%[1]d,%[2]d,no,1,1,1,,"LINESTRING (`+strings.Repeat("1 2,", 999)+"1 2)\"\n")),
		huge("csv-endless-line", "a.csv", "longer than 16 MiB", upTo(255, "é")),
		huge("csv-endless-quote", "a.csv", "quote opens", once(graphHead+`"`), upTo(255, "x\n")),
		huge("csv-blank-rows", "a.csv", "no rows of data", once(graphHead), upTo(255, ",,\n")),
		huge("csv-code-page", "a.csv", "longer than 16 MiB", upTo(63, "\x80")),
		huge("csv-overflow", "a.csv", "overflow", once(graphHead), counting(200_000, "%[1]d,%[1]d,%[2]d,no,1e12,1,1,\n")),
		{"csv-turns", "run .", "10,000,000 turns", map[string]content{
			"zone.toml":   once(graphZone + "[turns]\nreverse = 1"),
			"streets.csv": joined(once(graphHead), counting(1100, strings.ReplaceAll(numbered("#[1]d-%d,#[1]d,#[2]d,no,1,1,1,\n", 50), "#", "%"))),
		}},
		huge("xlsx-bomb", "a.xlsx", "unpacks to more", bookOf(sheet, upTo(200, " "))),
		huge("xlsx-rows", "a.xlsx", "1,000,000 rows", bookOf(sheet, once(head), counting(1_000_100, "<row>"+row+"</row>"))),
		huge("xlsx-cut-off", "a.xlsx", "cut off", bookOf(sheet, once(head), upTo(155, "<row>"+strings.Repeat("<c><v>1.25</v></c>", 19)+"</row>"))),
		huge("xlsx-texts", "a.xlsx", "different texts", bookOf("xl/texts.xml", once("<sst>"), upTo(155, "<si><t>a text</t></si>"))),
		huge("xlsx-nested", "a.xlsx", "nested", bookOf(sheet, upTo(155, "<a>"))),
		huge("benchmark-streets", "a.dat", "1,000,000 streets", once(benchHead), times(1_000_001, "(1,2) cost 5 demand 3"+strings.Repeat(" ", 200)+"\n")),
		huge("benchmark-lines", "a.dat", "2,000,000 lines", once(benchHead), upTo(255, "\n")),
		huge("benchmark-endless-line", "a.dat", "longer than 1 MiB", upTo(255, "1")),
		huge("toml-nested", "zone.toml", "nested", once("a = "), times(1_000_000, "[")),
		huge("plan-entries", "plan.json", "2,000,000 routes", once(`{"format":1,"routes":[`), upTo(127, "{},")),
		huge("plan-nested", "plan.json", "nested", upTo(127, "[")),
		huge("plan-last-step", "plan.json", "must be an object", once(`{"format":1,"routes":[{"trips":[{"steps":[`),
			times(999_900, step), once(`{}]},{"steps":[`), times(999_900, step), once("7]}]}]}")),
		huge("plan-long-list", "plan.json", "1,000,000 entries in one list", once(`{"format":1,"routes":[{"trips":[{"steps":[`), times(1_999_000, step), once("7]}]}]}")),
	}
}

func hugeLayers() []hugeCase {
	const (
		head    = `{"type":"FeatureCollection","features":[`
		feature = `{"type":"Feature","properties":{"id":%[1]d,"name":"Rua %[1]d","oneway":"no","speed":50},` +
			`"geometry":{"type":"LineString","coordinates":[[%[1]de-5,38.7],[%[1]de-5,38.71],[%[1]de-5,38.72]]}},` + "\n"
		last = `{"geometry":null}]}`
	)
	little, big := binary.LittleEndian, binary.BigEndian
	shapefile := func(what, want string, records, points, fields int) hugeCase {
		shape := append(little.AppendUint32(nil, 3), make([]byte, 32)...)
		shape = little.AppendUint32(little.AppendUint32(little.AppendUint32(shape, 1), uint32(points)), 0)
		for i := range 2 * points {
			shape = little.AppendUint64(shape, math.Float64bits(float64(i)))
		}
		shape = append(big.AppendUint32(make([]byte, 4), uint32(len(shape)/2)), shape...)
		shp, dbf := make([]byte, 100), make([]byte, 32)
		big.PutUint32(shp, 9994)
		big.PutUint32(shp[24:], uint32(100+records*len(shape))/2)
		little.PutUint32(dbf[4:], uint32(records))
		little.PutUint16(dbf[8:], uint16(33+32*fields))
		little.PutUint16(dbf[10:], uint16(1+10*fields))
		lastShape := string(shape)
		if want == "damaged" {
			lastShape = strings.Repeat("\x7f", len(shape))
		}
		c := huge(what, "a.shp", want, once(string(shp)), times(records-1, string(shape)), once(lastShape))
		c.files["a.dbf"] = joined(once(string(dbf)), times(fields, "NAME\x00\x00\x00\x00\x00\x00\x00C\x00\x00\x00\x00\x0a"+strings.Repeat("\x00", 15)), once("\r"),
			times(records, " "+strings.Repeat("some text ", fields)))
		return c
	}
	return []hugeCase{
		huge("geojson-features", "a.geojson", "1,000,000 features", once(head), counting(1_000_000, feature), once(last)),
		huge("geojson-junctions", "a.geojson", "1,000,000 junctions", once(head), counting(500_001, feature), once(last)),
		huge("geojson-cut-off", "a.geojson", "cut off", once(head), counting(999_000, feature), once("{}")),
		huge("geojson-cells", "a.geojson", "10,000,000 cells", once(head), upTo(255, `{"properties":{`+numbered(`"a%d":1.5,`, 99)+`"b":1}},`), once(last)),
		huge("geojson-vertices", "a.geojson", "5,000,000 vertices", once(head),
			upTo(255, `{"geometry":{"type":"LineString","coordinates":[`+strings.Repeat("[1,2],", 999)+`[1,2]]}},`), once(last)),
		huge("geojson-endless-feature", "a.geojson", "longer than 16 MiB", once(head+`{"geometry":{"coordinates":[`), upTo(255, "[1,2],"), once("[1,2]]}}]}")),
		huge("geojson-nested", "a.geojson", "nested", upTo(255, `{"a":`)),
		shapefile("shp-features", "1,000,000 features", 1_000_001, 2, 1),
		shapefile("shp-cells", "10,000,000 cells", 900_000, 2, 25),
		shapefile("shp-vertices", "5,000,000 vertices", 160_000, 100, 100),
		shapefile("shp-last-shape", "damaged", 999_000, 5, 10),
	}
}

func hugeMaps(b *testing.B) []hugeCase {
	const node = `<node id="%[1]d" lat="38.7%[1]d" lon="-9.1%[2]d"/>` + "\n"
	way := func(tag, from, to string) string {
		return `<way id="%[1]d"><nd ref="` + from + `"/><nd ref="` + to + `"/><tag k="highway" v="` + tag + `"/></way>` + "\n"
	}
	field := func(number protowire.Number, data string) string {
		return string(protowire.AppendString(protowire.AppendTag(nil, number, protowire.BytesType), data))
	}
	header := packedPBF(b)
	block := func(data string) string { return strings.TrimPrefix(packedPBF(b, data), header) }
	steps := strings.Repeat("\x02", 8000)
	nodes := block(field(2, field(2, field(1, steps)+field(8, steps)+field(9, steps))))
	buildings := block(field(1, field(1, "")+field(1, "building")+field(1, "yes")) + field(2, strings.Repeat(field(3, "\x08\x01"+field(2, "\x01")+field(3, "\x02")+field(8, "\x02\x02\x02\x02\x02\x07")), 8000)))
	padding := times(400, "\x00\x00\x00\x08\x0a\x02XX\x18\x84\x80\x02"+field(1, strings.Repeat(" ", 1<<15)))
	return []hugeCase{
		huge("xml-size", "a.osm", "limit for its kind", upTo(513, " ")),
		huge("xml-cut-off", "a.osm", "cut off", once("<osm>"), upTo(511, fmt.Sprintf(node, 1234567, 1234568))),
		huge("xml-streets", "a.osm", "1,000,000 streets", once("<osm>"), counting(1_000_001, way("residential", "1", "2")), once("</osm>")),
		huge("xml-junctions", "a.osm", "1,000,000 junctions", once("<osm>"), counting(500_001, strings.ReplaceAll(node, `id="`, `id="-`)+node+way("residential", "%[1]d", "-%[1]d")), once("</osm>")),
		huge("xml-restrictions", "a.osm", "200,000 turn restrictions", once("<osm>"), times(200_001, `<relation id="1"><member type="way" role="from" ref="1"/>`+
			`<member type="node" role="via" ref="1"/><member type="way" role="to" ref="1"/><tag k="restriction" v="no_u_turn"/></relation>`)),
		huge("xml-nested", "a.osm", "nested", once("<osm>"), upTo(100, "<a>")),
		huge("xml-tags", "a.osm", "60,000,000 tags", once("<osm>"), upTo(511, "<a/>")),
		huge("xml-long-tags", "a.osm", "cut off", once("\ufeff<osm>"), upTo(511, `<a b="`+strings.Repeat("x", 1_000_000)+`"/>`)),
		huge("xml-endless-tag", "a.osm", "longer than 1 MiB", once(`<osm><node a="`), upTo(100, "x")),
		huge("gzip-bomb", "a.osm.gz", "unpacks to more", gzipOf(once("<osm>"), upTo(2048, " "))),
		huge("pbf-bomb", "a.osm.pbf", "unpacks to more than 1024 MiB", once(header), padding, times(5000, block(field(15, strings.Repeat(" ", 1<<20))))),
		huge("pbf-nodes", "a.osm.pbf", "20,000,000 nodes", once(header), padding, times(2501, nodes)),
		huge("pbf-elements", "a.osm.pbf", "3,000,000 highways", once(header), padding, times(2499, nodes), times(376, buildings)),
		huge("pbf-cut-off", "a.osm.pbf", "cut off", once(header), padding, times(2499, nodes), once(nodes[:len(nodes)/2])),
	}
}
