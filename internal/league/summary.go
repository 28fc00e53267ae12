package league

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/storage"
)

// Summary is what lists and rankings need of an event, so that they read no
// journal. Every entry carries one; its JSON is the stored format.
type Summary struct {
	ID     storage.EventID   `json:"-"`
	Name   string            `json:"name"`
	Format engine.FormatName `json:"format"`
	Status engine.Status     `json:"status"`
	// Channels holds the event's channel, then any others that its halls use.
	Channels []engine.Channel `json:"channels"`
	Entrants int              `json:"entrants"`
	Series   string           `json:"series,omitempty"`
	Unranked bool             `json:"unranked,omitempty"`
	// Date is when the event started or is to start, or else when it was created.
	Date  time.Time `json:"date"`
	Ended time.Time `json:"ended,omitzero"`
	// Placings are set once it has finished.
	Placings []Placing `json:"placings,omitempty"`
}

// Placing is how one entrant finished. The keys are short, as a ranking reads thousands.
type Placing struct {
	Person engine.PersonID `json:"p"`
	Place  int             `json:"n"`
	Wins   int             `json:"w,omitempty"`
	Losses int             `json:"l,omitempty"`
	// Absent is set for someone who played no game, and was not there to win a walkover either.
	Absent bool `json:"a,omitempty"`
}

func summarise(e *Event) Summary {
	summary := Summary{
		ID: e.ID, Name: e.Settings.Name, Format: e.Settings.Format, Status: e.Status, Channels: channelsOf(e.State),
		Series: e.Series, Unranked: e.Settings.Unranked, Ended: e.EndedAt,
		Date: cmp.Or(e.StartedAt, e.Settings.Start, e.CreatedAt),
	}
	for _, entrant := range e.Entrants {
		if !entrant.Waiting {
			summary.Entrants++
		}
	}
	if e.Status != engine.Finished {
		return summary
	}
	standings, played := e.Standings(), map[rules.Number]bool{}
	for _, g := range e.Games() {
		if g.Outcome != rules.Undecided && !g.Unplayed && g.B != rules.Nobody {
			played[g.A], played[g.B] = true, true
		}
	}
	for _, entrant := range e.Field() {
		line := standings[entrant.Number-1]
		absent := !played[entrant.Number] && line.Wins == 0
		summary.Placings = append(summary.Placings, Placing{entrant.Person, line.Place, line.Wins, line.Losses, absent})
	}
	slices.SortStableFunc(summary.Placings, func(a, b Placing) int { return a.Place - b.Place })
	return summary
}

func channelsOf(s *engine.State) []engine.Channel {
	channels := []engine.Channel{s.Settings.Channel}
	for hall := range s.Halls {
		if channel := s.ChannelOf(hall + 1); !slices.Contains(channels, channel) {
			channels = append(channels, channel)
		}
	}
	return channels
}

// Events describes a server's events: the live ones first, and then the latest first.
func (s *Service) Events(ctx context.Context, guild storage.GuildID, liveOnly bool) ([]Summary, error) {
	if guild == "" {
		return nil, nil
	}
	heads, err := s.store.Heads(ctx, storage.HeadFilter{Guild: guild, LiveOnly: liveOnly})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrStore, err)
	}
	summaries, err := s.decodeHeads(guild, heads, !liveOnly)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(summaries, func(a, b Summary) int {
		switch {
		case a.Live() && b.Live():
			return a.Date.Compare(b.Date)
		case a.Live():
			return -1
		case b.Live():
			return 1
		}
		return b.Ended.Compare(a.Ended)
	})
	return summaries, nil
}

// headKey names one version of an event's summary.
type headKey struct {
	event storage.EventID
	seq   int64
}

// decodeHeads decodes the summaries that have changed since a server's were last
// kept: decoding is most of what a ranking costs. They leave memory with the league.
func (s *Service) decodeHeads(guild storage.GuildID, heads []storage.Head, keep bool) ([]Summary, error) {
	var known map[headKey]Summary
	s.mu.Lock()
	cached := s.leagues[guild]
	if cached != nil {
		known = cached.summaries
	}
	s.mu.Unlock()
	summaries, decoded := make([]Summary, len(heads)), make(map[headKey]Summary, len(heads))
	for i, head := range heads {
		key := headKey{head.Event, head.Seq}
		summary, ok := known[key]
		if !ok {
			if err := json.Unmarshal(head.Digest, &summary); err != nil {
				return nil, fmt.Errorf("summary of event %s: %w", head.Event, err)
			}
			summary.ID = head.Event
		}
		summaries[i], decoded[key] = summary, summary
	}
	if keep && cached != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		cached.summaries = decoded
	}
	return summaries, nil
}

// Live reports whether the event has neither finished nor been cancelled.
func (s *Summary) Live() bool { return s.Status < engine.Finished }

// Label is the event's name and date, which tells one week of a series from the next.
func (s *Summary) Label(zone *time.Location) string {
	return s.Name + " · " + s.Date.In(zone).Format("2.1.2006")
}
