package main

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// words are all that a flag may be. Checking, help, completion and the pinned interface read them from here.
type words []string

func (w words) pick(text string) (string, error) {
	if word := strings.ToLower(strings.TrimSpace(text)); slices.Contains(w, word) {
		return word, nil
	}
	last := len(w) - 1
	return "", wordError{text, fmt.Sprintf("choose %s or %s", strings.Join(w[:last], ", "), w[last])}
}

func (w words) offered() words { return w }

// worded is a flag's value that has a fixed set of words.
type worded interface{ offered() words }

type wordError struct{ given, cure string }

func (e wordError) Error() string { return e.cure }

// choice is a flag that takes one of some words.
type choice struct {
	words
	chosen *string
}

func addChoice(flags *pflag.FlagSet, chosen *string, name, byDefault, usage string, among ...string) {
	*chosen = byDefault
	flags.Var(choice{among, chosen}, name, fmt.Sprintf("%s: `%s`", usage, strings.Join(among, "|")))
}

func (c choice) Type() string   { return "word" }
func (c choice) String() string { return *c.chosen }

func (c choice) Set(text string) (err error) {
	*c.chosen, err = c.pick(text)
	return err
}

// choices is a flag that takes several of some words, and by default all. It keeps them in their own order, once each.
type choices struct {
	words
	chosen *[]string
	given  []string
}

func addChoices(flags *pflag.FlagSet, chosen *[]string, name, usage string, among ...string) {
	*chosen = among
	flags.Var(&choices{words: among, chosen: chosen}, name, usage)
}

func (c *choices) Type() string   { return "words" }
func (c *choices) String() string { return strings.Join(*c.chosen, ",") }

func (c *choices) Set(text string) error {
	for item := range strings.SplitSeq(text, ",") {
		word, err := c.pick(item)
		if err != nil {
			return err
		}
		c.given = append(c.given, word)
	}
	*c.chosen = slices.DeleteFunc(slices.Clone(c.words), func(word string) bool { return !slices.Contains(c.given, word) })
	return nil
}

// decimal is a whole number that drops its leading zeros. Left to pflag, --keep-days 030 would be octal, and keep 24.
type decimal struct{ pflag.Value }

var leadingZeros = regexp.MustCompile(`^([+-]?)0+(\d)`)

func (d decimal) Set(text string) error {
	return d.Value.Set(leadingZeros.ReplaceAllString(text, "$1$2"))
}

func readInDecimal(flag *pflag.Flag) {
	if kind := flag.Value.Type(); kind == "int" || kind == "uint64" {
		flag.Value = decimal{flag.Value}
	}
}

// cures say, by a flag's type, what it takes.
var cures = map[string]string{
	"bool":          "give the flag alone, or with =true or =false",
	"int":           "give a whole number",
	"uint64":        "give a whole number, 0 or more",
	"intSlice":      "give whole numbers, with commas between",
	"float64":       "give a number, such as 0.5",
	"duration":      "give a time with its unit, such as 10s or 5m",
	"durationSlice": "give times with their units and commas between, such as 1s,10s",
}

// explainFlag words a value that cannot be parsed for a person, where pflag would name Go's functions.
func explainFlag(_ *cobra.Command, err error) error {
	invalid, isValue := errors.AsType[*pflag.InvalidValueError](err)
	if !isValue {
		return err
	}
	flag, given := invalid.GetFlag(), invalid.GetValue()
	if wrong, isWord := errors.AsType[wordError](err); isWord {
		given = wrong.given
	}
	return fmt.Errorf("--%s cannot be %q; %s", flag.Name, given, cmp.Or(cures[flag.Value.Type()], invalid.Unwrap().Error()))
}
