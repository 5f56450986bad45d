package ingest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

func utf16(text string) string {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	return wide
}

const (
	cleanZone  = "streets = \"streets.csv\"\ndepot = \"17\"\n[[disposal]]\nat = \"Sé\"\n[fleet]\ncapacity = 9000\nuse_all = false\nshift = \"7h30m\"\nreturns = \"loaded\"\n"
	cleanTable = "id,from,to,oneway,travel,service,demand,name\n1,17,Sé,no,12.5,30,1680,Rua da Conceição\n2,Sé,17,yes,1.234,8,90,Beco\n"
)

func swapAll(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func assertSameZone(t *testing.T, what string, saved files) {
	t.Helper()
	t.Run(what, func(t *testing.T) {
		want, got := files{"zone.toml": cleanZone, "streets.csv": cleanTable}.load(t), saved.load(t)
		assert.Equal(t, want.Problem, got.Problem)
		assert.Equal(t, want.Labels.Streets, got.Labels.Streets)
	})
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	semicolons := swapAll(cleanTable, ",", ";")
	for what, table := range map[string]string{
		"byte-order mark":      "\ufeff" + cleanTable,
		"UTF-16 with tabs":     utf16(swapAll(cleanTable, ",", "\t", "\n", "\r\n")),
		"UTF-16 unmarked":      utf16(cleanTable)[2:],
		"Windows-1252":         swapAll(cleanTable, "é", "\xe9", "ç", "\xe7", "ã", "\xe3"),
		"two encodings":        strings.Replace(cleanTable, "é", "\xe9", 1),
		"separate accents":     strings.Replace(cleanTable, "é", "e\u0301", 1),
		"old Mac line ends":    swapAll(cleanTable, "\n", "\r"),
		"no last line end":     strings.TrimSpace(cleanTable),
		"semicolons":           semicolons,
		"decimal commas":       swapAll(semicolons, ".", ","),
		"quoted commas":        swapAll(cleanTable, "12.5", `"12,5"`, "1.234", `"1,234"`),
		"thousands points":     swapAll(semicolons, ".", ",", "1680", "1.680"),
		"thousands commas":     swapAll(cleanTable, "1680", `"1,680"`),
		"thousands spaces":     swapAll(cleanTable, "1680", "1\u00a0680"),
		"sep line":             "sep=|\n" + swapAll(cleanTable, ",", "|"),
		"title":                "Streets, by id\n# Exported; today\n,,,\n" + cleanTable,
		"blank rows":           swapAll(cleanTable, "\n", "\n \n,,,\n"),
		"units and totals":     swapAll(cleanTable, "name\n", "name\n,,,,s,s,(kg),\n") + "Total,,,,13.734,38,1770,\n",
		"fence":                "```csv\n" + cleanTable + "```\n",
		"headings":             swapAll(cleanTable, "id,from", " ID , From", "oneway", "One Way", "demand", "Demand (kg)"),
		"truth values":         swapAll(cleanTable, ",no,", ",0,", "yes", "TRUE"),
		"Portuguese Excel":     swapAll(cleanTable, ",no,", ",FALSO,", "yes", "VERDADEIRO"),
		"ids as floats":        swapAll(cleanTable, "17", "17.0", "\n1,", "\n1.0,"),
		"exponents and units":  swapAll(cleanTable, "12.5", "1.25E+01", "1680", "1680 kg"),
		"spaces round quotes":  swapAll(cleanTable, "Beco", ` "Beco" `, ",17", ", 17"),
		"trailing separators":  swapAll(cleanTable, "\n", ",\n"),
		"full-width and minus": swapAll(cleanTable, "30", "３０", ",8,", ",+8,"),
	} {
		assertSameZone(t, what, files{"zone.toml": cleanZone, "streets.csv": table})
	}
}

func TestZoneFilesAsPeopleSaveThem(t *testing.T) {
	for what, zone := range map[string]string{
		"byte-order mark":   "\ufeff" + cleanZone,
		"UTF-16":            utf16(swapAll(cleanZone, "\n", "\r\n")),
		"Windows-1252":      swapAll(cleanZone, "é", "\xe9"),
		"old Mac line ends": swapAll(cleanZone, "\n", "\r"),
		"letter case":       swapAll(cleanZone, "fleet", "Fleet", "use_all", "UseAll", "false", "FALSE", "loaded", "Loaded"),
		"numbers and texts": swapAll(cleanZone, "9000", `"9000"`, `"17"`, "17.0", "false", `"no"`),
		"from a web page":   "```toml\n" + swapAll(cleanZone, " = ", "\u00a0= ", `"loaded"`, "“loaded”") + "```\n",
		"one site":          swapAll(cleanZone, "[[disposal]]", "[disposal]"),
		"Windows path":      swapAll(cleanZone, "streets.csv", `..\town\Streets.CSV`),
		"spaced duration":   swapAll(cleanZone, "7h30m", "7 h 30 min"),
		"short duration":    swapAll(cleanZone, "7h30m", "7h30"),
	} {
		assertSameZone(t, what, files{"zone.toml": zone, "streets.csv": cleanTable})
	}
}

func TestWhatIsAmbiguousIsRefusedUntilAKeySettlesIt(t *testing.T) {
	grouped := files{"zone.toml": cleanZone, "streets.csv": swapAll(cleanTable, ",", ";", "12.5", "12", "1.234", "1", "1680", "1.680")}
	assert.Contains(t, grouped.refusal(t), `row 2, column "demand": "1.680" is ambiguous`)
	assert.Equal(t, "1770", grouped.with("zone.toml", "decimal = \"comma\"\n"+cleanZone).load(t).Problem.Demand().String())

	zone := swapAll(cleanZone, "Sé", "Se")
	cyrillic := files{"zone.toml": zone, "streets.csv": swapAll(cleanTable, "Sé", "Se", "Rua da Conceição", "\xd3\xeb\xe8\xf6\xe0")}
	assert.Contains(t, cyrillic.refusal(t), `row 2, column "name"`)
	assert.Equal(t, "Улица", cyrillic.with("zone.toml", "encoding = \"cp1251\"\n"+zone).load(t).Labels.Streets[0].Name)

	sections := files{"zone.toml": cleanZone, "streets.csv": swapAll(cleanTable, "\n1,", "\n1.0,", "\n2,", "\n1.1,")}.load(t)
	assert.Equal(t, "1.0", sections.Labels.Streets[0].ID)
}

func TestAWorkbooksTableIsFoundOnAnySheetAndAnywhereOnIt(t *testing.T) {
	book := excelize.NewFile()
	require.NoError(t, book.SetCellValue("Sheet1", "A1", "Notes"))
	_, err := book.NewSheet("Data")
	require.NoError(t, err)
	for cell, row := range map[string][]any{
		"B1": {"Streets"}, "B3": {"id", "from", "to", "oneway", "travel", "service", "demand", "name"},
		"B4": {1, 17, "Sé", false, "12,5", 30, "1.680", "Rua da Conceição"}, "B6": {2, "Sé", 17, true, 1.234, 8, 90, "Beco"},
	} {
		require.NoError(t, book.SetSheetRow("Data", cell, &row))
	}
	saved, err := book.WriteToBuffer()
	require.NoError(t, err)
	zone := swapAll(cleanZone, ".csv", ".xlsx")
	assertSameZone(t, "workbook", files{"zone.toml": zone, "streets.xlsx": saved.String()})
	assert.Contains(t, files{"zone.toml": zone, "streets.xlsx": saved.String()[:999]}.refusal(t), "streets.xlsx: it is cut off")
}

func TestWhatMayHideAMistakeIsPointedOut(t *testing.T) {
	assert.Contains(t, notes(files{"zone.toml": graphZone, "streets.csv": triangle + "4,a,B,no,1,,,\n"}.load(t)), `"A" and "a" are read as two junctions`)
	weighed := files{"zone.toml": graphZone + "[demand]\nfile = \"w.csv\"", "streets.csv": triangle, "w.csv": "id,demand\n2,\n"}
	assert.Contains(t, weighed.refusal(t), `the column "demand" is empty`)
	assert.Contains(t, notes(weighed.with("w.csv", "id,demand\n2,\n3,1\n").load(t)), "where the amount is empty (1 row)")
	assert.Contains(t, files{"zone.toml": "name = \"\xd3\xeb\xe8\xf6\xe0\"\n" + graphZone}.refusal(t), "save it as UTF-8")

	grouped := files{"zone.toml": swapAll(cleanZone, "17", "1017"), "streets.csv": swapAll(cleanTable, "17", `"1,017"`)}.load(t)
	assert.Equal(t, "1017", grouped.Labels.Depot.Junction)
}
