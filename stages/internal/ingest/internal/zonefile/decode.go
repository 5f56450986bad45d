package zonefile

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// decodeTree sets the keys that a TOML tree holds.
func (s *Settings) decodeTree(tree map[string]any) error {
	return s.decodeSection("", tree, reflect.ValueOf(&s.ZoneFile).Elem())
}

func keysOf(section reflect.Type) []string {
	var keys []string
	for field := range section.Fields() {
		keys = append(keys, field.Tag.Get("toml"))
	}
	return keys
}

// decodeSection fills a struct from a TOML table. Keys count in any letter case, and with any word separator.
func (s *Settings) decodeSection(prefix string, value any, section reflect.Value) error {
	tree, isTable := value.(map[string]any)
	if name := strings.TrimSuffix(prefix, "."); !isTable {
		return s.Errorf(name, "it must be a section; write [%s] on a line of its own, with its keys below", name)
	}
	keys, taken := keysOf(section.Type()), map[int]bool{}
	for _, written := range slices.Sorted(maps.Keys(tree)) {
		at := slices.IndexFunc(keys, func(key string) bool { return input.Fold(key) == input.Fold(written) })
		if at < 0 {
			return s.File.Errorf("unknown key %s; %s", input.Quote(prefix+written), advice(written, keys))
		}
		if taken[at] {
			return s.Errorf(prefix+keys[at], "it is given twice, in two spellings; remove one")
		}
		taken[at] = true
		s.Give(prefix + keys[at])
		if err := s.decode(prefix+keys[at], tree[written], section.Field(at), section.Type().Field(at).Tag); err != nil {
			return err
		}
	}
	return nil
}

// advice guesses what an unknown key was meant to be.
func advice(written string, keys []string) string {
	if near := input.Nearest(written, keys); near != "" {
		return fmt.Sprintf("did you mean %s?", near)
	}
	top := reflect.TypeFor[schemas.ZoneFile]()
	if slices.Contains(keysOf(top), written) {
		return "move it above the first section"
	}
	for section := range top.Fields() {
		if section.Type.Kind() == reflect.Struct && slices.Contains(keysOf(section.Type), written) {
			return fmt.Sprintf("move it under [%s]", section.Tag.Get("toml"))
		}
	}
	return "remove it, or use one of " + strings.Join(keys, ", ")
}

func (s *Settings) decode(key string, value any, field reflect.Value, tag reflect.StructTag) error {
	switch kind := field.Kind(); {
	case kind == reflect.Pointer:
		field.Set(reflect.New(field.Type().Elem()))
		return s.decode(key, value, field.Elem(), tag)
	case kind == reflect.Struct && field.Type() != reflect.TypeFor[schemas.Position]():
		return s.decodeSection(key+".", value, field)
	case kind == reflect.Slice:
		return s.decodeList(key, value, field, tag)
	case kind == reflect.Map:
		return s.decodeMap(key, value, field, tag)
	}
	if err := s.decodeValue(value, field, tag); err != nil {
		return s.Errorf(key, "%w", err)
	}
	return nil
}

// decodeList takes a single value as a list of one.
func (s *Settings) decodeList(key string, value any, field reflect.Value, tag reflect.StructTag) error {
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	field.Set(reflect.MakeSlice(field.Type(), len(items), len(items)))
	for i, item := range items {
		if item == "" { // a list may name the empty value of a field
			continue
		}
		if err := s.decode(fmt.Sprintf("%s[%d]", key, i+1), item, field.Index(i), tag); err != nil {
			return err
		}
	}
	return nil
}

func (s *Settings) decodeMap(key string, value any, field reflect.Value, tag reflect.StructTag) error {
	tree, isTable := value.(map[string]any)
	if !isTable {
		return s.Errorf(key, "it must pair names with values; write it as { name = value }")
	}
	field.Set(reflect.MakeMap(field.Type()))
	for _, name := range slices.Sorted(maps.Keys(tree)) {
		item := reflect.New(field.Type().Elem()).Elem()
		if err := s.decode(key+"."+name, tree[name], item, tag); err != nil {
			return err
		}
		field.SetMapIndex(reflect.ValueOf(name), item)
	}
	return nil
}
