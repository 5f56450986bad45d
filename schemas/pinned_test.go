package schemas_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/pin"
	"github.com/recolha/recolha/schemas"
)

func TestTablesKeepTheirColumns(t *testing.T) {
	const path = "testdata/tables.txt"
	pinned, _ := os.ReadFile(path)
	has := func(start string) bool { return bytes.Contains(append([]byte("\n"), pinned...), []byte("\n"+start)) }
	var lines []string
	for _, table := range schemas.Tables() {
		about := table.Describe()
		lines = append(lines, fmt.Sprintf("%s: format %d", about.Name, about.Format))
		for _, c := range about.Columns {
			name := about.Name + "." + c.Name
			parent := name[:strings.LastIndexByte(name, '.')]
			require.False(t, has(parent+":") && !has(name+":") && !c.Optional, "%s is new, so it must be optional: older files lack it", name)
			lines = append(lines, fmt.Sprintf("%s: %s%s, unit %q, optional %t", name, c.Type, c.Geometry, c.Unit, c.Optional))
		}
	}
	pin.Lines(t, path, lines)
}

func TestJSONKeepsItsKeys(t *testing.T) {
	lines := []string{fmt.Sprint("folder: format ", schemas.FolderFormat)}
	for _, f := range []struct {
		name   string
		format int
		value  any
	}{
		{schemas.PlanFile, schemas.PlanFormat, schemas.Plan{}},
		{schemas.RoutesFile, schemas.PlanFormat, schemas.RouteProperties{}},
		{"summary", schemas.SummaryFormat, schemas.RunSummary{}},
		{"manifest", schemas.ManifestFormat, schemas.Manifest{}},
		{"job message", schemas.MessageFormat, schemas.JobMessage{}},
		{"outcome message", schemas.MessageFormat, schemas.OutcomeMessage{}},
		{"presence message", schemas.MessageFormat, schemas.Presence{}},
	} {
		lines = append(lines, fmt.Sprintf("%s: format %d", f.name, f.format))
		eachKey(reflect.TypeOf(f.value), "json", "", func(key, kind string, field reflect.StructField) {
			if strings.Contains(field.Tag.Get("json"), ",omit") {
				kind += ", may be absent"
			} else if field.Type.Kind() == reflect.Pointer {
				kind += ", may be null"
			}
			lines = append(lines, fmt.Sprintf("%s %s: %s", f.name, key, kind))
		})
	}
	pin.Lines(t, "testdata/json.txt", lines)
}

func TestTheZoneFileKeepsItsKeysAndTheirValues(t *testing.T) {
	lines := []string{fmt.Sprint("format ", schemas.ZoneFileFormat)}
	eachKey(reflect.TypeFor[schemas.ZoneFile](), "toml", "", func(key, kind string, field reflect.StructField) {
		lines = append(lines, key+": "+kind)
		for value := range strings.FieldsSeq(field.Tag.Get("oneof")) {
			lines = append(lines, key+" = "+value)
		}
	})
	pin.Lines(t, "testdata/zone-file.txt", lines)
}

// eachKey visits the keys of a struct at any depth, by their names under a tag.
func eachKey(object reflect.Type, tag, prefix string, visit func(key, kind string, field reflect.StructField)) {
	for _, field := range reflect.VisibleFields(object) {
		name, _, _ := strings.Cut(field.Tag.Get(tag), ",")
		if field.Anonymous || !field.IsExported() || name == "-" {
			continue
		}
		kind, inner := kindOf(field.Type)
		if visit(prefix+name, kind, field); inner != nil {
			eachKey(inner, tag, prefix+name+".", visit)
		}
	}
}

// kindOf says what a value looks like in a file, and gives the type of any object in it.
func kindOf(t reflect.Type) (kind string, object reflect.Type) {
	if kind, special := map[reflect.Type]string{
		reflect.TypeFor[schemas.Quantity](): "decimal", reflect.TypeFor[schemas.Duration](): "duration", reflect.TypeFor[schemas.Position](): "position",
		reflect.TypeFor[time.Time](): "time", reflect.TypeFor[json.RawMessage](): "any",
	}[t]; special {
		return kind, nil
	}
	switch t.Kind() {
	case reflect.Pointer:
		return kindOf(t.Elem())
	case reflect.Slice, reflect.Map:
		kind, object = kindOf(t.Elem())
		return t.Kind().String() + " of " + kind, object
	case reflect.Struct:
		return "object", t
	default:
		return strings.TrimRight(t.Kind().String(), "0123456789"), nil
	}
}

// The exported text constants are the words that stored data uses: states, statuses, reasons, kinds and file names.
func TestStoredWordsKeepTheirSpelling(t *testing.T) {
	files, err := filepath.Glob("*.go")
	require.NoError(t, err)
	var lines []string
	for _, name := range files {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		require.NoError(t, err)
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Values) == 1 && spec.Names[0].IsExported() {
				if text, ok := spec.Values[0].(*ast.BasicLit); ok && text.Kind == token.STRING {
					lines = append(lines, spec.Names[0].Name+" = "+text.Value)
				}
			}
		}
	}
	pin.Lines(t, "testdata/words.txt", lines)
}

// A change to how keys are made would throw away every stored result, and fail every old manifest in an audit.
func TestAJobsKeyIsTheHashOfItsSpecAsAJSONList(t *testing.T) {
	spec := schemas.JobSpec{Stage: "paths", Version: 2, Params: json.RawMessage(`{"name": "a<b é"}`), Inputs: []schemas.InputSet{
		{Artifacts: []schemas.Artifact{{Name: "network", Digest: "ab", Size: 9, Table: true}, {Name: "turns", Digest: "cd", Zone: "x"}}},
		{Label: "start", Artifacts: []schemas.Artifact{{Name: "trips", Digest: "ef"}}},
	}}
	assert.Equal(t, schemas.DigestOf([]byte(`["paths",2,{"name":"a\u003cb é"},["","network","ab","turns","cd"],["start","trips","ef"]]`)), spec.Key())
}
