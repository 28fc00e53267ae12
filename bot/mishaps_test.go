package bot_test

import (
	"strings"
	"testing"
	"time"

	"tablecall/internal/clubtest"
)

// eveningBesideACup has two members and the director in a cup of many weeks, and the two in tonight's event in the hall.
func eveningBesideACup(t *testing.T, sameChannel bool) *clubtest.Club {
	t.Helper()
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	channel := c.Hall
	if !sameChannel {
		channel = c.Guild.AddChannel("cup")
	}
	c.Await(c.Director.Run(channel, "/event create name:Winter format:cup"))
	for _, name := range []string{"P01", "P02", "P03"} {
		c.Await(c.Member(name).Run(channel, "/join"))
	}
	c.Await(c.Director.Run(channel, "/join"))
	c.Await(c.Director.Run(channel, "/event start"))
	c.Wait(7 * time.Hour)
	c.Staff("/event create name:Wednesday format:cup tables:1")
	c.Join(2)
	return c
}

func TestCommandsStayWithTheChannelsEventBeforeAndAfterPlay(t *testing.T) {
	c := eveningBesideACup(t, false)
	unchanged(t, c, func() {
		c.Staff("/event pause").Says("Wednesday has not started")
		c.Staff("/event start")
		c.Run(c.Member("P01"), "/result outcome:won").Says("P01 beat P02")
		c.Run(c.Member("P02"), "/result outcome:lost").Says("already recorded")
		c.Run(c.Member("P02"), "/standings").Says("P01 wins Wednesday")
		c.Staff("/game lot game:1").Says("already decided: P01 beat P02")
		c.Staff("/game correct game:1 score:3-2").Says("P01 beat P02 3–2")
	})
	c.Wait(time.Hour)
	c.Run(c.Member("P02"), "/result outcome:lost").Says("Recorded")
}

func TestTheSecondReportOfAFinalDoesNotDecideACupTieInTheSameChannel(t *testing.T) {
	c := eveningBesideACup(t, true)
	c.Staff("/event start").Says("Wednesday has started")
	c.Run(c.Member("P01"), "/result outcome:won event:Wednesday")
	unchanged(t, c, func() { c.Run(c.Member("P02"), "/result outcome:lost").Says("Which event") })
}

func TestASecondStartDoesNotStartNextWeeksEvent(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 2)
	c.Staff("/event create name:Later format:kaisa start:10.3.2027 18:00")
	c.Join(2)
	c.Confirm(c.Staff("/event start").Says("Start Later now?")).Says("Later has started")
}

func TestStaffDoNotDecideTheNextGameOfAPlayerWhoJustReported(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 2)
	c.Run(c.Member("P01"), "/result outcome:won")
	unchanged(t, c, func() {
		c.Staff("/game result game:P01 winner:P01").Says("Game 1 has only just been reported", "Game 2")
	})
	c.Staff("/game result game:2 winner:P01").Says("Recorded for game 2")
}

func TestStaffWhoConfirmAReportKeepItsScore(t *testing.T) {
	c := started(t, "format:kaisa tables:1 reporting:confirm", 2)
	c.Run(c.Member("P01"), "/result outcome:won score:60-41")
	c.Press(c.Director, c.Posts("please confirm")[0], "Confirm").Says("P01 beat P02 60–41")
}

func TestAResultForADisputedGameSettlesIt(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 2)
	closed := c.Win(clubtest.Calls(c.Hall)[0], 0).Message
	unchanged(t, c, func() { c.Press(c.Director, closed, "Dispute").Says("/game correct") })
	c.Press(c.Member("P02"), closed, "Dispute")
	c.Wait(5 * time.Minute)
	unchanged(t, c, func() { c.Staff("/game result game:P01 winner:P01").Says("Which game") })
	loser := c.Event().PlayerName(2)
	c.Confirm(c.Staff("/game result game:1 winner:%s", loser).Says("Correct game 1?")).Says(loser + " beat")
}

func TestSomeoneWhoWithdrewIsToldTheWayBack(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 4)
	c.Staff("/player withdraw player:P01")
	unchanged(t, c, func() {
		c.Run(c.Member("P01"), "/join").Says("/player reinstate")
		c.Staff("/player add name:P01").Says("/player reinstate")
	})
}

