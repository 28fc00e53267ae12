package engine

import (
	"iter"
	"maps"
	"slices"
	"time"

	"tablecall/engine/rules"
)

// Obstacle is what keeps a queued game from being called.
type Obstacle int

// The obstacles, the most lasting first.
const (
	// NoObstacle: the game needs only a free table.
	NoObstacle Obstacle = iota
	NotUnderWay
	OnHold
	// BehindHold: one of the players has an earlier game on hold, and may be the one who is late.
	BehindHold
	// BehindDispute: the game would change if a disputed result did.
	BehindDispute
	Overnight
	InPause
	// TooEarly: the hall has not opened, or the final has a set time.
	TooEarly
	// NoOpenTable: every table of the game's hall is closed.
	NoOpenTable
	PlayerAtTable
	PlayerResting
)

// Obstacle returns what keeps a queued game from being called.
func (s *State) Obstacle(game rules.GameID, now time.Time) Obstacle {
	for id, obstacle := range s.queued(now) {
		if id == game {
			return obstacle
		}
	}
	return NoObstacle
}

// Obstacles is [State.Obstacle] for every queued game at once.
func (s *State) Obstacles(now time.Time) map[rules.GameID]Obstacle {
	return maps.Collect(s.queued(now))
}

// queued yields the games that wait for a call, in order. Calling one as it is
// yielded is allowed, and shows in the obstacles of those that follow.
func (s *State) queued(now time.Time) iter.Seq2[rules.GameID, Obstacle] {
	return func(yield func(rules.GameID, Obstacle) bool) {
		var onHold []rules.Number
		contested := s.contested()
		for _, id := range s.queue {
			g, p := s.game(id), s.play(id)
			if p.Phase != Queued {
				continue
			}
			var obstacle Obstacle
			switch {
			case s.Status != Running:
				obstacle = NotUnderWay
			case p.Held:
				obstacle, onHold = OnHold, append(onHold, g.A, g.B)
			case slices.Contains(onHold, g.A) || slices.Contains(onHold, g.B):
				obstacle = BehindHold
			case slices.Contains(contested, id):
				obstacle = BehindDispute
			default:
				obstacle = s.obstacleInRoom(g, now)
			}
			if !yield(id, obstacle) {
				return
			}
		}
	}
}

func (s *State) obstacleInRoom(g *rules.Game, now time.Time) Obstacle {
	hall := s.HallOf(&g.Pairing)
	a, b := s.seat(g.A), s.seat(g.B)
	switch {
	case s.afterToday(g, now):
		return Overnight
	case s.Paused || hall != 0 && s.Halls[hall-1].Paused:
		return InPause
	case hall != 0 && now.Before(s.Halls[hall-1].Start) || s.awaitsFinalTime(g, now):
		return TooEarly
	case s.AllClosed(hall):
		return NoOpenTable
	case a.playing != 0 || b.playing != 0:
		return PlayerAtTable
	case s.Settings.Rest > 0 && (now.Before(s.rested(a)) || now.Before(s.rested(b))):
		return PlayerResting
	}
	return NoObstacle
}

func (s *State) rested(seat *seat) time.Time { return seat.freeSince.Add(s.Settings.Rest.Duration()) }

// callGames gives each free table the earliest game whose players are both free.
// An event with no tables calls every such game.
func (d *decision) callGames() {
	free := d.freeTables()
	for id, obstacle := range d.queued(d.now) {
		if len(d.Tables) > 0 && len(free) == 0 {
			return
		}
		if obstacle != NoObstacle {
			continue
		}
		if len(d.Tables) == 0 {
			d.call(id, 0)
			continue
		}
		hall := d.HallOf(&d.game(id).Pairing)
		if i := slices.IndexFunc(free, func(t TableID) bool { return hall == 0 || d.table(t).Hall == hall }); i >= 0 {
			d.call(id, free[i])
			free = slices.Delete(free, i, i+1)
		}
	}
}

