package bot_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"tablecall/internal/clubtest"
)

func TestTheBoardSaysWhatADisputeHoldsUp(t *testing.T) {
	c := started(t, "format:cup tables:2", 4)
	calls := clubtest.Calls(c.Hall)
	_, loser := playersOf(c, calls[0])
	c.Press(loser, c.Win(calls[0], 0).Message, "Dispute")
	c.Win(calls[1], 0)
	if board := c.Staff("/board").Says("Held up", "The result is disputed", "It depends on a disputed result"); strings.Contains(board.Text, "Next") {
		t.Errorf("a game that cannot be called is shown as next:\n%s", board.Text)
	}
}

func TestNobodyIsToldToGetReadyWhileADisputeStopsAllPlay(t *testing.T) {
	c := started(t, "format:cup tables:4", 8)
	calls := clubtest.Calls(c.Hall)
	_, loser := playersOf(c, calls[0])
	c.Press(loser, c.Win(calls[0], 0).Message, "Dispute")
	for _, call := range calls[1:] {
		c.Win(call, 0)
	}
	c.Win(clubtest.Calls(c.Hall)[0], 0) // The other semi-final, whose winner has no game yet.
	c.Wait(2 * time.Hour)
	if pings := c.Posts("be ready by"); len(pings) > 0 {
		t.Errorf("a player is told to get ready: %s", c.Text(pings[0]))
	}
}

func TestTheBoardAndTheFinalistsHaveTheFinalsTime(t *testing.T) {
	c := started(t, "format:cup tables:2", 4)
	c.Staff("/event edit setting:final_at value:20:00")
	c.PlayOut(firstWins)
	c.Staff("/board").Says("Held up", "The final has a set time: 20:00")
	if told := c.Posts("The final is set for"); len(told) != 1 || len(told[0].Notified) != 2 {
		t.Errorf("the two finalists should be told once:\n%s", c.Transcript())
	}
}

func TestClosingAHallsLastTableIsSaidToStaffAndPlayers(t *testing.T) {
	t.Parallel()
	c := twoHalls(t, 8)
	c.Staff("/event start")
	c.Staff("/table close table:Table 1, Annex").Says("No table there is open")
	c.Staff("/next player:8").Says("all its tables are closed")
	if board := c.Staff("/board"); strings.Contains(board.Text, "expected to end") {
		t.Errorf("an event that cannot end has an end:\n%s", board.Text)
	}
}

func TestAHallsOwnStartIsInTheReminderAndItsPlayersHearIfItMoves(t *testing.T) {
	t.Parallel()
	c := twoHalls(t, 8)
	c.Staff("/event hall name:Annex start:14:00")
	c.Confirm(c.Staff("/event draw"))
	c.Staff("/event hall name:Annex start:12:00")
	if told := c.Posts("Annex has a new start: 6 March 2027 12:00"); len(told) != 1 || len(told[0].Notified) != 4 {
		t.Fatalf("the hall's four players should be told:\n%s", c.Transcript())
	}
	c.Must(c.WaitUntil(c.Context(), firstMorning.Add(-time.Hour)))
	if len(c.Posts("Play in Annex begins: 12:00")) != 1 {
		t.Errorf("the reminder lacks the hall's time:\n%s", c.Transcript())
	}
}

func TestThoseWithAGameLeftInTheirHallHearWhereTheMergedChartIsPlayed(t *testing.T) {
	t.Parallel()
	c := twoHalls(t, 24)
	c.Staff("/event merge round:3")
	c.Staff("/event start")
	for len(c.Posts("merge into one chart")) == 0 { // Main plays whenever it can.
		calls := clubtest.Calls(c.Hall)
		call := calls[0]
		if !strings.Contains(c.Text(call), "Main") && len(calls) > 1 {
			call = calls[1]
		}
		c.Win(call, 0)
	}
	if told := c.Text(c.Posts("merge into one chart")[0]); !strings.Contains(told, "Annex, then Main") {
		t.Errorf("nobody is told of the move:\n%s", told)
	}
}

func TestStaffAreToldOfAGameThatStaysUnreported(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 2)
	c.Wait(3 * time.Hour)
	told := c.Posts("still has no result")
	if len(told) != 1 || !slices.Equal(told[0].Notified, []string{c.Director.ID}) {
		t.Fatalf("the director alone should be pinged:\n%s", c.Transcript())
	}
	c.Press(c.Director, told[0], "P01").Says("P01 beat P02")
}
