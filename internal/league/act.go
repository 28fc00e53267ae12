package league

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"tablecall/engine"
	"tablecall/storage"
)

// Request says who asks for something, and of which event.
type Request struct {
	Guild storage.GuildID
	Event storage.EventID
	// By is empty for the clock.
	By Member
	// Interaction makes a request that is delivered twice count once.
	Interaction string
	// Answered is a message that the reply itself will bring up to date.
	Answered MessageID
	// Replied waits for that reply, and reports whether it did. If not, the outbox edits the message.
	Replied func(context.Context) bool
}

// Turn is one attempt at an action: the event as it stands, and the means to
// change its people in the same breath.
type Turn struct {
	*Event
	// Now is in the league's zone.
	Now time.Time

	// people is the league with this turn's changes, once there are any.
	people  *League
	names   nameIndex
	touched []engine.PersonID
	// joins is the series that the event becomes part of.
	joins string
	// otherEvents asks the store for someone's events, apart from this one.
	otherEvents func(engine.PersonID) ([]Summary, error)
}

// Plan chooses the action for a turn; nil is none. It is run again if someone else wrote first.
type Plan func(t *Turn) (engine.Action, error)

// Do is the plan for an action that depends on nothing.
func Do(a engine.Action) Plan { return func(*Turn) (engine.Action, error) { return a, nil } }

// Outcome is what an action did. With a refusal only Before is set, if the event was found.
type Outcome struct {
	Before, After *Event
	engine.Change
}

// known returns the league as this turn has left it so far.
func (t *Turn) known() *League {
	if t.people != nil {
		return t.people
	}
	return t.League
}

// editPeople returns the league to change. It is stored only if the action succeeds.
func (t *Turn) editPeople() *League {
	if t.people == nil {
		t.people = t.League.successor()
	}
	return t.people
}

func (t *Turn) know(m Member) engine.PersonID {
	if id := t.known().ByAccount(m.Account); id != 0 {
		return id
	}
	return t.editPeople().Know(m)
}

// try works out what a plan leads to, and stores nothing.
func (s *Service) try(ctx context.Context, e *Event, plan Plan) (*Turn, Outcome, error) {
	t := &Turn{Event: e, Now: s.now().In(e.League.Zone())}
	t.otherEvents = func(id engine.PersonID) ([]Summary, error) {
		events, err := s.eventsOf(ctx, t.known(), id)
		return where(events, func(other *Summary) bool { return other.ID != e.ID }), err
	}
	action, err := plan(t)
	if err == nil {
		action, err = s.seedSeries(t, action)
	}
	if err != nil {
		return t, Outcome{Before: e}, err
	}
	if action == nil {
		action = engine.Batch{}
	}
	state, change, err := engine.Decide(e.State, action, t.Now)
	if err != nil {
		return t, Outcome{Before: e.with(e.State, t.known())}, err
	}
	return t, Outcome{Before: e, After: e.with(state, t.known()), Change: change}, nil
}

// Preview returns what a plan would do to an event, and changes nothing.
func (s *Service) Preview(e *Event, plan Plan) (Outcome, error) {
	_, outcome, err := s.try(s.life, e, plan)
	return outcome, err
}

// Act carries out a plan with one atomic write, and sets its notices on their way.
func (s *Service) Act(ctx context.Context, r Request, plan Plan) (Outcome, error) {
	if r.Guild == "" || !isEventID(string(r.Event)) {
		return Outcome{}, ErrNoSuchEvent
	}
	j, arrived := s.journal(r.Event), time.Now()
	select {
	case j.turn <- struct{}{}:
		defer func() { <-j.turn }()
	case <-ctx.Done():
		return Outcome{}, fmt.Errorf("%w: %w", ErrStore, ctx.Err())
	}
	// A queue hears of an outage together, rather than sit out one timeout each.
	if j.failedAt.After(arrived) {
		return Outcome{}, fmt.Errorf("%w just now, for the action before this one", ErrStore)
	}
	outcome, err := s.takeTurn(ctx, j, r, plan)
	if ctx.Err() == nil && (errors.Is(err, ErrStore) || errors.Is(err, ErrUnsure)) {
		j.failedAt = time.Now()
	}
	return outcome, err
}

// takeTurn decides and writes, again for as long as other processes write first.
func (s *Service) takeTurn(ctx context.Context, j *journal, r Request, plan Plan) (Outcome, error) {
	// The first attempt goes by the cache: if that is behind, the write fails.
	j.mu.Lock()
	fresh := j.head == nil
	j.mu.Unlock()
	for attempt := 0; ; attempt, fresh = attempt+1, true {
		if fresh {
			if err := s.catchUp(ctx, j); err != nil {
				return Outcome{}, err
			}
		}
		outcome, wrote, err := s.attempt(ctx, j, r, plan)
		switch {
		case errors.Is(err, storage.ErrConflict):
			if err := backOff(ctx, attempt); err != nil {
				return Outcome{}, err
			}
		case wrote || fresh || errors.Is(err, ErrStore) || errors.Is(err, ErrUnsure):
			return outcome, err
		}
	}
}

