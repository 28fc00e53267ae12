package league

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"tablecall/engine"
	"tablecall/internal/schedule"
	"tablecall/internal/when"
	"tablecall/storage"
)

const (
	// snagRetry is how soon a series tries again after a snag that may pass.
	snagRetry = time.Hour
	// fixtureLife is how long a date is remembered. It outlasts any change of time zone.
	fixtureLife = 48 * time.Hour
)

func (s *Service) runDueSeries(ctx context.Context) error {
	due, err := s.store.Records(ctx, storage.RecordFilter{Kind: kindSeries, DueBy: s.now()})
	if err != nil {
		return err
	}
	return forEach(ctx, due, func(r storage.Record) error { return s.attendSeries(ctx, r.Guild, r.Name) })
}

// attendSeries runs a series that may have been stopped meanwhile.
func (s *Service) attendSeries(ctx context.Context, guild storage.GuildID, id string) error {
	if _, err := s.runSeries(ctx, guild, id); err != nil && !errors.Is(err, errNoSuchSeries) {
		return fmt.Errorf("series %s: %w", id, err)
	}
	return nil
}

// runSeries makes a series' events agree with its schedule. Every step can be
// taken twice, so processes may race here, and one may stop halfway.
func (s *Service) runSeries(ctx context.Context, guild storage.GuildID, id string) (*Series, error) {
	var opened []Fixture
	for attempt := 0; ; attempt++ {
		r, err := s.loadSeries(ctx, guild, id)
		if err != nil {
			return nil, err
		}
		l, err := s.League(ctx, guild)
		if err != nil {
			return nil, err
		}
		if l.Revision == 0 { // The server's data is being erased.
			return nil, errors.Join(errNoSuchSeries, s.store.Delete(ctx, seriesKey(guild, id)))
		}
		// Whoever won the last race may have skipped a date whose event had just been opened here.
		for _, f := range opened {
			if !r.has(f.Event) {
				r.Fixtures = append(r.Fixtures, f)
			}
		}
		run := &seriesRun{Service: s, Series: r, league: l, zone: l.Zone(), at: s.now()}
		err = run.complete(ctx)
		if !errors.Is(err, storage.ErrConflict) {
			return r, err
		}
		opened = append(opened, run.opened...)
		if err := backOff(ctx, attempt); err != nil {
			return nil, err
		}
	}
}

// seriesRun is one pass over a series.
type seriesRun struct {
	*Service
	*Series
	league *League
	zone   *time.Location
	at     time.Time
	opened []Fixture
}

func (r *seriesRun) complete(ctx context.Context) error {
	limit := schedule.LocalOf(r.at.In(r.zone)).Add(-fixtureLife)
	r.dropBefore(limit)
	for _, f := range slices.Clone(r.Fixtures) {
		attend := r.align
		if f.At.Before(limit) {
			attend = r.retire
		}
		if err := attend(ctx, f); err != nil {
			return err
		}
	}
	due, err := r.openDue(ctx)
	if err != nil {
		return err
	}
	if err := r.putSeries(ctx, r.league.Guild, r.Series, due); err != nil {
		return err
	}
	r.revision++
	return nil
}

// retire drops a past date, unless staff have put its event off to a day that is still to come.
func (r *seriesRun) retire(ctx context.Context, f Fixture) error {
	e, err := r.Event(ctx, r.league.Guild, f.Event)
	if err != nil && !errors.Is(err, ErrNoSuchEvent) {
		return err
	}
	if err != nil || e.Status >= engine.Running || !e.Settings.Start.After(r.at) {
		r.Fixtures = slices.DeleteFunc(r.Fixtures, func(other Fixture) bool { return other.Event == f.Event })
	}
	return nil
}

func (r *seriesRun) dropBefore(limit schedule.Local) {
	r.Vacated = slices.DeleteFunc(r.Vacated, func(at schedule.Local) bool { return at.Before(limit) })
	r.Schedule.Breaks = slices.DeleteFunc(r.Schedule.Breaks, func(b schedule.Break) bool { return b.To.Before(limit.Date()) })
}

func (r *Series) has(event storage.EventID) bool {
	return slices.ContainsFunc(r.Fixtures, func(f Fixture) bool { return f.Event == event })
}

// taken reports whether a date has its event. Where the schedule has one date a
// day, any event on that day is it: changing the hour must not make a second.
func (r *Series) taken(at schedule.Local) bool {
	return slices.ContainsFunc(r.Fixtures, func(f Fixture) bool {
		return f.At == at || f.At.Date() == at.Date() && len(r.Schedule.On(at.Date())) == 1
	})
}

// wantsEvent reports whether a date is still to get an event. One whose sign-up would be over has been missed.
func (r *Series) wantsEvent(at schedule.Local, now time.Time, zone *time.Location) bool {
	return !r.taken(at) && at.Add(-r.Template.closesEarly()).In(zone).After(now)
}

func (r *Series) vacate(f Fixture) {
	r.Fixtures = slices.DeleteFunc(r.Fixtures, func(other Fixture) bool { return other.Event == f.Event })
	r.Vacated = append(r.Vacated, f.At)
}

