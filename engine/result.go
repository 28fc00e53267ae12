package engine

import (
	"slices"
	"time"

	"tablecall/engine/rules"
)

// echoWindow is how long after one player's report another's is taken to be about the same game.
const echoWindow = 2 * time.Minute

// Report is a player's word on how their game ended.
type Report struct {
	Game   rules.GameID
	Result rules.Result
	By     Reporter
	// Alone is set when the opponent has no way to confirm.
	Alone bool
	// OnlyConfirm refuses rather than dispute, if the opponent has changed their report.
	OnlyConfirm bool
}

func (a Report) decide(d *decision) error {
	g, err := d.standing(a.Game)
	switch {
	case err != nil:
		return err
	case !g.Has(a.By.Side):
		return &Refusal{Code: NotYourGame, Game: g.ID}
	case d.Settings.Reporting == ReportByStaff:
		return refuse(StaffReportOnly)
	case a.Result.Unplayed || a.Result.Outcome == rules.BothLost:
		return refuse(BadResult)
	}
	if err := d.checkResult(a.Result); err != nil {
		return err
	}
	switch {
	case !g.Open():
		return d.reportAgain(&g, a)
	case g.Claim != nil:
		return d.answerClaim(&g, a)
	case g.Phase != Called:
		return &Refusal{Code: NotCalled, Game: g.ID}
	case d.Settings.Reporting == ReportConfirmed && !a.Alone:
		d.record(Fact{Kind: FactClaimed, Game: g.ID, Result: &a.Result, Reporter: a.By})
		d.notify(Notice{Kind: NoticeClaim, Game: g.ID, Call: g.Calls, Hall: d.venue(g.ID)})
	default:
		d.conclude(Fact{Game: g.ID, Result: &a.Result, Reporter: a.By})
	}
	return nil
}

// reportAgain handles the second of two reports that crossed.
func (d *decision) reportAgain(g *Game, a Report) error {
	switch {
	case a.Result.Outcome == g.Outcome && a.Result.Score != nil && g.Score == nil && !g.Unplayed:
		return SetScore{Game: g.ID, Score: *a.Result.Score, By: a.By.Side}.decide(d)
	case a.Result.Outcome == g.Outcome:
		return &Refusal{Code: AlreadyRecorded, Game: g.ID}
	case g.Reporter.Side == g.Opponent(a.By.Side) && d.now.Sub(g.EndedAt) <= echoWindow:
		return Dispute{Game: g.ID, By: a.By.Side}.decide(d)
	}
	return &Refusal{Code: AlreadyDecided, Game: g.ID}
}

func (d *decision) answerClaim(g *Game, a Report) error {
	agrees := a.Result.Outcome == g.Claim.Outcome
	switch {
	case a.OnlyConfirm && !agrees:
		return &Refusal{Code: StaleClaim, Game: g.ID}
	case a.By.Side == g.Reporter.Side && agrees:
		return &Refusal{Code: AwaitingOther, Game: g.ID}
	case a.By.Side == g.Reporter.Side && (g.Disputed || a.Result.Outcome == rules.Drawn):
		return &Refusal{Code: AwaitingOther, Game: g.ID}
	case a.By.Side == g.Reporter.Side: // They pressed the wrong name, and nobody has answered yet.
		d.record(Fact{Kind: FactClaimed, Game: g.ID, Result: &a.Result, Reporter: a.By})
		d.notify(Notice{Kind: NoticeClaim, Game: g.ID, Call: g.Calls, Hall: d.venue(g.ID)})
		return nil
	case !agrees:
		return Dispute{Game: g.ID, By: a.By.Side}.decide(d)
	}
	result := *g.Claim
	if result.Score == nil {
		result.Score = a.Result.Score
	}
	d.conclude(Fact{Game: g.ID, Result: &result})
	return nil
}

// GameToReport returns the game that a player means by "I won". echo is set if
// that is their previous game, which someone else has only just reported.
func (s *State) GameToReport(by Reporter, now time.Time) (g Game, echo bool, err error) {
	if err := s.require(Running, Finished); err != nil {
		return g, false, err
	}
	var previous, claimed rules.GameID
	for i := range s.plays {
		id, p := rules.GameID(i+1), &s.plays[i]
		switch game := s.game(id); {
		case game.Void || !game.Has(by.Side):
		case p.Claim != nil && (claimed == 0 || p.Reporter.Side != by.Side):
			claimed = id
		case p.Phase == Closed && !p.Automatic && (previous == 0 || !p.EndedAt.Before(s.play(previous).EndedAt)):
			previous = id
		}
	}
	current, playing := s.Playing(by.Side)
	// A claim left unanswered must not swallow the result of the game played since.
	movedOn := playing && current.ID != claimed && now.Sub(current.CalledAt) >= s.Settings.GameLength.Duration()/3
	if g, ok := s.Game(claimed); ok {
		asked := g.Reporter.Side != by.Side && !g.Disputed && !movedOn
		if asked || g.Reporter != by && now.Sub(g.EndedAt) <= echoWindow {
			return g, false, nil
		}
	}
	if g, ok := s.Game(previous); ok && g.Reporter.Side != rules.Nobody && g.Reporter != by && now.Sub(g.EndedAt) <= echoWindow {
		return g, true, nil
	}
	if playing {
		return current, false, nil
	}
	if g, ok := s.Game(claimed); ok {
		return g, false, nil
	}
	if g, ok := s.Game(previous); ok && now.Sub(g.EndedAt) <= echoWindow {
		return g, false, nil
	}
	return g, false, refuse(NoCurrentGame)
}

