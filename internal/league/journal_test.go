package league_test

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/clubtest"
	"tablecall/internal/league"
	"tablecall/storage"
)

// mute returns another process on the club's store, which dies before it sends anything.
func mute(c *clubtest.Club) *league.Service {
	return league.New(league.Config{Store: c.Store, Now: c.Now})
}

func recordWin(ctx context.Context, s *league.Service, e *league.Event, interaction string, game rules.GameID) error {
	request := league.Request{Guild: e.League.Guild, Event: e.ID, Interaction: interaction}
	_, err := s.Act(ctx, request, league.Do(engine.Record{Game: game, Result: rules.Result{Outcome: rules.AWon}}))
	return err
}

func TestOutboxIsFlushedAtStartUp(t *testing.T) {
	c := clubInPlay(t)
	e := c.Event()
	c.Must(c.Down())
	other := mute(c)
	c.Must(recordWin(t.Context(), other, e, "1", 1))

	// One sweep must do: cron's later ones would hide its failure.
	c.Must(c.Up(c.Context()))
	began := time.Now()
	eventually(c, "the call is out", func() bool { return len(c.Posts("Game 3")) == 1 })
	if took := time.Since(began); took > 4*time.Second {
		t.Errorf("the call waited %v, as for a takeover", took)
	}
	wantEmptyOutbox(c)
	wantCalls(c, c.Hall, "2", "3")
}

func TestSweepsLeaveABusyEventToItsWriter(t *testing.T) {
	t.Parallel()
	c := inPlay(clubtest.New(t, clubtest.Options{}), 8)
	e := c.Event()
	c.Must(c.Down())
	writer, sweeper := mute(c), mute(c)
	c.Must(sweeper.Sweep(t.Context()))
	for game := range rules.GameID(6) {
		c.Must(recordWin(t.Context(), writer, e, "", game+1))
		c.Must(sweeper.Sweep(t.Context()))
	}
	if sweeper.Cached() != 0 {
		t.Error("an event that is moving was taken up")
	}
	for range 2 {
		c.Must(sweeper.Sweep(t.Context()))
	}
	if sweeper.Cached() != 1 {
		t.Error("an event that stands still was not taken up")
	}
}

func TestFinishedEventsLeaveMemory(t *testing.T) {
	c := clubInPlay(t)
	inPlay(c.Neighbour(""), 4)
	id, reader := c.Event().ID, mute(c)
	// A process that only shows the web board sees parcels that it will never send.
	c.Discord.SetFaults(failing(editRoute, discordsim.NotApplied))
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	_, err := reader.EventAt(t.Context(), string(id))
	c.Must(err)
	c.Discord.SetFaults(discordsim.Faults{})
	c.PlayOut(func(int) int { return 0 })
	settle(c)
	_, err = reader.EventAt(t.Context(), string(id))
	c.Must(err)

	later := time.Now().Add(2 * time.Minute)
	c.App.League.EvictAt(later)
	reader.EvictAt(later)
	if c.App.League.Cached() != 1 || reader.Cached() != 0 {
		t.Errorf("the bot holds %d events, want the live one; the reader holds %d", c.App.League.Cached(), reader.Cached())
	}
	c.Staff("/standings").Says("P01")
}

func TestOneInteractionCountsOnceInAnyProcess(t *testing.T) {
	t.Parallel()
	clubtest.OnBothStores(t, func(t *testing.T, store storage.Store) {
		c := inPlay(clubtest.New(t, clubtest.Options{Store: store}), 8)
		e := c.Event()
		var taken atomic.Int32
		var racers sync.WaitGroup
		for range 8 {
			racers.Go(func() {
				if err := recordWin(t.Context(), mute(c), e, "the same", 1); err == nil {
					taken.Add(1)
				} else if !errors.Is(err, league.ErrRepeated) {
					t.Error(err)
				}
			})
		}
		racers.Wait()
		if written := c.Event().Seq - e.Seq; taken.Load() != 1 || written != 1 {
			t.Errorf("taken %d times, in %d entries", taken.Load(), written)
		}
	})
}

// unsureStore is a real store whose next appends go as a script says.
type unsureStore struct {
	storage.Store
	script chan func(write func() error) error
}

var errNoAnswer = errors.New("no answer")

func answerLost(write func() error) error { return errors.Join(write(), errNoAnswer) }
func requestLost(func() error) error      { return errNoAnswer }

func (s *unsureStore) Append(ctx context.Context, e storage.Entry) error {
	write := func() error { return s.Store.Append(ctx, e) }
	select {
	case fate := <-s.script:
		return fate(write)
	default:
		return write()
	}
}

func unsureClub(t *testing.T) (*clubtest.Club, *unsureStore) {
	t.Parallel()
	store := &unsureStore{Store: clubtest.SQLite(t), script: make(chan func(func() error) error, 2)}
	return inPlay(clubtest.New(t, clubtest.Options{Store: store, ExpectErrors: true}), 8), store
}

func TestWriteThatFailsOnceIsSettled(t *testing.T) {
	for name, fate := range map[string]func(func() error) error{"answer lost": answerLost, "request lost": requestLost} {
		t.Run(name, func(t *testing.T) {
			c, store := unsureClub(t)
			before := c.Event().Seq
			store.script <- fate
			if reply := c.Win(clubtest.Calls(c.Hall)[0], 0); !reply.Updated || c.Event().Seq != before+1 {
				t.Errorf("%d entries, and the reply: %s", c.Event().Seq-before, reply.Text)
			}
			wantCalls(c, c.Hall, "2", "3")
		})
	}
}

func TestUnconfirmedWriteIsNotAcknowledgedButIsDelivered(t *testing.T) {
	c, store := unsureClub(t)
	store.script <- answerLost
	store.script <- requestLost
	c.Win(clubtest.Calls(c.Hall)[0], 0).Says("can't tell whether that went through")
	for range 4 {
		c.Must(c.App.League.Sweep(t.Context()))
	}
	wantEmptyOutbox(c)
	wantCalls(c, c.Hall, "2", "3")
}

func TestFailedWriteDoesNotTakeAnothersEntryForItsOwn(t *testing.T) {
	c, store := unsureClub(t)
	e, call := c.Event(), clubtest.Calls(c.Hall)[0]
	store.script <- func(func() error) error {
		return errors.Join(recordWin(t.Context(), mute(c), e, "other", 2), errNoAnswer)
	}
	if reply := c.Win(call, 0); !strings.Contains(reply.Text, " beat ") || c.Event().Seq != e.Seq+2 {
		t.Errorf("%d entries, and the reply: %s", c.Event().Seq-e.Seq, reply.Text)
	}
	wantCalls(c, c.Hall, "3", "4")
}
