package bot_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/internal/clubtest"
	"tablecall/internal/config"
	"tablecall/storage"
)

func decided(c *clubtest.Club) int {
	return len(slices.DeleteFunc(c.Event().Games(), func(g engine.Game) bool { return g.Open() }))
}

// unchanged fails the test if do writes to the event's journal.
func unchanged(t *testing.T, c *clubtest.Club, do func()) {
	t.Helper()
	before := c.Event().Seq
	do()
	if after := c.Event().Seq; after != before {
		t.Errorf("the journal went from %d entries to %d", before, after)
	}
}

func TestTenJoinsAtOnceEnterOnce(t *testing.T) {
	t.Parallel()
	clubtest.OnBothStores(t, func(t *testing.T, store storage.Store) {
		c := clubtest.New(t, clubtest.Options{Store: store})
		c.Staff("/event create name:Wednesday format:kaisa")
		aino := c.Member("Aino")
		var joins []*discordsim.Interaction
		for range 10 {
			joins = append(joins, aino.Run(c.Hall, "/join"))
		}
		welcomed := 0
		for _, join := range joins {
			if r := c.Await(join); strings.Contains(r.Text, "You're in") {
				welcomed++
			} else {
				r.Says("already signed up")
			}
		}
		if e := c.Event(); welcomed != 1 || len(e.Entrants) != 1 || len(e.League.People) != 2 {
			t.Errorf("%d welcomes, %d entrants, %d people", welcomed, len(e.Entrants), len(e.League.People))
		}
	})
}

func TestBothPlayersReportingAtOnceGiveOneResult(t *testing.T) {
	// With two players the winner's next game is called at once, against the same opponent.
	c := started(t, "format:kaisa tables:1", 2)
	a, b := playersOf(c, clubtest.Calls(c.Hall)[0])
	won, lost := a.Run(c.Hall, "/result outcome:won"), b.Run(c.Hall, "/result outcome:lost")
	replies := []clubtest.Reply{c.Await(won), c.Await(lost)}
	if got := decided(c); got != 1 {
		t.Fatalf("%d games were decided", got)
	}
	second := slices.IndexFunc(replies, func(r clubtest.Reply) bool { return len(r.Message.Buttons) > 0 })
	if second < 0 {
		t.Fatal("neither reply offers the new game's buttons")
	}
	replies[second].Says("already recorded", "Game 2")

	call := clubtest.Calls(c.Hall)[0]
	taps := []*discordsim.Interaction{a.PressID(call, call.Buttons[1].CustomID), b.PressID(call, call.Buttons[1].CustomID)}
	if first, other := c.Await(taps[0]), c.Await(taps[1]); first.Updated == other.Updated || decided(c) != 2 {
		t.Errorf("two taps: %q and %q", first.Text, other.Text)
	}
}

func TestARepeatedInteractionCountsOnce(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 2)
	a, _ := playersOf(c, clubtest.Calls(c.Hall)[0])
	report := a.Run(c.Hall, "/result outcome:won")
	c.Await(report)
	c.Must(c.Restart(c.Context()))
	report.Redeliver()
	c.Run(a, "/next")
	c.Must(c.Restart(c.Context())) // Stopping waits for the answers under way.
	if got := decided(c); got != 1 {
		t.Errorf("%d games were decided", got)
	}
}

func TestButtonsBelongToTheirGameAndItsPlayers(t *testing.T) {
	c := started(t, "format:kaisa tables:2", 6)
	calls := clubtest.Calls(c.Hall)
	a, _ := playersOf(c, calls[0])
	neighbour, _ := playersOf(c, calls[1])
	unchanged(t, c, func() {
		for _, outsider := range []*discordsim.Member{neighbour, c.Member("Bystander")} {
			c.Press(outsider, calls[0], calls[0].Buttons[0].Label).Says("Only the players of game 1")
		}
		id := calls[0].Buttons[0].CustomID
		for _, forged := range []string{":", "win", "win:x:y:z", id + "x", strings.Replace(id, ":1:", ":99:", 1), strings.TrimSuffix(id, "a") + "neither", "ok", "page", "nonsense:1"} {
			if r := c.Await(a.PressID(calls[0], forged)); !r.Ephemeral || strings.Contains(r.Text, "went wrong") {
				t.Errorf("%q: %s", forged, r.Text)
			}
		}
	})
	c.Must(c.Restart(c.Context()))
	c.Win(calls[0], 0).Says("beat")
	c.Wait(10 * time.Minute)
	unchanged(t, c, func() {
		c.Win(calls[0], 0).Says("already recorded")
		c.Win(calls[0], 1).Says("already decided", "/game correct")
	})
}

