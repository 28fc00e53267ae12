package league_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"tablecall/bot/discordsim"
	"tablecall/internal/backup"
	"tablecall/internal/clubtest"
	"tablecall/internal/league"
	"tablecall/storage"
)

// onStoresWithTraces runs a test on each store. traces returns an export and, of SQLite, its files' bytes too.
func onStoresWithTraces(t *testing.T, test func(c *clubtest.Club, traces func() []byte)) {
	t.Helper()
	for _, name := range []string{"sqlite", "mongodb"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			c := clubtest.New(t, clubtest.Options{Store: storeIn(t, name, folder)})
			test(c, func() []byte {
				var all bytes.Buffer
				_, err := backup.Export(c.Context(), c.Store, &all, c.Now())
				c.Must(err)
				files, err := os.ReadDir(folder)
				c.Must(err)
				for _, file := range files {
					// Closing the shared-memory file would drop SQLite's locks on it, and it holds no data.
					if filepath.Ext(file.Name()) != ".db-shm" {
						data, err := os.ReadFile(filepath.Join(folder, file.Name()))
						c.Must(err)
						all.Write(data)
					}
				}
				return all.Bytes()
			})
		})
	}
}

func storeIn(t *testing.T, name, folder string) storage.Store {
	t.Helper()
	if name == "mongodb" {
		return clubtest.MongoDB(t)
	}
	return clubtest.SQLiteAt(t, filepath.Join(folder, "tablecall.db"))
}

func wantTraces(c *clubtest.Club, traces []byte, want bool, texts ...string) {
	c.TB.Helper()
	for _, text := range texts {
		if got := bytes.Contains(traces, []byte(text)); got != want {
			c.TB.Errorf("%q is stored: %t, want %t", text, got, want)
		}
	}
}

func TestForgettingLeavesNoTraceAndWholeCharts(t *testing.T) {
	t.Parallel()
	onStoresWithTraces(t, func(c *clubtest.Club, traces func() []byte) {
		holdCup(c, "First", "Quintus Zebulon", "Bea", "Carl", "Dan")
		holdCup(c, "Second", "Kwintus", "Bea")
		c.Confirm(c.Staff("/player merge name:Kwintus into:Quintus Zebulon"))
		gone := c.Guild.AddMember(discordsim.Profile{Name: "gone", Nick: "Quintus Zebulon", Permissions: discordsim.ManageEvents})
		c.Run(gone, "/event create name:Third format:cup tables:1 start:10.3.2027 18:00")
		c.Run(gone, "/event repeat")
		c.Run(gone, "/join")
		c.Staff("/player edit player:Quintus Zebulon club:Xylophone BC")
		c.Staff("/player add name:Bea / Quintus Zebulon")
		c.Staff("/event create name:Doubles format:cup tables:1")
		c.Member("Partner")
		c.Run(gone, "/join event:Doubles name:Zebus partner:@Partner")
		c.Staff("/player import event:Doubles list:Kwintus; Draftonly")
		personal := []string{"Quintus", "Zebulon", "Kwintus", "Xylophone", "Zebus", "Draftonly", gone.ID}
		wantTraces(c, traces(), true, personal...)

		// Staff who forget themselves are not stored again as the one who did it.
		question := c.Run(gone, "/league forget user:@gone").Says("Kwintus", "Zebus", "Bea / Quintus Zebulon")
		c.Press(gone, question.Message, "Yes, forget them").Says("Forgotten")
		wantTraces(c, traces(), false, personal...)
		c.Must(c.Restart(c.Context()))
		wantPoints(c, "", "1 Former player 2 35, 2 Bea 27, 3 Carl 11, 3 Dan 11")
		c.Staff("/standings event:First").Says("Former player 2", "Bea", "Carl", "Dan")
		c.Staff("/standings event:Doubles").Says("Former player 2 / Partner")
		c.Staff("/standings event:Third").Says("1. Bea / ?")
		c.Staff("/league forget player:Quintus").Says("knows nobody")
		c.Staff("/league forget user:@gone").Says("Nothing is stored")
	})
}

