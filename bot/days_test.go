package bot_test

import (
	"strings"
	"testing"
	"time"

	"tablecall/internal/clubtest"
)

var firstMorning = time.Date(2027, time.March, 6, 10, 0, 0, 0, time.UTC)

// twoHalls is an event that starts in three days.
func twoHalls(t *testing.T, players int) *clubtest.Club {
	t.Helper()
	c := clubtest.New(t, clubtest.Options{Start: firstMorning.AddDate(0, 0, -3)})
	c.Staff("/event create name:Ranking format:kaisa start:6.3.2027 10:00")
	c.Staff("/event hall name:Main tables:1")
	c.Staff("/event hall name:Annex tables:1")
	c.Join(players)
	return c
}

func firstWins(int) int { return 0 }

func TestATimeOfDayIsReadOnTheEventsOwnDays(t *testing.T) {
	t.Parallel()
	c := twoHalls(t, 6)
	c.Staff("/event hall name:Annex start:10:30").Says("6 March 2027 10:30")
	c.Staff("/event edit setting:next_day value:11:00").Says("7 March 2027 11:00")
	c.Staff("/event edit setting:day_end value:22:00").Says("6 March 2027 22:00")
	c.Staff("/event edit setting:final_at value:16:00").Says("7 March 2027 16:00")
	unchanged(t, c, func() {
		c.Staff("/event edit setting:day_end value:5.3.2027 22:00").Says("must end after the start")
	})
	c.Must(c.WaitUntil(c.Context(), firstMorning))
	c.Staff("/why").Says("Play in Annex begins: 10:30")
}

func TestChangesOvernightAreToldAndLastUntilMorning(t *testing.T) {
	t.Parallel()
	c := twoHalls(t, 8)
	c.Staff("/event merge round:3")
	c.Staff("/event edit setting:day_end value:round 2")
	c.Must(c.WaitUntil(c.Context(), firstMorning))
	c.PlayOut(firstWins)
	c.Staff("/why player:4").Says("Out of the event")

	c.Staff("/event edit setting:next_day value:9:00")
	c.Staff("/event merge hall:Annex")
	told := c.Posts("Play resumes Sunday, 7 March 2027 09:00")
	if last := told[len(told)-1]; len(last.Notified) != 6 || !strings.Contains(c.Text(last), "Annex · ready by") {
		t.Fatalf("the six still in should be told the new time and hall:\n%s", c.Transcript())
	}

	c.Staff("/event edit setting:day_end value:18:00").Says("7 March 2027 18:00")
	c.Staff("/event edit setting:day_end value:round 3")
	c.Must(c.WaitUntil(c.Context(), firstMorning.Add(23*time.Hour)))
	if games := c.PlayOut(firstWins); games != 3 || !c.Event().DayOver {
		t.Fatalf("the second day should end after round 3, not after %d games", games)
	}

	// One more round today leaves tomorrow's start alone.
	c.Staff("/event edit setting:next_day value:tomorrow 9:00")
	c.Staff("/event edit setting:day_end value:round 4")
	c.Staff("/event resume")
	c.Staff("/event edit setting:next_day").Says("8 March 2027 09:00")
}

func TestAPausedHallsPlayersAreNotToldToGetReady(t *testing.T) {
	t.Parallel()
	c := twoHalls(t, 12)
	c.Must(c.WaitUntil(c.Context(), firstMorning))
	c.Staff("/event pause hall:Annex")
	c.Win(clubtest.Calls(c.Hall)[1], 0)
	for range 2 {
		c.Wait(45 * time.Minute)
		c.Win(clubtest.Calls(c.Hall)[0], 0)
	}
	c.Staff("/event edit setting:ready_ping value:3 h")
	c.Wait(20 * time.Minute)
	if len(c.Posts("Hall: Main")) == 0 || len(c.Posts("Hall: Annex")) != 0 {
		t.Errorf("want ready pings for Main only:\n%s", c.Transcript())
	}
}

func TestPlayersHearOfTheirRoundsNewDatesAndOfAPassedDeadline(t *testing.T) {
	c := started(t, "format:cup", 4)
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	tie := clubtest.Calls(c.Hall)[0]
	a, b := playersOf(c, tie)
	c.Staff("/event round round:1 deadline:tomorrow")
	if told := c.Posts("Wednesday: Semi-final")[0]; len(told.Notified) != 2 || !told.Notifies(a) || !told.Notifies(b) {
		t.Errorf("the new deadline notified %v, not the two who have yet to play", told.Notified)
	}
	c.Wait(48 * time.Hour)
	c.Press(a, tie, "Draw")
	if replay := c.Text(clubtest.Calls(c.Hall)[0]); !strings.Contains(replay, "deadline has passed") || strings.Contains(replay, "/agree") {
		t.Errorf("no date can be agreed for this replay: %s", replay)
	}
}

func TestAHatWithAPlayerLeftOverSaysSo(t *testing.T) {
	c := started(t, "format:cup mode:hand", 8)
	c.Confirm(c.Staff("/event draw pairs:P01-P02, P03-P04, P05-P06, P07-P08"))
	c.Staff("/game forfeit game:1 absent:both")
	if told := c.Posts("Game 1: P01 and P02 both lose")[0]; len(told.Notified) != 2 {
		t.Errorf("the forfeit notified %v, not its two players", told.Notified)
	}
	c.PlayOut(firstWins)
	c.Staff("/event draw").Says("In the hat", "P03", "P05", "P07")
	c.Staff("/event draw pairs:P03-P05").Says("P07 has no opponent")
}

func TestThoseAtATableAreToldWhereTheyPlayAfterTheMerge(t *testing.T) {
	t.Parallel()
	c := twoHalls(t, 8)
	c.Staff("/event merge round:3 hall:all")
	c.Must(c.WaitUntil(c.Context(), firstMorning))
	for range 8 {
		c.Win(clubtest.Calls(c.Hall)[0], 0)
	}
	c.Staff("/event merge hall:Annex")
	told := c.Posts("where you play next")
	if text := c.Text(told[len(told)-1]); strings.Count(text, "Annex") != 6 {
		t.Errorf("all six play on in the annex: %s", text)
	}
}
