package league

import (
	"context"
	"errors"
	"slices"
	"time"

	"tablecall/engine"
	"tablecall/internal/names"
	"tablecall/storage"
)

// Hint is what a command knows about the event that its caller means.
type Hint struct {
	// Typed is the event option, if given: an id or a name.
	Typed   string
	Channel engine.Channel
	// Account, if set, makes an event count in which it plays.
	Account Account
	// Own puts the caller's events before the channel's.
	Own bool
	// From and To are the statuses that suit the command.
	From, To engine.Status
}

// Choose returns the event that a command is about. Where several fit equally it refuses, naming them.
func (s *Service) Choose(ctx context.Context, guild storage.GuildID, hint Hint) (*Event, error) {
	if isEventID(hint.Typed) {
		if e, err := s.Event(ctx, guild, storage.EventID(hint.Typed)); !errors.Is(err, ErrNoSuchEvent) {
			return e, err
		}
	}
	c := &chooser{Service: s, guild: guild, hint: hint}
	var err error
	if c.live, err = s.Events(ctx, guild, true); err != nil {
		return nil, err
	}
	pick := c.unnamed
	if hint.Typed != "" {
		pick = c.byName
	}
	found, err := pick(ctx)
	if err != nil {
		return nil, err
	}
	if len(found) == 1 {
		return s.Event(ctx, guild, found[0].ID)
	}
	return nil, c.refusal(ctx, found)
}

type chooser struct {
	*Service
	guild storage.GuildID
	hint  Hint
	live  []Summary
}

func where(events []Summary, fits func(*Summary) bool) []Summary {
	var found []Summary
	for i := range events {
		if fits(&events[i]) {
			found = append(found, events[i])
		}
	}
	return found
}

func (c *chooser) suits(e *Summary) bool { return e.Status >= c.hint.From && e.Status <= c.hint.To }

func (c *chooser) here(e *Summary) bool { return slices.Contains(e.Channels, c.hint.Channel) }

const (
	// evening is how long a channel is still about the event that ended in it.
	evening = 6 * time.Hour
	// lastReports is how long after an event's end its players may still be reporting it.
	lastReports = 10 * time.Minute
)

func (c *chooser) unnamed(ctx context.Context) ([]Summary, error) {
	found, err := c.byContext(ctx)
	if err != nil {
		return nil, err
	}
	return c.withoutStalled(ctx, found)
}

// withoutStalled leaves out an event on tables that has stood still for hours, and since before
// another that is being played began. Quiet days say nothing of a cup played by date, so it stays.
func (c *chooser) withoutStalled(ctx context.Context, events []Summary) ([]Summary, error) {
	if len(events) < 2 {
		return events, nil
	}
	var began time.Time
	stillSince := map[storage.EventID]time.Time{}
	for i := range events {
		if events[i].Status < engine.Running {
			continue
		}
		e, err := c.Event(ctx, c.guild, events[i].ID)
		if err != nil {
			return nil, err
		}
		if e.Dated() {
			continue
		}
		if last := lastPlay(e.State); c.now().Sub(last) >= evening {
			stillSince[e.ID] = last
		} else {
			began = slices.MaxFunc([]time.Time{began, e.StartedAt, e.DayStartedAt}, time.Time.Compare)
		}
	}
	return where(events, func(e *Summary) bool {
		last, still := stillSince[e.ID]
		return !still || !last.Before(began)
	}), nil
}

// lastPlay is when a game was last called or reported. UpdatedAt will not do, as reminders move it.
func lastPlay(s *engine.State) time.Time {
	times := []time.Time{s.StartedAt, s.DayStartedAt}
	for _, g := range s.Games() {
		times = append(times, g.CalledAt, g.EndedAt)
	}
	return slices.MaxFunc(times, time.Time.Compare)
}

