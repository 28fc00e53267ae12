package bot

import (
	"context"
	"strconv"
	"strings"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

// pressScore opens the form for a game's points.
func pressScore(c *call, r route) (reply, error) {
	// A form must be the first answer, so there is no waiting for a slow store.
	ctx, cancel := context.WithTimeout(c.ctx, patience*2/3)
	defer cancel()
	e, err := c.league.Event(ctx, c.guild, r.event())
	if err != nil {
		return reply{}, err
	}
	c.event = e
	if _, err := c.league.Preview(e, c.scoring(r.game(), rules.Score{})); err != nil {
		return reply{}, err
	}
	g, _ := e.Game(r.game())
	field := func(id string, n rules.Number) discordgo.TextInput {
		return discordgo.TextInput{CustomID: id, Label: say.Clip(e.PlayerName(n), 45), Required: true, MaxLength: 4}
	}
	return reply{form: &form{
		id: gameRoute(verbScored, e.ID, g.ID), title: c.t("reply.score_form", args{"Game": int(g.ID)}),
		inputs: []discordgo.TextInput{field("a", g.A), field("b", g.B)},
	}}, nil
}

func (c *call) scoring(game rules.GameID, score rules.Score) league.Plan {
	return func(t *league.Turn) (engine.Action, error) {
		if c.isStaff(t.League) {
			return engine.SetScore{Game: game, Score: score}, nil
		}
		by := c.reporter(t.Event).Side
		if by == rules.Nobody {
			return nil, &engine.Refusal{Code: engine.NotYourGame, Game: game}
		}
		return engine.SetScore{Game: game, Score: score, By: by}, nil
	}
}

func submitScore(c *call, r route) (reply, error) {
	a, errA := strconv.ParseUint(c.field("a"), 10, 16)
	b, errB := strconv.ParseUint(c.field("b"), 10, 16)
	if errA != nil || errB != nil {
		return reply{}, refuse("reply.bad_points", nil)
	}
	if _, err := c.actOn(league.Request{Event: r.event()}, c.scoring(r.game(), rules.Score{A: int(a), B: int(b)})); err != nil {
		return reply{}, err
	}
	return c.closeInPlace(r.game()), nil
}

// field returns what was typed into a form.
func (c *call) field(id string) string {
	data, _ := c.interaction.Data.(discordgo.ModalSubmitInteractionData)
	for _, component := range data.Components {
		inputs, ok := component.(*discordgo.ActionsRow)
		if !ok {
			continue
		}
		for _, inner := range inputs.Components {
			if input, ok := inner.(*discordgo.TextInput); ok && input.CustomID == id {
				return strings.TrimSpace(input.Value)
			}
		}
	}
	return ""
}