func (d *decision) freeTables() []TableID {
	var free []TableID
	for i := range d.Tables {
		t := &d.Tables[i]
		if t.Game != 0 || t.Closed {
			continue
		}
		if t.Hall == 0 || !d.Halls[t.Hall-1].Paused && !d.now.Before(d.Halls[t.Hall-1].Start) {
			free = append(free, TableID(i+1))
		}
	}
	return free
}

func (d *decision) call(id rules.GameID, table TableID) {
	d.endCall(id)
	d.record(Fact{Kind: FactCalled, Game: id, Table: table})
	d.notify(Notice{Kind: NoticeCall, Game: id, Call: d.play(id).Calls, Hall: d.venue(id)})
}

// endCall takes the buttons off a game's call, if it has one.
func (d *decision) endCall(id rules.GameID) {
	if p := d.play(id); p.Phase == Called || p.Phase == Claimed {
		d.notify(Notice{Kind: NoticeCallOver, Game: id, Call: p.Calls, Hall: d.venue(id)})
	}
}

// moveCalls repeats the standing calls that fit, after their channel or a player has changed.
func (d *decision) moveCalls(fits func(*Play) bool) {
	for _, id := range d.queue {
		if p := d.play(id); d.Status == Running && p.Phase == Called && fits(p) {
			d.call(id, p.Table)
		}
	}
}

// keepTable calls a replay, or a game whose colours were swapped, where its players already sit.
func (d *decision) keepTable() {
	was := d.successor
	if was == nil {
		return
	}
	d.successor = nil
	next, ok := d.NextGame(was.A)
	if !ok || !next.Has(was.B) {
		return
	}
	if !was.Extended.IsZero() {
		d.record(Fact{Kind: FactExtended, Game: next.ID, At: was.Extended})
	}
	seated := was.Phase == Called && was.Table != 0 && d.seat(was.A).playing == 0 && d.seat(was.B).playing == 0
	if seated && !d.table(was.Table).Closed && d.table(was.Table).Game == 0 {
		d.call(next.ID, was.Table)
	}
}

// UpNext returns up to limit games that are expected to be called next in a hall,
// or with 0 anywhere: those that need only a table, then those that wait for a player.
func (s *State) UpNext(hall, limit int, now time.Time) []Game {
	var games []Game
	for _, id := range s.upNext(hall, limit, now) {
		g, _ := s.Game(id)
		games = append(games, g)
	}
	return games
}

func (s *State) upNext(hall, limit int, now time.Time) []rules.GameID {
	var ready, later []rules.GameID
	for id, obstacle := range s.queued(now) {
		g := s.game(id)
		switch {
		case len(ready) >= limit:
			return ready
		case hall != 0 && max(s.HallOf(&g.Pairing), 1) != hall:
		case obstacle == NoObstacle && !s.shares(ready, g):
			ready = append(ready, id)
		case len(later) < limit && (obstacle == NoObstacle || obstacle >= PlayerAtTable):
			later = append(later, id)
		}
	}
	all := slices.Concat(ready, later)
	return all[:min(limit, len(all))]
}

// shares reports whether one of g's players is in any of the games.
func (s *State) shares(games []rules.GameID, g *rules.Game) bool {
	return slices.ContainsFunc(games, func(id rules.GameID) bool { return s.game(id).Has(g.A) || s.game(id).Has(g.B) })
}

// pingNext tells the players of the next games, once. Two who are both at a table need no telling.
func (d *decision) pingNext() {
	if d.Settings.Ahead == 0 || len(d.Tables) == 0 {
		return
	}
	for hall := min(1, len(d.Halls)); hall <= len(d.Halls); hall++ {
		for _, id := range d.upNext(hall, d.Settings.Ahead, d.now) {
			g := d.game(id)
			if !d.play(id).Pinged && (d.seat(g.A).playing == 0 || d.seat(g.B).playing == 0) {
				d.record(Fact{Kind: FactPinged, Game: id})
				d.notify(Notice{Kind: NoticeNext, Game: id, Hall: d.venue(id)})
			}
		}
	}
}
