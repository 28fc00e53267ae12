package league

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"time"

	"tablecall/engine"
	"tablecall/internal/schedule"
)

// Template is what a series copies into each event. Its times are wall-clock
// times written as UTC, and count only by their distance from Settings.Start.
// Its JSON is the stored format.
type Template struct {
	Settings engine.Settings           `json:"settings"`
	Tables   []engine.Table            `json:"tables,omitempty"`
	Halls    []engine.Hall             `json:"halls,omitempty"`
	Rounds   map[int]engine.RoundDates `json:"rounds,omitempty"`
}

// TemplateOf copies an event. If it has no start, its times count from when it began, or else from start.
func (s *Service) TemplateOf(ctx context.Context, e *Event, start time.Time) (Template, error) {
	t := setUpOf(e)
	if !e.StartedAt.IsZero() {
		// A second day clears the settings that led to it, so they are read as staff left them.
		steps, err := s.History(ctx, e)
		if err != nil {
			return t, err
		}
		for _, step := range steps {
			for i := range step.Facts {
				if settings := step.Facts[i].Settings; settings != nil {
					t.Settings = *settings
				}
			}
		}
		start = e.StartedAt.Truncate(time.Minute)
	}
	if t.Settings.Start.IsZero() {
		t.Settings.Start = start
	}
	// With too few entrants a series' event cancels itself: nobody may be there to do it.
	t.Settings.Minimum = max(2, t.Settings.Minimum)
	zone := e.League.Zone()
	t = t.retimed(func(at time.Time) time.Time { return schedule.LocalOf(at.In(zone)).In(time.UTC) })
	for i := range t.Halls {
		t.Halls[i].Paused = false
	}
	for i, table := range t.Tables {
		t.Tables[i] = engine.Table{Name: table.Name, Hall: table.Hall}
	}
	return t, nil
}

func setUpOf(e *Event) Template {
	return Template{Settings: e.Settings, Tables: e.Tables, Halls: e.Halls, Rounds: e.Rounds}
}

// retimed returns a copy in which every time that is set has been changed.
func (t Template) retimed(change func(time.Time) time.Time) Template {
	set := func(times ...*time.Time) {
		for _, at := range times {
			if !at.IsZero() {
				*at = change(*at)
			}
		}
	}
	t.Tables, t.Halls, t.Rounds = slices.Clone(t.Tables), slices.Clone(t.Halls), maps.Clone(t.Rounds)
	s := &t.Settings
	set(&s.Start, &s.Close, &s.FinalAt, &s.DayEndAt, &s.NextDay)
	for i := range t.Halls {
		set(&t.Halls[i].Start)
	}
	for round, dates := range t.Rounds {
		set(&dates.Date, &dates.Deadline)
		t.Rounds[round] = dates
	}
	return t
}

// on returns the template with the real times of one date.
func (t Template) on(date schedule.Local, zone *time.Location) Template {
	start := t.Settings.Start
	t = t.retimed(func(at time.Time) time.Time { return date.Add(at.Sub(start)).In(zone) })
	if t.Settings.Close.After(t.Settings.Start) { // It fell into the hour that a clock change skips.
		t.Settings.Close = t.Settings.Start
	}
	return t
}

// closesEarly is how long before the start sign-up closes.
func (t *Template) closesEarly() time.Duration {
	if t.Settings.Close.IsZero() {
		return 0
	}
	return t.Settings.Start.Sub(t.Settings.Close)
}

// SetTables gives an event without halls so many numbered tables.
func (t *Template) SetTables(count int) error {
	if len(t.Halls) > 1 {
		return &engine.Refusal{Code: engine.WhichHall}
	}
	t.Tables = make([]engine.Table, count)
	for i := range t.Tables {
		t.Tables[i] = engine.Table{Name: strconv.Itoa(i + 1), Hall: len(t.Halls)}
	}
	return nil
}

// build returns the actions that set up a new event, after engine.Create.
func (t *Template) build(now time.Time) engine.Batch {
	var batch engine.Batch
	made := 0
	for hall := min(1, len(t.Halls)); hall <= len(t.Halls); hall++ {
		tables := slices.DeleteFunc(slices.Clone(t.Tables), func(table engine.Table) bool { return table.Hall != hall })
		numbered := 0
		for numbered < len(tables) && tables[numbered].Name == strconv.Itoa(numbered+1) {
			numbered++
		}
		// A hall cannot be made without a table, so the first is made numbered and then renamed.
		first := min(len(tables), max(1, numbered))
		if hall > 0 {
			batch = append(batch, engine.SetHall{Hall: t.Halls[hall-1], Tables: first})
		} else if first > 0 {
			batch = append(batch, engine.SetTables{Count: first})
		}
		if numbered < first {
			batch = append(batch, engine.RenameTable{Table: engine.TableID(made + 1), Name: tables[0].Name})
		}
		for _, table := range tables[first:] {
			batch = append(batch, engine.AddTable{Name: table.Name, Hall: hall})
		}
		made += len(tables)
	}
	return append(batch, t.dateRounds(now)...)
}

// dateRounds returns the actions that date a cup's rounds, leaving out what is past.
func (t *Template) dateRounds(now time.Time) engine.Batch {
	if len(t.Tables) > 0 || t.Settings.Format != engine.Cup {
		return nil
	}
	var batch engine.Batch
	for _, round := range slices.Sorted(maps.Keys(t.Rounds)) {
		dates := t.Rounds[round]
		for _, at := range []*time.Time{&dates.Date, &dates.Deadline} {
			if !at.After(now) {
				*at = time.Time{}
			}
		}
		batch = append(batch, engine.DateRound{Round: round, Dates: dates})
	}
	return batch
}

// moveTo returns the action that gives an event another start, with all its other times following.
func moveTo(t *Turn, start time.Time) engine.Action {
	shift := start.Sub(t.Settings.Start)
	moved := setUpOf(t.Event).retimed(func(at time.Time) time.Time { return at.Add(shift) })
	batch := engine.Batch{engine.Edit{Settings: moved.Settings, Key: "start"}}
	for i, hall := range moved.Halls {
		if !hall.Start.IsZero() {
			batch = append(batch, engine.SetHall{Number: i + 1, Hall: hall})
		}
	}
	return append(batch, moved.dateRounds(t.Now)...)
}