// Hasty reports whether a player's report of a game came so soon after their game before that it may have meant that one.
func (s *State) Hasty(g *Game) bool {
	return g.Reporter.Side != rules.Nobody && slices.ContainsFunc(s.Games(), func(other Game) bool {
		return other.ID != g.ID && other.Has(g.Reporter.Side) && other.Phase == Closed && g.EndedAt.Sub(other.EndedAt) <= echoWindow
	})
}

// Record is staff's word on an open game, called or not: a result, a walkover
// or a double forfeit.
type Record struct {
	Game   rules.GameID
	Result rules.Result
}

func (a Record) decide(d *decision) error {
	if err := d.require(Running, Finished); err != nil {
		return err
	}
	g, err := d.standing(a.Game)
	if err != nil {
		return err
	}
	if err := d.checkResult(a.Result); err != nil {
		return err
	}
	if !g.Open() && g.Outcome == a.Result.Outcome {
		return &Refusal{Code: AlreadyRecorded, Game: g.ID}
	}
	if !g.Open() {
		return &Refusal{Code: AlreadyDecided, Game: g.ID}
	}
	if g.Disputed {
		d.tellRuling(&g)
	}
	if g.Claim != nil && g.Claim.Outcome == a.Result.Outcome && a.Result.Score == nil && !a.Result.Unplayed {
		a.Result.Score = g.Claim.Score // Staff who confirm a report confirm its score.
	}
	d.conclude(Fact{Game: g.ID, Result: &a.Result})
	return nil
}

// DecideByLot settles an open game by lot, as for a cup tie that is overdue.
type DecideByLot struct{ Game rules.GameID }

func (a DecideByLot) decide(d *decision) error {
	lot := d.lot()
	for range a.Game % 64 { // Two games decided in a row must not share one toss.
		lot.Uint64()
	}
	outcome := [...]rules.Outcome{rules.AWon, rules.BWon}[lot.IntN(2)]
	if _, err := d.undecided(a.Game); err != nil {
		return err
	}
	return Record{Game: a.Game, Result: rules.Result{Outcome: outcome, Unplayed: true, ByLot: true}}.decide(d)
}

// conclude records a result; f brings Game and Result, and Reporter or Automatic if any.
func (d *decision) conclude(f Fact) {
	if f.Result.Outcome == rules.Drawn {
		drawn, _ := d.Game(f.Game)
		d.successor = &drawn
	}
	d.endCall(f.Game)
	if !f.Result.Unplayed {
		d.beginFinal(f.Game)
	}
	f.Kind, f.Final = FactDecided, d.turnedFinal(f.Game)
	d.record(f)
	if f.Result.Unplayed {
		d.notify(Notice{Kind: NoticeWalkover, Game: f.Game, Hall: d.venue(f.Game)})
	}
}

func (s *State) checkResult(r rules.Result) error {
	switch r.Outcome {
	case rules.AWon, rules.BWon:
	case rules.Drawn:
		if !s.Traits().Draws {
			return refuse(NoDraws)
		}
		if r.Unplayed {
			return refuse(BadResult)
		}
	case rules.BothLost:
		if !r.Unplayed {
			return refuse(BadResult)
		}
	default:
		return refuse(BadResult)
	}
	if r.Score != nil && (r.Unplayed || r.Score.A < 0 || r.Score.B < 0) {
		return refuse(BadResult)
	}
	return nil
}

// SetScore adds the points to a decided game. It resets nothing.
type SetScore struct {
	Game  rules.GameID
	Score rules.Score
	// By is the player, who can only add a missing score, or Nobody for staff.
	By rules.Number
}

func (a SetScore) decide(d *decision) error {
	g, err := d.standing(a.Game)
	player := a.By != rules.Nobody
	switch {
	case err != nil:
		return err
	case player && !g.Has(a.By):
		return &Refusal{Code: NotYourGame, Game: g.ID}
	case player && d.Settings.Reporting == ReportByStaff:
		return refuse(StaffReportOnly)
	case g.Open():
		return &Refusal{Code: NotDecided, Game: g.ID}
	case player && g.Score != nil:
		return &Refusal{Code: HasScore, Game: g.ID}
	}
	result := g.Result
	result.Score = &a.Score
	if err := d.checkResult(result); err != nil {
		return err
	}
	d.record(Fact{Kind: FactScored, Game: g.ID, Result: &result})
	return nil
}