func TestErasingAServerLeavesItsNeighbourAlone(t *testing.T) {
	t.Parallel()
	onStoresWithTraces(t, func(c *clubtest.Club, traces func() []byte) {
		neighbour := c.Neighbour("")
		holdCup(neighbour, "Theirs", "Bea", "Carl")
		holdCup(c, "Xylophone", "Quintus", "Zebulon")
		c.Staff("/event repeat event:Xylophone start:Friday 18:00")
		c.Must(c.App.League.FlushEdits(c.Context()))
		stored := []string{"Xylophone", "Quintus", c.Guild.ID, c.Director.ID, c.Hall.ID}
		wantTraces(c, traces(), true, stored...)

		referee := c.Guild.AddMember(discordsim.Profile{Name: "referee", Permissions: discordsim.ManageEvents})
		c.Run(referee, "/league forget server:true").Says("Manage Server")
		c.Staff("/league forget").Says("exactly one")
		question := c.Staff("/league forget server:true").Says("Events: 2", "Series: 1", "People: 3")
		c.Director.Update(func(p *discordsim.Profile) { p.Permissions = discordsim.ManageEvents })
		c.Confirm(question).Says("Manage Server")
		c.Director.Update(func(p *discordsim.Profile) { p.Permissions |= discordsim.ManageGuild })
		c.Confirm(question).Says("erased")
		c.Wait(14 * aDay)
		wantTraces(c, traces(), false, stored...)
		wantPoints(neighbour, "", "1 Bea 17, 2 Carl 13")
		holdCup(c, "Afresh", "Aino", "Eero")
		wantPoints(c, "", "1 Aino 17, 2 Eero 13")
	})
}

func TestAnotherProcessDoesNotKeepAnErasedLeague(t *testing.T) {
	t.Parallel()
	clubtest.OnBothStores(t, func(t *testing.T, store storage.Store) {
		c := clubtest.New(t, clubtest.Options{Store: store})
		other := mute(c)
		c.Staff("/event create name:Old format:cup")
		c.Staff("/player add name:Quintus")
		old, err := other.Event(c.Context(), guildOf(c), c.Event().ID)
		c.Must(err)
		c.Confirm(c.Staff("/league forget server:true"))
		c.Staff("/event create name:New format:cup")
		c.Staff("/player add name:Aino")
		l, err := other.League(c.Context(), guildOf(c))
		if c.Must(err); l.Revision != old.League.Revision {
			t.Fatalf("the leagues are at revisions %d and %d, so this tests nothing", old.League.Revision, l.Revision)
		}
		if name := l.NameOf(2); name != "Aino" {
			t.Errorf("the other process still knows %s", name)
		}
		if _, err := other.EventAt(c.Context(), string(old.ID)); !errors.Is(err, league.ErrNoSuchEvent) {
			t.Errorf("the other process still has the erased event: %v", err)
		}
	})
}

func TestForgettingWarnsOfANamesakeWhoStays(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	holdCup(c, "First", "Quintus", "Bea")
	c.Run(c.Member("Quintus"), "/notify dm:true")
	c.Confirm(c.Staff("/league forget user:@Quintus").Says("second record"))
	wantPoints(c, "", "1 Quintus 17, 2 Bea 13")
}

// onceBusyStore fails its first scrub.
type onceBusyStore struct {
	storage.Store
	scrubs atomic.Int32
}

func (s *onceBusyStore) Scrub(ctx context.Context) error {
	if s.scrubs.Add(1) == 1 {
		return errors.New("the database is locked")
	}
	return s.Store.Scrub(ctx)
}

func TestAFailedScrubIsOwnedUpToAndTriedAgain(t *testing.T) {
	t.Parallel()
	store := &onceBusyStore{Store: clubtest.SQLite(t)}
	c := clubtest.New(t, clubtest.Options{Store: store})
	c.Run(c.Member("Quintus"), "/notify dm:true")
	c.Confirm(c.Staff("/league forget player:Quintus")).Says("Forgotten", "keep trying")
	c.Must(errors.Join(c.App.League.Tidy(c.Context()), c.App.League.Tidy(c.Context())))
	if scrubs := store.scrubs.Load(); scrubs != 2 {
		t.Errorf("the store was scrubbed %d times, want 2", scrubs)
	}
}
