package schemas

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ReadPlan parses a plan.json, as written or as an editor saved it. It ignores keys that it does not know, and does
// not judge the routes. Its errors match [ErrBadInput].
func ReadPlan(data []byte) (*Plan, error) {
	data, err := asUTF8(data)
	if err != nil {
		return nil, BadInput("it is not text: %w", err)
	}
	var plan Plan
	if err = json.Unmarshal(data, &plan); err != nil { // a newer plan may fail before its format is reached
		_ = json.Unmarshal(data, &struct{ Format *int }{&plan.Format})
	}
	switch {
	case plan.Format > PlanFormat:
		return nil, fmt.Errorf("it has format %d, not %d: %w", plan.Format, PlanFormat, ErrNewerFormat)
	case err != nil:
		return nil, BadInput("%w", explainJSON(data, err))
	case plan.Format < 1 || plan.Routes == nil:
		return nil, BadInput(`it lacks the key "format" or "routes"; give a plan.json as recolha run writes it`)
	}
	return &plan, nil
}

// asUTF8 follows a byte-order mark, and copies only text that is not UTF-8 already.
func asUTF8(data []byte) ([]byte, error) {
	if utf8.Valid(data) {
		return bytes.TrimPrefix(data, []byte("\ufeff")), nil
	}
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	return data, err
}

func explainJSON(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d is not valid JSON: %w", line(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		want, known := map[reflect.Kind]string{
			reflect.String: "text in quotes", reflect.Bool: "true or false", reflect.Slice: "a list", reflect.Struct: "an object",
		}[wrong.Type.Kind()]
		if !known {
			want = "a number"
		}
		return fmt.Errorf("line %d: %q is a JSON %s, but must be %s", line(wrong.Offset), wrong.Field, wrong.Value, want)
	}
	return err
}

// JSON writes the plan with a line for each key, route, trip and step, so that people can edit and compare it.
func (p *Plan) JSON() ([]byte, error) {
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(p); err != nil {
		return nil, err
	}
	return layOut(compact.Bytes()), nil
}

// layOut breaks compact JSON before each key of the outer object and before each member of a list.
func layOut(compact []byte) []byte {
	out := make([]byte, 0, len(compact)*4/3)
	var open []byte
	lists, quoted := 0, false
	newLine := func(indent int) { out = append(append(out, '\n'), bytes.Repeat([]byte("  "), indent)...) }
	for i := 0; i < len(compact); i++ {
		c := compact[i]
		out = append(out, c)
		switch {
		case c == '\\':
			i++
			out = append(out, compact[i])
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[' && compact[i+1] == ']':
			i++
			out = append(out, ']')
		case c == '[':
			open, lists = append(open, c), lists+1
			newLine(lists + 1)
		case c == ']':
			open, lists = open[:len(open)-1], lists-1
		case c == '{':
			open = append(open, c)
		case c == '}':
			open = open[:len(open)-1]
		case c == ',' && (len(open) == 1 || open[len(open)-1] == '['):
			newLine(lists + 1)
		case c == ',' || c == ':':
			out = append(out, ' ')
		}
	}
	return out
}
