package league_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/clubtest"
	"tablecall/internal/config"
)

const (
	postRoute = "POST /channels/{channel}/messages"
	editRoute = "PATCH /channels/{channel}/messages/{message}"
)

// inPlay starts an event on two tables, and returns once everything about it is posted.
func inPlay(c *clubtest.Club, players int) *clubtest.Club {
	c.TB.Helper()
	c.Staff("/event create name:Night format:kaisa tables:2")
	c.Join(players)
	c.Staff("/event start")
	settle(c)
	return c
}

func clubInPlay(t *testing.T) *clubtest.Club {
	t.Parallel()
	return inPlay(clubtest.New(t, clubtest.Options{}), 8)
}

func settle(c *clubtest.Club) {
	c.TB.Helper()
	c.Must(c.App.League.FlushEdits(c.Context()))
}

// tap decides a call's game, and does not wait for the outbox.
func tap(c *clubtest.Club, call discordsim.Message) {
	c.TB.Helper()
	_, err := c.Director.PressID(call, call.Buttons[0].CustomID).Wait(c.Context())
	c.Must(err)
}

func eventually(c *clubtest.Club, what string, happened func() bool) {
	c.TB.Helper()
	for ctx := c.Context(); !happened(); time.Sleep(5 * time.Millisecond) {
		if ctx.Err() != nil {
			c.TB.Fatalf("waited in vain until %s:\n%s", what, c.Transcript())
		}
	}
}

func wantCalls(c *clubtest.Club, channel *discordsim.Channel, games ...string) {
	c.TB.Helper()
	var got []string
	for _, call := range clubtest.Calls(channel) {
		got = append(got, strings.Split(call.Buttons[0].CustomID, ":")[2])
	}
	if !slices.Equal(got, games) {
		c.TB.Fatalf("games %v are called in #%s, want %v", got, channel.Name, games)
	}
}

func failing(route string, effect discordsim.Effect) discordsim.Faults {
	return discordsim.Faults{Share: 1, Statuses: []int{502}, Effect: effect, Routes: func(r string) bool { return r == route }}
}

func TestDeletedDisplaysArePostedAgain(t *testing.T) {
	c := clubInPlay(t)
	for _, text := range []string{"still in", "Kaisa search chart"} {
		c.Hall.DeleteMessage(c.Posts(text)[0].ID)
	}
	c.Staff("/event pause") // Both show a pause.
	settle(c)
	c.Staff("/event resume")
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	settle(c)
	boards, posts := c.Posts("still in"), c.Posts("Kaisa search chart")
	if len(boards) != 1 || len(posts) != 1 {
		t.Fatalf("%d boards and %d posts:\n%s", len(boards), len(posts), c.Transcript())
	}
	if newest := clubtest.Calls(c.Hall)[1]; !strings.Contains(boards[0].Content, "Table 1: "+newest.Buttons[0].Label) {
		t.Errorf("the new board is not kept current:\n%s", boards[0].Content)
	}
}

func TestDeletedCallHoldsNothingUp(t *testing.T) {
	c := clubInPlay(t)
	call := clubtest.Calls(c.Hall)[0]
	c.Hall.DeleteMessage(call.ID)
	c.Staff("/game result game:1 winner:%s", call.Buttons[0].Label)
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	wantCalls(c, c.Hall, "3", "4")
}

func TestChannelThatFails(t *testing.T) {
	t.Parallel()
	for says, spoil := range map[string]func(*discordsim.Channel){
		"has been deleted": (*discordsim.Channel).Delete,
		"may not post":     func(ch *discordsim.Channel) { ch.Deny(discordsim.SendMessages) },
	} {
		t.Run(says, func(t *testing.T) {
			c := clubInPlay(t)
			neighbour, office := inPlay(c.Neighbour(""), 8), c.Guild.AddChannel("office")
			winner := clubtest.Calls(c.Hall)[0].Buttons[0].Label
			spoil(c.Hall)
			c.Await(c.Director.Run(office, "/game result game:1 winner:"+winner)).Says("Recorded")
			c.Await(c.Director.Run(office, "/event log")).Says(says)
			settle(c)
			if dms := c.Director.DM().Messages(); len(dms) != 1 || !strings.Contains(dms[0].Content, says) {
				t.Errorf("the director's direct messages are %+v", dms)
			}

			before := c.Discord.Stats().Requests
			for range 20 {
				c.Must(c.App.League.Sweep(c.Context()))
				settle(c)
			}
			if sent := c.Discord.Stats().Requests - before; sent > 1 { // One, if the lane's rest has just ended.
				t.Errorf("20 sweeps sent %d requests", sent)
			}
			neighbour.Win(clubtest.Calls(neighbour.Hall)[0], 0)
			wantCalls(neighbour, neighbour.Hall, "2", "3")

			c.Await(c.Director.Run(office, "/event edit setting:channel value:here"))
			c.Hall = office
			wantCalls(c, office, "2", "3")
			c.PlayOut(func(game int) int { return game % 2 })
			settle(c)
			c.Staff("/standings").Says("P01")
			if len(c.Posts("🏆")) != 1 || len(c.Posts("Kaisa search chart")) != 1 {
				t.Errorf("the event did not end in its new channel:\n%s", c.Transcript())
			}
			wantEmptyOutbox(c)
		})
	}
}

