package kaisa

import (
	"slices"

	"tablecall/engine/rules"
)

// describe turns a step's games into pairings, each with the reasons why it is
// not what plain seeking gives.
func (s *survey) describe(st *step) []rules.Pairing {
	pairings := make([]rules.Pairing, len(st.games))
	taken := make([]bool, len(s.seats))
	for i, g := range st.games {
		p := &pairings[i]
		*p = rules.Pairing{
			A: s.number(g.a), B: s.number(g.b), Hall: s.hall,
			Round: int(max(s.seats[g.a].games, s.seats[g.b].games)) + 1,
		}
		switch st.kind {
		case stepFinal:
			p.Stage, p.Reasons = rules.StageFinal, []rules.Reason{s.ledger.finalReason(p)}
			continue
		case stepOpener:
			p.Stage, p.Reasons = rules.StageOpener, s.openerReasons(st, i, taken)
		default:
			p.Reasons = s.poolReasons(st, i, taken)
		}
		if s.met(g.a, g.b) {
			p.Reasons = append(p.Reasons, rules.Reason{Code: rules.ReasonRematch})
		}
		taken[g.a], taken[g.b] = true, true
	}
	return pairings
}

func (w *world) number(seat int) rules.Number { return rules.Number(w.seats[seat].player) }

// finalReason counts the wins needed by the results known so far.
func (l *ledger) finalReason(p *rules.Pairing) rules.Reason {
	return rules.Reason{Code: rules.ReasonFinal, Needs: []int{l.livesLeft(int32(p.B)), l.livesLeft(int32(p.A))}}
}

func (w *world) poolReasons(st *step, nth int, taken []bool) []rules.Reason {
	var reasons []rules.Reason
	g := st.games[nth]
	if st.carry != noSeat && st.carry < g.a && (nth == 0 || st.games[nth-1].a < st.carry) {
		reasons = append(reasons, w.skipReason(st))
	}
	from, _ := slices.BinarySearch(st.seekers, g.a)
	for _, passed := range st.seekers[from+1:] {
		if passed == g.b {
			break
		}
		if !taken[passed] {
			reasons = addReason(reasons, w.whyNotInPool(st, nth, passed, taken), w.number(passed))
		}
	}
	return reasons
}

func (w *world) skipReason(st *step) rules.Reason {
	return rules.Reason{Code: rules.ReasonSkipped, Players: []rules.Number{w.number(st.carry)}}
}

// whyNotInPool pairs the rest as if the nth seeker had taken the player passed over.
func (w *world) whyNotInPool(st *step, nth, passed int, taken []bool) rules.Reason {
	seeker := st.games[nth].a
	if w.met(seeker, passed) {
		return rules.Reason{Code: rules.ReasonMet}
	}
	rest := slices.DeleteFunc(slices.Clone(st.seekers), func(i int) bool { return taken[i] || i == seeker || i == passed })
	instead := w.firstCandidate(rest, max(w.begun.lastSeeker, w.player(seeker)))
	rematches := instead.rematches
	for _, g := range st.games[:nth] {
		rematches += int(count(w.met(g.a, g.b)))
	}
	switch {
	case rematches > st.rematches:
		return w.othersMet(w.firstRematch(instead.games))
	case instead.skips && !st.skips:
		return rules.Reason{Code: rules.ReasonNoSkip}
	default:
		return rules.Reason{Code: rules.ReasonLookahead}
	}
}

func (w *world) openerReasons(st *step, nth int, taken []bool) []rules.Reason {
	g := st.games[nth]
	reasons := []rules.Reason{{Code: rules.ReasonCarry}}
	if w.seats[g.b].games-w.seats[g.a].games > 1 {
		reasons[0].Code = rules.ReasonCatchUp
	}
	for _, passed := range st.opponents {
		if passed == g.b {
			break
		}
		if !taken[passed] {
			reasons = addReason(reasons, w.whyNotInOpener(st, nth, passed), w.number(passed))
		}
	}
	return reasons
}

// whyNotInOpener gives the nth carry the player passed over, in exchange if a
// later carry has them, and compares.
func (w *world) whyNotInOpener(st *step, nth, passed int) rules.Reason {
	if w.met(st.games[nth].a, passed) {
		return rules.Reason{Code: rules.ReasonMet}
	}
	games := slices.Clone(st.games)
	if later := slices.IndexFunc(games, func(g pair) bool { return g.b == passed }); later >= 0 {
		games[later].b = games[nth].b
		if w.met(games[later].a, games[later].b) {
			return w.othersMet(games[later])
		}
	}
	games[nth].b = passed
	switch instead, chosen := w.outlook(&st.lineup, games), w.outlook(&st.lineup, st.games); {
	case instead.rematches > chosen.rematches:
		return w.othersMet(instead.forced)
	case instead.skips && !chosen.skips:
		return rules.Reason{Code: rules.ReasonNoSkip}
	default:
		return rules.Reason{Code: rules.ReasonLookahead}
	}
}

func (w *world) othersMet(g pair) rules.Reason {
	a, b := w.number(g.a), w.number(g.b) // In list order, so that one cause is given once.
	return rules.Reason{Code: rules.ReasonOthersMet, Others: []rules.Number{min(a, b), max(a, b)}}
}

// addReason gathers the players who were passed over for the same cause.
func addReason(reasons []rules.Reason, cause rules.Reason, passed rules.Number) []rules.Reason {
	i := slices.IndexFunc(reasons, func(r rules.Reason) bool { return r.Code == cause.Code && slices.Equal(r.Others, cause.Others) })
	if i < 0 {
		i, reasons = len(reasons), append(reasons, cause)
	}
	reasons[i].Players = append(reasons[i].Players, passed)
	return reasons
}
