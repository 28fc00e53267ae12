package timetable_test

import (
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// misses are how many minutes after their stated time things happened.
type misses []float64

// tooEarly is the share that came more than ten minutes before their time.
func (m misses) tooEarly() float64 {
	slices.Sort(m)
	n, _ := slices.BinarySearch(m, -10)
	return float64(n) / float64(len(m))
}

func (m misses) percentile(p int) float64 {
	slices.Sort(m)
	return m[len(m)*p/100]
}

func (m misses) String() string {
	return fmt.Sprintf("n=%d, over 10 min early %.1f%%, minutes late p5 %+.0f p25 %+.0f p50 %+.0f p75 %+.0f p95 %+.0f",
		len(m), 100*m.tooEarly(), m.percentile(5), m.percentile(25), m.percentile(50), m.percentile(75), m.percentile(95))
}

// A statement is a ready time given to a player.
type statement struct{ made, ready time.Time }

// A survey compares what was said during events with what happened. Each game is
// judged by the later of the times that its players were given, paired or not.
type survey struct {
	// hourBefore takes the last times given at least an hour before the real call.
	hourBefore misses
	// hourAway takes the last that were at least an hour away, on which a player would leave to eat.
	hourAway misses
	// end takes the event's end as stated half-way.
	end misses
}

func (v *survey) watch(e event, every int) {
	said := map[rules.Number][]statement{}
	var ends []time.Time
	for minute := 0; e.State.Live(); minute += every {
		estimates := e.playUntil(minute).estimate()
		for n, ready := range estimates.Players {
			said[n] = append(said[n], statement{e.Now, ready})
		}
		ends = append(ends, estimates.End)
	}
	v.end = append(v.end, e.State.EndedAt.Sub(ends[(len(ends)-1)/2]).Minutes())

	games := slices.DeleteFunc(e.State.Games(), func(g engine.Game) bool { return g.Unplayed })
	slices.SortFunc(games, func(a, b engine.Game) int { return a.CalledAt.Compare(b.CalledAt) })
	for _, g := range games {
		var before, away time.Time
		for _, n := range []rules.Number{g.A, g.B} {
			var own time.Time
			for ; len(said[n]) > 0 && said[n][0].made.Before(g.CalledAt); said[n] = said[n][1:] {
				s, step := said[n][0], time.Duration(every)*time.Minute
				if ahead := g.CalledAt.Sub(s.made); ahead >= time.Hour && ahead < time.Hour+step {
					before = later(before, s.ready)
				}
				if s.ready.Sub(s.made) >= time.Hour {
					own = s.ready
				}
			}
			away = later(away, own)
		}
		if !before.IsZero() {
			v.hourBefore = append(v.hourBefore, g.CalledAt.Sub(before).Minutes())
		}
		if !away.IsZero() {
			v.hourAway = append(v.hourAway, g.CalledAt.Sub(away).Minutes())
		}
	}
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

func TestReadyTimesAnHourAheadAreSeldomLate(t *testing.T) {
	setups := map[string]setup{
		"as planned": forty,
		"fast":       {format: engine.Kaisa, players: 40, tables: 4, minutes: []int{30}},
		"slow":       {format: engine.Kaisa, players: 40, tables: 4, minutes: []int{60}},
	}
	events, every, long := 2, 40, os.Getenv("TABLECALL_LONG") != ""
	if long {
		events, every = 30, 10
		setups["two halls"] = setup{format: engine.Kaisa, players: 40, tables: 3, halls: []int{2}, minutes: []int{55, 35}}
		setups["club night"] = setup{format: engine.Kaisa, players: 15, tables: 2}
		setups["many tables"] = setup{format: engine.Kaisa, players: 56, tables: 10}
		setups["cup"] = setup{format: engine.Cup, players: 50, tables: 4}
	}
	for name, s := range setups {
		t.Run(name, func(t *testing.T) {
			var v survey
			for seed := range events {
				v.watch(s.start(t, seed), every)
			}
			t.Logf("an hour before the call: %v", v.hourBefore)
			judged := []misses{v.hourBefore}
			if long { // These need many events, and times that are looked up often.
				t.Logf("when an hour away:       %v", v.hourAway)
				t.Logf("the end, half-way:       %v", v.end)
				judged = append(judged, v.hourAway)
			}
			for _, m := range judged {
				if m.tooEarly() > 0.1 {
					t.Errorf("more than one game in ten was called too early: %v", m)
				}
				// Telling everyone to be ready at once would pass the check above.
				if m.percentile(50) > 30 {
					t.Errorf("players are kept waiting: %v", m)
				}
			}
		})
	}
}

func BenchmarkEstimate(b *testing.B) {
	for _, s := range []setup{
		forty,
		{format: engine.Kaisa, players: 4096, tables: 64},
		{format: engine.Kaisa, players: 4096, tables: 448, halls: []int{64}},
		{format: engine.Cup, players: 4096, tables: 64},
		{format: engine.Cup, players: 4096, tables: 512, edit: func(s *engine.Settings) { s.Rules.Mode = rules.DrawFresh }},
	} {
		b.Run(fmt.Sprintf("%s/players=%d/tables=%d", s.format, s.players, s.tables), func(b *testing.B) {
			e := s.start(b, 1).playUntil(30)
			for b.Loop() {
				e.estimate()
			}
		})
	}
}
