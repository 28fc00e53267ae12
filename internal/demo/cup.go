package demo

import (
	"time"

	"tablecall/engine/rules"
)

func (s *show) cup() {
	players := s.options.Players
	if s.options.Format == "" {
		s.quietly(func() { s.pass(opening.Add(7 * 24 * time.Hour)) })
	}
	s.remark("The chess section plays a knock-out cup in one evening, in a channel of its own.")
	s.channel = s.Channel("chess")
	s.create("name:Sample chess cup format:cup tables:%d", min(players/2, 16))

	s.remark("Staff enter the players with their ratings. Last year's winner is pre-qualified, and skips a round.")
	add := func(i int, more string) {
		name := s.Member(playerName(i)).Name
		s.run(s.Director, "/player add name:%s user:@%s rating:%d%s", name, name, 2100-i*700/players, more)
	}
	add(1, " skips:1")
	add(0, "")
	s.quietly(func() {
		for i := 2; i < players; i++ {
			add(i, "")
		}
	})
	s.remark("The others are entered likewise. Before the draw, the bot shows the arithmetic.")
	s.confirm(s.run(s.Director, "/event draw"))
	s.linger(2)
	s.pass(s.Now().Truncate(time.Hour).Add(2 * time.Hour))
	s.run(s.Director, "/event start")
	s.linger(1)

	end := s.nextEnding()
	s.remark("A drawn game leaves the tie open: the two play again, with colours reversed.")
	s.report(&end.Game, rules.Drawn)
	s.remark("The rest is played out.")
	s.playOut()
}
