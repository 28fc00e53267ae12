package view

import (
	"cmp"
	"slices"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// Tableau is a cup's ties from round 1 to the final, those still to come included.
type Tableau struct {
	Mode rules.DrawMode `json:"mode"`
	// Slots, Byes and Fictitious are the arithmetic of the draw.
	Slots      int `json:"slots"`
	Byes       int `json:"byes"`
	Fictitious int `json:"fictitious"`
	// Preliminary is set if round 1 is a preliminary round.
	Preliminary bool `json:"preliminary"`
	// Rounds has round r at index r-1.
	Rounds []TableauRound `json:"rounds"`
}

// TableauRound is one column of a tableau.
type TableauRound struct {
	Number int `json:"number"`
	// Ties are by rising number. In a fixed tableau the numbers have gaps, where
	// byes and the pre-qualified sit the round out.
	Ties []Tie `json:"ties"`
	// Undrawn lists those who have reached the round and wait for its draw.
	Undrawn []rules.Number `json:"undrawn"`
}

// Tie is the meeting of two sides: a game and its replays.
type Tie struct {
	Number int `json:"number"`
	// Sides are upper and lower. Each game says who has White in it.
	Sides [2]Side        `json:"sides"`
	Games []rules.GameID `json:"games"`
	// Settled is set once it is known who goes on, if anyone.
	Settled bool `json:"settled"`
	// Advances is who goes on. That is the loser, if staff corrected the result
	// and let the later games stand.
	Advances rules.Number `json:"advances,omitempty"`
}

// Side is a player, someone not known yet, or, with neither set, an empty slot.
type Side struct {
	Player  rules.Number `json:"player,omitempty"`
	Pending bool         `json:"pending,omitempty"`
	// From is the number of the tie in the round before that fills the side. It is
	// 0 for a player who enters here, and while the round is yet to be drawn.
	From int `json:"from,omitempty"`
}

// line is a side on its way into a round, and its place in a fixed tableau from 0.
type line struct {
	Side
	place int
}

// reader works out a tableau from the games. They are facts, and the draw only
// fills in the rest, so pairings by hand and corrections need no cases of their own.
type reader struct {
	*Event
	slots []rules.Player
	// lastRound is, by number, the latest round in which a player has a game.
	lastRound []int
}

func tableauOf(s *engine.State, e *Event) *Tableau {
	t := &Tableau{
		Mode: cmp.Or(s.Settings.Rules.Mode, rules.DrawFixed), Preliminary: s.Tableau.Raised > 0,
		Slots: s.Tableau.Slots, Byes: s.Tableau.Byes, Fictitious: s.Tableau.Fictitious,
	}
	r := reader{Event: e, slots: s.Position.Players, lastRound: make([]int, len(e.Entrants)+1)}
	games := make([][]*Game, len(e.Rounds)+1)
	for i := range e.Games {
		g := &e.Games[i]
		games[g.Round] = append(games[g.Round], g)
		r.lastRound[g.A], r.lastRound[g.B] = max(r.lastRound[g.A], g.Round), max(r.lastRound[g.B], g.Round)
	}
	r.lastRound[rules.Nobody] = 0
	var lines []line
	for number := 1; number <= len(e.Rounds); number++ {
		lines = append(lines, r.entering(number)...)
		round := TableauRound{Number: number, Undrawn: []rules.Number{}}
		if t.Mode == rules.DrawFixed {
			round.Ties = fixedTies(lines, playedTies(games[number]))
		} else {
			r.drawnTies(&round, lines, playedTies(games[number]))
		}
		lines = r.settle(&round)
		t.Rounds = append(t.Rounds, round)
	}
	t.closeDeadEnds()
	return t
}

// closeDeadEnds settles the ties whose winner would have nowhere to go, because
// staff let the next opponent's walkover stand.
func (t *Tableau) closeDeadEnds() {
	filled := map[int]bool{}
	for _, round := range slices.Backward(t.Rounds) {
		before := map[int]bool{}
		for i := range round.Ties {
			tie := &round.Ties[i]
			if tie.Settled = tie.Settled || filled[tie.Number]; tie.Settled || len(tie.Games) > 0 {
				before[tie.Sides[0].From], before[tie.Sides[1].From] = true, true
			}
		}
		filled = before
	}
}

// EntersIn is the first round of a cup that the entrant has to play.
func (p *Entrant) EntersIn() int {
	if p.Skips == 0 && p.Bye {
		return 2
	}
	return p.Skips + 1
}

func (r reader) entering(round int) []line {
	var lines []line
	for i := range r.Entrants {
		if p := &r.Entrants[i]; p.EntersIn() == round {
			lines = append(lines, line{Side{Player: p.Number}, (r.slots[i].Slot - 1) >> (round - 1)})
		}
	}
	return lines
}

// playedTies groups a round's games into ties, with the first game's A on top.
func playedTies(games []*Game) []Tie {
	var ties []Tie
	index := map[[2]rules.Number]int{}
	for _, g := range games {
		pair := [2]rules.Number{min(g.A, g.B), max(g.A, g.B)}
		i, ok := index[pair]
		if !ok {
			i, index[pair] = len(ties), len(ties)
			ties = append(ties, Tie{Number: g.Tie, Sides: [2]Side{{Player: g.A}, {Player: g.B}}})
		}
		ties[i].Games = append(ties[i].Games, g.ID)
	}
	return ties
}

// fixedTies seats the lines by their places, and then moves those whom staff paired otherwise.
func fixedTies(lines []line, played []Tie) []Tie {
	slices.SortStableFunc(lines, func(a, b line) int { return cmp.Compare(a.place, b.place) })
	ties := make([]Tie, (len(lines)+1)/2)
	seatOf, byNumber := map[rules.Number]*Side{}, map[int]*Tie{}
	for i, l := range lines {
		t := &ties[i/2]
		t.Number, t.Sides[i%2], t.Games = l.place/2+1, l.Side, []rules.GameID{}
		seatOf[l.Player], byNumber[t.Number] = &t.Sides[i%2], t
	}
	for _, p := range played {
		t := byNumber[p.Number]
		if t == nil || len(t.Games) > 0 {
			i := slices.IndexFunc(ties, func(t Tie) bool { return len(t.Games) == 0 })
			if i < 0 {
				continue
			}
			t = &ties[i]
		}
		t.Games = p.Games
		a, b := p.Sides[0].Player, p.Sides[1].Player
		if t.Sides[1].Player == a || b != rules.Nobody && t.Sides[0].Player == b {
			a, b = b, a
		}
		for side, n := range [...]rules.Number{a, b} {
			here := &t.Sides[side]
			if there := seatOf[n]; there != nil && n != rules.Nobody {
				*here, *there = *there, *here
				seatOf[there.Player] = there
			}
			delete(seatOf, here.Player)
			here.Player, here.Pending = n, false
		}
	}
	return ties
}

// drawnTies fills a round that is drawn when its turn comes.
func (r reader) drawnTies(round *TableauRound, lines []line, ties []Tie) {
	if len(lines) == 2 && len(ties) == 0 { // Two leave nothing to draw.
		round.Ties = []Tie{{Number: 1, Sides: [2]Side{lines[0].Side, lines[1].Side}, Games: []rules.GameID{}}}
		return
	}
	size := (len(lines) + 1) / 2
	rest := fillEmptySlots(ties, seat(ties, lines))
	open := Side{}
	for _, l := range rest {
		if l.Player != rules.Nobody && !r.Player(l.Player).Out && r.lastRound[l.Player] < round.Number {
			round.Undrawn = append(round.Undrawn, l.Player)
		}
		open.Pending = open.Pending || l.Pending || len(round.Undrawn) > 0
	}
	slices.Sort(round.Undrawn)
	taken := map[int]bool{}
	for _, t := range ties {
		taken[t.Number] = true
	}
	for number := 1; len(ties) < size; number++ {
		if !taken[number] {
			ties = append(ties, Tie{Number: number, Sides: [2]Side{open, open}, Games: []rules.GameID{}})
		}
	}
	slices.SortStableFunc(ties, func(a, b Tie) int { return cmp.Compare(a.Number, b.Number) })
	round.Ties = ties
}

// seat notes where the players of drawn ties come from, and returns the other lines.
func seat(ties []Tie, lines []line) (rest []line) {
	sides := map[rules.Number]*Side{}
	for i := range ties {
		for k := range ties[i].Sides {
			sides[ties[i].Sides[k].Player] = &ties[i].Sides[k]
		}
	}
	for _, l := range lines {
		if side := sides[l.Player]; side != nil && l.Player != rules.Nobody {
			side.From = l.From
		} else {
			rest = append(rest, l)
		}
	}
	return rest
}

// fillEmptySlots traces each walkover to a tie that sent nobody on, and returns the other lines.
func fillEmptySlots(ties []Tie, lines []line) (rest []line) {
	for i := range ties {
		slot := &ties[i].Sides[1]
		if slot.Player != rules.Nobody {
			continue
		}
		k := slices.IndexFunc(lines, func(l line) bool { return l.Player == rules.Nobody && !l.Pending })
		if k >= 0 {
			slot.From = lines[k].From
			lines = slices.Delete(lines, k, k+1)
		}
	}
	return lines
}

// settle says who goes on from each tie, and returns the lines of the next round.
func (r reader) settle(round *TableauRound) []line {
	lines := make([]line, len(round.Ties))
	for i := range round.Ties {
		t := &round.Ties[i]
		t.Advances, t.Settled = r.advances(t, round.Number)
		lines[i] = line{Side{Player: t.Advances, Pending: !t.Settled, From: t.Number}, t.Number - 1}
	}
	return lines
}

func (r reader) advances(t *Tie, round int) (n rules.Number, settled bool) {
	candidates := []rules.Number{t.Sides[0].Player, t.Sides[1].Player}
	if len(t.Games) == 0 {
		// An event ends when one player is left, even with rounds to go.
		if r.Winner != rules.Nobody && slices.Contains(candidates, r.Winner) {
			return r.Winner, true
		}
		return rules.Nobody, r.Status == Finished || !r.awaited(t.Sides[0]) && !r.awaited(t.Sides[1])
	}
	last := r.Game(t.Games[len(t.Games)-1])
	for _, n := range append([]rules.Number{last.Winner}, candidates...) {
		if r.lastRound[n] > round {
			return n, true
		}
	}
	// A drawn game is not replayed if a correction has left its winner nowhere to go.
	replayed := last.Outcome == rules.Drawn && r.Status != Finished && (!r.Player(last.A).Out || !r.Player(last.B).Out)
	return last.Winner, last.Phase == Decided && !replayed
}

func (r reader) awaited(s Side) bool {
	return s.Pending || s.Player != rules.Nobody && !r.Player(s.Player).Withdrawn
}
