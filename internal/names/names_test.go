package names_test

import (
	"fmt"
	"slices"
	"testing"

	"tablecall/internal/names"
)

func TestCleanDropsWhatCannotBeSeen(t *testing.T) {
	for in, want := range map[string]string{
		"  Anna \t Aho\r\n":       "Anna Aho",
		"Anna\nAho":               "Anna Aho",
		"Anna\u00a0Aho":           "Anna Aho",
		"Ma\u0308kinen":           "Mäkinen",
		"Ma\u200b\u0308ki":        "Mäki",
		"\u202eAnna\u2066\x00":    "Anna",
		"An\u200dna\ufeff\u00ad":  "Anna",
		"\u3164\u2800 \ufe0f":     "",
		"Anna\U000e0041\xff":      "Anna",
		"🎱\u200d \u200d\u200bAho": "🎱 Aho",
	} {
		if got := names.Clean(in); got != want {
			t.Errorf("Clean(%+q) = %+q, want %+q", in, got, want)
		}
	}
}

func TestCleanKeepsEmojiAndJoinedScriptsWhole(t *testing.T) {
	for _, name := range []string{
		"👨\u200d👩\u200d👧", "🏳\ufe0f\u200d🌈", "👩🏽\u200d🚀", "1\ufe0f\u20e3", "❤\ufe0f", "🇫🇮", "علی\u200cرضا",
		"🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f",
	} {
		if got := names.Clean(name); got != name {
			t.Errorf("Clean(%+q) = %+q", name, got)
		}
	}
}

func TestKeyIsEqualOnlyForSpellingsOfOneName(t *testing.T) {
	groups := [][]string{
		{"Päivi Mäkinen", "makinen paivi", "MÄKINEN, Päivi", "Päivi Mäkinen 🎱"},
		{"Jörg Weiß", "WEISS, JORG", "JÖRG WEIẞ"},
		{"Anna-Liisa O'Neil", "anna liisa o’neil", "ONeil, Anna-Liisa", "Anna Liisa O´Neil"},
		{"Łukasz Sørensen", "lukasz sorensen"},
		{"Anna", "𝐀𝐧𝐧𝐚", "Ａｎｎａ"}, {"Anna 2"},
		{"Anna Aho / Ben Berg", "Berg Ben & Aho Anna"}, {"Anna Berg / Ben Aho"},
		{"🎱"}, {"🔥"}, {"❤", "❤\ufe0f"}, {"???"}, {"+"}, {"ガ"}, {"カ"}, {"Иван", "ИВАН"},
	}
	seen := map[string]string{"": "the empty name"}
	for _, group := range groups {
		key := names.Key(group[0])
		if other, ok := seen[key]; ok {
			t.Errorf("%s has the key of %s", group[0], other)
		}
		seen[key] = group[0]
		for _, name := range group[1:] {
			if got := names.Key(name); got != key {
				t.Errorf("Key(%q) = %q, want %q", name, got, key)
			}
		}
	}
}

var club = []string{"Anna Aho", "anna aho", "Anna Berg", "Annamari Koski", "Jörg Müller", "Uwe Schroeder", "🎱", "Johanna Ek"}

func TestFindGivesTheBestTierOnly(t *testing.T) {
	for query, want := range map[string][]int{
		"Anna Aho": {0}, "AHO, anna": {0, 1}, "anna": {0, 1, 2}, "ann": {0, 1, 2, 3}, "b ann": {2},
		"a anna": {0, 1}, "muller": {4}, "Mueller Joerg": {4}, "schröder": {5}, "🎱": {6},
		"": nil, "oski": nil, "berg berg": nil, "kosky": nil, "?": nil,
	} {
		if got := names.Find(query, club); !slices.Equal(got, want) {
			t.Errorf("Find(%q) = %v, want %v", query, got, want)
		}
	}
}

func TestSuggestRanksAndForgivesASlip(t *testing.T) {
	for query, want := range map[string][]int{
		"": {0, 1, 2, 3, 4}, "anna": {0, 1, 2, 3, 7}, "anna aho": {1, 0},
		"kosky": {3}, "ksoki": {3}, "kski": {3}, "kooski": {3}, "zzz": nil,
	} {
		if got := names.Suggest(query, club, 5); !slices.Equal(got, want) {
			t.Errorf("Suggest(%q) = %v, want %v", query, got, want)
		}
	}
}

func FuzzACleanNameFindsItself(f *testing.F) {
	for _, name := range club {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, s string) {
		clean := names.Clean(s)
		if (clean == "") != (names.Key(s) == "") {
			t.Fatalf("%+q has the key %+q", clean, names.Key(s))
		}
		if clean != "" && len(names.Find(s, []string{clean})) != 1 {
			t.Fatalf("%+q does not find %+q", s, clean)
		}
	})
}

func BenchmarkSuggestAmong4096(b *testing.B) {
	candidates := make([]string, 4096)
	for i := range candidates {
		candidates[i] = fmt.Sprint(club[i%len(club)], i)
	}
	for b.Loop() {
		names.Suggest("jorg mul", candidates, 25)
	}
}
