package zonefile

import (
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/schemas"
)

func TestTheReferenceListsEveryKeyAndNoOther(t *testing.T) {
	var want, documented []string
	for field := range reflect.TypeFor[schemas.ZoneFile]().Fields() {
		name, section := field.Tag.Get("toml"), field.Type
		if section.Kind() == reflect.Slice {
			section = section.Elem()
		}
		if section.Kind() != reflect.Struct || section == reflect.TypeFor[schemas.Position]() {
			want = append(want, "Top level."+name)
			continue
		}
		for _, key := range keysOf(section) {
			want = append(want, name+"."+key)
		}
	}
	page, err := os.ReadFile(testenv.Root("docs", "zone-file.md"))
	require.NoError(t, err)
	row := regexp.MustCompile("(?m)^\\| `(\\w+)` \\| [^|]")
	for _, section := range strings.Split(string(page), "\n## ")[1:] {
		heading, body, _ := strings.Cut(section, "\n")
		for _, match := range row.FindAllStringSubmatch(body, -1) {
			documented = append(documented, strings.Trim(heading, "`[]")+"."+match[1])
		}
	}
	assert.ElementsMatch(t, want, documented)
}
