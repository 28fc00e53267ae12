package board

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/eventtest"
	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/internal/view"
	"tablecall/storage"
	"tablecall/storage/sqlite"
)

// Ids as Discord has them, none of which may reach the board.
const (
	guild   = "810000000000000001"
	channel = "820000000000000002"
	// accounts is what every member's id begins with.
	accounts = "83000000000000"
)

var director = league.Member{Account: accounts + "9999", Nickname: "Director"}

// club is a real league on a real store, with its board served on loopback.
type club struct {
	tb     testing.TB
	file   string
	store  *flakyStore
	league *league.Service
	board  *Board
	server *httptest.Server
	// clock is the events' time, in Unix seconds.
	clock *atomic.Int64
	// down makes the server drop every connection, as a lost network does.
	down    atomic.Bool
	created int
}

// flakyStore counts the reads of journals, and can fail them.
type flakyStore struct {
	storage.Store
	reads atomic.Int64
	away  atomic.Bool
}

func (s *flakyStore) Entries(ctx context.Context, id storage.EventID, after int64) ([]storage.Entry, error) {
	if s.reads.Add(1); s.away.Load() {
		return nil, io.ErrUnexpectedEOF
	}
	return s.Store.Entries(ctx, id, after)
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

// newClub starts a club. Each of changes may alter the board and its server before they serve.
func newClub(tb testing.TB, changes ...func(*club)) *club {
	tb.Helper()
	c := &club{tb: tb, file: filepath.Join(tb.TempDir(), "club.db"), clock: &atomic.Int64{}}
	c.clock.Store(time.Date(2027, time.April, 3, 7, 0, 0, 0, time.UTC).Unix()) // 10:00 in Helsinki.
	c.start(changes)
	must(c.league.ChangeLeague(tb.Context(), guild, func(l *league.League) error {
		l.Language, l.ZoneName = locale.English, "Europe/Helsinki"
		return nil
	}))(tb)
	return c
}

// twin starts what a second process would be: its own service and board, on the same file.
func (c *club) twin() *club {
	other := &club{tb: c.tb, file: c.file, clock: c.clock}
	other.start(nil)
	return other
}

func (c *club) start(changes []func(*club)) {
	log := slog.New(slog.DiscardHandler)
	c.store = &flakyStore{Store: must(sqlite.Open(c.tb.Context(), c.file))(c.tb)}
	c.league = league.New(league.Config{Store: c.store, Log: log, Now: c.now})
	c.board = New(Config{League: c.league, Log: log})
	c.server = httptest.NewUnstartedServer(nil)
	c.server.Config = Server("", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if c.down.Load() {
			panic(http.ErrAbortHandler)
		}
		// The prefix is that of a proxy, which the board knows nothing of.
		http.StripPrefix("/club", c.board).ServeHTTP(w, r)
	}))
	for _, change := range changes {
		change(c)
	}
	c.server.Start()
	c.tb.Cleanup(func() {
		c.board.Close()
		c.server.CloseClientConnections()
		c.server.Close()
		c.league.Close(context.Background())
		if err := c.store.Close(); err != nil {
			c.tb.Error(err)
		}
	})
}

func (c *club) now() time.Time { return time.Unix(c.clock.Load(), 0) }

func (c *club) pass(d time.Duration) { c.clock.Add(int64(d.Seconds())) }

func (c *club) url(id storage.EventID) string { return c.server.URL + "/club" + Path(id) }

// withRanking gives the board a season of twenty players.
func withRanking(c *club) {
	c.board.cfg.Ranking = func(context.Context, *league.Event) (view.Ranking, error) {
		ranking := view.Ranking{Season: "2027", Events: 12}
		for i := range 20 {
			name, home := eventtest.Who(engine.PersonID(i + 1))
			ranking.Rows = append(ranking.Rows, view.RankingRow{
				Place: i + 1, Name: name, Club: home, Points: 180 - 8*i, Events: 12 - i/3, Wins: 44 - 2*i, Losses: 22 - i/2,
			})
		}
		return ranking, nil
	}
}

// event is one of a club's events.
type event struct {
	*club
	id   storage.EventID
	spec eventtest.Spec
	lot  *rand.Rand
}

func kaisa(players int, stage eventtest.Stage) eventtest.Spec {
	return eventtest.Spec{Format: engine.Kaisa, Players: players, Stage: stage}
}

func cup(players int, stage eventtest.Stage) eventtest.Spec {
	return eventtest.Spec{Format: engine.Cup, Players: players, Stage: stage}
}

