package engine

import (
	"slices"

	"tablecall/engine/rules"
)

// Dispute objects to a result that a player reported. Staff settle it with
// [Record] if it was only claimed, and else with [Correct].
type Dispute struct {
	Game rules.GameID
	By   rules.Number
}

func (a Dispute) decide(d *decision) error {
	g, err := d.standing(a.Game)
	switch {
	case err != nil:
		return err
	case !g.Has(a.By):
		return &Refusal{Code: NotYourGame, Game: g.ID}
	case g.Disputed:
		return &Refusal{Code: AlreadyDisputed, Game: g.ID}
	case g.Reporter.Side == rules.Nobody:
		return &Refusal{Code: CannotDispute, Game: g.ID}
	}
	d.record(Fact{Kind: FactDisputed, Game: g.ID})
	d.notify(Notice{Kind: NoticeDispute, Game: g.ID, Call: g.Calls, Hall: d.venue(g.ID)})
	return nil
}

// contested returns the games that would be taken back if a disputed result were turned round.
func (s *State) contested() []rules.GameID {
	if s.disputes == 0 {
		return nil
	}
	var games []rules.GameID
	for i := range s.plays {
		id := rules.GameID(i + 1)
		if !s.plays[i].Disputed || s.game(id).Open() {
			continue
		}
		games = append(games, s.format().Followers(s.Position, id)...)
		turned := s.Position
		turned.Games = slices.Clone(turned.Games)
		turned.Games[i].Outcome = rules.AWon
		if s.game(id).Outcome == rules.AWon {
			turned.Games[i].Outcome = rules.BWon
		}
		games = append(games, s.format().Stale(turned)...)
	}
	return games
}