// align cancels an event whose day is now skipped, and moves one whose date or zone has changed.
func (r *seriesRun) align(ctx context.Context, f Fixture) error {
	home, back := r.wayBack(f)
	scheduled := r.Schedule.Has(f.At) && !back
	if scheduled && f.At.In(r.zone).Equal(f.Start) {
		return nil
	}
	e, err := r.Event(ctx, r.league.Guild, f.Event)
	switch {
	case err != nil || !e.StartedAt.IsZero():
		return err
	case r.Schedule.Excludes(f.At.Date()) && !back:
		r.vacate(f)
		return r.ifWaiting(ctx, f, func(*Turn) engine.Action { return engine.Cancel{} })
	case !e.Live():
		return nil
	}
	r.vacate(f)
	to := f.At
	if !scheduled {
		to = r.freeDate(home)
	}
	if to.IsZero() || !to.In(r.zone).After(r.at) { // There is nowhere to move it, so it is played as announced.
		r.Fixtures = append(r.Fixtures, f)
		r.Vacated = r.Vacated[:len(r.Vacated)-1]
		return nil
	}
	moved := Fixture{At: to, Event: f.Event, Start: to.In(r.zone)}
	if r.early(to, r.at, r.zone) {
		moved.Home = home
	}
	r.Fixtures = append(r.Fixtures, moved)
	return r.ifWaiting(ctx, f, func(t *Turn) engine.Action {
		if !t.Settings.Start.Equal(f.Start) || moved.Start.Equal(f.Start) {
			return nil
		}
		return moveTo(t, moved.Start)
	})
}

// wayBack returns the day that an event belongs near, and whether it was put off
// from there and can now have an earlier date.
func (r *seriesRun) wayBack(f Fixture) (home when.Date, back bool) {
	if f.Home == (when.Date{}) || !r.early(f.At, r.at, r.zone) {
		return f.At.Date(), false
	}
	to := r.freeDate(f.Home)
	return f.Home, !to.IsZero() && to.Before(f.At) && distance(to, f.Home) < distance(f.At, f.Home)
}

func distance(at schedule.Local, day when.Date) time.Duration {
	return at.Sub(schedule.At(day, when.Clock{Hour: 12})).Abs()
}

// freeDate returns the date with no event that best replaces a day: the nearest. It may be zero.
func (r *seriesRun) freeDate(day when.Date) (best schedule.Local) {
	for at := range r.Schedule.After(r.at, r.zone) {
		if r.taken(at) {
			continue
		}
		if !best.IsZero() && distance(at, day) >= distance(best, day) {
			break
		}
		best = at
	}
	return best
}

// ifWaiting acts on a fixture's event unless it has started. One that refuses is left as it is.
func (r *seriesRun) ifWaiting(ctx context.Context, f Fixture, action func(*Turn) engine.Action) error {
	_, err := r.Act(ctx, Request{Guild: r.league.Guild, Event: f.Event}, func(t *Turn) (engine.Action, error) {
		if t.Status >= engine.Running {
			return nil, nil
		}
		return action(t), nil
	})
	if _, refused := errors.AsType[*engine.Refusal](err); refused {
		r.log.Warn("an event could not follow its series", "event", f.Event, "error", err)
		return nil
	}
	return err
}

// openDue opens the events whose sign-up should be open, and returns when the next is due.
func (r *seriesRun) openDue(ctx context.Context) (due time.Time, err error) {
	lead := r.Lead()
	r.Snag = ""
	for at := range r.Schedule.After(r.at, r.zone) {
		if !r.wantsEvent(at, r.at, r.zone) {
			continue
		}
		if opens := at.Add(-lead).In(r.zone); opens.After(r.at) {
			return opens, nil
		}
		if r.Snag, err = r.openEvent(ctx, at); err != nil || r.Snag == SnagChannelGone {
			return time.Time{}, err
		}
		if r.Snag != "" {
			return r.at.Add(snagRetry), nil
		}
	}
	return time.Time{}, nil
}

// cause names a date by the wall clock, on which the repeated hour of autumn comes once.
func (r *Series) cause(at schedule.Local) string {
	earlier := 0
	for _, vacated := range r.Vacated {
		if vacated == at {
			earlier++
		}
	}
	return fmt.Sprintf("series %s %s %d", r.ID, at, earlier)
}

func (r *seriesRun) openEvent(ctx context.Context, at schedule.Local) (Snag, error) {
	if snag, err := r.findSnag(ctx); snag != "" || err != nil {
		return snag, err
	}
	t, cause := r.Template.on(at, r.zone), r.cause(at)
	_, err := r.open(ctx, r.league, cause, entry{By: r.Creator, Series: r.ID}, engine.Create{Settings: t.Settings}, t.build(r.at))
	if _, refused := errors.AsType[*engine.Refusal](err); refused {
		r.log.Warn("a series cannot make its event", "series", r.ID, "date", at, "error", err)
		return SnagRefused, nil
	}
	if err != nil && !errors.Is(err, ErrRepeated) {
		return "", err
	}
	r.Latest, _ = r.league.derive(cause)
	f := Fixture{At: at, Event: r.Latest, Start: t.Settings.Start}
	r.Fixtures, r.opened = append(r.Fixtures, f), append(r.opened, f)
	return "", nil
}

func (r *seriesRun) findSnag(ctx context.Context) (Snag, error) {
	var lane laneRecord
	key := laneKey(&Event{ID: r.Latest, League: r.league}, string(r.Template.Settings.Channel))
	if _, err := getJSON(ctx, r.store, key, &lane); err != nil {
		return "", err
	}
	if lane.Gone {
		return SnagChannelGone, nil
	}
	live, err := r.store.Heads(ctx, storage.HeadFilter{Guild: r.league.Guild, LiveOnly: true})
	if err != nil {
		return "", fmt.Errorf("%w: %w", ErrStore, err)
	}
	if len(live) >= MaxLiveEvents {
		return SnagTooManyEvents, nil
	}
	return "", nil
}
