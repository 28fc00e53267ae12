package bot_test

import (
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/clubtest"
)

func TestUnderConfirmationAReportWaitsForTheOpponent(t *testing.T) {
	c := started(t, "format:kaisa tables:1 reporting:confirm", 4)
	call := clubtest.Calls(c.Hall)[0]
	a, b := playersOf(c, call)
	c.Win(call, 0).Says("counts once " + call.Buttons[1].Label + " confirms")
	claim := c.Posts("please confirm")[0]
	c.Press(a, claim, "Confirm").Says("waiting for the other player")
	if decided(c) != 0 || !claim.Notifies(b) || len(c.Posts("Game 2")) == 0 {
		t.Fatalf("the table should go on, and the result wait:\n%s", c.Transcript())
	}
	c.Wait(11 * time.Minute)
	if nudge := c.Posts("still waits for"); len(nudge) != 1 || !nudge[0].Notifies(c.Director) {
		t.Errorf("staff were not told of the silence:\n%s", c.Transcript())
	}
	c.Press(b, claim, "Confirm").Says("beat")
	for _, m := range c.Hall.Messages() {
		if len(m.Buttons) > 0 && strings.HasSuffix(m.Buttons[0].CustomID, ":1:a") {
			t.Errorf("a message about game 1 kept its buttons: %s", c.Text(m))
		}
	}
}

func TestADisputeHoldsUpOnlyWhatDependsOnIt(t *testing.T) {
	c := started(t, "format:cup tables:1", 4)
	call := clubtest.Calls(c.Hall)[0]
	_, loser := playersOf(c, call)
	c.Press(loser, c.Win(call, 0).Message, "Dispute").Says("Staff have been told")
	alert := c.Posts("game 1 is disputed")[0]
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	if !alert.Notifies(c.Director) || len(clubtest.Calls(c.Hall)) != 0 {
		t.Fatalf("the final should wait for staff:\n%s", c.Transcript())
	}
	c.Staff("/why game:3").Says("disputed result")
	c.Press(loser, alert, call.Buttons[1].Label).Says("Only staff")
	c.Confirm(c.Press(c.Director, alert, call.Buttons[1].Label).Says("Back in: " + call.Buttons[1].Label))
	if final := clubtest.Calls(c.Hall); len(final) != 1 || !final[0].Notifies(loser) {
		t.Errorf("the one who was right should be in the final:\n%s", c.Transcript())
	}
	if alert, _ = c.Hall.Message(alert.ID); strings.Contains(alert.Content, "disputed") {
		t.Errorf("the alert still stands: %s", alert.Content)
	}
}

func TestConflictingReportsAlertStaffWhoCanUphold(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 4)
	call := clubtest.Calls(c.Hall)[0]
	a, b := playersOf(c, call)
	c.Run(a, "/result outcome:won")
	c.Run(b, "/result outcome:won").Says("reported game 1 differently")
	c.Press(c.Director, c.Posts("game 1 is disputed")[0], call.Buttons[0].Label).Says(call.Buttons[0].Label + " beat")
	if g, _ := c.Event().Game(1); g.Disputed || g.Winner() != g.A {
		t.Errorf("the first report should stand: %+v", g)
	}
}

func TestWhereStaffReportPlayersCannot(t *testing.T) {
	c := started(t, "format:kaisa tables:1 reporting:staff", 4)
	call := clubtest.Calls(c.Hall)[0]
	unchanged(t, c, func() { c.Win(call, 0).Says("staff enter the results") })
	c.Press(c.Director, call, call.Buttons[0].Label).Says("beat")
}

func TestAStalePreviewIsShownAnew(t *testing.T) {
	c := started(t, "format:cup tables:1", 4)
	call := clubtest.Calls(c.Hall)[0]
	c.Win(call, 0)
	preview := c.Staff("/game correct game:1 winner:%s", call.Buttons[1].Label)
	c.PlayOut(func(int) int { return 0 })
	colleague := c.Guild.AddMember(discordsim.Profile{Name: "colleague", Permissions: discordsim.ManageEvents})
	c.Must(c.Restart(c.Context()))
	unchanged(t, c, func() { preview = c.Confirm(preview).Says("Things have changed", "already played") })
	// The buttons hold all there is to know, so any member of staff could go on from here.
	c.Await(colleague.PressID(c.Hall.Messages()[0], preview.Message.Buttons[1].CustomID)).Says("Taken back")
	if final := clubtest.Calls(c.Hall); len(final) != 1 || !strings.Contains(c.Text(final[0]), call.Buttons[1].Label) {
		t.Errorf("the final should be played again:\n%s", c.Transcript())
	}
}

func TestHoldingMovingAndRequeueingGames(t *testing.T) {
	c := started(t, "format:kaisa tables:2", 8)
	on := func(want string) {
		t.Helper()
		var got []string
		for _, table := range c.Event().Tables {
			got = append(got, string(rune('0'+table.Game)))
		}
		if calls := len(clubtest.Calls(c.Hall)); strings.Join(got, " ") != want || calls != len(got)-strings.Count(want, "0") {
			t.Fatalf("the tables have games %v and %d calls stand; want %s", got, calls, want)
		}
	}
	c.Staff("/game hold game:1 until:20 min").Says("on hold until")
	on("3 2")
	c.Staff("/game move game:3 table:2")
	on("2 3")
	c.Staff("/game move game:2")
	on("4 3")
	c.Staff("/table add name:Window").Says("Window is added")
	on("4 3 2")
	c.Staff("/table close table:window after_game:true")
	c.Staff("/game forfeit game:2 absent:both").Says("both lose")
	c.Staff("/table open table:Window")
	on("4 3 0")
	c.Wait(20 * time.Minute)
	on("4 3 1")
	c.Staff("/event log").Says("director: Game 1", "was put on hold", "Clock: Game 1", "Closed Window")
}

