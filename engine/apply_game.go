package engine

import (
	"slices"
	"time"

	"tablecall/engine/rules"
)

func (s *State) applyToGame(f *Fact) (known bool) {
	if f.Game == 0 {
		return false
	}
	if f.Kind == FactPaired {
		s.Position.Games = append(s.Position.Games, rules.Game{Pairing: *f.Pairing, Pinned: f.Pinned})
		s.plays = append(s.plays, Play{Breaches: f.Breaches})
		s.enqueue(f.Game, f.Before)
		return true
	}
	g, p := s.game(f.Game), s.play(f.Game)
	switch f.Kind {
	case FactPinged:
		p.Pinged = true
	case FactCalled:
		s.applyCall(f.Game, f.Table)
	case FactRequeued:
		s.leaveTable(f.Game)
		g.Started, p.Phase, p.Table, p.CalledAt = false, Queued, 0, time.Time{}
	case FactPostponed:
		s.dequeue(f.Game)
		s.enqueue(f.Game, f.Before)
	case FactHeld, FactReleased:
		p.Held, p.Until = f.Kind == FactHeld, f.At
	case FactPinned:
		g.Pinned = true
	case FactProposed:
		p.Proposed, p.Proposer = f.At, f.Number
	case FactAgreed:
		p.Agreed, p.Proposed, p.Proposer = f.At, time.Time{}, rules.Nobody
	case FactExtended:
		p.Extended = f.At
	default:
		return s.applyToResult(f, g, p)
	}
	return true
}

func (s *State) applyToResult(f *Fact, g *rules.Game, p *Play) (known bool) {
	switch f.Kind {
	case FactClaimed:
		p.Claim, p.Reporter, g.Started = f.Result, f.Reporter, true
		if f.Result.Outcome == rules.Drawn { // The pair keeps its table for the replay.
			p.EndedAt = s.UpdatedAt
			break
		}
		s.endPlay(f.Game, f.Result)
		p.Phase = Claimed
	case FactDecided:
		s.endPlay(f.Game, f.Result)
		s.closeGame(f.Game)
		g.Result, g.Started = *f.Result, true
		p.Reporter, p.Automatic, p.final = f.Reporter, f.Automatic, f.Final
	case FactScored:
		g.Result = *f.Result
	case FactCorrected:
		s.setDisputed(p, false)
		g.Result, p.Reporter, p.Automatic = *f.Result, Reporter{}, false
	case FactUndecided:
		s.setDisputed(p, false)
		g.Result, g.Started = rules.Result{}, false
		*p = Play{Calls: p.Calls, Breaches: p.Breaches, Extended: p.Extended}
		s.enqueue(f.Game, f.Before)
	case FactDisputed:
		s.setDisputed(p, true)
	case FactVoided:
		s.closeGame(f.Game)
		g.Void = true
	default:
		return false
	}
	return true
}

func (s *State) applyCall(id rules.GameID, table TableID) {
	g, p := s.game(id), s.play(id)
	if p.Phase != Called || p.Table == 0 && table != 0 { // A game that only moves keeps its clock.
		p.CalledAt = s.UpdatedAt
	}
	s.leaveTable(id)
	p.Phase, p.Table, p.Held, p.Until = Called, table, false, time.Time{}
	p.Calls++
	// A tie that is only announced has not begun: a latecomer may still change it.
	g.Started = g.Started || !s.Dated()
	if table != 0 {
		s.table(table).Game = id
	}
	for _, n := range [...]rules.Number{g.A, g.B} {
		s.seat(n).playing = id
		delete(s.reminders, reminder{kind: remindReady, number: n})
	}
}

// endPlay notes when a game stopped being played.
func (s *State) endPlay(id rules.GameID, result *rules.Result) {
	g, p := s.game(id), s.play(id)
	if p.Phase == Claimed {
		return
	}
	p.EndedAt = s.UpdatedAt
	if p.Phase == Called && !result.Unplayed {
		s.seat(g.A).freeSince, s.seat(g.B).freeSince = s.UpdatedAt, s.UpdatedAt
	}
	s.leaveTable(id)
}

func (s *State) closeGame(id rules.GameID) {
	p := s.play(id)
	s.leaveTable(id)
	s.dequeue(id)
	s.setDisputed(p, false)
	p.Phase, p.Claim, p.Held, p.Until = Closed, nil, false, time.Time{}
}

func (s *State) leaveTable(id rules.GameID) {
	g, p := s.game(id), s.play(id)
	if p.Phase != Called {
		return
	}
	if p.Table != 0 && s.table(p.Table).Game == id {
		s.table(p.Table).Game = 0
	}
	s.seat(g.A).playing, s.seat(g.B).playing = 0, 0
}

func (s *State) setDisputed(p *Play, disputed bool) {
	switch {
	case disputed && !p.Disputed:
		s.disputes++
	case !disputed && p.Disputed:
		s.disputes--
	}
	p.Disputed = disputed
}

// enqueue puts a game in front of another, or last if that is 0.
func (s *State) enqueue(id, before rules.GameID) {
	at := len(s.queue)
	if before != 0 {
		at = slices.Index(s.queue, before)
	}
	s.queue = slices.Insert(s.queue, at, id)
}

func (s *State) dequeue(id rules.GameID) {
	if at := slices.Index(s.queue, id); at >= 0 {
		s.queue = slices.Delete(s.queue, at, at+1)
	}
}
