package view_test

import (
	"testing"

	"tablecall/internal/view"
)

func TestShortNamesTellEntrantsApart(t *testing.T) {
	want := map[string]string{
		"Maria-Magdalena Virtanen-Aaltonen": "M. Virtanen-Aaltonen",
		"Maria Berg":                        "Ma. Berg",
		"Mikko Berg":                        "Mi. Berg",
		"Anna-Maria-Liisa Ek":               "Anna-Maria-Liisa Ek",
		"Anna-Maria-Leena Ek":               "Anna-Maria-Leena Ek",
		"Aino Aho & Eero Salo":              "A. Aho & E. Salo",
		"Otto":                              "Otto",
	}
	var e view.Event
	for name := range want {
		e.Entrants = append(e.Entrants, view.Entrant{Name: name})
	}
	short := e.ShortNames()
	for name, form := range want {
		if got := short.Of(name); got != form {
			t.Errorf("%s became %q, want %q", name, got, form)
		}
	}
}
