package demo

import (
	"fmt"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

func (s *show) kaisaEvening() {
	players := s.options.Players
	s.remark("A kaisa evening: two losses and you are out. The director needs one command.")
	post := s.create("name:Sample kaisa evening format:kaisa tables:%d start:18:00", min(max(2, players/3), 8))
	s.quietly(func() { s.run(s.Director, "/event edit setting:game_length value:25") }) // To be home by midnight.

	s.remark("Players sign up with the button, or with /join.")
	s.press(s.Member(playerName(0)), post, "button.join")
	s.run(s.Member(playerName(1)), "/join")
	s.quietly(func() {
		for i := 2; i < players-1; i++ {
			s.press(s.Member(playerName(i)), post, "button.join")
		}
	})
	s.remark("The others do the same. One player has no Discord, and is entered by name.")
	s.run(s.Director, "/player add name:%s", playerName(players-1))
	s.quote("The event's post now reads:", league.Post)
	s.linger(1)
	if s.err != nil {
		return
	}

	start := s.event.Settings.Start
	s.remark("Nobody does anything now. The clock reminds the players, and at 18:00 draws and calls the first games.")
	s.pass(start.Add(-time.Minute))
	s.pass(start)
	s.linger(2)

	s.askAbout()
	s.resultWithScore()
	s.mistake()
	s.remark("One message in the channel is kept up to date, for anyone who wonders what is on.")
	s.quote("The live board now reads:", league.Board)
	s.remark("From here the evening runs itself: a tap, and the table gets its next game.")
	s.playOut()
	s.linger(3)
}

func (s *show) askAbout() {
	if !s.playOn() {
		return
	}
	s.remark("Anyone can ask when they play.")
	s.run(s.someone(s.idle()...), "/next")
}

func (s *show) resultWithScore() {
	end := s.nextEnding()
	s.remark("A result is one tap on the winner's name. The score is an optional second step.")
	call := s.report(&end.Game, end.Outcome)
	if s.err != nil {
		return
	}
	g, _ := s.event.Game(end.Game.ID)
	player := s.someone(g.Winner(), g.Opponent(g.Winner()))
	form := s.press(player, call, "button.score").Modal
	points := map[string]string{"a": "60", "b": "43"}
	if g.Outcome == rules.BWon {
		points["a"], points["b"] = points["b"], points["a"]
	}
	s.await(func() *discordsim.Interaction {
		s.Act(player, "fills in the form: %s and %s", points["a"], points["b"])
		return player.Submit(form, points)
	})
}

// mistake has a game reported the wrong way round, and put right.
func (s *show) mistake() {
	end := s.nextEnding()
	if s.err != nil {
		return
	}
	winner, wrong := end.Game.A, rules.BWon
	if end.Outcome == rules.BWon {
		winner, wrong = end.Game.B, rules.AWon
	}
	name := s.event.PlayerName(winner)
	s.remark(fmt.Sprintf("%s wins game %d, but the wrong name is tapped.", name, end.Game.ID))
	s.report(&end.Game, wrong)
	s.pass(s.Now().Add(2 * time.Minute))
	s.remark("Staff can correct any result, and first see what it would change.")
	s.confirm(s.run(s.Director, "/game correct game:%d winner:%s", end.Game.ID, name))
	s.linger(1)

	end = s.nextEnding()
	s.report(&end.Game, end.Outcome)
	if !s.playOn() {
		return
	}
	if open := s.event.OpenGames(); len(open) > 0 {
		g := open[len(open)-1]
		s.remark("Every pairing has a reason, and anyone can ask for it.")
		s.run(s.someone(g.A, g.B), "/why game:%d", g.ID)
	}
}