func TestPairsRenamingAndLinking(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Doubles format:kaisa tables:1")
	aino, eero, late := c.Member("Aino"), c.Member("Eero"), c.Member("Late")
	c.Run(aino, "/join partner:@Aino").Says("two different members")
	c.Run(aino, "/join partner:@Eero").Says("Aino / Eero")
	c.Run(eero, "/join").Says("already signed up")
	c.Staff("/player add name:Lisa / Mati")
	c.Staff("/player edit player:Lisa name:Liisa / Matti user:@Late").Says("Liisa / Matti", "@Late")
	c.Staff("/event start")
	call := clubtest.Calls(c.Hall)[0]
	if !call.Notifies(aino) || !call.Notifies(eero) || !call.Notifies(late) {
		t.Errorf("the call notified %v", call.Notified)
	}
	c.Run(eero, "/result outcome:won").Says("Aino / Eero beat Liisa / Matti")
	c.Run(aino, "/result outcome:won").Says("already recorded")
	eero.Leave()
	c.Run(late, "/standings").Says("1. Aino / Eero · 1 win")
}

func TestCommandsFindTheEventThatIsMeant(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	lounge := c.Guild.AddChannel("lounge")
	c.Staff("/event create name:Kaisa night format:kaisa tables:1")
	c.Staff("/event create name:Winter cup format:cup")
	aino := c.Member("Aino")
	c.Run(aino, "/join").Says("Which event", "Kaisa night", "Winter cup")
	c.Run(aino, "/join event:winter").Says("You're in Winter cup")
	c.Await(aino.Run(lounge, "/next")).Says("Winter cup")
	choices := c.Await(aino.Suggest(c.Hall, "/join event:kai")).Choices
	c.Run(aino, "/join event:%s", choices[0].Value).Says("You're in Kaisa night")
	c.Run(c.Member("Eero"), "/join event:%s", choices[0].Name).Says("You're in Kaisa night")
	c.Staff("/event start event:Kaisa night")
	c.Run(c.Member("Liisa"), "/join").Says("You're in Winter cup")

	games := c.Await(c.Director.Suggest(c.Hall, "/game result game:ain")).Choices
	winners := c.Await(c.Director.Suggest(c.Hall, "/game result game:1 winner:")).Choices
	if len(games) != 2 || len(winners) != 2 {
		t.Fatalf("suggested games %v and winners %v", games, winners)
	}
	c.Staff("/game result game:%s winner:eero score:60:12", games[0].Name).Says("Eero beat Aino 60–12")
	c.Staff("/game result game:Aino winner:Liisa").Says("Name one of them")
}

func TestEverySettingCanBeShownAndSet(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"kaisa", "cup"} {
		c := clubtest.New(t, clubtest.Options{})
		c.Staff("/event create name:Wednesday format:%s", format)
		for line := range strings.SplitSeq(readAll(c, "/event edit"), "\n") {
			key := strings.Fields(line)[0]
			if key != strings.ToLower(key) || key == "name" || key == "format" || strings.ContainsAny(key, "[(") {
				continue
			}
			values := c.Await(c.Director.Suggest(c.Hall, "/event edit setting:"+key+" value:")).Choices
			if len(values) == 0 {
				t.Fatalf("%s suggests no value", key)
			}
			for _, value := range values {
				c.Staff("/event edit setting:%s value:%s", key, value.Value).Says("Wednesday\n" + key + " ")
			}
			unchanged(t, c, func() { c.Staff("/event edit setting:%s value:nonsense", key) })
		}
		c.Staff("/event edit setting:nonsense value:1").Says("no setting called nonsense")
	}
}

func TestAListThatCannotBeReadChangesNothing(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Cup format:cup cap:2")
	attach := func(data string) clubtest.Reply {
		return c.Await(c.Director.Run(c.Hall, "/player import file:list.csv", discordsim.Attach("list.csv", []byte(data))))
	}
	var preview clubtest.Reply
	unchanged(t, c, func() {
		c.Staff("/player import").Says("attach a file or paste a list")
		attach(strings.Repeat("x", 2<<20+1)).Says("2 MB")
		attach("Name;Elo\nAdam;1500\nBea;strong\n").Says("3", "strong")
		preview = attach("No;Name;Title;Rating nat;Rating int;Club\r\n1;M\xfcller, J\xfcrg;;1850;0;SG Z\xfcrich\r\n2;Keller, Bea;;0;0;\r\n3;Roth, Ivan;;1700;0;\r\n")
	})
	c.Confirm(preview.Says("Jürg Müller · SG Zürich · 1850", "3 new entrants", "1 of them on the waiting list"))
	c.Staff("/standings").Says("1. Jürg Müller · SG Zürich · rating 1850", "Waiting list")
}
