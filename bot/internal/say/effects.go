package say

import (
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

// Effects says what an action does beyond itself: who is in or out, and which games change.
func (v Voice) Effects(o league.Outcome) string {
	before, after := v, v
	before.Event, after.Event = o.Before, o.After
	var voided, paired, kept []string
	same := map[[2]rules.Number]bool{} // A game that only gets a new number is no news.
	for _, f := range o.Facts {
		was, existed := before.Game(f.Game)
		is, _ := after.Game(f.Game)
		switch {
		case f.Kind == engine.FactVoided && after.Renumbered(f.Game):
			same[[2]rules.Number{is.A, is.B}] = true
		case f.Kind == engine.FactPaired && same[[2]rules.Number{is.A, is.B}]:
		case f.Kind == engine.FactVoided && existed:
			voided = append(voided, before.withState(&was))
		case f.Kind == engine.FactPaired && !is.Void && is.B == rules.Nobody:
			paired = append(paired, after.Result(&is))
		case f.Kind == engine.FactPaired && !is.Void && !f.Pinned:
			paired = append(paired, after.Players(&is))
		case f.Kind == engine.FactPinned && existed:
			kept = append(kept, before.withState(&was))
		}
	}
	var status string
	if o.After.Status == engine.Finished {
		status = after.winnerLine(after.Person)
	} else if o.Before.Status == engine.Finished {
		status = v.T("effect.reopened")
	}
	return Lines(fates(before, after), v.some("effect.voided", voided), v.some("effect.kept", kept), v.some("effect.paired", paired), status)
}

func fates(before, after Voice) string {
	var back, out []engine.PersonID
	now := after.Standings()
	for i, was := range before.Standings() {
		person := after.Player(rules.Number(i + 1)).Person
		if was.Out && !now[i].Out {
			back = append(back, person)
		} else if !was.Out && now[i].Out {
			out = append(out, person)
		}
	}
	var lines []string
	if len(back) > 0 {
		lines = append(lines, after.T("effect.back_in", args{"Names": after.People(back, 6)}))
	}
	if len(out) > 0 {
		lines = append(lines, after.T("effect.out", args{"Names": after.People(out, 6)}))
	}
	return Lines(lines...)
}

func (v Voice) withState(g *engine.Game) string {
	switch {
	case g.Phase == engine.Queued || g.Unplayed:
		return v.GameName(g)
	case g.Phase == engine.Closed:
		return dotted(v.GameName(g), v.T("effect.played"))
	default:
		return dotted(v.GameName(g), v.T("effect.running"))
	}
}

// some lists the first few games under a heading, so that two outcomes fit in one message.
func (v Voice) some(heading string, games []string) string {
	if len(games) == 0 {
		return ""
	}
	lines, length := []string{v.T(heading)}, 0
	for i, game := range games {
		if length += Length(game); length > 260 && i > 0 {
			return Lines(append(lines, "- "+v.T("say.more", args{"Count": len(games) - i}))...)
		}
		lines = append(lines, "- "+game)
	}
	return Lines(lines...)
}
