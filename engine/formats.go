package engine

import (
	"maps"
	"slices"

	"tablecall/engine/cup"
	"tablecall/engine/kaisa"
	"tablecall/engine/rules"
)

// FormatName names a tournament format. The values are stored.
type FormatName string

// The formats.
const (
	Kaisa FormatName = "kaisa"
	Cup   FormatName = "cup"
)

var formats = map[FormatName]rules.Format{
	Kaisa: kaisa.Format{},
	Cup:   cup.Format{},
}

// Formats returns the name of every format, sorted.
func Formats() []FormatName { return slices.Sorted(maps.Keys(formats)) }

// Rules returns the format's pairing rules, or nil for an unknown name.
func (f FormatName) Rules() rules.Format { return formats[f] }

func (s *State) format() rules.Format { return formats[s.Settings.Format] }

// Traits says which features the event's format has.
func (s *State) Traits() rules.Traits { return s.format().Traits() }