func TestStaffCommandsCheckTheCallerAgain(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 4)
	player := c.Member("P01")
	preview := c.Staff("/event cancel")
	unchanged(t, c, func() {
		for _, line := range []string{"/event pause", "/event log", "/game result game:1 winner:P01", "/player withdraw player:P02", "/table add", "/league setup language:fi"} {
			c.Await(player.Run(c.Hall, line, discordsim.Force())).Says("Only staff")
		}
		call := clubtest.Calls(c.Hall)[0]
		for _, id := range []string{preview.Message.Buttons[0].CustomID, "page:" + string(c.Event().ID) + ":log:0", "rule:" + string(c.Event().ID) + ":1:a"} {
			c.Await(player.PressID(call, id)).Says("Only staff")
		}
		if r := c.Await(player.Suggest(c.Hall, "/player withdraw player:", discordsim.Force())); len(r.Choices) != 0 {
			t.Errorf("a player got staff's suggestions: %v", r.Choices)
		}
	})

	role := c.Guild.AddRole("referees", 0)
	organiser := c.Guild.AddMember(discordsim.Profile{Name: "organiser", Permissions: discordsim.ManageEvents})
	c.Run(organiser, "/league setup staff_role:@referees").Says("Manage Server")
	c.Staff("/league setup staff_role:@referees").Says("@referees", "Integrations")
	player.Update(func(p *discordsim.Profile) { p.Roles = []*discordsim.Role{role} })
	c.Await(player.Run(c.Hall, "/event pause", discordsim.Force())).Says("Paused")
}

func TestNothingReachesAnotherServer(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 4)
	id, call := c.Event().ID, clubtest.Calls(c.Hall)[0]
	preview := c.Staff("/event cancel")
	other := c.Neighbour("")
	other.Staff("/event create name:Elsewhere format:kaisa")
	post := other.Hall.Messages()[0]
	unchanged(t, c, func() {
		for _, line := range []string{"/standings", "/event log", "/event pause", "/event export", "/game result game:1 winner:P01"} {
			other.Staff("%s event:%s", line, id).Says("no such event")
		}
		for _, button := range []string{call.Buttons[0].CustomID, preview.Message.Buttons[0].CustomID, "join:" + string(id), "page:" + string(id) + ":standings:0"} {
			other.Await(other.Director.PressID(post, button)).Says("no such event")
		}
	})
	other.Staff("/event edit setting:channel value:<#%s>", c.Hall.ID).Says("run this command in the new channel")
	other.Await(other.Director.Run(other.Hall, "/event hall name:Annex tables:1 channel:"+c.Hall.ID, discordsim.Force())).Says("channel of this server")
	other.Await(other.Director.Run(other.Hall, "/player add name:X user:"+c.Member("P01").ID, discordsim.Force())).Says("member of this server")
}

func TestNamesakesAreToldApartAndAskedAbout(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Wednesday format:kaisa tables:1")
	first, second := c.Member("matti1"), c.Member("matti2")
	c.Run(first, "/join name:Matti Mäki")
	c.Run(second, "/join name:Matti Mäki").Says("Matti Mäki (2)")
	c.Staff("/player add name:mäki matti").Says("already entered")
	c.Staff("/next player:maki matti").Says("Whom do you mean?", "Matti Mäki (1)", "Matti Mäki (2)")
	c.Staff("/next player:Matti Mäki").Says("Whom do you mean?")
	for _, choice := range c.Await(c.Director.Suggest(c.Hall, "/next player:mat")).Choices {
		c.Staff("/next player:%s", choice.Value).Says("Signed up")
	}
	c.Staff("/event start")
	if call := clubtest.Calls(c.Hall)[0]; call.Buttons[0].Label == call.Buttons[1].Label {
		t.Errorf("both buttons say %q", call.Buttons[0].Label)
	}
}

