package league_test

import (
	"testing"

	"tablecall/internal/clubtest"
)

func TestOnlyThoseWhoCameAreRanked(t *testing.T) {
	t.Parallel()
	for _, absence := range []string{"/player withdraw player:Ghost", "/game forfeit game:Ghost absent:Ghost"} {
		c := clubtest.New(t, clubtest.Options{})
		c.Staff("/event create name:Cup format:cup tables:2")
		c.Staff("/event edit setting:colours value:off")
		addByName(c, "Aino", "Bea", "Carl", "Ghost")
		c.Confirm(c.Staff("/event draw pairs:Aino - Ghost, Bea - Carl"))
		c.Staff("/event start")
		c.Staff("%s", absence)
		c.Staff("/game result game:Bea winner:Bea")
		c.Staff("/player withdraw player:Bea")
		// Aino won the cup by two walkovers, and Bea left after a game.
		wantPoints(c, "", "1 Aino 18, 2 Bea 14, 3 Carl 11")
		c.Staff("/ranking player:Ghost").Says("no result")
		c.Staff("/player merge name:Ghost into:Carl").Says("cannot be one person")
	}
}

func TestAKaisaNoShowIsNotRanked(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	startEvening(c, "Evening", "Ghost")
	c.Staff("/player withdraw player:Ghost")
	c.PlayOut(func(int) int { return 0 })
	if rows := exportedRanking(c, "").Rows; len(rows) != 4 {
		t.Errorf("the ranking is %+v, want the four who played", rows)
	}
	c.Staff("/ranking player:Ghost").Says("no result")
}
