package engine

import (
	"slices"

	"tablecall/engine/rules"
)

// Withdraw takes a player out after the draw. They lose their paired games by walkover.
type Withdraw struct{ Person PersonID }

func (a Withdraw) decide(d *decision) error {
	if err := d.require(Drawn, Running); err != nil {
		return err
	}
	e, err := d.listed(a.Person)
	if err != nil {
		return err
	}
	if d.Standings()[e.Number-1].Out {
		return &Refusal{Code: AlreadyOut, People: []PersonID{a.Person}}
	}
	// A game that only waits to be confirmed was played, and is no walkover,
	// unless the leaver's own word is all there is for their win.
	for _, g := range d.OpenGames() {
		if g.Claim == nil || g.Disputed {
			continue
		}
		claimed := rules.Game{Pairing: g.Pairing, Result: *g.Claim}
		if claimed.LostBy(e.Number) || claimed.Winner() == e.Number && g.Reporter.Side != e.Number {
			d.conclude(Fact{Game: g.ID, Result: g.Claim})
		}
	}
	d.record(Fact{Kind: FactWithdrew, Person: a.Person, Number: e.Number})
	d.notify(Notice{Kind: NoticeWithdrew, People: []PersonID{a.Person}})
	return nil
}

// Reinstate brings a withdrawn player back. The walkovers that the withdrawal
// caused are to be played after all, unless a cup has gone on from them.
type Reinstate struct {
	Person        PersonID
	KeepWalkovers bool
}

func (a Reinstate) decide(d *decision) error {
	if err := d.require(Drawn, Finished); err != nil {
		return err
	}
	e, err := d.listed(a.Person)
	if err != nil {
		return err
	}
	if !d.absent(e.Number) {
		return &Refusal{Code: NotWithdrawn, People: []PersonID{a.Person}}
	}
	before := d.Standings()
	d.record(Fact{Kind: FactReinstated, Person: a.Person, Number: e.Number})
	d.notify(Notice{Kind: NoticeReinstated, People: []PersonID{a.Person}})
	for _, g := range d.Games() {
		if a.KeepWalkovers || !g.Automatic || !g.LostBy(e.Number) || d.game(g.ID).Void {
			continue
		}
		if followers := d.format().Followers(d.Position, g.ID); !slices.ContainsFunc(followers, d.played) {
			d.dealWithFollowers(followers, false)
			d.reopen(g.ID)
			if g.B != rules.Nobody { // The opponent has been told of a win.
				d.tellRuling(&g)
			}
		}
	}
	d.repairing = true
	d.repair(LetStand)
	before[e.Number-1] = d.Standings()[e.Number-1] // They have been told already.
	d.tellFates(before)
	return nil
}

// played reports whether a game has begun or ended at the board.
func (s *State) played(id rules.GameID) bool { return s.game(id).Started && !s.play(id).Automatic }

// Substitute gives an entrant's place, number and results to someone else.
type Substitute struct{ Out, In PersonID }

func (a Substitute) decide(d *decision) error {
	if err := d.require(SignUp, Running); err != nil {
		return err
	}
	e, ok := d.Entrant(a.Out)
	if !ok {
		return &Refusal{Code: NotEntered, People: []PersonID{a.Out}}
	}
	other, entered := d.Entrant(a.In)
	if entered && (!other.Waiting || a.In == a.Out) {
		return &Refusal{Code: AlreadyEntered, People: []PersonID{a.In}}
	}
	if entered {
		d.record(Fact{Kind: FactRemoved, Person: a.In})
	}
	e.Person, e.Rating, e.Rank = a.In, other.Rating, other.Rank
	e.CheckedIn = d.CheckIn.Held() // As with any entry by staff, the substitute has come.
	d.record(Fact{Kind: FactSubstituted, Person: a.Out, Entrant: &e})
	if e.Number == rules.Nobody {
		return nil
	}
	d.notify(Notice{Kind: NoticeSubstituted, People: []PersonID{a.Out, a.In}})
	if g, ok := d.Playing(e.Number); ok {
		d.call(g.ID, g.Table)
	}
	if d.absent(e.Number) { // A substitute for someone who left has come to play.
		return Reinstate{Person: a.In, KeepWalkovers: true}.decide(d)
	}
	return nil
}
