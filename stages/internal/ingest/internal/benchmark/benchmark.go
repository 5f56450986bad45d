// Package benchmark reads the public arc-routing instances: CARPLIB in Spanish and in English, the mixed networks
// with and without disposal sites, and the Hefei and Beijing lists.
package benchmark

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

// kindsCure says what a ZONE may be, to a user whose file is none of them.
const kindsCure = "give a zone file (.toml), a map (.osm, .osm.gz, .osm.pbf, .geojson, .shp), a graph (.csv) or a benchmark file"

const maxLines = 2 * input.MaxStreets

var (
	link      = regexp.MustCompile(`^\(\s*(-?\d+)\s*,\s*(-?\d+)\s*\)`)
	plainRow  = regexp.MustCompile(`^(-?\d+)\s+(-?\d+)\s+(\S+)\s+(\S+)$`)
	junctions = regexp.MustCompile(`-?\d+`)
)

type reader struct {
	*streets.Map
	head    map[string]string
	section string
	line    int
	plain   bool // some row is of the Beijing kind
	ended   bool
}

// Read reads an instance, and the settings that its header gives.
func Read(file input.File) (*streets.Map, *zonefile.Settings, error) {
	text, err := file.Text(input.MaxFile, input.Habits{Notes: new(input.Notes)}) // only comments stray from ASCII
	if err != nil {
		return nil, nil, err
	}
	r := &reader{Map: &streets.Map{File: file, Graph: true}, head: map[string]string{}}
	r.Streets = make([]streets.Street, 0, min(strings.Count(text.Content, "\n"), input.MaxStreets)+1) // growing would take twice the memory
	for line := range strings.Lines(text.Content) {
		if r.line++; r.line > maxLines {
			return nil, nil, file.TooMany("lines", maxLines)
		}
		if err := r.readLine(strings.TrimSpace(line)); err != nil {
			return nil, nil, err
		}
	}
	if len(r.Streets) == 0 {
		return nil, nil, file.Errorf("it lists no streets, so it is cut off or is no benchmark file; %s", kindsCure)
	}
	if err := r.checkEnd(); err != nil {
		return nil, nil, err
	}
	settings, err := r.settings()
	return r.Map, settings, err
}

func (r *reader) errorf(format string, args ...any) error {
	return r.File.ErrorAt(fmt.Sprint("line ", r.line), format, args...)
}

func (r *reader) readLine(line string) error {
	if len(line) > input.MaxToken {
		return r.errorf("the line is longer than %d MiB, so this is no benchmark file; %s", input.MaxToken>>20, kindsCure)
	}
	if parts := link.FindStringSubmatch(line); parts != nil {
		return r.readLink(parts[1], parts[2], line[len(parts[0]):])
	}
	if key, value, ok := strings.Cut(line, ":"); ok {
		if key = strings.ToUpper(strings.TrimSpace(key)); len(r.head) < 1000 {
			r.head[key] = strings.TrimSpace(value)
		}
		if strings.Contains(key, "LIST") {
			r.section = key
		}
		return nil
	}
	if parts := plainRow.FindStringSubmatch(line); parts != nil {
		return r.readPlainRow(parts[1], parts[2], parts[3:])
	}
	r.ended = r.ended || line == "END"
	switch {
	case len(r.head) == 0 && r.line > 100:
		return r.File.Errorf("it has no header, so it is no benchmark file; %s", kindsCure)
	case len(r.head) > 0 && strings.ContainsAny(line, "(0123456789"):
		return r.errorf("%s is cut off, or is not a street such as (1,2) cost 5 demand 3; correct it, or %s", input.Quote(line), kindsCure)
	}
	return nil
}

func (r *reader) quantities(words []string) ([]schemas.Quantity, error) {
	var values []schemas.Quantity
	for _, word := range words {
		value, err := quantity(word)
		if err != nil {
			return nil, r.errorf("%w", err)
		}
		values = append(values, value)
	}
	return values, nil
}

func quantity(word string) (schemas.Quantity, error) {
	value, err := input.Number(word, '.')
	if err != nil {
		return 0, fmt.Errorf("cannot use %s: %w; correct it", input.Quote(word), err)
	}
	if value < 0 {
		return 0, fmt.Errorf("%s is negative; give zero or more", word)
	}
	return input.Quantity(value), nil
}

// readLink reads "cost c", "cost c demand d" or "serv_cost s trav_cost c demand d", however the words are spelt.
func (r *reader) readLink(from, to, rest string) error {
	var words []string
	for word := range strings.FieldsSeq(rest) {
		if strings.ContainsAny(word, "0123456789") && len(words) < 4 {
			words = append(words, word)
		}
	}
	values, err := r.quantities(words)
	oneWay, n := strings.Contains(r.section, "ARCS"), len(values)
	switch required := !strings.Contains(r.section, "NOREQ"); {
	case err != nil:
		return err
	case !required && n > 0:
		return r.add(from, to, oneWay, values[0], nil)
	case required && (n == 2 || n == 3):
		return r.add(from, to, oneWay, values[n-2], &streets.Waste{Demand: values[n-1], Service: values[0]})
	}
	return r.errorf("the street has %s; give its cost, and in a required section its demand too", input.Counted(n, "number"))
}

func (r *reader) readPlainRow(from, to string, words []string) error {
	values, err := r.quantities(words)
	if err != nil {
		return err
	}
	r.plain = true
	if values[1] == 0 {
		return r.add(from, to, false, values[0], nil)
	}
	return r.add(from, to, false, values[0], &streets.Waste{Demand: values[1], Service: values[0]})
}

func (r *reader) add(from, to string, oneWay bool, travel schemas.Quantity, waste *streets.Waste) error {
	r.Streets = append(r.Streets, streets.Street{
		Street: model.Street{From: r.Junction(from), To: r.Junction(to), OneWay: oneWay, Travel: model.Time(travel)},
		ID:     strconv.Itoa(len(r.Streets) + 1), Row: r.line, Waste: waste,
	})
	return r.CheckSize()
}

// checkEnd finds a plain list that is cut off. The other dialects end with their depot.
func (r *reader) checkEnd() error {
	required, _ := strconv.Atoi(r.head["REQUIRED EDGES"])
	others, _ := strconv.Atoi(r.head["NON-REQUIRED EDGES"])
	if r.plain && !r.ended && len(r.Streets) < required+others {
		return r.File.Errorf("it has no END, and only %d of its %d streets, so it is cut off; copy it again", len(r.Streets), required+others)
	}
	return nil
}
