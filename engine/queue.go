package engine

import (
	"slices"
	"time"

	"tablecall/engine/rules"
)

// Hold keeps a game from being called, and frees its table if it has one.
type Hold struct {
	Game rules.GameID
	// Until is when the clock releases it; with zero, staff do.
	Until time.Time
}

func (a Hold) decide(d *decision) error {
	g, err := d.unreported(a.Game)
	if err != nil {
		return err
	}
	if passed(a.Until, d.now) {
		return refuse(InThePast)
	}
	d.requeue(g.ID)
	d.record(Fact{Kind: FactHeld, Game: g.ID, At: instant(a.Until)})
	d.notify(Notice{Kind: NoticeHeld, Game: g.ID, Hall: d.venue(g.ID)})
	return nil
}

// Release lets a held game be called again, or a final before its set time.
type Release struct{ Game rules.GameID }

func (a Release) decide(d *decision) error {
	g, err := d.undecided(a.Game)
	if err != nil {
		return err
	}
	switch {
	case g.Held:
		d.record(Fact{Kind: FactReleased, Game: g.ID})
	case d.awaitsFinalTime(&g.Game, d.now):
		d.beginFinal(g.ID)
	default:
		return &Refusal{Code: NotHeld, Game: g.ID}
	}
	return nil
}

// Move calls a game to a given table. Two running games swap tables.
type Move struct {
	Game  rules.GameID
	Table TableID
}

func (a Move) decide(d *decision) error {
	if err := d.require(Running, Running); err != nil {
		return err
	}
	g, err := d.unreported(a.Game)
	if err != nil {
		return err
	}
	table, err := d.existingTable(a.Table)
	if err != nil {
		return err
	}
	for _, n := range [...]rules.Number{g.A, g.B} {
		if playing := d.seat(n).playing; playing != 0 && playing != g.ID {
			return &Refusal{Code: PlayerBusy, People: d.people(n), Game: playing}
		}
	}
	switch {
	case table.Closed:
		return &Refusal{Code: TableIsClosed, Table: a.Table}
	case table.Game == g.ID:
		return &Refusal{Code: NothingToChange, Game: g.ID}
	case table.Game != 0 && (g.Phase != Called || g.Table == 0 || d.table(g.Table).Closed):
		return &Refusal{Code: TableBusy, Table: a.Table, Game: table.Game}
	}
	d.beginFinal(g.ID)
	d.call(g.ID, a.Table)
	if table.Game != 0 {
		d.call(table.Game, g.Table)
	}
	return nil
}

// Requeue takes a game off its table and lets the next game that can be played go first.
type Requeue struct{ Game rules.GameID }

func (a Requeue) decide(d *decision) error {
	g, err := d.unreported(a.Game)
	if err != nil {
		return err
	}
	if g.Phase != Called {
		return &Refusal{Code: NotCalled, Game: g.ID}
	}
	next := d.upNext(d.HallOf(&g.Pairing), 1, d.now)
	d.requeue(g.ID)
	if len(next) > 0 && !d.shares(next, &g.Game) {
		var before rules.GameID
		if at := slices.Index(d.queue, next[0]) + 1; at < len(d.queue) {
			before = d.queue[at]
		}
		if before != g.ID {
			d.record(Fact{Kind: FactPostponed, Game: g.ID, Before: before})
		}
	}
	d.notify(Notice{Kind: NoticeRequeued, Game: g.ID, Hall: d.venue(g.ID)})
	return nil
}

func (d *decision) requeue(id rules.GameID) {
	if d.play(id).Phase == Called {
		d.endCall(id)
		d.record(Fact{Kind: FactRequeued, Game: id})
	}
}

// unreported returns an open game for which no result has been claimed.
func (s *State) unreported(id rules.GameID) (Game, error) {
	g, err := s.undecided(id)
	if err == nil && g.Claim != nil {
		err = &Refusal{Code: AwaitingOther, Game: id}
	}
	return g, err
}