// hold plays an event up to a stage. Any names replace those of the first entrants.
func (c *club) hold(spec eventtest.Spec, names ...string) *event {
	c.tb.Helper()
	c.created++
	settings := engine.DefaultSettings("Kevätkaisa "+strconv.Itoa(2026+c.created), spec.Format)
	games := 2 * (spec.Players - 1)
	if spec.Format == engine.Cup {
		settings.Name, games = "Vereinspokal "+strconv.Itoa(2026+c.created), spec.Players-1
	}
	settings.Rules, settings.Channel = spec.Rules, channel
	creation := league.Creation{Guild: guild, By: director, Interaction: strconv.Itoa(c.created), Settings: settings}
	e := &event{club: c, id: must(c.league.Create(c.tb.Context(), creation))(c.tb).ID, spec: spec, lot: rand.New(rand.NewPCG(spec.Seed, 1))}
	e.furnish()
	e.enter(names)
	if spec.Stage >= eventtest.Drawn {
		e.do(engine.Draw{})
	}
	if spec.Stage >= eventtest.Started {
		e.do(engine.Start{})
	}
	switch spec.Stage {
	case eventtest.Midway:
		e.play(games * 3 / 5)
	case eventtest.Finished:
		e.play(10 * games)
	}
	return e
}

func (e *event) furnish() {
	tables := e.spec.Tables
	if tables == 0 {
		tables = min(max(e.spec.Players/8/max(e.spec.Halls, 1), 2), 64)
	}
	switch {
	case e.spec.Dated:
		for round := 1; round <= 6; round++ {
			date := e.now().AddDate(0, 0, 21*round-14).Add(9 * time.Hour)
			e.do(engine.DateRound{Round: round, Dates: engine.RoundDates{Date: date, Deadline: date.AddDate(0, 0, 14)}})
		}
	case e.spec.Halls > 1:
		for _, name := range []string{"Kallio", "Töölö", "Pasila"}[:e.spec.Halls] {
			e.do(engine.SetHall{Hall: engine.Hall{Name: name}, Tables: tables})
		}
	default:
		e.do(engine.SetTables{Count: tables})
	}
}

func (e *event) enter(names []string) {
	e.act(func(t *league.Turn) (engine.Action, error) {
		var entries engine.Batch
		for i := range e.spec.Players {
			name, home := eventtest.Who(engine.PersonID(i + 1))
			if i < len(names) {
				name = names[i]
			}
			member := league.Member{Account: league.Account(fmt.Sprintf("%s%04d", accounts, i)), Nickname: name}
			person, err := t.Enrol(league.Newcomer{Name: name, Club: home, Member: member})
			if err != nil {
				return nil, err
			}
			merits := engine.Merits{Rank: i + 1}
			if e.spec.Format == engine.Cup {
				merits.Rating = 2200 - 1000*i/e.spec.Players
			}
			if i < len(e.spec.Skips) {
				merits.Skips = e.spec.Skips[i]
			}
			entries = append(entries, engine.Enter{Person: person, Merits: merits, ByStaff: true})
		}
		if len(entries) == 0 {
			return nil, nil
		}
		return entries, nil
	})
}

func (e *event) act(plan league.Plan) {
	e.tb.Helper()
	must(e.league.Act(e.tb.Context(), league.Request{Guild: guild, Event: e.id, By: director}, plan))(e.tb)
}

func (e *event) do(a engine.Action) {
	e.tb.Helper()
	e.act(league.Do(a))
}

func (e *event) load() *league.Event { return must(e.league.Event(e.tb.Context(), guild, e.id))(e.tb) }

// running returns the game that was called first.
func (e *event) running() engine.Game {
	var first engine.Game
	for _, g := range e.load().OpenGames() {
		if g.Phase != engine.Queued && (first.ID == 0 || g.CalledAt.Before(first.CalledAt)) {
			first = g
		}
	}
	return first
}

// win has A win a game 60 to so many points.
func (e *event) win(g engine.Game, against int) {
	e.tb.Helper()
	e.do(engine.Record{Game: g.ID, Result: rules.Result{Outcome: rules.AWon, Score: &rules.Score{A: 60, B: against}}})
}

// play decides so many games by lot, or fewer if the event ends, and moves the clock along.
func (e *event) play(games int) {
	e.tb.Helper()
	for ; games > 0 && e.load().Live(); games-- {
		g := e.running()
		end := g.CalledAt.Add(time.Duration(35+e.lot.IntN(20)) * time.Minute)
		if date := e.load().Date(&g); !date.IsZero() {
			end = date.Add(3 * time.Hour)
		}
		e.clock.Store(max(e.clock.Load(), end.Unix()))
		result := rules.Result{Outcome: rules.AWon, Score: &rules.Score{A: 60, B: 5 + e.lot.IntN(55)}}
		if e.lot.IntN(2) == 0 {
			result.Outcome, result.Score.A, result.Score.B = rules.BWon, result.Score.B, 60
		}
		switch mishap := e.lot.IntN(20); {
		case mishap == 0 && e.spec.Mishaps:
			result.Score, result.Unplayed = nil, true
		case mishap < 5 && e.spec.Mishaps && e.spec.Format == engine.Cup:
			result = rules.Result{Outcome: rules.Drawn}
		case e.spec.Format == engine.Cup:
			result.Score = nil
		}
		e.do(engine.Record{Game: g.ID, Result: result})
	}
}

// eventually waits for something that happens in another goroutine.
func eventually(tb testing.TB, what string, done func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(20 * time.Second); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("waited in vain until %s", what)
		}
	}
}
