package bot

import (
	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

func gameCommand() *command {
	game := func(fits func(*engine.Game) bool) option {
		return text("game").need().common().suggested(suggestGames(fits))
	}
	score := text("score").common()
	player := func(name string) option { return text(name).need().suggested(suggestPlayers(nil)) }
	return &command{name: "game", staff: true, subs: []*command{
		{name: "result", run: recordResult, about: inPlay, options: []option{
			game(isUnsettled), text("winner").need().common().suggested(suggestSides(isUnsettled, wordDraw)), score,
		}},
		{name: "correct", run: correct, about: onceDrawn, options: []option{
			game(isDecided), text("winner").suggested(suggestSides(isDecided, wordDraw, wordBoth, wordUnplayed)), score, flag("walkover"),
		}},
		{name: "forfeit", run: forfeit, about: inPlay, options: []option{
			game(isOpen), text("absent").need().suggested(suggestSides(isOpen, wordBoth)),
		}},
		{name: "lot", run: decideByLot, about: inPlay, options: []option{game(isOpen)}},
		{name: "hold", run: hold, about: inPlay, options: []option{game(isOpen), text("until")}},
		{name: "release", run: release, about: inPlay, options: []option{game(isHeld)}},
		{name: "move", run: move, about: inPlay, options: []option{game(isOpen), text("table").suggested(suggestTables(isInUse))}},
		{name: "pair", run: pair, about: inPlay, options: []option{player("first"), player("second")}},
		{name: "swap", run: swapColours, about: inPlay, options: []option{game(isOpen)}},
		{name: "date", run: setDate, about: inPlay, options: []option{game(isOpen), text("when").need()}},
		{name: "extend", run: extend, about: inPlay, options: []option{game(isOpen), text("deadline").need()}},
	}}
}

// actOnGame carries out an action on the open game that the game option names, and returns that game as it is afterwards.
func (c *call) actOnGame(action func(*league.Turn, *engine.Game) (engine.Action, error)) (engine.Game, error) {
	var g engine.Game
	_, err := c.act(func(t *league.Turn) (_ engine.Action, err error) {
		if g, err = findGame(t.Event, c.text("game"), isOpen); err != nil {
			return nil, err
		}
		return action(t, &g)
	})
	g, _ = c.event.Game(g.ID)
	return g, err
}

func (c *call) decideGame(action func(*league.Turn, *engine.Game) (engine.Action, error)) (reply, error) {
	g, err := c.actOnGame(action)
	if err != nil {
		return reply{}, err
	}
	return tell(c.t("reply.recorded", args{"Game": int(g.ID), "Result": c.say().Result(&g)})), nil
}

// changeGame answers with a message that may name the game, its table and a time.
func (c *call) changeGame(key string, at string, action func(*league.Turn, *engine.Game) (engine.Action, error)) (reply, error) {
	g, err := c.actOnGame(action)
	if err != nil {
		return reply{}, err
	}
	return tell(c.t(key, args{"Game": c.say().GameName(&g), "Table": c.say().Table(g.Table), "At": at})), nil
}

// typedResult reads the winner and score options. The score gives the winner's points first.
func (c *call) typedResult(e *league.Event, g *engine.Game) (result rules.Result, err error) {
	winner, err := findSide(e, g, c.text("winner"))
	switch {
	case meansWord(e, g, c.text("winner"), wordDraw):
		result.Outcome, winner = rules.Drawn, g.A
	case err != nil:
		return result, err
	default:
		result.Outcome = winFor(g, winner)
	}
	result.Score, err = readScore(c.text("score"), g, winner)
	return result, err
}

// recordResult decides an open game, or settles a dispute.
func recordResult(c *call) (reply, error) {
	named, err := findGame(c.event, c.text("game"), isUnsettled)
	if err != nil {
		return reply{}, err
	}
	if named.Disputed && !named.Open() {
		return c.correctGame(&named)
	}
	return c.decideGame(func(t *league.Turn, g *engine.Game) (engine.Action, error) {
		if err := c.checkNotOvertaken(t, g); err != nil {
			return nil, err
		}
		result, err := c.typedResult(t.Event, g)
		return engine.Record{Game: g.ID, Result: result}, err
	})
}

// checkNotOvertaken asks which game is meant if staff name it by one player, whose last game was reported while they typed.
func (c *call) checkNotOvertaken(t *league.Turn, g *engine.Game) error {
	player, notOne := t.FindEntrant(c.text("game"))
	last, echo, _ := t.GameToReport(engine.Reporter{Side: player.Number}, t.Now) // A refusal comes with no echo.
	if notOne == nil && echo && !gameNumber.MatchString(c.text("game")) {
		v := c.voice(t.Event, c.lang)
		return refuse("reply.just_reported", args{"Game": int(last.ID), "Result": v.Result(&last), "Next": v.GameName(g)})
	}
	return nil
}

func forfeit(c *call) (reply, error) {
	return c.decideGame(func(t *league.Turn, g *engine.Game) (engine.Action, error) {
		if meansWord(t.Event, g, c.text("absent"), wordBoth) {
			return engine.Record{Game: g.ID, Result: rules.Result{Outcome: rules.BothLost, Unplayed: true}}, nil
		}
		absent, err := findSide(t.Event, g, c.text("absent"))
		return engine.Record{Game: g.ID, Result: rules.Result{Outcome: winFor(g, g.Opponent(absent)), Unplayed: true}}, err
	})
}

func decideByLot(c *call) (reply, error) {
	return c.decideGame(func(_ *league.Turn, g *engine.Game) (engine.Action, error) {
		return engine.DecideByLot{Game: g.ID}, nil
	})
}

func hold(c *call) (reply, error) {
	until, err := c.timeOrLength("until")
	if err != nil {
		return reply{}, err
	}
	key := "reply.held"
	if !until.IsZero() {
		key = "reply.held_until"
	}
	return c.changeGame(key, say.When(until), func(_ *league.Turn, g *engine.Game) (engine.Action, error) {
		return engine.Hold{Game: g.ID, Until: until}, nil
	})
}

func release(c *call) (reply, error) {
	g, err := findGame(c.event, c.text("game"), isHeld)
	if err != nil {
		return reply{}, err
	}
	_, err = c.act(league.Do(engine.Release{Game: g.ID}))
	return tell(c.t("reply.released", args{"Game": c.say().GameName(&g)})), err
}

func move(c *call) (reply, error) {
	if !c.has("table") {
		return c.changeGame("reply.requeued", "", func(_ *league.Turn, g *engine.Game) (engine.Action, error) {
			return engine.Requeue{Game: g.ID}, nil
		})
	}
	return c.changeGame("reply.moved", "", func(t *league.Turn, g *engine.Game) (engine.Action, error) {
		table, err := findTable(c.voice(t.Event, c.lang), c.text("table"))
		return engine.Move{Game: g.ID, Table: table}, err
	})
}

func setDate(c *call) (reply, error) {
	at, err := c.time("when")
	if err != nil {
		return reply{}, err
	}
	return c.changeGame("reply.dated", say.When(at), func(_ *league.Turn, g *engine.Game) (engine.Action, error) {
		return engine.Agree{Game: g.ID, At: at}, nil
	})
}

func extend(c *call) (reply, error) {
	deadline, err := c.deadline("deadline")
	if err != nil {
		return reply{}, err
	}
	return c.changeGame("reply.extended", say.When(deadline), func(_ *league.Turn, g *engine.Game) (engine.Action, error) {
		return engine.Extend{Game: g.ID, Deadline: deadline}, nil
	})
}
