package bot

import (
	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

// winnerButtons has a button for each player, labelled with their name, that reports them as the winner.
func winnerButtons(v say.Voice, g *engine.Game, verb string) []discordgo.Button {
	press := func(style discordgo.ButtonStyle, label string, outcome rules.Outcome) discordgo.Button {
		return button(style, label, gameRoute(verb, v.ID, g.ID, string(outcome)))
	}
	buttons := []discordgo.Button{
		press(discordgo.PrimaryButton, v.PlayerName(g.A), rules.AWon),
		press(discordgo.PrimaryButton, v.PlayerName(g.B), rules.BWon),
	}
	if v.Traits().Draws {
		buttons = append(buttons, press(discordgo.SecondaryButton, v.T("button.drawn"), rules.Drawn))
	}
	return buttons
}

func disputeButton(v say.Voice, g *engine.Game) discordgo.Button {
	return button(discordgo.SecondaryButton, v.T("button.dispute"), gameRoute(verbDispute, v.ID, g.ID))
}

// closedCall is what becomes of a call: the result, and the optional second steps.
func closedCall(v say.Voice, g *engine.Game) reply {
	var buttons []discordgo.Button
	if !g.Void && !g.Open() && !g.Unplayed {
		if g.Score == nil && !v.Colours() {
			buttons = append(buttons, button(discordgo.SecondaryButton, v.T("button.score"), gameRoute(verbScore, v.ID, g.ID)))
		}
		if g.Reporter.Side != rules.Nobody && !g.Disputed {
			buttons = append(buttons, disputeButton(v, g))
		}
	}
	return tell(v.ClosedCall(g), buttons...)
}

// closeInPlace answers a button by bringing its message up to date, which costs no request under a rate limit.
func (c *call) closeInPlace(id rules.GameID) reply {
	v := c.say()
	if !c.onPrivateMessage() {
		v.Lang = c.event.League.Lang()
	}
	g, _ := c.event.Game(id)
	return closedCall(v, &g).inPlace()
}

func (c *call) pressedMessage() league.MessageID {
	if c.interaction.Message == nil {
		return ""
	}
	return league.MessageID(c.interaction.Message.ID)
}

func report(e *league.Event, g *engine.Game, by engine.Reporter, result rules.Result) engine.Report {
	opponent := e.Player(g.Opponent(by.Side)).Person
	return engine.Report{Game: g.ID, Result: result, By: by, Alone: len(e.League.Accounts(opponent)) == 0}
}

// pressWinner takes a tap on a call. Staff who play in the game report as players do, where players may.
func pressWinner(c *call, r route) (reply, error) {
	result := rules.Result{Outcome: rules.Outcome(r.at(2))}
	outcome, err := c.actOn(league.Request{Event: r.event(), Answered: c.pressedMessage()}, func(t *league.Turn) (engine.Action, error) {
		g, _ := t.Game(r.game())
		g.ID = r.game()
		by := c.reporter(t.Event)
		if c.isStaff(t.League) && (!g.Has(by.Side) || t.Settings.Reporting == engine.ReportByStaff) {
			return engine.Record{Game: g.ID, Result: result}, nil
		}
		word := report(t.Event, &g, by, result)
		word.OnlyConfirm = r.at(3) == onlyConfirm
		return word, nil
	})
	if err != nil {
		return reply{}, err
	}
	if outcome.Has(engine.FactDecided) {
		return c.closeInPlace(r.game()), nil
	}
	return tell(c.reported(outcome, r.game())), nil
}

// reported tells a player what became of their report.
func (c *call) reported(outcome league.Outcome, id rules.GameID) string {
	g, _ := c.event.Game(id)
	v := c.say()
	switch {
	case outcome.Has(engine.FactDisputed):
		return c.t("reply.conflict", args{"Game": int(id)})
	case outcome.Has(engine.FactClaimed):
		return c.t("reply.claimed", args{"Game": int(id), "Name": v.Person(c.event.Player(g.Opponent(g.Reporter.Side)).Person)})
	}
	return c.t("reply.recorded", args{"Game": int(id), "Result": v.Result(&g)})
}

func reportResult(c *call) (reply, error) {
	var game engine.Game
	var echo bool
	outcome, err := c.act(func(t *league.Turn) (action engine.Action, err error) {
		if _, err := c.entrant(t.Event); err != nil {
			return nil, err
		}
		by := c.reporter(t.Event)
		if game, echo, err = t.GameToReport(by, t.Now); err != nil {
			return nil, err
		}
		result := rules.Result{Outcome: map[string]rules.Outcome{
			"won": winFor(&game, by.Side), "lost": winFor(&game, game.Opponent(by.Side)), wordDraw: rules.Drawn,
		}[c.text("outcome")]}
		if result.Score, err = readScore(c.text("score"), &game, by.Side); err != nil {
			return nil, err
		}
		if t.Settings.Reporting == engine.ReportByStaff && c.isStaff(t.League) {
			return engine.Record{Game: game.ID, Result: result}, nil
		}
		return report(t.Event, &game, by, result), nil
	})
	if !echo {
		if err != nil {
			return reply{}, err
		}
		return c.doubtHaste(outcome, game.ID), nil
	}
	var answer reply
	if err != nil {
		answer, _ = c.explain("result", err)
	} else {
		answer = tell(c.reported(outcome, game.ID))
	}
	return c.offerNewGame(answer), nil
}

// doubtHaste answers a report by command. One that comes right after the player's game before
// may be a second report of that, so the answer says so, and offers the way back.
func (c *call) doubtHaste(outcome league.Outcome, id rules.GameID) reply {
	recorded := c.reported(outcome, id)
	g, _ := c.event.Game(id)
	if !outcome.Has(engine.FactDecided) || !c.event.Hasty(&g) {
		return tell(recorded)
	}
	return tell(say.Lines(recorded, c.t("reply.hasty")), disputeButton(c.say(), &g))
}

// offerNewGame adds the buttons of the caller's new game to the answer about their previous one.
func (c *call) offerNewGame(answer reply) reply {
	g, ok := c.event.Playing(c.reporter(c.event).Side)
	if !ok {
		return answer
	}
	offered := c.t("reply.new_game", args{"Game": c.say().GameName(&g)})
	return tell(say.Lines(answer.Content, offered), winnerButtons(c.say(), &g, verbWin)...)
}

func pressDispute(c *call, r route) (reply, error) {
	_, err := c.actOn(league.Request{Event: r.event()}, func(t *league.Turn) (engine.Action, error) {
		by := c.reporter(t.Event).Side
		switch g, ok := t.Game(r.game()); {
		case !ok || g.Void || g.Has(by) || !c.isStaff(t.League):
			return engine.Dispute{Game: r.game(), By: by}, nil
		case g.Open(): // Staff have nobody to appeal to: the refusals name their own commands.
			return nil, &engine.Refusal{Code: engine.NotDecided, Game: g.ID}
		}
		return nil, &engine.Refusal{Code: engine.AlreadyDecided, Game: r.game()}
	})
	return tell(c.t("reply.disputed", args{"Game": int(r.game())})), err
}

// pressRuling is staff's word on a disputed game. To turn its result round they see a preview first.
func pressRuling(c *call, r route) (reply, error) {
	if err := c.requireStaff(); err != nil {
		return reply{}, err
	}
	if err := c.loadEvent(r.at(0)); err != nil {
		return reply{}, err
	}
	result := rules.Result{Outcome: rules.Outcome(r.at(2))}
	if g, ok := c.event.Game(r.game()); ok && !g.Open() && g.Outcome != result.Outcome {
		return c.askCorrection(g.ID, result)
	}
	_, err := c.actOn(league.Request{Event: r.event(), Answered: c.pressedMessage()}, func(t *league.Turn) (engine.Action, error) {
		if g, _ := t.Game(r.game()); g.Disputed && g.Outcome == result.Outcome {
			return engine.Correct{Game: g.ID, Result: result}, nil
		}
		return engine.Record{Game: r.game(), Result: result}, nil
	})
	if err != nil {
		return reply{}, err
	}
	return c.closeInPlace(r.game()), nil
}
