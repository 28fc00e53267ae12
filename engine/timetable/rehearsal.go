package timetable

import (
	"slices"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// A topic is one kind of chance in a rehearsal.
type topic uint64

const (
	whoWins topic = iota
	howLong
	howLate
)

// luck returns a number strictly between 0 and 1. It is a hash and no stream, so
// that a game keeps its luck from one estimate to the next and times do not jitter.
func luck(run int, id rules.GameID, about topic) float64 {
	x := (uint64(run)<<40 | uint64(id)<<8 | uint64(about)) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return (float64((x^x>>31)>>40) + 0.5) / (1 << 24)
}

// A rehearsal calls a chart's games to tables as the engine would, with lengths drawn by luck.
type rehearsal struct {
	*room
	// open has the play of each fixture that is paired at the outset.
	open []engine.Game
	// rested has, by number, when the player's rest after the games so far ends.
	rested []float64

	chart chart
	run   int
	// means has the pace by hall.
	means []float64
	slots []slot
	waits []int
	// queue holds the fixtures that are paired and not called.
	queue []int
	// free has, by number, when the player can be called.
	free []float64
	// playing has the fixture on each table.
	playing []int
	// idle has, by hall, the tables that are free and open.
	idle [][]int
}

func newRehearsal(r *room, open []engine.Game) *rehearsal {
	h := &rehearsal{room: r, open: open, rested: make([]float64, len(r.Position.Players)+1), idle: make([][]int, len(r.opens))}
	if r.Settings.Rest == 0 {
		return h
	}
	for _, g := range r.Games() {
		if !g.CalledAt.IsZero() && !g.EndedAt.IsZero() && !g.Unplayed {
			until := r.minutes(g.EndedAt) + float64(r.Settings.Rest)
			h.rested[g.A], h.rested[g.B] = max(h.rested[g.A], until), max(h.rested[g.B], until)
		}
	}
	return h
}

// play returns the times of a chart's fixtures, which are valid until the next call.
func (h *rehearsal) play(c chart, run int, means []float64) []slot {
	h.chart, h.run, h.means = c, run, means
	h.begin()
	for now := 0.0; now < never; {
		now = min(h.clearTables(now), h.callGames(now), h.nextEnd())
	}
	return h.slots
}

func (h *rehearsal) begin() {
	h.slots, h.waits, h.queue = h.slots[:0], h.waits[:0], h.queue[:0]
	for i := range h.chart {
		h.slots, h.waits = append(h.slots, slot{never, never}), append(h.waits, h.chart[i].waits)
	}
	h.free, h.playing = append(h.free[:0], h.rested...), h.playing[:0]
	for range h.Tables {
		h.playing = append(h.playing, none)
	}
	for i := range h.open {
		if h.open[i].Phase == engine.Queued {
			h.queue = append(h.queue, i)
			h.hold(&h.open[i])
		}
	}
	for i := len(h.open); i < len(h.chart); i++ {
		if h.chart[i].waits == 0 {
			h.pair(i, 0)
		}
	}
	for i := range h.open {
		switch g := &h.open[i]; {
		case g.Phase == engine.Queued:
		case g.Claim != nil || g.Table == 0:
			h.slots[i] = slot{}
			h.finish(i, 0)
		default:
			mean := h.means[h.Tables[g.Table-1].Hall]
			h.seat(i, int(g.Table-1), 0, remaining(mean, luck(h.run, g.ID, howLong), -h.minutes(g.CalledAt)))
		}
	}
}

// hold keeps back the players of a held game. Staff may release one that has
// no set time at any moment; most are back within two games.
func (h *rehearsal) hold(g *engine.Game) {
	if g.Held {
		until := h.minutesOr(g.Until, 2*float64(h.Settings.GameLength)*luck(h.run, g.ID, howLate))
		h.free[g.A], h.free[g.B] = max(h.free[g.A], until), max(h.free[g.B], until)
	}
}

// clearTables ends the games that are over, and returns when the next hall opens.
func (h *rehearsal) clearTables(now float64) (wake float64) {
	for hall := range h.idle {
		h.idle[hall] = h.idle[hall][:0]
	}
	wake = never
	for table, index := range h.playing {
		if index != none {
			if h.slots[index].end > now {
				continue
			}
			h.playing[table] = none
			h.finish(index, now)
		}
		switch t := &h.Tables[table]; {
		case t.Closed:
		case h.opens[t.Hall] > now:
			wake = min(wake, h.opens[t.Hall])
		default:
			h.idle[t.Hall] = append(h.idle[t.Hall], table)
		}
	}
	return wake
}

// callGames fills the idle tables, and returns when a game that it passed over can be called.
func (h *rehearsal) callGames(now float64) (wake float64) {
	wake = never
	for at := 0; at < len(h.queue) && h.idleHall(0) != none; at++ {
		index := h.queue[at]
		f := &h.chart[index]
		hall := h.idleHall(h.venue(f))
		if hall == none {
			continue
		}
		if from := h.earliest(f, max(now, h.free[f.a], h.free[f.b])); from > now {
			wake = min(wake, from)
			continue
		}
		last := len(h.idle[hall]) - 1
		h.seat(index, h.idle[hall][last], now, length(h.means[hall], luck(h.run, f.id, howLong)))
		h.idle[hall], h.queue = h.idle[hall][:last], slices.Delete(h.queue, at, at+1)
		at--
	}
	return wake
}

// idleHall returns a hall with an idle table for a game at that venue.
func (h *rehearsal) idleHall(venue int) int {
	if venue == 0 {
		return slices.IndexFunc(h.idle, func(tables []int) bool { return len(tables) > 0 })
	}
	if len(h.idle[venue]) == 0 {
		return none
	}
	return venue
}

func (h *rehearsal) nextEnd() float64 {
	next := never
	for _, index := range h.playing {
		if index != none && h.slots[index].end < next {
			next = h.slots[index].end
		}
	}
	return next
}

func (h *rehearsal) seat(index, table int, now, minutes float64) {
	f, end := &h.chart[index], now+max(minutes, shortest)
	h.slots[index], h.playing[table] = slot{now, end}, index
	for _, n := range [...]rules.Number{f.a, f.b} {
		h.free[n] = max(h.free[n], end+float64(h.Settings.Rest))
	}
}

func (h *rehearsal) finish(index int, now float64) {
	for _, later := range h.chart[index].unlocks {
		if h.release(later) {
			h.pair(later, now)
		}
	}
}

// release takes one wait off a fixture, and reports whether that was its last.
func (h *rehearsal) release(index int) bool {
	if index == none {
		return false
	}
	h.waits[index]--
	return h.waits[index] == 0
}

// pair queues a fixture, and those after it that waited for nothing else.
func (h *rehearsal) pair(index int, now float64) {
	for more := true; more; more = h.release(index) {
		if h.chart[index].unplayed {
			h.slots[index] = slot{now, now}
			h.finish(index, now)
		} else {
			h.queue = append(h.queue, index)
		}
		index = h.chart[index].then
	}
}
