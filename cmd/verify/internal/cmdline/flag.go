package cmdline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Category is the heading under which help lists a flag.
type Category string

// Flag is all that there is to say about a flag.
type Flag struct {
	Name     string
	Category Category
	Value    Value
	// Usage is a phrase that names the value between backquotes, as in "read `FILE`".
	// The value's choices and default are added to it.
	Usage string
	// Default, unless empty, is parsed in place of a flag that is not given.
	Default string
	// Absent says what happens without a flag that has no Default.
	Absent string

	short string // a second name
}

// Spelling returns the flag's name with its dashes.
func (f Flag) Spelling() string { return dashed(f.Name) }

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

// placeholder is empty for a switch.
func (f Flag) placeholder() string {
	_, rest, _ := strings.Cut(f.Usage, "`")
	placeholder, _, _ := strings.Cut(rest, "`")
	return placeholder
}

func (f Flag) description() string {
	description := strings.ReplaceAll(f.Usage, "`", "")
	if choices := f.Value.choices; len(choices) > 0 && f.Value.isList {
		description += ": " + strings.Join(choices, ", ")
	} else if len(choices) > 0 {
		description += ": " + Series(choices, "or")
	}
	if f.Value.repeats {
		description += "; may be repeated"
	}
	if fallback := cmp.Or(f.Default, f.Absent); fallback != "" {
		description += " (default: " + fallback + ")"
	}
	return description
}

// Value binds a flag to a variable.
type Value struct {
	set      func(flag, text string) error
	isSwitch bool
	isList   bool
	repeats  bool
	isPath   bool
	choices  []string
}

// Switch is a flag that takes no value, though --flag=false is understood.
func Switch(variable *bool) Value {
	value := One(variable, boolean)
	value.isSwitch = true
	return value
}

// One is a flag with a single value.
func One[T any](variable *T, kind Type[T]) Value {
	return bind(kind, func(value T) { *variable = value })
}

// Maybe is like [One], where a flag that is not given must be told from every value.
func Maybe[T any](variable **T, kind Type[T]) Value {
	return bind(kind, func(value T) { *variable = &value })
}

// Call is like [One], and hands the value to a function.
func Call[T any](take func(T), kind Type[T]) Value { return bind(kind, take) }

// Append is a flag that may be given several times.
func Append[T any](variable *[]T, kind Type[T]) Value {
	return bind(kind, func(value T) { *variable = append(*variable, value) }).Repeated()
}

// List is a flag with different values between commas.
func List[T any](variable *[]T, item Type[T]) Value {
	value := One(variable, Type[[]T]{Choices: item.Choices, Parse: func(text string) ([]T, error) {
		var values []T
		var seen []string
		for word := range strings.SplitSeq(text, ",") {
			word = strings.TrimSpace(word)
			if word == "" || slices.Contains(seen, word) {
				return nil, fmt.Errorf("is %q, which has an empty or repeated item", text)
			}
			value, err := item.Parse(word)
			if err != nil {
				return nil, err
			}
			values, seen = append(values, value), append(seen, word)
		}
		return values, nil
	}})
	value.isList = true
	return value
}

// Func hands the flag's name and text to a parser whose errors name the flag themselves.
func Func(set func(flag, text string) error) Value { return Value{set: set} }

// Repeated lets the flag be given several times. Spaces around each value are dropped.
func (v Value) Repeated() Value {
	set := v.set
	v.set = func(flag, text string) error { return set(flag, strings.TrimSpace(text)) }
	v.repeats = true
	return v
}

func bind[T any](kind Type[T], store func(T)) Value {
	return Value{isPath: kind.IsPath, choices: kind.Choices, set: func(flag, text string) error {
		value, err := kind.Parse(text)
		if err != nil {
			return fmt.Errorf("%s %w", dashed(flag), err)
		}
		store(value)
		return nil
	}}
}
