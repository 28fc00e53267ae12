package board

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"tablecall/engine/rules"
	"tablecall/internal/eventtest"
	"tablecall/internal/view"
)

func TestFind(t *testing.T) {
	var entrants []view.Entrant
	for i, name := range []string{"Väinö Mäki", "Väinö Mäkinen", "Jürgen Weiß", "Фёдор Жуков", "Aino Salo / Åke Järvi", "🎱"} {
		entrants = append(entrants, view.Entrant{Name: name, Number: rules.Number(i + 1)})
	}
	for query, want := range map[string][]int{
		"vaino": {0, 1}, "VÄINÖ MÄKI": {0}, "maki, vaino": {0}, "v makin": {1}, "aino": {4}, "kinen": {1},
		"juergen weiss": {2}, "jurgen": {2}, "федор": {3}, "ake": {4}, "3": {2}, "🎱": {5}, "zz": nil, "?": nil, "\u200b": nil,
	} {
		if got := find(spell(entrants), query); !slices.Equal(got, want) {
			t.Errorf("%q finds %v, want %v", query, got, want)
		}
	}
}

func TestACardSaysWhatIsNextForThePlayer(t *testing.T) {
	e := newClub(t).hold(cup(16, eventtest.Started))
	card := func(n rules.Number) string { return e.get("/search?q=" + strconv.Itoa(int(n))) }
	d := e.document("")
	playing, next := d.Game(d.Tables[1].Game), d.Game(d.UpNext[0])
	wantAll(t, card(playing.A), "Now at table 2", "Against "+d.Player(playing.B).Name, "with White")
	wantAll(t, card(next.B), "Be ready by "+next.ReadyAt.Format("15:04"), "Against "+d.Player(next.A).Name, "with Black")

	first := e.running()
	e.win(first, 41)
	wantAll(t, card(first.A), "Be ready by", "not known yet", "1 win · 0 losses", "Beat "+d.Player(first.B).Name+" · 60–41")
	wantAll(t, card(first.B), "Out of the event", "41–60")

	wantAll(t, e.get("/search?q=nobody"), "Nobody here has that name.")
	if many := e.get("/search?q=e"); strings.Count(many, "<article") > mostFound {
		t.Errorf("too many cards: %s", many)
	}
	wantAll(t, e.get("/search?q=nen&lang=fi"), "Mäkinen", "Virtanen")
}
