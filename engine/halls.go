package engine

import (
	"slices"
	"strings"
	"time"

	"tablecall/engine/rules"
)

// Hall is a room with tables of its own. Halls count from 1: hall n is State.Halls[n-1].
type Hall struct {
	Name string `json:"name"`
	// Channel takes the hall's calls; if empty, the event's channel does.
	Channel Channel `json:"channel,omitempty"`
	// Start is the earliest time at which the hall's games are called.
	Start  time.Time `json:"start,omitzero"`
	Paused bool      `json:"paused,omitempty"`
}

// HallOf returns the hall in which a pairing is to be played, or 0 for any table.
func (s *State) HallOf(p *rules.Pairing) int {
	if p.Hall != 0 {
		return p.Hall
	}
	return s.mergeHall()
}

func (s *State) mergeHall() int { return s.Settings.mergeHall(len(s.Halls)) }

func (s *Settings) mergeHall(halls int) int {
	if halls == 0 || s.MergeHall == EveryHall {
		return 0
	}
	return min(max(1, s.MergeHall), halls) // Create names it before there are halls.
}

// HallDone reports whether a hall has no more games to come, as the merged chart is played elsewhere.
func (s *State) HallDone(hall int) bool {
	if !s.Merged || s.mergeHall() == 0 || s.mergeHall() == hall {
		return false
	}
	return !slices.ContainsFunc(s.queue, func(id rules.GameID) bool { return s.venue(id) == hall })
}

// HallFor returns the hall in which a player plays now or next, or 0 for any.
func (s *State) HallFor(n rules.Number) int {
	if len(s.Halls) < 2 {
		return len(s.Halls)
	}
	if g, ok := s.Playing(n); ok {
		return s.venue(g.ID)
	}
	if g, ok := s.NextGame(n); ok {
		return s.HallOf(&g.Pairing)
	}
	if s.Merged || s.Wait(n).Code == rules.WaitMerge {
		return s.mergeHall()
	}
	return s.Position.Players[n-1].Hall
}

// venue is the hall of a game's table, or else the hall in which it is to be played.
func (s *State) venue(id rules.GameID) int {
	if table := s.play(id).Table; table != 0 {
		return s.table(table).Hall
	}
	return s.HallOf(&s.game(id).Pairing)
}

// ChannelOf returns where a hall's notices go; with 0, the event's.
func (s *State) ChannelOf(hall int) Channel {
	if hall >= 1 && hall <= len(s.Halls) && s.Halls[hall-1].Channel != "" {
		return s.Halls[hall-1].Channel
	}
	return s.Settings.Channel
}

// SetHall changes a hall or, with Number 0, adds one before the draw. The first
// hall takes over the event's tables.
type SetHall struct {
	Number int
	Hall   Hall
	// Tables is how many it has, or 0 to leave them as they are.
	Tables int
}

func (a SetHall) decide(d *decision) error {
	if err := a.check(d.State); err != nil {
		return err
	}
	halls, number := slices.Clone(d.Halls), a.Number
	a.Hall.Start = instant(a.Hall.Start)
	was := a.Hall // A new hall has neither moved nor changed its start.
	if number == 0 {
		halls, number = append(halls, a.Hall), len(halls)+1
	} else {
		was = halls[number-1]
		a.Hall.Paused = was.Paused
		halls[number-1] = a.Hall
	}
	d.record(Fact{Kind: FactHallsSet, Halls: halls})
	if a.Number == 0 && number == 1 {
		tables := slices.Clone(d.Tables)
		for i := range tables {
			tables[i].Hall = 1
		}
		if err := d.setTables(tables); err != nil {
			return err
		}
	}
	d.noteHallStart(number, was.Start)
	if was.Channel != a.Hall.Channel {
		d.moveCalls(func(p *Play) bool { return p.Table != 0 && d.table(p.Table).Hall == number })
	}
	if a.Tables == 0 && countTables(d.Tables, number) > 0 {
		return nil
	}
	return SetTables{Hall: number, Count: a.Tables}.decide(d)
}

// noteHallStart tells a hall's players if the time that the draw gave them has moved.
func (d *decision) noteHallStart(hall int, was time.Time) {
	at := d.Halls[hall-1].Start
	if d.Status == SignUp || at.Equal(was) || !at.After(d.now) {
		return
	}
	var players []rules.Number
	for i, line := range d.Standings() {
		if n := rules.Number(i + 1); !line.Out && d.HallFor(n) == hall {
			players = append(players, n)
		}
	}
	d.notify(Notice{Kind: NoticeHallStart, Hall: hall, At: at, People: d.people(players...)})
}

func (a SetHall) check(s *State) error {
	if err := s.require(SignUp, Running); err != nil {
		return err
	}
	switch {
	case !s.Traits().Halls:
		return refuse(NoHallsInFormat)
	case a.Number < 0 || a.Number > len(s.Halls):
		return refuse(NoSuchHall)
	case a.Number == 0 && s.Status != SignUp:
		return refuse(FixedByDraw)
	case a.Number == 0 && len(s.Halls) == MaxHalls:
		return &Refusal{Code: TooManyHalls, Want: MaxHalls}
	}
	for i, other := range s.Halls {
		if i+1 != a.Number && strings.EqualFold(other.Name, a.Hall.Name) {
			return refuse(NameTaken)
		}
	}
	return nil
}

// RemoveHall removes a hall and its tables, before the draw. The only hall leaves its tables to the event.
type RemoveHall struct{ Number int }

func (a RemoveHall) decide(d *decision) error {
	if err := d.require(SignUp, SignUp); err != nil {
		return err
	}
	if a.Number < 1 || a.Number > len(d.Halls) {
		return refuse(NoSuchHall)
	}
	renumber := func(hall int) int {
		switch {
		case hall == a.Number:
			return 0
		case hall > a.Number:
			return hall - 1
		}
		return hall
	}
	var halls []Hall
	halls = append(append(halls, d.Halls[:a.Number-1]...), d.Halls[a.Number:]...)
	var tables []Table
	for _, t := range d.Tables {
		if t.Hall = renumber(t.Hall); t.Hall != 0 || len(halls) == 0 {
			tables = append(tables, t)
		}
	}
	for _, e := range slices.Clone(d.Entrants) {
		if hall := renumber(e.Hall); hall != e.Hall {
			e.Hall = hall
			d.record(Fact{Kind: FactEntrantEdited, Entrant: &e})
		}
	}
	d.record(Fact{Kind: FactHallsSet, Halls: halls})
	settings := d.Settings
	settings.MergeHall, settings.Cuts = renumber(settings.MergeHall), nil
	d.record(Fact{Kind: FactEdited, Settings: &settings})
	return d.setTables(tables)
}
