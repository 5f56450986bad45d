package zonefile

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

func (s *Settings) decodeValue(value any, field reflect.Value, tag reflect.StructTag) (err error) {
	switch target := field.Addr().Interface().(type) {
	case *schemas.Position:
		*target, err = position(value)
	case *string:
		*target, err = word(value, strings.Fields(tag.Get("oneof")))
	case *bool:
		var ok bool
		if *target, ok = input.YesNo(input.Clean(fmt.Sprint(value))); !ok {
			err = fmt.Errorf("%s is neither true nor false; write one of those", shown(value))
		}
	default:
		err = s.decodeNumber(value, field, tag)
	}
	return err
}

func (s *Settings) decodeNumber(value any, field reflect.Value, tag reflect.StructTag) error {
	read := number
	if field.Type() == reflect.TypeFor[schemas.Duration]() {
		read = s.duration
	}
	n, err := read(value)
	if err != nil {
		return err
	}
	if err := checkRange(n, tag); err != nil {
		return fmt.Errorf("%s is out of range; give %w", shown(value), err)
	}
	switch field.Kind() {
	case reflect.Float64:
		field.SetFloat(n)
	case reflect.Int:
		if n != math.Trunc(n) {
			return fmt.Errorf("%s has a fraction; give a whole number", shown(value))
		}
		field.SetInt(int64(n))
	default:
		field.SetInt(int64(input.Quantity(n)))
	}
	return nil
}

func checkRange(n float64, tag reflect.StructTag) error {
	for _, bound := range []struct {
		tag, want string
		holds     func(limit float64) bool
	}{
		{"min", "at least", func(limit float64) bool { return n >= limit }},
		{"above", "more than", func(limit float64) bool { return n > limit }},
		{"max", "at most", func(limit float64) bool { return n <= limit }},
	} {
		if limit, err := strconv.ParseFloat(tag.Get(bound.tag), 64); err == nil && !bound.holds(limit) {
			return fmt.Errorf("%s %s", bound.want, tag.Get(bound.tag))
		}
	}
	return nil
}

func shown(value any) string {
	if text, ok := value.(string); ok {
		return input.Quote(text)
	}
	return fmt.Sprintf("%.60s", fmt.Sprint(value))
}

// word reads a text, which must be one of the choices if there are any. A number counts as its digits.
func word(value any, choices []string) (text string, err error) {
	switch v := value.(type) {
	case string:
		text = strings.TrimSpace(v)
	case int64:
		text = strconv.FormatInt(v, 10)
	case float64:
		text = strconv.FormatFloat(v, 'f', -1, 64)
	case bool:
		text = strconv.FormatBool(v)
	default:
		return "", fmt.Errorf("%s is not a text; put one text in quotes", shown(value))
	}
	for _, choice := range choices {
		if input.Fold(choice) == input.Fold(text) {
			return choice, nil
		}
	}
	if len(choices) > 0 {
		return "", fmt.Errorf("%s is not allowed; use one of %s", shown(value), input.List(choices))
	}
	if text == "" {
		return "", errors.New("it is empty; give a value, or remove the key")
	}
	return text, nil
}

func number(value any) (n float64, err error) {
	switch v := value.(type) {
	case int64:
		n, err = float64(v), input.CheckNumber(float64(v))
	case float64:
		n, err = v, input.CheckNumber(v)
	case string:
		if v = input.Clean(v); strings.Contains(v, ",") {
			n, err = input.Number(v, 0)
		} else {
			n, err = input.Number(v, '.')
		}
	default:
		err = errors.New("it is not a number")
	}
	if err != nil {
		return 0, fmt.Errorf("cannot use %s: %w; write a plain number, such as 9000 or 0.5", shown(value), err)
	}
	return n, nil
}

var (
	unitNames    = strings.NewReplacer(" ", "", "hours", "h", "hour", "h", "minutes", "m", "mins", "m", "min", "m", "seconds", "s", "sec", "s")
	hoursMinutes = regexp.MustCompile(`^\d+h[0-5]\d$`)
)

// duration reads a number, or a text with units as seconds.
func (s *Settings) duration(value any) (float64, error) {
	if clock, ok := value.(toml.LocalTime); ok {
		value = fmt.Sprintf("%dh%dm%ds", clock.Hour, clock.Minute, clock.Second)
	}
	text, isText := value.(string)
	if text = input.Clean(text); !isText || input.IsNumber(text) {
		return number(value)
	}
	if text = unitNames.Replace(strings.ToLower(strings.ReplaceAll(text, ",", "."))); hoursMinutes.MatchString(text) {
		text += "m"
	}
	d, err := time.ParseDuration(text)
	if err != nil {
		return 0, fmt.Errorf(`%s is not a time; give a number of seconds, or a duration such as "7h30m"`, shown(value))
	}
	s.Seconds = true
	return d.Seconds(), nil
}

// position reads [lon, lat], "lon,lat" or a junction's id.
func position(value any) (schemas.Position, error) {
	pair, isList := value.([]any)
	if !isList {
		id, err := word(value, nil)
		lon, lat, _ := strings.Cut(strings.Trim(input.Clean(id), "[]()"), ",")
		if pair = []any{lon, lat}; !input.IsNumber(input.Clean(lon)) || !input.IsNumber(input.Clean(lat)) {
			return schemas.Position{Junction: input.Clean(id)}, err
		}
	}
	if len(pair) != 2 {
		return schemas.Position{}, fmt.Errorf("%s is not a position; write [longitude, latitude] with decimal points, or a junction id", shown(value))
	}
	lon, lonErr := number(pair[0])
	lat, latErr := number(pair[1])
	return schemas.Position{Lon: lon, Lat: lat}, errors.Join(lonErr, latErr)
}
