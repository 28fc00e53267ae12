package league

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"tablecall/engine"
	"tablecall/internal/locale"
	"tablecall/internal/schedule"
	"tablecall/internal/when"
	"tablecall/storage"
)

const kindSeries storage.Kind = "series"

const (
	// MaxSeries is the most series that one server can have.
	MaxSeries = 25
	// mostOpen is how many of a series' events may take sign-ups at once.
	mostOpen = 8
	// mostBreaks bounds a series' record.
	mostBreaks = 100
	usualLead  = 6 * 24 * time.Hour
)

// Series makes an event for each date of a schedule. Its JSON is the stored format.
type Series struct {
	ID       string            `json:"-"`
	Template Template          `json:"template"`
	Schedule schedule.Schedule `json:"schedule"`
	// Opens is how long before its start an event opens for sign-up, if staff said; see Lead.
	Opens   engine.Minutes  `json:"opens,omitempty"`
	Creator engine.PersonID `json:"creator,omitempty"`
	// Source is the event that was copied.
	Source storage.EventID `json:"source,omitempty"`

	// Fixtures are the dates, recent and to come, that have their event.
	Fixtures []Fixture `json:"fixtures,omitempty"`
	// Vacated has a date once for each event that was taken off it, so that it can get another.
	Vacated []schedule.Local `json:"vacated,omitempty"`
	// Latest is the newest event.
	Latest storage.EventID `json:"latest,omitempty"`
	// Snag is why the event that was due last could not be opened.
	Snag Snag `json:"snag,omitempty"`

	revision int64
}

// Fixture is a date that has its event.
type Fixture struct {
	At    schedule.Local  `json:"at"`
	Event storage.EventID `json:"event"`
	// Start is the moment that At meant. An event that starts at another was moved by staff.
	Start time.Time `json:"start"`
	// Home is set while a change of schedule has the event on a date whose sign-up is not due.
	// It is the day to go back towards, should that change be put right.
	Home when.Date `json:"home,omitzero"`
}

// Snag is what keeps a series from opening an event. The values are stored.
type Snag string

// The snags.
const (
	SnagChannelGone   Snag = "channel_gone"
	SnagTooManyEvents Snag = "too_many_events"
	SnagRefused       Snag = "refused"
)

// Name is what the series' events are called.
func (r *Series) Name() string { return r.Template.Settings.Name }

// Lead is how long before its start an event opens. By default that is six days,
// or less where the event before would still be taking sign-ups.
func (r *Series) Lead() time.Duration {
	if r.Opens > 0 {
		return r.Opens.Duration()
	}
	lead := min(usualLead, r.Schedule.ShortestSpan(1)*6/7).Truncate(30 * time.Minute)
	if closes := r.Template.closesEarly(); lead <= closes {
		return closes + lead
	}
	return lead
}

// early reports whether a date's sign-up has yet to open.
func (r *Series) early(at schedule.Local, now time.Time, zone *time.Location) bool {
	return at.Add(-r.Lead()).In(zone).After(now)
}

func (r *Series) check(now time.Time, zone *time.Location) error {
	err := r.Schedule.Check()
	next := r.Schedule.Next(1, now, zone)
	if err == nil && len(next) == 0 {
		err = schedule.Never
	}
	if problem, ok := errors.AsType[schedule.Problem](err); ok {
		return refuse("series.schedule_" + string(problem))
	}
	switch lead := r.Lead(); {
	case len(r.Schedule.Breaks) > mostBreaks:
		return &Refusal{Key: "series.too_many_breaks", Args: locale.Args{"Limit": mostBreaks}}
	case lead <= r.Template.closesEarly():
		return refuse("series.opens_after_close")
	case lead > r.Schedule.ShortestSpan(mostOpen):
		return &Refusal{Key: "series.opens_too_early", Args: locale.Args{"Limit": mostOpen}}
	case r.Template.Settings.Minimum < 2: // Without one, events that nobody joins would stay open for ever.
		return &engine.Refusal{Code: engine.OutOfRange, Have: 2, Want: engine.MaxEntrants}
	case r.Template.Settings.Cap > 0 && r.Template.Settings.Minimum > r.Template.Settings.Cap:
		return refuse("series.minimum_over_cap")
	}
	t := r.Template.on(next[0], zone)
	_, _, err = engine.Decide(&engine.State{}, engine.Batch{engine.Create{Settings: t.Settings}, t.build(now)}, now)
	return err
}

func seriesKey(guild storage.GuildID, id string) storage.Key {
	return storage.Key{Guild: guild, Kind: kindSeries, Name: id}
}

// AllSeries returns a server's series, by name.
func (s *Service) AllSeries(ctx context.Context, guild storage.GuildID) ([]*Series, error) {
	if guild == "" {
		return nil, nil
	}
	records, err := s.store.Records(ctx, storage.RecordFilter{Guild: guild, Kind: kindSeries})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrStore, err)
	}
	all := make([]*Series, len(records))
	for i, record := range records {
		all[i] = &Series{ID: record.Name, revision: record.Revision}
		if err := json.Unmarshal(record.Body, all[i]); err != nil {
			return nil, fmt.Errorf("series %s: %w", record.Name, err)
		}
	}
	slices.SortStableFunc(all, func(a, b *Series) int { return strings.Compare(a.Name(), b.Name()) })
	return all, nil
}

var errNoSuchSeries = refuse("series.no_such")

func (s *Service) loadSeries(ctx context.Context, guild storage.GuildID, id string) (_ *Series, err error) {
	r := &Series{ID: id}
	if r.revision, err = getJSON(ctx, s.store, seriesKey(guild, id), r); err == nil && r.revision == 0 {
		err = errNoSuchSeries
	}
	return r, err
}

func (s *Service) putSeries(ctx context.Context, guild storage.GuildID, r *Series, due time.Time) error {
	return putJSON(ctx, s.store, storage.Record{Key: seriesKey(guild, r.ID), Revision: r.revision + 1, Due: due}, r)
}

// Waiting returns the series' events that have yet to start, the earliest first.
func (s *Service) Waiting(ctx context.Context, guild storage.GuildID, r *Series) ([]*Event, error) {
	var waiting []*Event
	for _, f := range r.Fixtures {
		e, err := s.Event(ctx, guild, f.Event)
		if err != nil {
			return nil, err
		}
		if e.Status < engine.Running {
			waiting = append(waiting, e)
		}
	}
	slices.SortFunc(waiting, func(a, b *Event) int { return a.Settings.Start.Compare(b.Settings.Start) })
	return waiting, nil
}

// NextStarts returns up to n of the starts to come. A date that has its event
// counts as that event stands: at its own start if it is waiting, and else not at all.
func (r *Series) NextStarts(n int, waiting []*Event, now time.Time, zone *time.Location) []time.Time {
	var starts []time.Time
	for at := range r.Schedule.After(now, zone) {
		if len(starts) == n {
			break
		}
		if r.wantsEvent(at, now, zone) {
			starts = append(starts, at.In(zone))
		}
	}
	for _, e := range waiting {
		if e.Settings.Start.After(now) {
			starts = append(starts, e.Settings.Start)
		}
	}
	slices.SortFunc(starts, time.Time.Compare)
	return starts[:min(n, len(starts))]
}
