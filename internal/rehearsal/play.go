package rehearsal

import (
	"context"
	"fmt"
	"slices"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

// Ending is how and when a called game ends if it is left to chance.
type Ending struct {
	Game    engine.Game
	At      time.Time
	Outcome rules.Outcome
}

// NextEnding returns the called game that ends first, if any is called. A game
// takes the event's game length, give or take a third, and is an even chance.
func (s *Sandbox) NextEnding(e *league.Event) (first Ending, ok bool) {
	for _, g := range e.OpenGames() {
		if g.Phase != engine.Called {
			continue
		}
		chance := s.chance(&g)
		began := g.CalledAt
		if date := e.Date(&g); e.Dated() && date.After(began) {
			began = date
		}
		length := time.Duration(float64(e.Settings.GameLength.Duration()) * (2 + 2*chance.Float64()) / 3)
		end := Ending{Game: g, At: began.Add(length).Truncate(time.Minute), Outcome: []rules.Outcome{rules.AWon, rules.BWon}[chance.IntN(2)]}
		if end.At.Before(s.Now()) {
			end.At = s.Now()
		}
		if !ok || end.At.Before(first.At) {
			first, ok = end, true
		}
	}
	return first, ok
}

// Account returns the member who plays as a number on the list, or nil for an entrant by name.
func (s *Sandbox) Account(e *league.Event, n rules.Number) *discordsim.Member {
	for _, account := range e.League.Accounts(e.Player(n).Person) {
		if m := s.Guild.Member(string(account)); m != nil {
			return m
		}
	}
	return nil
}

// Report taps a result on a game's call, as the room would: the winner taps, or
// else the loser, or else the director, and the opponent confirms if asked to.
func (s *Sandbox) Report(ctx context.Context, e *league.Event, g *engine.Game, outcome rules.Outcome) (discordsim.Answer, error) {
	players := []*discordsim.Member{s.Account(e, g.A), s.Account(e, g.B)}
	if outcome == rules.BWon {
		slices.Reverse(players)
	}
	players = slices.DeleteFunc(players, func(m *discordsim.Member) bool { return m == nil })
	switch confirm := e.Settings.Reporting == engine.ReportConfirmed; {
	case len(players) == 0, e.Settings.Reporting == engine.ReportByStaff, confirm && len(players) == 1:
		players = []*discordsim.Member{s.Director}
	case confirm:
		if _, err := s.tap(ctx, players[0], e, g, outcome); err != nil {
			return discordsim.Answer{}, err
		}
		players = players[1:]
	}
	return s.tap(ctx, players[0], e, g, outcome)
}

func (s *Sandbox) tap(ctx context.Context, m *discordsim.Member, e *league.Event, g *engine.Game, outcome rules.Outcome) (discordsim.Answer, error) {
	id := fmt.Sprintf("win:%s:%d:%s", e.ID, g.ID, outcome)
	for _, message := range slices.Backward(s.Seen) {
		i := slices.IndexFunc(message.Buttons, func(b discordsim.Button) bool { return b.CustomID == id })
		if i >= 0 && !message.Ephemeral {
			s.Act(m, "taps [%s] for game %d", message.Buttons[i].Label, g.ID)
			return s.Await(ctx, m.PressID(message, id))
		}
	}
	return discordsim.Answer{}, fmt.Errorf("no call of game %d has a button for that result", g.ID)
}

var sampleNames = []string{
	"Aino", "Bruno", "Carla", "Daniel", "Eero", "Frida", "Greta", "Heikki", "Ilona", "Jonas", "Kerttu", "Lauri", "Mira",
	"Niklas", "Outi", "Pekka", "Quentin", "Riikka", "Stefan", "Tuula", "Ursula", "Väinö", "Wanda", "Xaver", "Yrjö", "Zoë",
}

// SampleName returns a first name for the i-th made-up player, from 0, and how often the alphabet has been used up before it.
func SampleName(i int) (name string, lap int) {
	return sampleNames[i%len(sampleNames)], i / len(sampleNames)
}
