package load

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/mongotest"
	"tablecall/storage"
	"tablecall/storage/mongo"
)

// setUpAtOnce is how many clubs are being set up at a time.
const setUpAtOnce = 16

// federation is many clubs on one bot and one MongoDB.
type federation struct {
	b       *testing.B
	program string
	discord *discordsim.Server
	mongod  *mongotest.Server
	store   storage.Store
	clubs   []*club
	bot     *process
}

func newDiscord(b *testing.B) *discordsim.Server {
	b.Helper()
	// A late answer is to show in the figures, not to end the run.
	discord, err := discordsim.Start(discordsim.Options{Deadline: patience, Timeout: patience})
	must(b, err)
	b.Cleanup(discord.Close)
	return discord
}

func newFederation(b *testing.B, clubs int) *federation {
	b.Helper()
	// The stand-in's collector would take the bot's share of a small machine.
	percent := debug.SetGCPercent(400)
	b.Cleanup(func() { debug.SetGCPercent(percent) })
	f := &federation{b: b, mongod: mongotest.NewServer(b), program: binary(b), discord: newDiscord(b)}
	store, err := mongo.Open(b.Context(), f.mongod.URL)
	must(b, err)
	b.Cleanup(func() { must(b, store.Close()) })
	f.store = store
	for number := range clubs {
		f.clubs = append(f.clubs, newClub(f.discord, number))
	}
	return f
}

// serveUnlimited starts the bot with its own rate limit lifted. The stand-in has none unless told.
func (f *federation) serveUnlimited() { f.serve("TABLECALL_DISCORD_REQUESTS_PER_SECOND=1000000") }

func (f *federation) serve(settings ...string) {
	f.bot = serve(f.b, f.program, f.discord, append(settings, "TABLECALL_STORAGE_URL="+f.mongod.URL)...)
}

// each has every club do something, so many at a time.
func (f *federation) each(atOnce int, work func(*club, context.Context) error) {
	f.b.Helper()
	group, ctx := errgroup.WithContext(f.b.Context())
	group.SetLimit(atOnce)
	for _, c := range f.clubs {
		group.Go(func() error { return work(c, ctx) })
	}
	must(f.b, group.Wait())
	if violations := f.discord.Violations(); len(violations) > 0 {
		f.b.Fatalf("%d violations, the first: %s", len(violations), violations[0])
	}
}

// seed stores every club's event as it stands after the draw. What would have been posted is left out.
func (f *federation) seed() {
	f.each(setUpAtOnce, func(c *club, ctx context.Context) error {
		service := league.New(league.Config{Store: f.store})
		defer service.Close(ctx)
		if err := c.seed(ctx, service); err != nil {
			return err
		}
		heads, err := f.store.Heads(ctx, storage.HeadFilter{Guild: storage.GuildID(c.guild.ID)})
		if err != nil {
			return err
		}
		return f.store.MarkDelivered(ctx, heads[0].Event, heads[0].Seq)
	})
}

// settle waits until every message and edit has gone out.
func (f *federation) settle() {
	f.b.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(100 * time.Millisecond) {
		events, err := f.store.Undelivered(f.b.Context())
		must(f.b, err)
		if len(events) == 0 {
			return
		}
		if time.Now().After(deadline) {
			f.b.Fatalf("%d events still have messages to send", len(events))
		}
	}
}

// usage is what has been spent, in total or for each result.
type usage struct {
	// bot, mongod and driver are milliseconds of CPU time.
	bot, mongod, driver float64
	requests            float64
	operations          map[string]float64
}

func (f *federation) usage() usage {
	cpu := func(pid int) float64 { return milliseconds(cpuTime(f.b, pid)) }
	return usage{
		bot: cpu(f.bot.cmd.Process.Pid), mongod: cpu(f.mongod.PID()), driver: cpu(os.Getpid()),
		requests: float64(f.discord.Stats().Requests), operations: f.bot.storeOperations(),
	}
}

// perResult returns what has been spent since an earlier reading, divided among n results.
func (u usage) perResult(since usage, n int) usage {
	share := func(now, then float64) float64 { return (now - then) / float64(n) }
	each := usage{
		bot: share(u.bot, since.bot), mongod: share(u.mongod, since.mongod), driver: share(u.driver, since.driver),
		requests: share(u.requests, since.requests), operations: map[string]float64{},
	}
	for name, count := range u.operations {
		each.operations[name] = share(count, since.operations[name])
	}
	return each
}

// session is what a spell of play came to.
type session struct {
	usage
	// replies and calls are the times from a press to its reply, and to the first call that it led to.
	replies, calls []time.Duration
	// lag is how far behind its turn each result was reported, having waited for the bot.
	lag []time.Duration
}

// play has every club report up to n results at an interval, their turns spread evenly over it.
func (f *federation) play(every time.Duration, n int) session {
	f.b.Helper()
	f.settle()
	before, began := f.usage(), time.Now().Add(100*time.Millisecond)
	firstTurn := make(map[*club]time.Time, len(f.clubs))
	for i, c := range f.clubs {
		firstTurn[c], c.results = began.Add(every*time.Duration(i)/time.Duration(len(f.clubs))), nil
	}
	profiled := f.bot.profile(fmt.Sprintf("%dx%d", len(f.clubs), n), max(every*time.Duration(n), time.Second))
	f.each(len(f.clubs), func(c *club, ctx context.Context) error { return c.play(ctx, firstTurn[c], every, n) })
	f.settle()
	profiled()
	after := f.usage()

	var s session
	for _, c := range f.clubs {
		calls, err := f.timesToCall(c)
		must(f.b, err)
		s.calls = append(s.calls, calls...)
		for i, r := range c.results {
			s.replies = append(s.replies, r.took)
			s.lag = append(s.lag, r.sent.Sub(firstTurn[c].Add(time.Duration(i)*every)))
		}
	}
	s.usage = after.perResult(before, len(s.replies))
	return s
}

// journalEntry is the part of a stored entry that says which action led to which calls.
type journalEntry struct {
	Interaction string
	Parcels     []struct{ Notices []engine.Notice }
}

// timesToCall reads the journal, to time each call from the very result that caused it.
// It fails if a result that was acknowledged is not there, or a call was not posted.
func (f *federation) timesToCall(c *club) ([]time.Duration, error) {
	entries, err := f.store.Entries(f.b.Context(), c.event, 0)
	if err := errors.Join(err, c.await(f.b.Context(), func() bool { return true })); err != nil {
		return nil, err
	}
	byInteraction := map[string]journalEntry{}
	for i := range entries {
		var entry journalEntry
		if err := json.Unmarshal(entries[i].Body, &entry); err != nil {
			return nil, err
		}
		byInteraction[entry.Interaction] = entry
	}
	var times []time.Duration
	for _, r := range c.results {
		entry, stored := byInteraction[r.interaction]
		if !stored {
			return nil, fmt.Errorf("%s: a result was acknowledged but not stored", c.guild.Name)
		}
		var waits []time.Duration
		for _, parcel := range entry.Parcels {
			if len(parcel.Notices) == 0 || parcel.Notices[0].Kind != engine.NoticeCall {
				continue
			}
			at, posted := c.calledAt[fmt.Sprint(int(parcel.Notices[0].Game))]
			if !posted {
				return nil, fmt.Errorf("%s: game %d was never called", c.guild.Name, parcel.Notices[0].Game)
			}
			waits = append(waits, at.Sub(r.sent))
		}
		if len(waits) > 0 {
			times = append(times, slices.Min(waits))
		}
	}
	return times, nil
}
