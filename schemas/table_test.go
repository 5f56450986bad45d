package schemas

import (
	"bytes"
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type sampleRow struct {
	ID       string     `parquet:"id"`
	Load     Quantity   `parquet:"load,decimal(3:18)"`
	Limit    *Quantity  `parquet:"limit,optional,decimal(3:18)"`
	Legs     []Quantity `parquet:"legs,list" parquet-element:",decimal(3:18)"`
	Geometry []byte     `parquet:"geometry,optional" geometry:"LineString"`
}

var sampleTable = Table[sampleRow]{Name: "sample", Format: 2}

func encodeSample(t *testing.T, count int) ([]sampleRow, []byte) {
	t.Helper()
	var rows []sampleRow
	for i := range Quantity(count) {
		rows = append(rows, sampleRow{i.String(), i, &i, []Quantity{i, -i}, []byte{byte(i)}})
	}
	var data bytes.Buffer
	require.NoError(t, sampleTable.Write(&data, rows))
	return rows, data.Bytes()
}

func TestTablesKeepTheirRowsInRepeatableBytes(t *testing.T) {
	for _, count := range []int{0, 1, 1<<16 + 1} {
		rows, data := encodeSample(t, count)
		_, again := encodeSample(t, count)
		assert.Equal(t, DigestOf(data), DigestOf(again))
		got, err := sampleTable.Read(data)
		require.NoError(t, err)
		assert.Equal(t, rows, got)
	}
}

func TestOtherTablesFormatsAndColumnsAreRefused(t *testing.T) {
	_, data := encodeSample(t, 3)
	_, err := Table[sampleRow]{Name: "other", Format: 2}.Read(data)
	require.ErrorContains(t, err, `holds the table "sample"`)
	_, err = Table[sampleRow]{Name: "sample", Format: 1}.Read(data)
	require.ErrorIs(t, err, ErrNewerFormat)
	_, err = Table[sampleRow]{Name: "sample", Format: 3}.Read(data)
	require.ErrorContains(t, err, `format "2", not 3`)
	_, err = Table[JobArtifact]{Name: "sample", Format: 2}.Read(data)
	require.ErrorContains(t, err, "lacks the column name")
	_, err = Table[struct {
		Load int64 `parquet:"load"`
	}]{Name: "sample", Format: 2}.Read(data)
	require.ErrorContains(t, err, "column load has another type")
}

func TestOlderAndNewerReleasesReadEachOthersTablesWhenColumnsAreAdded(t *testing.T) {
	type oldStop struct {
		At string `parquet:"at"`
	}
	type oldRow struct {
		ID    string    `parquet:"id"`
		Stops []oldStop `parquet:"stops,list"`
		Load  Quantity  `parquet:"load,decimal(3:18)"`
	}
	type newStop struct {
		Wait *int32 `parquet:"wait"`
		At   string `parquet:"at"`
	}
	type newRow struct {
		Crew  string    `parquet:"crew,optional"`
		ID    string    `parquet:"id"`
		Fuel  *Quantity `parquet:"fuel,optional,decimal(3:18)"`
		Stops []newStop `parquet:"stops,list"`
		Load  Quantity  `parquet:"load,decimal(3:18)"`
		Gears []int32   `parquet:"gears,list,optional"`
	}
	older, newer := Table[oldRow]{Name: "sample", Format: 1}, Table[newRow]{Name: "sample", Format: 1}
	oldRows := []oldRow{{"a", []oldStop{{"x"}, {"y"}}, 7}, {"b", []oldStop{}, 8}}
	newRows := []newRow{{ID: "a", Stops: []newStop{{At: "x"}, {At: "y"}}, Load: 7}, {ID: "b", Stops: []newStop{}, Load: 8}}

	var data bytes.Buffer
	require.NoError(t, older.Write(&data, oldRows))
	forwards, err := newer.Read(data.Bytes())
	require.NoError(t, err)
	assert.Equal(t, newRows, forwards)

	data.Reset()
	newRows[0].Crew, newRows[0].Fuel, newRows[0].Stops[1].Wait, newRows[1].Gears = "c", new(Quantity(1)), new(int32(2)), []int32{3}
	require.NoError(t, newer.Write(&data, newRows))
	backwards, err := older.Read(data.Bytes())
	require.NoError(t, err)
	assert.Equal(t, oldRows, backwards)
}

func TestCutTablesAreRefused(t *testing.T) {
	_, data := encodeSample(t, 3)
	for size := range data {
		_, err := sampleTable.Read(data[:size])
		require.Error(t, err)
	}
}

func TestGeometryIsDeclaredAsGeoParquet(t *testing.T) {
	_, data := encodeSample(t, 1)
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	geo, _ := file.Lookup("geo")
	assert.JSONEq(t, `{"version": "1.1.0", "primary_column": "geometry",
		"columns": {"geometry": {"encoding": "WKB", "geometry_types": ["LineString"]}}}`, geo)
}

// emptyFile lets the next test write a table without knowing its row type.
func (t Table[Row]) emptyFile() ([]byte, error) {
	var data bytes.Buffer
	if err := t.Write(&data, nil); err != nil {
		return nil, err
	}
	_, err := t.Read(data.Bytes())
	return data.Bytes(), err
}

func TestEveryTableIsDocumentedAndStoresQuantitiesAsDecimals(t *testing.T) {
	for _, table := range Tables() {
		about := table.Describe()
		assert.NotEmpty(t, about.Doc, about.Name)
		data, err := table.(interface{ emptyFile() ([]byte, error) }).emptyFile()
		require.NoError(t, err)
		file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
		require.NoError(t, err)
		quantities := 0
		for _, column := range about.Columns {
			assert.NotEmpty(t, column.Doc, "%s.%s", about.Name, column.Name)
			assert.NotContains(t, []string{"run", "zone"}, column.Name, "the folders give these")
			if strings.HasSuffix(column.Type, "decimal") {
				assert.NotEmpty(t, column.Unit, "%s.%s", about.Name, column.Name)
				quantities++
			}
		}
		assert.Equal(t, quantities, strings.Count(file.Schema().String(), "DECIMAL(18,3)"), "%s: a Quantity needs decimal(3:18)", about.Name)
	}
}

func TestQuantitiesAreExactInJSON(t *testing.T) {
	for text, want := range map[string]Quantity{"0": 0, "10": 10000, "-0.05": -50, "9223372036854775.807": math.MaxInt64} {
		var got Quantity
		require.NoError(t, json.Unmarshal([]byte(text), &got))
		assert.Equal(t, want, got)
		assert.Equal(t, text, got.String())
	}
	var got Quantity
	require.NoError(t, json.Unmarshal([]byte("3.0000000000000004e-1"), &got))
	assert.Equal(t, Quantity(300), got)
	for _, text := range []string{`"1"`, "1e30", "1e999999999", "true"} {
		assert.Error(t, json.Unmarshal([]byte(text), &got), text)
	}
}
