package engine

import (
	"slices"

	"tablecall/engine/rules"
)

// Choice is what staff want done with games that a correction affects and that
// are under way or, in a cup, already played.
type Choice string

// The choices. With neither, a correction that needs one is refused with [ChoiceNeeded].
const (
	LetStand Choice = "stand"
	TakeBack Choice = "void"
)

// Correct changes any earlier result, even after the event has ended. An
// undecided Result puts the game back in the queue. Giving a disputed game's
// result again upholds it.
type Correct struct {
	Game   rules.GameID
	Result rules.Result
	Choice Choice
}

func (a Correct) decide(d *decision) error {
	g, err := d.standing(a.Game)
	if err != nil {
		return err
	}
	if g.Open() {
		return &Refusal{Code: NotDecided, Game: g.ID}
	}
	if g.B == rules.Nobody {
		return &Refusal{Code: NoOpponent, Game: g.ID}
	}
	if a.Result.Outcome != rules.Undecided {
		if err := d.checkResult(a.Result); err != nil {
			return err
		}
	}
	if a.Result.Outcome == g.Outcome {
		return d.amend(&g, a.Result)
	}

	before := d.Standings()
	d.tellRuling(&g)
	choice := a.Choice
	followers := d.format().Followers(d.Position, g.ID)
	chosen := slices.ContainsFunc(followers, d.underWay)
	// With no winner, nothing can follow from the game.
	noWinner := a.Result.Outcome == rules.Undecided || a.Result.Outcome == rules.Drawn
	if chosen && noWinner {
		choice, chosen = TakeBack, false
	}
	d.dealWithFollowers(followers, chosen && choice != TakeBack)
	if a.Result.Outcome == rules.Undecided {
		d.reopen(g.ID)
	} else {
		d.record(Fact{Kind: FactCorrected, Game: g.ID, Result: &a.Result})
	}
	d.repairing = true
	if chosen = d.repair(choice) || chosen; chosen && choice == "" {
		return &Refusal{Code: ChoiceNeeded, Game: g.ID}
	}
	d.tellFates(before)
	return nil
}

// amend changes a result's score or marks, and so nothing that followed from it.
func (d *decision) amend(g *Game, result rules.Result) error {
	if result.Score == nil && !result.Unplayed {
		result.Score = g.Score
	}
	sameScore := result.Score == g.Score || result.Score != nil && g.Score != nil && *result.Score == *g.Score
	if sameScore && result.Unplayed == g.Unplayed && !g.Disputed {
		return &Refusal{Code: NothingToChange, Game: g.ID}
	}
	d.record(Fact{Kind: FactCorrected, Game: g.ID, Result: &result})
	d.tellRuling(g)
	return nil
}

// tellRuling tells a game's players that staff have settled its dispute, or corrected its result.
func (d *decision) tellRuling(g *Game) {
	n := Notice{Kind: NoticeRuling, Game: g.ID, People: d.people(g.A, g.B), Hall: d.venue(g.ID)}
	if !g.Disputed {
		n.Count = 1
	}
	d.notify(n)
}

// underWay reports whether people have been called to a game, or have played it.
func (s *State) underWay(id rules.GameID) bool {
	p := s.play(id)
	return p.Phase != Queued && !p.Automatic
}

func (d *decision) dealWithFollowers(followers []rules.GameID, stand bool) {
	for _, id := range followers {
		switch {
		case !stand:
			d.void(id)
		case d.play(id).Phase != Queued && !d.game(id).Pinned:
			d.record(Fact{Kind: FactPinned, Game: id})
		}
	}
}

func (d *decision) reopen(id rules.GameID) {
	d.record(Fact{Kind: FactUndecided, Game: id, Before: d.firstAfterRound(d.game(id).Round - 1)})
}

// tellFates settles the chart, and tells those whom the change has put out or brought back.
func (d *decision) tellFates(before []rules.Standing) {
	wasFinished := d.Status == Finished
	d.settleChart()
	d.chartChanged = false
	var back, out []rules.Number
	for i, now := range d.Standings() {
		if before[i].Out && !now.Out {
			back = append(back, rules.Number(i+1))
		} else if !before[i].Out && now.Out {
			out = append(out, rules.Number(i+1))
		}
	}
	if len(back) > 0 {
		d.notify(Notice{Kind: NoticeBackIn, People: d.people(back...)})
	}
	if len(out) > 0 {
		d.notify(Notice{Kind: NoticeNowOut, People: d.people(out...)})
	}
	if wasFinished && d.Status == Finished {
		d.notify(Notice{Kind: NoticeFinished, Count: 1})
	}
}