func (c *chooser) byContext(ctx context.Context) ([]Summary, error) {
	found, err := c.likeliest(ctx)
	if err != nil {
		return nil, err
	}
	// A cup of many weeks may share its channel with an evening that has just ended.
	reporting := c.hint.Own && c.hint.To >= engine.Finished
	if len(found) > 0 && c.here(&found[0]) && (!reporting || c.now().Sub(found[0].Date) < evening) {
		return found, nil
	}
	all, err := c.Events(ctx, c.guild, false)
	if err != nil {
		return nil, err
	}
	ended := where(all, func(e *Summary) bool { return !e.Live() })
	endedHere, liveHere := where(ended, c.here), where(c.live, c.here)
	if len(found) > 0 && c.hint.Own {
		return c.unlessJustPlayed(ctx, found, endedHere)
	}
	var tonight []Summary
	if c.hint.Account != "" { // Someone who joins never means an event that has ended.
		tonight = c.endedWithin(endedHere, evening)
	}
	// The caller's event in another channel must not get a command that was meant for this one's.
	if len(found) > 0 && len(liveHere)+len(tonight) == 0 {
		return found, nil
	}
	// An event that does not suit is still better than none: its refusal says what is wrong.
	tiers := [][]Summary{latest(where(endedHere, c.suits)), liveHere, latest(tonight), where(c.live, c.suits), latest(endedHere), c.live}
	for _, tier := range tiers {
		if len(tier) > 0 {
			return tier, nil
		}
	}
	return latest(ended), nil
}

// likeliest returns the live events that suit, and are in this channel or the caller's own.
func (c *chooser) likeliest(ctx context.Context) ([]Summary, error) {
	suited := where(c.live, c.suits)
	here := where(suited, c.here)
	if !c.hint.Own { // Having played last week must not send a referee's command to last week's event.
		var err error
		if here, err = c.withoutStalled(ctx, here); err != nil {
			return nil, err
		}
	}
	if len(here) == 1 && (!c.hint.Own || len(suited) == 1) {
		return here, nil
	}
	own, err := c.own(ctx, suited)
	ownHere := where(own, func(e *Summary) bool {
		return slices.ContainsFunc(here, func(other Summary) bool { return other.ID == e.ID })
	})
	tiers := [][]Summary{ownHere, here, own}
	if c.hint.Own {
		tiers[1], tiers[2] = own, here
	}
	for _, tier := range tiers {
		if len(tier) > 0 {
			return tier, err
		}
	}
	return nil, err
}

// unlessJustPlayed keeps the second report of a final from deciding the caller's game in another event.
func (c *chooser) unlessJustPlayed(ctx context.Context, found, endedHere []Summary) ([]Summary, error) {
	overlapped := where(c.endedWithin(endedHere, lastReports), func(e *Summary) bool { return c.suits(e) && found[0].Date.Before(e.Ended) })
	played, err := c.own(ctx, overlapped)
	if len(played) > 0 && !c.here(&found[0]) {
		return played, err
	}
	return append(found, played...), err
}

func (c *chooser) endedWithin(ended []Summary, span time.Duration) []Summary {
	return where(ended, func(e *Summary) bool { return c.now().Sub(e.Ended) < span })
}

func latest(ended []Summary) []Summary { return ended[:min(1, len(ended))] }

func (c *chooser) own(ctx context.Context, events []Summary) ([]Summary, error) {
	if c.hint.Account == "" {
		return nil, nil
	}
	var own []Summary
	for _, summary := range events {
		e, err := c.Event(ctx, c.guild, summary.ID)
		if err != nil {
			return nil, err
		}
		if _, plays := e.EntrantOf(c.hint.Account); plays {
			own = append(own, summary)
		}
	}
	return own, nil
}

func (c *chooser) byName(ctx context.Context) ([]Summary, error) {
	l, err := c.League(ctx, c.guild)
	if err != nil {
		return nil, err
	}
	all, err := c.Events(ctx, c.guild, false)
	if err != nil {
		return nil, err
	}
	found := named(all, c.hint.Typed, l.Zone())
	for _, narrower := range []func(*Summary) bool{c.suits, (*Summary).Live} {
		if fewer := where(found, narrower); len(fewer) > 0 {
			found = fewer
		}
	}
	return found, nil
}

func named(events []Summary, typed string, zone *time.Location) []Summary {
	for _, text := range []func(*Summary) string{
		func(e *Summary) string { return e.Name },
		func(e *Summary) string { return e.Label(zone) },
	} {
		candidates := make([]string, len(events))
		for i := range events {
			candidates[i] = text(&events[i])
		}
		var found []Summary
		for _, i := range names.Find(typed, candidates) {
			found = append(found, events[i])
		}
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

func (c *chooser) refusal(ctx context.Context, found []Summary) error {
	if len(found) == 0 && c.hint.Typed != "" {
		return ErrNoSuchEvent
	}
	if len(found) == 0 {
		return refuse("league.no_event")
	}
	l, err := c.League(ctx, c.guild)
	if err != nil {
		return err
	}
	var labels []string
	for i := range found {
		labels = append(labels, found[i].Label(l.Zone()))
	}
	return refuse("league.which_event", labels...)
}
