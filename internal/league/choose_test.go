package league_test

import (
	"strings"
	"testing"
	"time"

	"tablecall/internal/clubtest"
)

// startEvening starts a kaisa event of P01 to P04 and any others.
func startEvening(c *clubtest.Club, name string, others ...string) {
	c.TB.Helper()
	c.Staff("/event create name:%s format:kaisa tables:2", name)
	c.Join(4)
	for _, other := range others {
		c.Run(c.Member(other), "/join")
	}
	c.Staff("/event start event:%s", name).Says(name + " has started")
}

func TestAnUnfinishedEveningGivesWayToTheOneBeingPlayed(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	startEvening(c, "Earlier", "Referee")
	c.Wait(7 * aDay)
	startEvening(c, "Tonight")
	old, player := c.Event(), c.Member("P01")
	c.Run(player, "/next").Says("Tonight")
	c.Run(player, "/chart").Says("Tonight")
	c.Run(player, "/result outcome:won").Says("P01 beat")
	if seq := c.Event().Seq; seq != old.Seq {
		t.Errorf("the old event went from entry %d to %d", old.Seq, seq)
	}
	c.Run(c.Member("Referee"), "/next").Says("Earlier")
	c.Run(player, "/standings event:Earlier").Says("Earlier")
	c.Wait(aDay)
	c.Run(player, "/result outcome:won").Says("Which event", "Earlier", "Tonight")
}

func TestStaffWhoPlayedOnlyLastWeekStillMeanTonight(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Earlier format:kaisa tables:1")
	c.Join(2)
	c.Staff("/join")
	c.Staff("/event start")
	c.Wait(7 * aDay)
	startEvening(c, "Tonight")
	c.Staff("/event pause")
	if c.Event().Paused {
		t.Errorf("last week's event was paused:\n%s", c.Transcript())
	}
}

func TestEventsOfOneEveningDoNotGiveWayToEachOther(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	startEvening(c, "Early")
	c.Wait(time.Hour)
	startEvening(c, "Late")
	c.Run(c.Member("P01"), "/result outcome:won").Says("Which event")
}

func TestACupPlayedByDateNeitherGivesWayNorTakesOver(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	startEvening(c, "Earlier")
	c.Wait(aDay)
	c.Staff("/event create name:Winter format:cup")
	c.Join(4)
	c.Staff("/event start event:Winter")
	c.Run(c.Member("P01"), "/result outcome:won").Says("Which event", "Earlier", "Winter")
	c.Wait(6 * aDay)
	startEvening(c, "Tonight")
	if reply := c.Run(c.Member("P01"), "/result outcome:won").Says("Which event", "Winter", "Tonight"); strings.Contains(reply.Text, "Earlier") {
		t.Errorf("the unfinished evening is offered: %s", reply.Text)
	}
}
