package bot

import (
	"strconv"
	"time"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

func agree(c *call) (reply, error) {
	at, err := c.time("when")
	if err != nil {
		return reply{}, err
	}
	outcome, err := c.act(func(t *league.Turn) (engine.Action, error) {
		entrant, err := c.entrant(t.Event)
		if err != nil {
			return nil, err
		}
		if !t.Traits().Dates {
			return nil, &engine.Refusal{Code: engine.NotDated}
		}
		g, ok := t.Playing(entrant.Number)
		if !ok {
			return nil, refuse("reply.no_open_tie", nil)
		}
		opponent := t.Player(g.Opponent(entrant.Number)).Person
		return engine.Agree{Game: g.ID, At: at, By: entrant.Number, Alone: len(t.League.Accounts(opponent)) == 0}, nil
	})
	key := "reply.proposed"
	if outcome.Has(engine.FactAgreed) {
		key = "reply.agreed"
	}
	return tell(c.t(key, args{"At": say.When(at)})), err
}

func acceptButton(v say.Voice, game rules.GameID, at time.Time) discordgo.Button {
	return button(discordgo.SuccessButton, v.T("button.accept"), gameRoute(verbAgree, v.ID, game, strconv.FormatInt(at.Unix(), 10)))
}

func pressAgree(c *call, r route) (reply, error) {
	at := time.Unix(int64(r.number(2)), 0)
	_, err := c.actOn(league.Request{Event: r.event()}, func(t *league.Turn) (engine.Action, error) {
		g, _ := t.Game(r.game())
		action := engine.Agree{Game: r.game(), At: at, OnlyAccept: true}
		if g.Proposed.Unix() == at.Unix() {
			action.At = g.Proposed
		}
		if by := c.reporter(t.Event).Side; g.Has(by) {
			action.By = by
		} else if !c.isStaff(t.League) {
			return nil, &engine.Refusal{Code: engine.NotYourGame, Game: r.game()}
		}
		return action, nil
	})
	if err != nil {
		return reply{}, err
	}
	return tell(c.event.League.Lang().T("reply.agreed", args{"At": say.When(at)})).inPlace(), nil
}
