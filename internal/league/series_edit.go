package league

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"tablecall/engine"
	"tablecall/internal/locale"
	"tablecall/internal/schedule"
	"tablecall/storage"
)

// StartSeries stores a series copied from the request's event, and opens what is due.
func (s *Service) StartSeries(ctx context.Context, request Request, r *Series) (*Series, error) {
	source, err := s.Event(ctx, request.Guild, request.Event)
	if err != nil {
		return nil, err
	}
	id, _ := source.League.derive("series " + request.Interaction)
	r.ID, r.Source = string(id[:12]), source.ID
	others, err := s.AllSeries(ctx, request.Guild)
	if err != nil {
		return nil, err
	}
	switch {
	case slices.ContainsFunc(others, func(other *Series) bool { return other.ID == r.ID }):
		return nil, ErrRepeated
	case len(others) >= MaxSeries:
		return nil, &Refusal{Key: "series.too_many", Args: locale.Args{"Limit": MaxSeries}}
	}
	if err := s.checkSeries(r, others, source.League.Zone()); err != nil {
		return nil, err
	}
	l, err := s.ChangeLeague(ctx, request.Guild, func(l *League) error {
		r.Creator = l.Know(request.By)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(others, func(other *Series) bool { return other.has(source.ID) }) {
		if err := s.adopt(ctx, request, r, source); err != nil {
			return nil, err
		}
	}
	if err := s.putSeries(ctx, l.Guild, r, s.now()); errors.Is(err, storage.ErrConflict) {
		return nil, ErrRepeated
	} else if err != nil {
		return nil, err
	}
	return s.runSeries(ctx, l.Guild, r.ID)
}

// checkSeries also refuses a series that would double another's events.
func (s *Service) checkSeries(r *Series, others []*Series, zone *time.Location) error {
	if err := r.check(s.now(), zone); err != nil {
		return err
	}
	for _, other := range others {
		alike := other.ID != r.ID && other.Name() == r.Name() && other.Template.Settings.Channel == r.Template.Settings.Channel
		if alike && slices.ContainsFunc(r.Schedule.Next(10, s.now(), zone), other.Schedule.Has) {
			return refuse("series.exists", other.Name())
		}
	}
	return nil
}

// adopt makes the copied event the series' own, if it stands on one of its days.
// One that waits with no start takes the first date.
func (s *Service) adopt(ctx context.Context, request Request, r *Series, source *Event) error {
	zone, start := source.League.Zone(), source.Settings.Start
	if !source.StartedAt.IsZero() && start.IsZero() {
		start = source.StartedAt
	}
	dates := r.Schedule.Next(1, s.now(), zone)
	if own := schedule.LocalOf(start.In(zone)); !start.IsZero() {
		if dates = r.Schedule.On(own.Date()); len(dates) > 1 {
			dates = slices.DeleteFunc(dates, func(at schedule.Local) bool { return at != own })
		}
	}
	if len(dates) == 0 || source.Status == engine.Cancelled {
		return nil
	}
	at := dates[0].In(zone)
	r.Fixtures, r.Latest = []Fixture{{At: dates[0], Event: source.ID, Start: at}}, source.ID
	_, err := s.Act(ctx, request, func(t *Turn) (engine.Action, error) {
		if t.Status >= engine.Running {
			return nil, nil
		}
		settings, key := t.Settings, "minimum"
		if settings.Minimum = r.Template.Settings.Minimum; settings.Start.IsZero() {
			settings.Start, key = at, "start"
		}
		t.joins = r.ID
		return engine.Edit{Settings: settings, Key: key}, nil
	})
	return err
}

// SeriesChange is a series after a change, and what became of the events that were waiting.
type SeriesChange struct {
	*Series
	Cancelled, Waiting []*Event
}

// ChangeSeries stores a change, and brings the events that are waiting into line
// with the schedule. change is run again if someone else wrote first.
func (s *Service) ChangeSeries(ctx context.Context, guild storage.GuildID, id string, change func(*Series) error) (SeriesChange, error) {
	for attempt := 0; ; attempt++ {
		// What is due comes first, in case a process stopped between opening an event and noting it.
		r, err := s.runSeries(ctx, guild, id)
		if err != nil {
			return SeriesChange{}, err
		}
		before, err := s.Waiting(ctx, guild, r)
		if err != nil {
			return SeriesChange{}, err
		}
		if err = s.editSeries(ctx, guild, r, change); errors.Is(err, storage.ErrConflict) {
			if err := backOff(ctx, attempt); err != nil {
				return SeriesChange{}, err
			}
			continue
		} else if err != nil {
			return SeriesChange{}, err
		}
		if r, err = s.runSeries(ctx, guild, id); err != nil {
			return SeriesChange{}, err
		}
		return s.describeChange(ctx, guild, r, before)
	}
}

func (s *Service) editSeries(ctx context.Context, guild storage.GuildID, r *Series, change func(*Series) error) error {
	l, err := s.League(ctx, guild)
	if err != nil {
		return err
	}
	others, err := s.AllSeries(ctx, guild)
	if err != nil {
		return err
	}
	first := r.Schedule.First
	unopened := r.early(first, s.now(), l.Zone())
	if err := change(r); err != nil {
		return err
	}
	// The events of a series that has yet to open follow its first date forward.
	if day := r.Schedule.First.Date(); unopened && day.Before(first.Date()) {
		for i := range r.Fixtures {
			if !r.Fixtures[i].At.Before(first) {
				r.Fixtures[i].Home = day
			}
		}
	}
	if err := s.checkSeries(r, others, l.Zone()); err != nil {
		return err
	}
	return s.putSeries(ctx, guild, r, s.now())
}

func (s *Service) describeChange(ctx context.Context, guild storage.GuildID, r *Series, before []*Event) (c SeriesChange, err error) {
	c.Series = r
	for _, was := range before {
		e, err := s.Event(ctx, guild, was.ID)
		if err != nil {
			return c, err
		}
		if e.Status == engine.Cancelled {
			c.Cancelled = append(c.Cancelled, e)
		}
	}
	c.Waiting, err = s.Waiting(ctx, guild, r)
	return c, err
}

// StopSeries ends a series for good. Of the events that it opened, those that nobody has joined are cancelled.
func (s *Service) StopSeries(ctx context.Context, request Request, id string) (SeriesChange, error) {
	r, err := s.loadSeries(ctx, request.Guild, id)
	if err != nil {
		return SeriesChange{}, err
	}
	before, err := s.Waiting(ctx, request.Guild, r)
	if err != nil {
		return SeriesChange{}, err
	}
	if err := s.store.Delete(ctx, seriesKey(request.Guild, id)); err != nil {
		return SeriesChange{}, fmt.Errorf("%w: %w", ErrUnsure, err)
	}
	for _, e := range before {
		request.Event = e.ID
		_, err := s.Act(ctx, request, func(t *Turn) (engine.Action, error) {
			if t.ID == r.Source || !t.Live() || len(t.Entrants) > 0 {
				return nil, nil
			}
			return engine.Cancel{}, nil
		})
		if err != nil {
			return SeriesChange{}, err
		}
	}
	return s.describeChange(ctx, request.Guild, r, before)
}

// FollowZone moves a server's series, and their waiting events, to the league's time zone as it is now.
func (s *Service) FollowZone(ctx context.Context, guild storage.GuildID) error {
	all, err := s.AllSeries(ctx, guild)
	if err != nil {
		return err
	}
	return forEach(ctx, all, func(r *Series) error { return s.attendSeries(ctx, guild, r.ID) })
}
