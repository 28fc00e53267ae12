package chart

import (
	"slices"
	"strings"
	"testing"
)

func mustTypesetter(t *testing.T) *typesetter {
	t.Helper()
	fonts, err := newTypesetter()
	if err != nil {
		t.Fatal(err)
	}
	return fonts
}

func TestOnlyWhatTheFontsLackIsSubstituted(t *testing.T) {
	fonts := mustTypesetter(t)
	const marks = "★▶▸✖○·…–" + markCarried + markDrawn + markForfeit + markLot
	for _, st := range []style{regular(15), bold(15)} {
		missing := fonts.glyph(substitute, st)
		if !slices.Contains(missing.mask, 255) {
			t.Fatal("the substitute is invisible")
		}
		for _, r := range "ÅäößẞřőłşЖёїΩ" + marks {
			if fonts.glyph(r, st) == missing {
				t.Errorf("%c is substituted", r)
			}
		}
		for _, r := range "李한🎱" {
			if fonts.glyph(r, st) != missing {
				t.Errorf("%c is not substituted", r)
			}
		}
	}
}

func TestNamesAreShortenedAsAPersonWould(t *testing.T) {
	fonts := mustTypesetter(t)
	for name, want := range map[string]string{
		"Aino Mäkinen":                            "Aino Mäkinen",
		"Aino Ma\u0308ki\u200dnen\n":              "Aino Mäkinen",
		"Maximiliane Theresia von Berg":           "M. T. von Berg",
		"Hämäläinen, Marja-Liisa Annikki":         "Hämäläinen, M. A.",
		"Maximiliane Hämäläinen 2":                "M. Hämäläinen 2",
		"Aleksanteri Aho / Marjatta Salo":         "A. Aho / M. Salo",
		"Aleksanteri Kärkkäinen & Marjatta Niemi": "Kärkkäinen & Niemi",
		strings.Repeat("W", 5000):                 strings.Repeat("W", 10) + "…",
	} {
		if got := fonts.fitName(name, regular(15), 150); got != want {
			t.Errorf("%.40q became %q, want %q", name, got, want)
		}
	}
}

func TestHebrewIsDrawnFromTheRight(t *testing.T) {
	if got, want := string(inDrawingOrder("1. אב גד (x)")), "1. דג בא (x)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestArabicIsJoinedAndDrawnFromTheRight(t *testing.T) {
	fonts := mustTypesetter(t)
	for name, want := range map[string]string{
		"محمد علي": "\ufef2\ufee0\ufecb \ufeaa\ufee4\ufea4\ufee3",
		"سلام":     "\ufee1\ufefc\ufeb3",
		"عُمر ١٢":  "\ufeae\ufee4\u064f\ufecb ١٢",
		"پری…":     "…\ufbfc\ufeae\ufb58",
	} {
		got := inDrawingOrder(fonts.fitName(name, bold(15), 150))
		if string(got) != want {
			t.Errorf("%s is drawn as %+q, want %+q", name, string(got), want)
		}
		if slices.ContainsFunc(got, func(r rune) bool { return fonts.glyph(r, bold(15)) == fonts.glyph(substitute, bold(15)) }) {
			t.Errorf("the fonts lack a letter of %s", name)
		}
	}
}

func FuzzAnyNameFits(f *testing.F) {
	for _, name := range []string{"", ", ", " / ", "a, b / c & d", "\xff", "لا لَا ـ ﷺ", "1 2 3 4 5 6 7 8 9 10 11 12", "é" + strings.Repeat("\u0301", 300)} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		fonts := mustTypesetter(t)
		if got := fonts.fitName(name, bold(15), 60); fonts.width(got, bold(15)) > 60 {
			t.Errorf("%q became %q, which is too wide", name, got)
		}
	})
}