func wantEmptyOutbox(c *clubtest.Club) {
	c.TB.Helper()
	settle(c)
	if events, err := c.Store.Undelivered(c.Context()); err != nil || len(events) > 0 {
		c.TB.Errorf("undelivered: %v, %v", events, err)
	}
}

func TestDeadHallHoldsUpNoOtherHall(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	annex := c.Guild.AddChannel("annex")
	c.Staff("/event create name:Night format:kaisa tables:0")
	c.Staff("/event hall name:Annex tables:1 channel:#annex")
	c.Staff("/event hall name:Main tables:1 channel:#hall")
	c.Join(8)
	annex.Delete()
	c.Staff("/event start")
	if games := c.PlayOut(func(int) int { return 0 }); games < 2 {
		t.Errorf("the main hall played %d games:\n%s", games, c.Transcript())
	}
}

func TestMendedPermissionLetsCallsOut(t *testing.T) {
	c := clubInPlay(t)
	c.Hall.Deny(discordsim.SendMessages)
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	wantCalls(c, c.Hall, "2")
	c.Hall.Allow(discordsim.SendMessages)
	eventually(c, "the call goes out with nobody asking", func() bool { return len(clubtest.Calls(c.Hall)) == 2 })
	settle(c)
	if reply := c.Staff("/event log"); strings.Contains(reply.Text, "may not post") {
		t.Errorf("staff are still warned:\n%s", reply.Text)
	}
}

func TestFailedAlertIsTriedAgain(t *testing.T) {
	c := clubInPlay(t)
	c.Hall.Deny(discordsim.SendMessages)
	c.Discord.SetFaults(discordsim.Faults{Share: 1, Statuses: []int{429}, RetryAfter: time.Millisecond, Routes: func(r string) bool {
		return strings.Contains(r, "/users/")
	}})
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	if dms := c.Director.DM().Messages(); len(dms) != 0 {
		t.Fatal("the first alert should have failed")
	}
	c.Discord.SetFaults(discordsim.Faults{})
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	if dms := c.Director.DM().Messages(); len(dms) != 1 {
		t.Errorf("%d alerts", len(dms))
	}
}

func TestCallsGoAheadOfBoardEdits(t *testing.T) {
	t.Parallel()
	perSecond := 100_000
	first := clubtest.New(t, clubtest.Options{Configure: func(cfg *config.Config) { cfg.Discord.RequestsPerSecond = perSecond }})
	clubs := []*clubtest.Club{inPlay(first, 6)}
	for range 7 {
		clubs = append(clubs, inPlay(first.Neighbour(""), 6))
	}
	// A process's share of Discord's limit, small enough for requests to queue.
	perSecond = 5
	first.Must(first.Restart(first.Context()))
	first.Discord.SetRateLimits(discordsim.DiscordLimits())
	feed := first.Discord.Watch()
	for _, c := range clubs {
		tap(c, clubtest.Calls(c.Hall)[0])
	}
	tapped := time.Now()
	settle(first)

	// Requests are let go a second's worth at a time, and those of one second may arrive in any order.
	var lastCall time.Time
	var edits []time.Time
	for _, change := range feed.Drain() {
		switch {
		case change.Kind == discordsim.Posted:
			lastCall = change.At
		case strings.Contains(change.Message.Content, "still in"):
			edits = append(edits, change.At)
		}
	}
	if len(edits) != len(clubs) || first.Discord.Stats().RateLimited != 0 {
		t.Fatalf("%d boards were edited, and %d requests were over the limit", len(edits), first.Discord.Stats().RateLimited)
	}
	for _, edit := range edits {
		if edit.After(tapped.Add(300*time.Millisecond)) && edit.Before(lastCall.Add(-700*time.Millisecond)) {
			t.Errorf("a board was edited %v before the last call", lastCall.Sub(edit))
		}
	}
}

