package bot

import (
	"strconv"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
)

func pair(c *call) (reply, error) {
	first, err := c.event.FindEntrant(c.text("first"))
	if err != nil {
		return reply{}, err
	}
	second, err := c.event.FindEntrant(c.text("second"))
	if err != nil {
		return reply{}, err
	}
	return c.askPair(first, second)
}

func swapColours(c *call) (reply, error) {
	if !c.event.Colours() {
		return reply{}, refuse("reply.no_colours", nil)
	}
	g, err := findGame(c.event, c.text("game"), isOpen)
	if err != nil {
		return reply{}, err
	}
	if g.Void {
		return reply{}, &engine.Refusal{Code: engine.GameVoid, Game: g.ID}
	}
	if !g.Open() {
		return reply{}, &engine.Refusal{Code: engine.AlreadyDecided, Game: g.ID}
	}
	return c.askPair(c.event.Player(g.B), c.event.Player(g.A))
}

func (c *call) askPair(first, second engine.Entrant) (reply, error) {
	return c.ask(dialogPair, strconv.Itoa(int(first.Person)), strconv.Itoa(int(second.Person)))
}

func pairDialog(c *call, arguments route) (dialog, error) {
	plan := league.Do(engine.Pair{A: engine.PersonID(arguments.number(0)), B: engine.PersonID(arguments.number(1))})
	return dialog{
		plan: func(string) league.Plan { return plan },
		preview: func(e *league.Event) (string, []offer, error) {
			outcome, err := c.league.Preview(e, plan)
			if err != nil {
				return "", nil, err
			}
			v, g := c.voice(outcome.After, c.lang), pairedByHand(outcome)
			var white, warning string
			if e.Colours() {
				white = c.t("draw.first_has_white")
			}
			if breaches := v.Breaches(&g); breaches != "" {
				warning = "⚠️ " + breaches
			}
			shown := say.Lines(say.Sentences(c.t("ask.pair", args{"Players": v.Players(&g)}), white), warning, v.Effects(outcome))
			return shown, c.confirm("button.pair", discordgo.PrimaryButton), nil
		},
		done: func(o league.Outcome) string {
			g := pairedByHand(o)
			return c.t("reply.paired", args{"Game": c.say().GameName(&g)})
		},
	}, nil
}

func pairedByHand(o league.Outcome) (g engine.Game) {
	for _, f := range o.Facts {
		if f.Kind == engine.FactPaired && f.Pinned {
			g, _ = o.After.Game(f.Game)
		}
	}
	return g
}
