package bot

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

func correct(c *call) (reply, error) {
	g, err := findGame(c.event, c.text("game"), isDecided)
	if err != nil {
		return reply{}, err
	}
	return c.correctGame(&g)
}

func (c *call) correctGame(g *engine.Game) (reply, error) {
	result, err := c.correctedResult(g)
	if err != nil {
		return reply{}, err
	}
	if result.Outcome != g.Outcome || g.Open() {
		return c.askCorrection(g.ID, result)
	}
	// The same winner changes nothing that followed, so there is nothing to preview.
	_, err = c.act(func(t *league.Turn) (engine.Action, error) {
		if now, _ := t.Game(g.ID); now.Outcome != g.Outcome {
			return nil, &engine.Refusal{Code: engine.AlreadyDecided, Game: g.ID}
		}
		return engine.Correct{Game: g.ID, Result: result}, nil
	})
	if err != nil {
		return reply{}, err
	}
	return tell(c.corrected(g.ID)), nil
}

func (c *call) correctedResult(g *engine.Game) (result rules.Result, err error) {
	switch winner := c.text("winner"); {
	case isWord(winner, wordUnplayed):
		return result, nil
	case meansWord(c.event, g, winner, wordBoth):
		return rules.Result{Outcome: rules.BothLost, Unplayed: true}, nil
	case winner == "":
		result.Outcome, result.Unplayed = g.Outcome, g.Unplayed && !c.has("score")
		result.Score, err = readScore(c.text("score"), g, cmp.Or(g.Winner(), g.A))
	default:
		result, err = c.typedResult(c.event, g)
	}
	if c.has("walkover") {
		result.Unplayed = c.flag("walkover")
	}
	return result, err
}

func (c *call) corrected(id rules.GameID) string {
	g, _ := c.event.Game(id)
	return c.t("reply.corrected", args{"Game": int(id), "Result": c.say().Result(&g)})
}

func (c *call) askCorrection(game rules.GameID, result rules.Result) (reply, error) {
	var score, unplayed string
	if result.Score != nil {
		score = fmt.Sprintf("%d-%d", result.Score.A, result.Score.B)
	}
	if result.Unplayed {
		unplayed = "wo"
	}
	return c.ask(dialogCorrect, strconv.Itoa(int(game)), string(result.Outcome), score, unplayed)
}

func correctDialog(c *call, arguments route) (dialog, error) {
	game := rules.GameID(arguments.number(0))
	score, err := readScore(arguments.at(2), &engine.Game{}, -1)
	result := rules.Result{Outcome: rules.Outcome(arguments.at(1)), Score: score, Unplayed: arguments.at(3) != ""}
	plan := func(choice string) league.Plan {
		return league.Do(engine.Correct{Game: game, Result: result, Choice: engine.Choice(choice)})
	}
	preview := func(e *league.Event) (string, []offer, error) {
		choices := []engine.Choice{""}
		if _, err := c.league.Preview(e, plan("")); refusedWith(err, engine.ChoiceNeeded) {
			choices = []engine.Choice{engine.LetStand, engine.TakeBack}
		}
		v := c.voice(e, c.lang)
		var head, effects string
		var offers []offer
		for _, choice := range choices {
			outcome, err := c.league.Preview(e, plan(string(choice)))
			if err != nil {
				return "", nil, err
			}
			was, _ := e.Game(game)
			will, _ := outcome.After.Game(game)
			head = c.t("ask.correct", args{"Game": int(game), "Was": v.Result(&was), "Will": v.Result(&will)})
			label := c.t("button.correct" + map[engine.Choice]string{engine.LetStand: "_stand", engine.TakeBack: "_void"}[choice])
			if choice != "" {
				effects = say.Lines(effects, "**"+label+"**")
			}
			effects = say.Lines(effects, cmp.Or(v.Effects(outcome), c.t("ask.no_effects")))
			offers = append(offers, offer{string(choice), label, discordgo.PrimaryButton})
		}
		if len(offers) > 1 {
			head = say.Lines(head, c.t("ask.correct_choice"))
		}
		return say.Lines(head, effects), offers, nil
	}
	done := func(o league.Outcome) string { return say.Lines(c.corrected(game), c.say().Effects(o)) }
	return dialog{preview: preview, plan: plan, done: done}, err
}
