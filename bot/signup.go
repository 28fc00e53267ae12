package bot

import (
	"errors"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/storage"
)

func join(c *call) (reply, error) {
	partner, err := c.user("partner")
	if err != nil {
		return reply{}, err
	}
	return c.join(c.event.ID, league.Newcomer{Name: c.text("name"), Member: c.member, Partner: partner})
}

func pressJoin(c *call, r route) (reply, error) {
	return c.join(r.event(), league.Newcomer{Member: c.member})
}

func (c *call) join(event storage.EventID, newcomer league.Newcomer) (reply, error) {
	_, err := c.actOn(league.Request{Event: event}, func(t *league.Turn) (engine.Action, error) {
		if entrant, _ := t.EntrantOf(c.member.Account); t.Live() && withdrawn(t.Event, entrant) {
			return nil, refuse("reply.withdrawn", args{"Name": say.Escape(t.Name(entrant.Person))})
		}
		person, err := t.Enrol(newcomer)
		return engine.Enter{Person: person}, err
	})
	if err != nil {
		return reply{}, err
	}
	entrant, _ := c.event.EntrantOf(c.member.Account)
	v := c.say()
	a := args{"Event": v.Title(), "Name": v.Person(entrant.Person)}
	joined := c.t("reply.joined", a)
	if entrant.Waiting {
		joined = say.Sentences(c.t("reply.event_full", a), v.Waiting(entrant))
	}
	if c.event.Name(entrant.Person) != c.event.League.NameOf(entrant.Person) {
		joined = say.Lines(joined, c.t("reply.namesake"))
	}
	if c.event.CheckIn.Open() {
		return tell(say.Lines(joined, c.t("reply.check_in_too")), checkInButton(v)), nil
	}
	return tell(joined), nil
}

func leave(c *call) (reply, error) {
	entrant, err := c.entrant(c.event)
	if err != nil {
		return reply{}, err
	}
	if entrant.Number != 0 {
		return c.ask(dialogQuit)
	}
	return c.do(engine.Remove{Person: entrant.Person}, "reply.left")
}

func pressLeave(c *call, r route) (reply, error) {
	if err := c.loadEvent(r.at(0)); err != nil {
		return reply{}, err
	}
	return leave(c)
}

// quitDialog is leaving after the draw, which costs walkovers and so is asked about.
func quitDialog(c *call) dialog {
	plan := func(t *league.Turn) (engine.Action, error) {
		entrant, err := c.entrant(t.Event)
		return engine.Withdraw{Person: entrant.Person}, err
	}
	return dialog{
		preview: func(e *league.Event) (string, []offer, error) {
			_, err := c.league.Preview(e, plan)
			return c.t("ask.quit", args{"Event": c.voice(e, c.lang).Title()}), c.confirm("button.withdraw", discordgo.DangerButton), err
		},
		plan: func(string) league.Plan { return plan },
		done: func(league.Outcome) string { return c.t("reply.quit", args{"Event": c.say().Title()}) },
	}
}

func checkIn(c *call) (reply, error) { return pressCheckIn(c, route{string(c.event.ID)}) }

func pressCheckIn(c *call, r route) (reply, error) {
	_, err := c.actOn(league.Request{Event: r.event()}, func(t *league.Turn) (engine.Action, error) {
		entrant, err := c.entrant(t.Event)
		if s := t.Settings; err == nil && t.Status == engine.SignUp && !t.CheckIn.Held() && s.CheckIn > 0 && s.Start.After(t.Now) {
			err = refuse("reply.check_in_later", args{"At": say.When(s.Start.Add(-s.CheckIn.Duration()))})
		}
		if entrant.Person == 0 && t.Status == engine.SignUp && !t.SignUpClosed {
			c.footnotes = []string{c.t("reply.join_first")}
		}
		return engine.CheckIn{Person: entrant.Person}, err
	})
	if err != nil {
		return reply{}, err
	}
	return tell(c.t("reply.checked_in", args{"Event": c.say().Title()})), nil
}

func checkInButton(v say.Voice) discordgo.Button {
	return button(discordgo.PrimaryButton, v.T("button.check_in"), customID(verbCheckIn, string(v.ID)))
}

func signUpButtons(v say.Voice) []discordgo.Button {
	if v.Status != engine.SignUp {
		return nil
	}
	var buttons []discordgo.Button
	if !v.SignUpClosed {
		buttons = append(buttons, button(discordgo.SuccessButton, v.T("button.join"), customID(verbJoin, string(v.ID))))
	}
	buttons = append(buttons, button(discordgo.SecondaryButton, v.T("button.leave"), customID(verbLeave, string(v.ID))))
	if v.CheckIn.Open() {
		buttons = append(buttons, checkInButton(v))
	}
	return buttons
}

// refusedWith reports whether the engine refused for this reason.
func refusedWith(err error, code engine.RefusalCode) bool {
	refusal, ok := errors.AsType[*engine.Refusal](err)
	return ok && refusal.Code == code
}