func (s *Service) attempt(ctx context.Context, j *journal, r Request, plan Plan) (outcome Outcome, wrote bool, err error) {
	e, err := s.current(ctx, j, r.Guild)
	if err != nil {
		return outcome, false, err
	}
	j.mu.Lock()
	repeated, due := j.interactions[r.Interaction], j.due
	j.mu.Unlock()
	if repeated {
		return Outcome{Before: e}, false, ErrRepeated
	}
	t, outcome, err := s.try(ctx, e, plan)
	if err != nil {
		return outcome, false, err
	}
	if len(outcome.Facts) == 0 && len(t.touched) == 0 && outcome.After.Due(t.Now.Location()).Equal(due) {
		return outcome, false, nil
	}
	body := entry{Interaction: r.Interaction, Facts: outcome.Facts, Touched: t.touched, Series: t.joins}
	if r.By.Account != "" {
		body.By = t.know(r.By)
	}
	// People come first: a person whom no entry names does no harm, and the reverse would.
	if t.people != nil {
		if err := s.putLeague(ctx, t.people); err != nil {
			return Outcome{Before: e}, false, err
		}
		outcome.After = e.with(outcome.After.State, t.people)
	}
	if t.joins != "" {
		outcome.After.Series = t.joins
	}
	body.Parcels = pack(outcome)
	defer j.expectReply(r)()
	if err := s.commit(ctx, j, outcome.After, body); err != nil {
		return Outcome{Before: e}, false, err
	}
	return outcome, true, nil
}

// commit appends the entry that leads to next, whose Seq is still that of the entry before.
func (s *Service) commit(ctx context.Context, j *journal, next *Event, body entry) error {
	stored := storage.Entry{
		Event: j.id, Guild: next.League.Guild, Seq: next.Seq + 1, At: next.UpdatedAt,
		Undelivered: len(body.Parcels)+len(body.Facts)+len(body.Touched) > 0, Live: next.Live(), Due: next.Due(next.League.Zone()),
	}
	var err error
	if stored.Body, err = json.Marshal(body); err != nil {
		return err
	}
	if stored.Digest, err = json.Marshal(summarise(next)); err != nil {
		return err
	}
	if err := s.appendSurely(ctx, stored); err != nil {
		return err
	}
	j.mu.Lock()
	if j.seq() == next.Seq { // Otherwise a reader has folded the entry in already.
		j.note(next, &stored, &body)
		j.head, j.secret, j.checkedAt = next, next.League.Secret, time.Now()
	} else {
		next.Seq = stored.Seq
	}
	j.mu.Unlock()
	s.announce(j.id)
	s.deliver(j, true)
	s.refresh(j)
	return nil
}

// appendSurely appends an entry, and after a failure finds out whether it was written.
func (s *Service) appendSurely(ctx context.Context, stored storage.Entry) error {
	err := s.store.Append(ctx, stored)
	if err == nil || errors.Is(err, storage.ErrConflict) {
		return err
	}
	// Writing it again settles the matter: either that works, or the place is taken.
	again := s.store.Append(ctx, stored)
	if again == nil {
		return nil
	}
	if errors.Is(again, storage.ErrConflict) {
		if entries, err := s.store.Entries(ctx, stored.Event, stored.Seq-1); err == nil && len(entries) > 0 {
			// Another process may have had the same cause, and yet decided otherwise.
			if found := &entries[0]; bytes.Equal(found.Body, stored.Body) && found.At.UnixMilli() == stored.At.UnixMilli() {
				return nil
			}
			return storage.ErrConflict
		}
	}
	return fmt.Errorf("%w: %w", ErrUnsure, err)
}

// outdatedBy returns the messages kept current that an entry may have changed.
func outdatedBy(e *Event, body *entry) []Display {
	onlyPlay := len(body.Touched) == 0 && !slices.ContainsFunc(body.Facts, func(f engine.Fact) bool { return f.Game == 0 })
	onlyReminders := len(body.Facts) > 0 && !slices.ContainsFunc(body.Facts, func(f engine.Fact) bool { return f.Kind != engine.FactReminded })
	switch {
	case onlyReminders && len(body.Touched) == 0:
		return nil
	case e.StartedAt.IsZero():
		return []Display{Post}
	case onlyPlay:
		return []Display{Board}
	}
	return []Display{Board, Post}
}