func TestOneOfAPairCanBeReplaced(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Doubles format:kaisa tables:1")
	aino, liisa := c.Member("Aino"), c.Member("Liisa")
	c.Member("Eero")
	c.Member("Otto")
	c.Run(aino, "/join partner:@Eero")
	c.Run(aino, "/join partner:@Eero").Says("Aino / Eero is already signed up for Doubles")
	c.Run(liisa, "/join")
	c.Run(liisa, "/join partner:@Otto").Says("Liisa is already signed up", "/leave")
	c.Staff("/event start")
	c.Staff("/player substitute player:Aino user:@Aino partner:@Liisa").Says("Liisa is already signed up")
	c.Staff("/player substitute player:Aino user:@Aino partner:@Otto").Says("Aino / Otto takes the place of Aino / Eero")
	c.Staff("/player substitute player:Aino user:@Otto").Says("Otto takes the place of Aino / Otto")
}

func TestLinkingKeepsThePlaceAndNeverJoinsTwoMembers(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Wednesday format:kaisa cap:2")
	members := c.Join(3)
	c.Staff("/player add name:Aino Malli rating:1800").Says("waiting list")
	c.Staff("/event checkin")
	c.Run(members[0], "/checkin")
	unchanged(t, c, func() { c.Staff("/player edit player:P02 user:@P01").Says("P02 has an account already") })
	c.Staff("/player edit player:Aino user:@P01").Says("Aino Malli · rating 1800 · checked in")
	c.Staff("/standings").Says("1. Aino Malli", "2. P02\nWaiting list\n1. P03")
}

func TestTypedWordsAndNumbersAreNotTakenForOthers(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Wednesday format:kaisa")
	c.Confirm(c.Staff("/player import list:Both; Matti"))
	c.Staff("/player add name:Matti user:@director")
	unchanged(t, c, func() { c.Staff("/player remove player:2").Says("Nobody in this event") })
	c.Staff("/player withdraw player:Matti (2)").Says("Removed Matti (2)")
	c.Staff("/event start")
	c.Staff("/game forfeit game:1 absent:Both").Says("Matti wins by walkover")
	c.Staff("/game hold game:2 until:1 h").Says("3 March 2027 18:00")
	c.Staff("/game hold game:2 until:1 hour 30 min").Says("3 March 2027 18:30")
	c.Staff("/table add name:12")
	unchanged(t, c, func() { c.Staff("/table close table:Table 1").Says("no such table") })
}

func TestACheckInSaysWhatToDoFirst(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Wednesday format:kaisa start:19:00")
	c.Staff("/event edit setting:check_in value:30 min")
	members := c.Join(2)
	c.Run(members[0], "/checkin").Says("Check-in opens", "18:30")
	c.Wait(95 * time.Minute)
	c.Run(c.Member("Aino"), "/checkin").Says("/join")
	c.Run(members[0], "/checkin")
	preview := c.Staff("/event start").Says("has not checked in: P02")
	c.Run(members[1], "/checkin")
	again := c.Confirm(preview).Says("Things have changed", "Start Wednesday now?")
	c.Press(c.Director, again.Message, "Confirm").Says("has started")
}

func TestAnImportNamesAllThatItCouldNotMatch(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Old format:kaisa")
	c.Staff("/player add name:Masa Malli")
	c.Confirm(c.Staff("/event cancel"))
	c.Staff("/event create name:Wednesday format:kaisa")
	c.Confirm(c.Staff("/player import list:Matti Malli; Ada; Bea; Cai; Dan; Eva; Fia; Gus; Hal_9"))
	c.Confirm(c.Staff("/player merge name:Masa Malli into:Matti Malli"))
	preview := c.Staff("/player import list:1. Masa Malli 2. Zoe kind:ranking").Says("1 matched to an entrant: Matti Malli", "2 more")
	if len(preview.Message.Files) != 1 {
		t.Fatalf("the preview has %d files", len(preview.Message.Files))
	}
	for _, want := range []string{"8 entrants not matched", "\n  Hal_9\n", "left out: \n  Zoe"} {
		if file := string(preview.Message.Files[0].Data); !strings.Contains(file, want) {
			t.Errorf("the file lacks %q:\n%s", want, file)
		}
	}
}
