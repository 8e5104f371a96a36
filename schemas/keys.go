package schemas

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/agnivade/levenshtein"
)

// Key describes one parameter.
type Key struct {
	Name, Default, Help string
	Choices             []string // empty unless the key takes only these
	Range               string   // an interval such as (0,1], for numbers
	field               reflect.StructField
}

// Keys lists every parameter, in the order of Params.
var Keys = sync.OnceValue(func() []Key { return keysOf(reflect.TypeFor[Params](), nil) })

func keysOf(t reflect.Type, path []int) []Key {
	var keys []Key
	for field := range t.Fields() {
		field.Index = slices.Concat(path, field.Index)
		if field.Tag.Get("key") == "" {
			keys = append(keys, keysOf(field.Type, field.Index)...)
			continue
		}
		keys = append(keys, Key{
			Name: field.Tag.Get("key"), Default: field.Tag.Get("default"), Help: field.Tag.Get("help"),
			Choices: strings.FieldsFunc(field.Tag.Get("of"), func(r rune) bool { return r == '|' }),
			Range:   field.Tag.Get("range"), field: field,
		})
	}
	return keys
}

// FindKey returns the key of that name, or an error that names the nearest.
func FindKey(name string) (Key, error) {
	var names []string
	for _, key := range Keys() {
		if key.Name == name {
			return key, nil
		}
		names = append(names, key.Name)
	}
	return Key{}, fmt.Errorf("unknown key %q; did you mean %s? `submit keys` lists them all", name, Nearest(name, names))
}

// Nearest returns the choice that text most resembles, as a whole or after its last dot.
func Nearest[S ~string](text S, choices []S) S {
	typed := strings.ToLower(string(text))
	distance := func(choice S) int {
		whole := strings.ToLower(string(choice))
		tail := whole[strings.LastIndex(whole, ".")+1:]
		return min(levenshtein.ComputeDistance(typed, whole), levenshtein.ComputeDistance(typed, tail)+1)
	}
	return slices.MinFunc(choices, func(a, b S) int { return cmp.Compare(distance(a), distance(b)) })
}

// Defaults returns the parameters of a run with no settings.
func Defaults() Params {
	var p Params
	for _, key := range Keys() {
		if err := p.Set(key.Name, key.Default); err != nil {
			panic(err) // a wrong tag
		}
	}
	return p
}

// Set gives a key the value that text spells. Lists are separated by commas;
// `\,` is a comma within an item.
func (p *Params) Set(name, text string) error {
	key, err := FindKey(name)
	if err != nil {
		return err
	}
	if err := key.parse(p.value(key), strings.Trim(text, " ")); err != nil {
		return fmt.Errorf("%s=%s: %w", name, text, err)
	}
	return nil
}

// Paths lists the small files that p names.
func (p Params) Paths() []Path {
	var paths []Path
	for _, key := range Keys() {
		if path, ok := reflect.TypeAssert[Path](p.value(key)); ok && path != "" {
			paths = append(paths, path)
		}
	}
	return paths
}

func (p *Params) value(key Key) reflect.Value {
	return reflect.ValueOf(p).Elem().FieldByIndex(key.field.Index)
}

func (k Key) parse(into reflect.Value, text string) error {
	if custom, ok := reflect.TypeAssert[encoding.TextUnmarshaler](into.Addr()); ok {
		return custom.UnmarshalText([]byte(text))
	}
	switch into.Kind() {
	case reflect.Slice:
		return k.parseList(into, text)
	case reflect.Bool:
		on, err := strconv.ParseBool(text)
		if err != nil {
			return errors.New("it must be true or false")
		}
		into.SetBool(on)
	case reflect.Uint64:
		n, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return errors.New("it must be a whole number, 0 or more")
		}
		into.SetUint(n)
	case reflect.Int, reflect.Float64:
		return k.parseNumber(into, text)
	default:
		if len(k.Choices) > 0 {
			if text = strings.ToLower(text); !slices.Contains(k.Choices, text) {
				return fmt.Errorf("it must be one of %s; did you mean %s?", strings.Join(k.Choices, ", "), Nearest(text, k.Choices))
			}
		}
		into.SetString(text)
	}
	return nil
}

func (k Key) parseList(into reflect.Value, text string) error {
	into.SetZero()
	for item := range strings.SplitSeq(strings.ReplaceAll(text, `\,`, "\x00"), ",") {
		if item = strings.TrimSpace(strings.ReplaceAll(item, "\x00", ",")); item == "" {
			continue
		}
		value := reflect.New(into.Type().Elem()).Elem()
		if err := k.parse(value, item); err != nil {
			return err
		}
		into.Set(reflect.Append(into, value))
	}
	return nil
}

func (k Key) parseNumber(into reflect.Value, text string) error {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return errors.New("it must be a number")
	}
	lowText, highText, _ := strings.Cut(k.Range[1:len(k.Range)-1], ",")
	low, _ := strconv.ParseFloat(lowText, 64)
	high, _ := strconv.ParseFloat(highText, 64)
	if x < low || x > high || x == low && k.Range[0] == '(' || x == high && strings.HasSuffix(k.Range, ")") {
		return fmt.Errorf("it is out of range; it must be %s", k.Accepts())
	}
	if into.Kind() == reflect.Float64 {
		into.SetFloat(x)
		return nil
	}
	if x != math.Trunc(x) || x > 1<<53 {
		return errors.New("it must be a whole number of at most 15 digits")
	}
	into.SetInt(int64(x))
	return nil
}

// Accepts says in words which values the key takes, where they are limited.
func (k Key) Accepts() string {
	if k.Range == "" {
		return strings.Join(k.Choices, ", ")
	}
	low, high, _ := strings.Cut(k.Range[1:len(k.Range)-1], ",")
	text := map[byte]string{'[': "at least ", '(': "above "}[k.Range[0]] + low
	if high != "inf" {
		text += map[byte]string{']': " and at most ", ')': " and below "}[k.Range[len(k.Range)-1]] + high
	}
	return text
}
