package league_test

import (
	"slices"
	"testing"

	"tablecall/internal/clubtest"
)

func clubWithEntrants(t *testing.T, entrants ...string) *clubtest.Club {
	t.Helper()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Doubles format:cup tables:1")
	for _, name := range entrants {
		c.Staff("/player add name:%s", name)
	}
	return c
}

func wantEntrants(c *clubtest.Club, want ...string) {
	c.TB.Helper()
	if got := c.Event().EntrantNames(); !slices.Equal(got, want) {
		c.TB.Errorf("the entrants are %q, want %q", got, want)
	}
}

func TestForgettingFindsTheNameInOthers(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ person, other, left string }{
		{"Aino Aho", "Aino Aho ja Eero Eskola", "? ja Eero Eskola"},
		{"Aino Aho", "Eero Eskola und AINO AHO", "Eero Eskola und ?"},
		{"Aino Aho", "Aino Aho, Eero Eskola", "?, Eero Eskola"},
		{"Aino Aho", "Aho Aino - Eero Eskola", "? - Eero Eskola"},
		{"Aino Aho", "Aho, Aino/Eskola, Eero", "?/Eskola, Eero"},
		{"Aino Aho", "Team Aino Aho", "Team ?"},
		{"Aino", "Aino and Eero", "? and Eero"},
		{"Aino", "Eero–Aino", "Eero–?"},
		{"Aino Aho", "Eero Aho, Aino Eskola", "Eero Aho, Aino Eskola"},
		{"Aino Aho", "Aino Ahonen / Aino Aho-Laine", "Aino Ahonen / Aino Aho-Laine"},
		{"Aino", "Aino Aho / Eero", "Aino Aho / Eero"},
	} {
		t.Run(test.other, func(t *testing.T) {
			t.Parallel()
			c := clubWithEntrants(t, test.person, test.other)
			preview := c.Staff("/league forget player:%s", test.person)
			if test.left != test.other {
				preview.Says("taken out of these: " + test.other)
			}
			c.Confirm(preview).Says("Forgotten")
			wantEntrants(c, test.left)
		})
	}
}

func TestForgettingAFirstNameSparesOthersWhoHaveIt(t *testing.T) {
	t.Parallel()
	c := clubWithEntrants(t, "Aino", "Aino Aho")
	c.Confirm(c.Staff("/league forget player:Aino").Says("and stay: Aino Aho"))
	wantEntrants(c, "Aino Aho")
}

func TestForgettingOneOfAPairLeavesTheOther(t *testing.T) {
	t.Parallel()
	onStoresWithTraces(t, func(c *clubtest.Club, traces func() []byte) {
		holdCup(c, "First", "Pekka Puu / Olli Oja", "Bea / Carl")
		c.Staff("/event create name:Second format:cup tables:1")
		c.Staff("/player add name:Pekka Pora ja Pekka Puu")
		if choices := c.Await(c.Director.Suggest(c.Hall, "/league forget player:puu")).Choices; choices[0].Value != "Pekka Puu" {
			c.TB.Errorf("the suggestions are %v", choices)
		}
		c.Staff("/league forget player:Pekka").Says("Pekka Puu", "Pekka Pora", "Whom do you mean")
		first := c.Staff("/league forget player:Puu")
		c.Confirm(c.Staff("/league forget player:Pekka Puu").Says("Forget Pekka Puu?", "Pekka Puu / Olli Oja", "Pekka Pora ja Pekka Puu"))
		wantTraces(c, traces(), false, "Pekka Puu")
		wantEntrants(c, "Pekka Pora ja ?")
		wantPoints(c, "", "1 ? / Olli Oja 17, 2 Bea / Carl 13")
		c.Confirm(first).Says("has been forgotten")

		c.Confirm(c.Staff("/league forget player:Bea / Carl").Says("Forget Bea / Carl?"))
		wantTraces(c, traces(), false, "Carl")
	})
}
