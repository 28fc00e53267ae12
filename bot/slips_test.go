package bot_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"tablecall/internal/clubtest"
)

func TestAResultRightAfterTheGameBeforeOffersTheWayBack(t *testing.T) {
	c := started(t, "format:cup tables:2", 4)
	c.Wait(time.Hour)
	calls := clubtest.Calls(c.Hall)
	winner, _ := playersOf(c, calls[1])
	c.Win(calls[0], 0)
	if first := c.Run(winner, "/result outcome:won"); len(first.Message.Buttons) > 0 {
		t.Errorf("an ordinary report is doubted: %s", first.Text)
	}
	again := c.Run(winner, "/result outcome:won").Says("Recorded for game 3", "If you meant that one")
	c.Press(winner, again.Message, "Dispute").Says("Game 3 is now disputed")
}

func TestConfirmingAReportThatHasBeenChangedDisputesNothing(t *testing.T) {
	c := started(t, "format:kaisa tables:1 reporting:confirm", 4)
	call := clubtest.Calls(c.Hall)[0]
	a, b := playersOf(c, call)
	c.Press(a, call, call.Buttons[1].Label)
	c.Press(a, call, call.Buttons[0].Label)
	asked := c.Posts("please confirm")
	unchanged(t, c, func() { c.Press(b, asked[0], "Confirm").Says("has been changed") })
	c.Press(b, asked[1], "Confirm").Says(call.Buttons[0].Label + " beat")
}

func TestTheLogHasThePlayersAndValuesOfItsTime(t *testing.T) {
	c := started(t, "format:kaisa tables:2", 4)
	call := clubtest.Calls(c.Hall)[0]
	c.Win(call, 0)
	c.Staff("/player substitute player:1 name:Otto")
	c.Staff("/table rename table:1 name:Window")
	c.Staff("/table add")
	c.Staff("/event edit setting:rest value:10 min")
	c.Staff("/event edit setting:rest value:off")
	c.Staff("/player edit player:Otto rating:1500").Says("now reads: Otto · rating 1500")
	c.Staff("/event log").Says(
		call.Buttons[0].Label+" beat "+call.Buttons[1].Label, "called to Table 1", "Renamed table 1 to Window", "Added Table 3",
		"Set rest: 10 minutes", "Set rest: off", "Edited Otto · rating 1500",
	)
}

func TestStaffAreToldHowToLetInSomeoneWhoWasLeftOut(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Night format:kaisa tables:1")
	members := c.Join(3)
	c.Staff("/player add name:Otto")
	c.Staff("/event checkin")
	if told := c.Posts("for you to check in"); len(told) != 1 || !strings.Contains(c.Text(told[0]), "Otto") || !slices.Contains(told[0].Notified, c.Director.ID) {
		t.Errorf("staff should be asked to check Otto in:\n%s", c.Transcript())
	}
	for _, m := range members {
		c.Run(m, "/checkin")
	}
	c.Press(c.Director, c.Staff("/event start").Message, "Go on without them")
	for _, attempt := range []string{"/event checkin player:Otto", "/player edit player:Otto checked_in:True", "/player reinstate player:Otto"} {
		c.Staff("%s", attempt).Says("Otto is not in the draw", "/player add")
	}
	c.Staff("/player add name:Otto").Says("late entry")
}

func TestARenamingThatWouldMakeNamesakesIsRefused(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 4)
	unchanged(t, c, func() { c.Staff("/player edit player:P01 name:P02").Says("Another entrant is called P02") })
}

func TestAWalkoverThatIsTakenBackIsToldToItsPlayer(t *testing.T) {
	c := started(t, "format:cup tables:2", 8)
	winner, _ := playersOf(c, clubtest.Calls(c.Hall)[0])
	c.Staff("/game forfeit game:2 absent:both")
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	c.Staff("/game correct game:5 winner:1").Says("had no opponent")
	c.Confirm(c.Staff("/game correct game:2 winner:unplayed"))
	if told := c.Posts("is taken back"); len(told) != 1 || !slices.Contains(told[0].Notified, winner.ID) {
		t.Errorf("the player who went through should be pinged:\n%s", c.Transcript())
	}
	c.Staff("/game swap game:5").Says("Game 5 was taken back")
}

func TestARankingListWithoutPlacesGoesByItsOrderOrItsRatings(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Ranking format:kaisa tables:1")
	for _, name := range []string{"Aino", "Bea", "Carl"} {
		c.Staff("/player add name:%s", name)
	}
	c.Confirm(c.Staff("/player import kind:ranking list:1. Aino; 2. Bea; 3. Carl"))
	c.Confirm(c.Staff("/player import kind:ranking list:Carl; Bea").Says("its order is the ranking"))
	c.Staff("/standings").Says("Aino\n", "Bea · rank 2", "Carl · rank 1")
	c.Confirm(c.Staff("/player import kind:ranking list:Aino 1500; Bea 1900; Carl 1700").Says("they go by rating"))
	c.Staff("/standings").Says("1500 · rank 3", "1900 · rank 1", "1700 · rank 2")
}
