package bot

import (
	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
)

func playerCommands() []*command {
	own := func(s scope) *scope {
		s.own = true
		return &s
	}
	player := text("player").suggested(suggestPlayers(nil))
	return []*command{
		{name: "join", run: join, about: &scope{anyone: true}, options: []option{text("name"), user("partner")}},
		{name: "leave", run: leave, about: own(*whileLive)},
		{name: "checkin", run: checkIn, about: own(*beforeDraw)},
		{name: "result", run: reportResult, about: own(*onceDrawn), options: []option{
			oneOf("outcome", "won", "lost", wordDraw).need(), text("score"),
		}},
		{name: "next", run: next, about: own(*whileLive), options: []option{player}},
		{name: "board", run: listing(listBoard), about: inPlay},
		{name: "chart", run: showChart, about: onceDrawn, options: []option{player}},
		{name: "standings", run: listing(listStandings), about: anyTime},
		{name: "why", run: why, about: onceDrawn, options: []option{text("game").suggested(suggestGames(anyGame)), player}},
		{name: "agree", run: agree, about: own(*inPlay), options: []option{text("when").need()}},
		rankingCommand(),
		{name: "notify", run: notify, options: []option{flag("dm")}},
		{name: "help", run: listing(listHelp)},
	}
}

// subject returns the entrant whom the player option names, or else the caller.
func (c *call) subject() (engine.Entrant, error) {
	if c.has("player") {
		return c.event.FindEntrant(c.text("player"))
	}
	return c.entrant(c.event)
}

func next(c *call) (reply, error) {
	entrant, err := c.subject()
	if err != nil {
		return reply{}, err
	}
	return tell(c.say().Next(entrant)), nil
}

func why(c *call) (reply, error) {
	v := c.say()
	if c.has("game") {
		g, err := findGame(c.event, c.text("game"), anyGame)
		if err != nil {
			return reply{}, err
		}
		return tell(v.Why(&g)), nil
	}
	entrant, err := c.subject()
	if err != nil && c.has("player") {
		return reply{}, err
	}
	var reason string
	if entrant.Number != 0 {
		reason = v.WhyPlayer(entrant.Number)
	}
	if reason = say.Lines(reason, v.WhyIdle()); reason == "" {
		reason = c.t("reply.why_what")
	}
	return tell(reason), nil
}

func notify(c *call) (reply, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err == nil && c.has("dm") {
		l, err = c.league.ChangeLeague(c.ctx, c.guild, func(l *league.League) error {
			l.SetDM(c.member, c.flag("dm"))
			return nil
		})
	}
	if err != nil {
		return reply{}, err
	}
	if l.Person(l.ByAccount(c.member.Account)).DM {
		return tell(c.t("reply.dm_on")), nil
	}
	return tell(c.t("reply.dm_off")), nil
}
