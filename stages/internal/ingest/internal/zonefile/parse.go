package zonefile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// Read reads a zone file.
func Read(file input.File, notes *input.Notes) (*Settings, error) {
	text, err := file.Text(input.MaxSettings, input.Habits{Notes: notes})
	if err != nil {
		return nil, err
	}
	if text.Garbled && strings.ContainsFunc(comment.ReplaceAllString(text.Content, ""), func(r rune) bool { return r > unicode.MaxASCII }) {
		return nil, file.Errorf("its encoding is neither Unicode nor Western; save it as UTF-8")
	}
	return parse(file, text.Content)
}

func parse(file input.File, text string) (_ *Settings, err error) {
	defer file.Guard(&err)
	text = tidy(text)
	if nesting(text) > input.MaxNesting {
		return nil, file.Errorf("its lists or keys are nested more than %d deep; a zone file needs no more than three levels", input.MaxNesting)
	}
	if strings.Count(text, "=")+strings.Count(text, "[") > input.MaxKeys {
		return nil, file.TooMany("keys and sections", input.MaxKeys)
	}
	var tree map[string]any
	if err := toml.Unmarshal([]byte(text), &tree); err != nil {
		return nil, syntaxError(file, text, err)
	}
	s := New(file)
	if isNewer(tree) {
		return nil, s.Errorf("format", "%w", schemas.ErrNewerFormat)
	}
	if err := s.decodeTree(tree); err != nil {
		return nil, err
	}
	if s.Streets == "" {
		return nil, file.Errorf(`the key streets is missing; name the map or the graph above the first section, such as streets = "town.osm.pbf"`)
	}
	return s, nil
}

// isNewer looks for the format before any key can be refused as unknown.
func isNewer(tree map[string]any) bool {
	for key, value := range tree {
		if format, _ := number(value); input.Fold(key) == "format" && format > schemas.ZoneFileFormat {
			return true
		}
	}
	return false
}

var (
	comment     = regexp.MustCompile("#.*")
	fence       = regexp.MustCompile("(?m)^```.*$")
	curlyQuoted = regexp.MustCompile(`(?m)^([^"'#\n]*=[ \t]*)[“„]([^"“”\n]*)[”“]`)
	windowsPath = regexp.MustCompile(`(?mi)^([ \t]*(?:streets|file)[ \t]*=[ \t]*)"([^"'\n]*[^"'\n\\]\\[^"'\n\\][^"'\n]*)"`)
	escape      = regexp.MustCompile(`\\(u[[:xdigit:]]{4}|U[[:xdigit:]]{8})`)
	capitalised = regexp.MustCompile(`(?m)^[^"'#\n]*=[ \t]*(True|TRUE|False|FALSE)\b`)
)

// tidy mends what web pages, word processors and Windows do to TOML. It keeps every line in its place.
func tidy(text string) string {
	text = fence.ReplaceAllString(strings.ReplaceAll(text, "\u00a0", " "), "")
	text = curlyQuoted.ReplaceAllString(text, `$1"$2"`)
	text = capitalised.ReplaceAllStringFunc(text, strings.ToLower)
	return windowsPath.ReplaceAllStringFunc(text, func(line string) string {
		if escape.MatchString(line) {
			return line
		}
		return windowsPath.ReplaceAllString(line, `$1'$2'`)
	})
}

var stringOrComment = regexp.MustCompile(`"""(?s:[^\\]|\\.)*?"{3,5}|'''(?s:.)*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*`)

// nesting is the depth of brackets and dotted keys, on which the TOML library recurses without a limit.
func nesting(text string) (deepest int) {
	depth, dots := 0, 0
	for _, r := range stringOrComment.ReplaceAllString(text, "") {
		switch r {
		case '[', '{':
			depth++
		case ']', '}':
			depth = max(0, depth-1)
		case '.':
			dots++
		case '\n', ',', '=':
			dots = 0
		}
		deepest = max(deepest, depth+dots)
	}
	return deepest
}

func syntaxError(file input.File, text string, err error) error {
	const cure = `write each line as key = value, with texts in quotes and numbers like 9000 or 0.5`
	cause := fmt.Sprintf("%.200s", strings.TrimPrefix(err.Error(), "toml: "))
	fault, placed := errors.AsType[*toml.DecodeError](err)
	if !placed {
		return file.Errorf("%s; %s", cause, cure)
	}
	row, _ := fault.Position()
	lines := strings.Split(text, "\n")
	line := strings.TrimSpace(lines[max(0, min(row, len(lines))-1)])
	return file.ErrorAt(fmt.Sprintf("line %d", row), "%s is not TOML (%s); %s", input.Quote(line), cause, cure)
}