func TestNamesStayTextAndPingNobody(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	victim := c.Member("Victim")
	role := c.Guild.AddRole("members", 0)
	victim.Update(func(p *discordsim.Profile) { p.Roles = []*discordsim.Role{role} })
	names := []string{"@everyone", "**b**", "[x](http://y)", "<@" + victim.ID + ">", "<@&" + role.ID + ">", "# big", "1. first", "`/join`", "||s||", `back\`, "<t:1:R>", "{{.Name}}"}
	all := c.Hall.Watch()
	defer all.Close()
	c.Staff("/event create name:@here __ev__ format:kaisa tables:6")
	for _, name := range names {
		c.Staff(`/player add name:%s`, name)
	}
	c.Staff("/event start")
	c.PlayOut(func(game int) int { return game % 2 })
	standings := strings.ReplaceAll(c.Staff("/standings").Text, "\u200b", "")
	for _, name := range append(names, "@here __ev__") {
		if !strings.Contains(standings, name) {
			t.Errorf("%q does not show as typed:\n%s", name, standings)
		}
	}
	for _, change := range all.Drain() {
		if len(change.Message.Notified) > 0 {
			t.Errorf("%q notified %v", change.Message.Content, change.Message.Notified)
		}
	}
}

// readAll turns a list's pages, and returns them all.
func readAll(c *clubtest.Club, line string) string {
	r := c.Staff("%s", line)
	text := r.Text
	for len(r.Message.Buttons) == 2 && !r.Message.Buttons[1].Disabled {
		r = c.Press(c.Director, r.Message, "Next")
		text += "\n" + r.Text
	}
	return text
}

func TestEveryListHolds128LongNames(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:%s format:kaisa tables:64 start:20:00", strings.Repeat("*", 64))
	var names []string
	for i := range 128 {
		names = append(names, fmt.Sprintf("%s%03d", strings.Repeat("_*", 15)[:29], i))
		c.Run(c.Member(fmt.Sprintf("m%d", i)), "/join name:%s", names[i])
	}
	check := func(lines ...string) {
		t.Helper()
		for _, line := range lines {
			text := readAll(c, line)
			if i := slices.IndexFunc(names, func(name string) bool { return !strings.Contains(text, name) }); i >= 0 {
				t.Errorf("%s lacks %s", line, names[i])
			}
		}
	}
	check("/standings")
	c.Staff("/event checkin").Says("128 of 128")
	c.Press(c.Director, c.Staff("/event start").Message, "Keep them in")
	check("/standings", "/board", "/event log")
	c.Staff("/event edit setting:day_end value:round 1")
	c.PlayOut(func(int) int { return 0 })
	told := 0
	for _, m := range c.Posts("1 loss") {
		told += len(m.Notified)
	}
	if told != 128 {
		t.Errorf("%d players were told that the day is over", told)
	}
	c.Must(c.App.League.FlushEdits(c.Context()))
}

func TestTooFewAndTooManyEntrants(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/standings").Says("no event yet")
	c.Staff("/event create name:Wednesday format:kaisa")
	unchanged(t, c, func() { c.Staff("/event start").Says("at least 2 entrants", "would have 0") })
	c.Join(1)
	unchanged(t, c, func() {
		c.Staff("/event draw").Says("would have 1")
		for _, line := range []string{"/board", "/chart", "/why", "/event export", "/game result game:1 winner:P01", "/next player:P01"} {
			c.Staff("%s", line)
		}
	})

	var list strings.Builder
	for i := range engine.MaxEntrants - 1 {
		fmt.Fprintf(&list, "Player%d Surname\n", i)
	}
	c.Confirm(c.Await(c.Director.Run(c.Hall, "/player import file:list.txt", discordsim.Attach("list.txt", []byte(list.String())))))
	unchanged(t, c, func() {
		c.Run(c.Member("One More"), "/join").Says("at most 4096")
		c.Staff("/player import list:Someone Else").Says("at most 4096")
	})
}

// unsteadyStore is a store whose reads of events can be made slow, or to panic.
type unsteadyStore struct {
	storage.Store
	slow, broken atomic.Bool
}

func (s *unsteadyStore) Get(ctx context.Context, key storage.Key, known int64) (storage.Record, error) {
	if key.Kind == "league" && s.broken.CompareAndSwap(true, false) {
		panic("the handler breaks")
	}
	return s.Store.Get(ctx, key, known)
}

func (s *unsteadyStore) Append(ctx context.Context, e storage.Entry) error {
	if s.slow.Load() {
		time.Sleep(4 * time.Second)
	}
	return s.Store.Append(ctx, e)
}

func TestASlowStoreOrAPanicStillGetsAnAnswerInTime(t *testing.T) {
	t.Parallel()
	store := &unsteadyStore{Store: clubtest.SQLite(t)}
	c := clubtest.New(t, clubtest.Options{Store: store, ExpectErrors: true})
	c.Staff("/event create name:Wednesday format:kaisa tables:1")
	c.Join(4)
	c.Staff("/event start")
	other := c.Neighbour("")
	other.Staff("/event create name:Elsewhere format:cup")
	c.Must(c.App.League.FlushEdits(c.Context()))

	store.broken.Store(true)
	c.Staff("/next player:P01").Says("Something went wrong")

	// The stand-in records a violation for any first answer that takes over 3 s.
	store.slow.Store(true)
	call := clubtest.Calls(c.Hall)[0]
	tap, join := c.Director.PressID(call, call.Buttons[0].CustomID), other.Member("Aino").Run(other.Hall, "/join")
	if r := c.Await(tap).Says("beat"); !r.Deferred {
		t.Error("the slow tap was not deferred")
	}
	if r := other.Await(join).Says("You're in"); !r.Deferred || !r.Ephemeral {
		t.Error("the slow command was not deferred privately")
	}
}

func TestAFloodFromOneUserIsTurnedAway(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{Configure: func(cfg *config.Config) { cfg.Limits.UserCommandsPerMinute = 3 }})
	for range 3 {
		c.Run(c.Member("Aino"), "/help").Says("/join")
	}
	c.Run(c.Member("Aino"), "/help").Says("Wait a minute")
	c.Run(c.Member("Eero"), "/help").Says("/join")
}
