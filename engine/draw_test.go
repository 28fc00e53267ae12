package engine_test

import (
	"slices"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

func (e *event) recordRound() {
	e.t.Helper()
	e.record(e.called()...)
}

func TestAHandRoundMustNameEveryoneOnce(t *testing.T) {
	e := signedUp(t, engine.Cup, 8, 0, mode(rules.DrawHand))
	e.do(engine.Draw{Pairs: inPairs(persons(e.Field()))})
	e.do(engine.Start{})
	e.refused(engine.EnterRound{}, engine.NoHatWanted)
	e.recordRound()
	equal(t, "round", e.notice(engine.NoticeHatWanted).Count, 2)
	for code, c := range map[engine.RefusalCode]struct{ named, faulty []engine.PersonID }{
		engine.HatLeftOut:    {[]engine.PersonID{1, 3}, []engine.PersonID{5, 7}},
		engine.HatNamedTwice: {[]engine.PersonID{1, 3, 5, 3}, []engine.PersonID{3}},
		engine.HatNotInRound: {[]engine.PersonID{1, 3, 5, 8}, []engine.PersonID{8}},
	} {
		equal(t, string(code), e.refused(engine.EnterRound{Pairs: inPairs(c.named)}, code).People, c.faulty)
	}
	e.do(engine.EnterRound{Pairs: inPairs([]engine.PersonID{7, 1, 3, 5})})
	g := e.game(5)
	equal(t, "White and Black", []engine.PersonID{e.person(g.A), e.person(g.B)}, []engine.PersonID{7, 1})
	equal(t, "reasons", g.Reasons, []rules.Reason{{Code: rules.ReasonHat}})
	equal(t, "ties", []int{g.Tie, e.game(6).Tie}, []int{1, 2})
}

func TestAHandRoundSaysWhoTakesAColourForTheThirdTime(t *testing.T) {
	e := signedUp(t, engine.Cup, 8, 0, mode(rules.DrawHand))
	e.do(engine.Batch{engine.Draw{Pairs: inPairs(persons(e.Field()))}, engine.Start{}})
	for e.recordRound(); e.Live(); e.recordRound() {
		e.do(engine.EnterRound{Pairs: inPairs(e.InTheHat())})
	}
	final := e.game(7)
	equal(t, "reasons", final.Reasons, []rules.Reason{
		{Code: rules.ReasonHat}, {Code: rules.ReasonThirdColour, Players: []rules.Number{final.A}},
	})
}

func TestAPreviewAndItsConfirmationDrawAlikeButARedrawDoesNot(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 16, 2)
	preview, _, err := engine.Decide(e.State, engine.Draw{}, e.now)
	if err != nil {
		t.Fatal(err)
	}
	e.pass(time.Minute)
	e.do(engine.Draw{})
	equal(t, "list", e.Entrants, preview.Entrants)
	e.do(engine.Draw{})
	equal(t, "the same list again", slices.Equal(e.Entrants, preview.Entrants), false)
}
