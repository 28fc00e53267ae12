package timetable

import (
	"math"
	"slices"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// The share of rehearsals in which a thing happens before the time given for it.
// A player who is early loses a coffee, and one who is late holds up a table.
const (
	readyShare = 0.1
	endShare   = 0.5
)

// A sample is the time of one thing in each run.
type sample []float64

// at returns the time that a share of the runs beat. It sorts s.
func (s sample) at(share float64) float64 {
	slices.Sort(s)
	return s[int(share*float64(len(s)))]
}

// A tally collects the times of several runs.
type tally struct {
	*room
	outset    *outset
	open      []engine.Game
	runs, run int
	// games go by place in open, players by number and rounds by round.
	games, players, rounds []sample
	dayEnd, end            sample
}

func newTally(r *room, o *outset, open []engine.Game, runs int) *tally {
	t := &tally{room: r, outset: o, open: open, runs: runs, dayEnd: make(sample, runs), end: make(sample, runs)}
	t.games, t.players = t.samples(len(open)), t.samples(len(o.standings)+1)
	return t
}

func (t *tally) samples(n int) []sample {
	return slices.Collect(slices.Chunk(slices.Repeat(sample{never}, n*t.runs), t.runs))
}

func (t *tally) add(c chart, slots []slot) {
	run := t.run
	t.run++
	for i := range c {
		if f := &c[i]; !f.unplayed {
			if missing := f.round + 1 - len(t.rounds); missing > 0 {
				t.rounds = append(t.rounds, t.samples(missing)...)
			}
			t.rounds[f.round][run] = min(t.rounds[f.round][run], slots[i].call)
		}
	}
	for i := range c {
		f, call := &c[i], slots[i].call
		t.end[run] = max(t.end[run], slots[i].end)
		if call < t.nextDay {
			t.dayEnd[run] = max(t.dayEnd[run], slots[i].end)
		}
		switch {
		case f.unplayed || i < len(t.open) && t.open[i].Phase != engine.Queued:
			continue
		case i < len(t.open):
			t.games[i][run] = call
		case t.outset.pairing == byRound: // The lot can make it anyone's turn first.
			call = t.rounds[f.round][run]
		}
		t.players[f.a][run], t.players[f.b][run] = min(t.players[f.a][run], call), min(t.players[f.b][run], call)
	}
}

// estimates sums up the runs, with no time before soonest.
func (t *tally) estimates(soonest float64) Estimates {
	clock := func(minutes float64) time.Time {
		if minutes == never {
			return time.Time{}
		}
		return t.origin.Add(wholeMinutes(max(minutes, soonest)))
	}
	e := Estimates{
		Players: map[rules.Number]time.Time{}, Games: map[rules.GameID]time.Time{}, Rounds: map[int]time.Time{},
		End: clock(t.end.at(endShare)),
	}
	if t.playsToday() {
		e.DayEnd = clock(t.dayEnd.at(endShare))
	}
	for i := range t.open {
		putKnown(e.Games, t.open[i].ID, clock(t.games[i].at(readyShare)))
	}
	for i, standing := range t.outset.standings {
		n := rules.Number(i + 1)
		if _, playing := t.Playing(n); !playing && !standing.Out {
			putKnown(e.Players, n, clock(t.players[n].at(readyShare)))
		}
	}
	begun := t.begunRounds()
	for round, s := range t.rounds {
		if !begun[round] && s.at(endShare) < never {
			e.Rounds[round] = clock(s.at(readyShare))
		}
	}
	return e
}

func (t *tally) playsToday() bool { return !t.DayOver && t.dayEnd.at(endShare) > 0 }

func (t *tally) begunRounds() map[int]bool {
	begun := map[int]bool{}
	for i := range t.Position.Games {
		if g := &t.Position.Games[i]; g.Started && !g.Void && !g.Unplayed {
			begun[g.Round] = true
		}
	}
	return begun
}

func putKnown[K comparable](times map[K]time.Time, key K, at time.Time) {
	if !at.IsZero() {
		times[key] = at
	}
}

// wholeMinutes rounds down, but not what falls short of a minute only by floating-point error.
func wholeMinutes(minutes float64) time.Duration {
	return time.Duration(math.Floor(minutes+1e-6)) * time.Minute
}