func TestABoardIsNotEditedFromACopyThatAnotherProcessHasOvertaken(t *testing.T) {
	t.Parallel()
	interval := time.Millisecond
	c := inPlay(clubtest.New(t, clubtest.Options{Configure: func(cfg *config.Config) { cfg.Board.EditInterval = interval }}), 8)
	interval = time.Hour // From here on, edits wait until the bot stops.
	c.Must(c.Restart(c.Context()))
	e, other := c.Event(), mute(c)
	c.Must(recordWin(t.Context(), other, e, "first", 1))
	c.Must(recordWin(t.Context(), c.App.League, e, "second", 2))
	c.Must(c.App.League.Flush(c.Context()))
	c.Must(recordWin(t.Context(), other, e, "third", 3))
	feed := c.Discord.Watch()
	c.Must(c.Down())

	var boards []string
	for _, change := range feed.Drain() {
		if strings.Contains(change.Message.Content, "still in") {
			boards = append(boards, change.Message.Content)
		}
	}
	over := e.PlayerName(5) + " – " + e.PlayerName(6)
	if len(boards) == 0 || strings.Contains(boards[0], over) {
		t.Errorf("the board should be edited, and no longer show %s: %q", over, boards)
	}
}

func TestUntrueNoticeIsDropped(t *testing.T) {
	c := clubInPlay(t)
	calls := clubtest.Calls(c.Hall)
	c.Discord.SetFaults(failing(postRoute, discordsim.NotApplied))
	tap(c, calls[0])
	tap(c, calls[1])
	e := c.Event()
	fourth, _ := e.Game(4)
	_, err := c.Director.Run(c.Hall, "/game result game:4 winner:"+e.PlayerName(fourth.A)).Wait(c.Context())
	c.Must(err)

	feed := c.Hall.Watch()
	c.Discord.SetFaults(discordsim.Faults{})
	settle(c)
	wantCalls(c, c.Hall, "3", "5")
	for _, change := range feed.Drain() {
		if strings.Contains(change.Message.Content, "Game 4") {
			t.Errorf("%s: %s", change.Kind, change.Message.Content)
		}
	}
}

func TestFailedSendIsSoonRetried(t *testing.T) {
	t.Parallel()
	for name, effect := range map[string]discordsim.Effect{"lost": discordsim.NotApplied, "arrived": discordsim.Applied} {
		t.Run(name, func(t *testing.T) {
			c := clubInPlay(t)
			faults := failing(postRoute, effect)
			faults.Limit = 1
			var attempts []time.Time // Posts to one channel go one at a time.
			faults.Routes = func(route string) bool {
				if route == postRoute {
					attempts = append(attempts, time.Now())
				}
				return route == postRoute
			}
			c.Discord.SetFaults(faults)
			c.Win(clubtest.Calls(c.Hall)[0], 0)
			wantCalls(c, c.Hall, "2", "3")
			if len(attempts) != 2 || attempts[1].Sub(attempts[0]) > time.Second {
				t.Errorf("attempts at %v", attempts)
			}
		})
	}
}

func TestOutboxClosesCallOnlyIfTheReplyDoesNot(t *testing.T) {
	c := clubInPlay(t)
	call := clubtest.Calls(c.Hall)[0]
	edits := func() int { return c.Discord.Stats().ByRoute[editRoute] }
	before := edits()
	c.Win(call, 0)
	if settle(c); edits() != before+1 {
		t.Errorf("%d edits, where the board's would do", edits()-before)
	}

	// The reply is slow, and the lane does not wait for it.
	call = clubtest.Calls(c.Hall)[0]
	feed := c.Hall.Watch()
	c.Discord.SetFaults(discordsim.Faults{Latency: 1500 * time.Millisecond, Routes: func(r string) bool { return strings.Contains(r, "/callback") }})
	c.Win(call, 0)
	if changes := slices.DeleteFunc(feed.Drain(), func(ch discordsim.Change) bool { return ch.Message.ID != call.ID }); len(changes) != 2 {
		t.Errorf("the call was changed %d times; want by the outbox, and by the reply", len(changes))
	}
}
