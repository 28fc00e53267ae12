package engine

import (
	"slices"

	"tablecall/engine/rules"
)

// settle does all that follows from an action by itself: it fills free places,
// pairs what has become certain, ends the day or the event, and calls games.
func (d *decision) settle() {
	switch d.Status {
	case SignUp:
		d.promote(func(*Entrant) bool { return true })
		return
	case Cancelled:
		return
	}
	if d.chartChanged {
		d.settleChart()
		d.chartChanged = false
	}
	if changed := slices.DeleteFunc(d.voided, d.Renumbered); len(changed) > 0 && d.Status != Finished {
		d.notify(Notice{Kind: NoticeVoided, Games: changed})
	}
	d.voided = nil
	if d.Status == Running {
		d.keepTable()
		d.callGames()
		d.pingNext()
		d.announceFinal()
		d.endDay()
	}
}

func (d *decision) settleChart() {
	for {
		d.forfeitAbsent()
		next := d.format().Next(d.Position, d.lot())
		if d.voidPointless(next) {
			continue
		}
		if !next.Over && d.Status == Finished {
			d.record(Fact{Kind: FactReopened})
		}
		again := false
		for i := range next.Pairings {
			pairing := &next.Pairings[i]
			d.pair(Fact{Pairing: pairing})
			d.noteMerge(pairing)
			again = again || d.absent(pairing.A) || d.absent(pairing.B)
		}
		if !again {
			d.noteHat(next.ByHand)
			if next.Over {
				d.finish()
			}
			return
		}
	}
}

// pair records a new game; f brings its Pairing, and Pinned and Breaches if any.
func (d *decision) pair(f Fact) rules.GameID {
	f.Kind, f.Game = FactPaired, rules.GameID(len(d.plays)+1)
	if d.repairing {
		f.Before = d.firstAfterRound(f.Pairing.Round)
	}
	d.record(f)
	return f.Game
}

func (s *State) firstAfterRound(round int) rules.GameID {
	for _, id := range s.queue {
		if s.game(id).Round > round {
			return id
		}
	}
	return 0
}

func (s *State) absent(n rules.Number) bool {
	return n == rules.Nobody || s.Position.Players[n-1].Withdrawn
}

// forfeitAbsent decides every open game that has an empty slot or a withdrawn player.
func (d *decision) forfeitAbsent() {
	if !d.mayForfeit {
		return
	}
	for i := 0; i < len(d.queue); {
		id := d.queue[i]
		g := d.game(id)
		noA, noB := d.absent(g.A), d.absent(g.B)
		if !noA && !noB {
			i++
			continue
		}
		outcome := rules.BothLost
		if !noA {
			outcome = rules.AWon
		} else if !noB {
			outcome = rules.BWon
		}
		d.conclude(Fact{Game: id, Result: &rules.Result{Outcome: outcome, Unplayed: true}, Automatic: true})
	}
}

// voidPointless takes back the games that can no longer be played: all once the
// event is over, and else the unstarted ones of players who are out.
func (d *decision) voidPointless(next rules.Next) (voided bool) {
	if len(next.Out) == 0 {
		return false
	}
	out := make([]bool, len(d.seats)+1)
	for _, n := range next.Out {
		out[n] = true
	}
	for i := 0; i < len(d.queue); {
		id := d.queue[i]
		if g := d.game(id); next.Over || !g.Started && (out[g.A] || out[g.B]) {
			d.void(id)
			voided = true
		} else {
			i++
		}
	}
	return voided
}

func (d *decision) void(id rules.GameID) {
	if d.game(id).Void {
		return
	}
	d.endCall(id)
	d.record(Fact{Kind: FactVoided, Game: id})
	d.voided = append(d.voided, id)
	d.repairing = true
}

// Renumbered reports whether a game was taken back before it was ever called, and
// is paired again just as it was, so that its players have nothing to hear.
func (s *State) Renumbered(id rules.GameID) bool {
	was := s.game(id)
	return was.Void && !was.Started && s.play(id).Calls == 0 && slices.ContainsFunc(s.queue, func(again rules.GameID) bool {
		g := s.game(again)
		return again > id && g.A == was.A && g.B == was.B && g.Round == was.Round
	})
}

// repair takes back the games that the rules would no longer pair. It reports
// whether any of them was under way, so that choice mattered.
func (d *decision) repair(choice Choice) (chosen bool) {
	for {
		stale := d.format().Stale(d.Position)
		running := slices.DeleteFunc(slices.Clone(stale), func(id rules.GameID) bool { return d.play(id).Phase == Queued })
		chosen = chosen || len(running) > 0
		switch {
		case len(stale) == 0:
			return chosen
		case len(running) > 0 && choice != TakeBack:
			// With those given, some of the others may be right after all.
			for _, id := range running {
				d.record(Fact{Kind: FactPinned, Game: id})
			}
		default:
			for _, id := range stale {
				d.void(id)
			}
		}
	}
}

func (d *decision) noteMerge(p *rules.Pairing) {
	if len(d.Halls) > 1 && !d.Merged && p.Hall == 0 {
		d.record(Fact{Kind: FactMerged})
		d.notify(Notice{Kind: NoticeMerged})
	}
}

func (d *decision) noteHat(hat *rules.HandRound) {
	round := 0
	if hat != nil {
		round = hat.Round
	}
	if round == d.HatRound {
		return
	}
	d.record(Fact{Kind: FactHatWanted, Round: round})
	if round != 0 {
		d.notify(Notice{Kind: NoticeHatWanted, Count: round})
	}
}

func (d *decision) finish() {
	if d.Status == Finished {
		return
	}
	if d.Status == Drawn {
		d.record(Fact{Kind: FactStarted})
	}
	d.record(Fact{Kind: FactFinished})
	d.notify(Notice{Kind: NoticeFinished})
}
