package demo

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
	"tablecall/internal/rehearsal"
)

var errStopped = errors.New("stopped as asked")

// show is a demo under way. After its first error every step does nothing, so a story reads as a list of steps.
type show struct {
	*rehearsal.Sandbox
	ctx     context.Context // A show is one call of Run.
	options Options
	err     error

	channel *discordsim.Channel
	// event is the one being played, as of the last step.
	event   *league.Event
	results int
	boards  []string
}

// step does something and then looks at the event again.
func (s *show) step(do func() error) {
	if s.err != nil {
		return
	}
	if s.err = do(); s.err == nil && s.event != nil {
		s.event, s.err = s.Records.Event(s.ctx, s.event.League.Guild, s.event.ID)
	}
}

func (s *show) remark(text string) {
	if s.err == nil {
		s.Note("\n» %s", text)
	}
}

func (s *show) await(act func() *discordsim.Interaction) (answer discordsim.Answer) {
	s.step(func() (err error) {
		answer, err = s.Await(s.ctx, act())
		return err
	})
	return answer
}

func (s *show) run(m *discordsim.Member, format string, a ...any) discordsim.Answer {
	return s.await(func() *discordsim.Interaction {
		line := fmt.Sprintf(format, a...)
		s.Act(m, "types %s", line)
		return m.Run(s.channel, line)
	})
}

// press taps the button that has this key in the catalogue.
func (s *show) press(m *discordsim.Member, message discordsim.Message, key string) discordsim.Answer {
	return s.await(func() *discordsim.Interaction {
		label := s.options.Language.T(key)
		s.Act(m, "taps [%s]", label)
		return m.Press(message, label)
	})
}

// confirm has the director tap a preview's first button.
func (s *show) confirm(preview discordsim.Answer) {
	s.step(func() error {
		if len(preview.Message.Buttons) == 0 {
			return fmt.Errorf("%w: there is nothing to confirm in %q", rehearsal.ErrFault, preview.Message.Content)
		}
		button := preview.Message.Buttons[0]
		s.Act(s.Director, "taps [%s]", button.Label)
		_, err := s.Await(s.ctx, s.Director.PressID(preview.Message, button.CustomID))
		return err
	})
}

func (s *show) pass(until time.Time) { s.step(func() error { return s.Pass(s.ctx, until) }) }

// linger gives a watcher time to look.
func (s *show) linger(paces int) {
	if !s.options.Watch || s.err != nil {
		return
	}
	select {
	case <-time.After(time.Duration(paces) * s.options.Pace):
	case <-s.ctx.Done():
		s.err = s.ctx.Err()
	}
}

// create opens an event, and returns its post.
func (s *show) create(options string, a ...any) discordsim.Message {
	s.run(s.Director, "/event create "+options, a...)
	s.step(func() (err error) {
		s.event, err = s.Event(s.ctx, s.channel)
		return err
	})
	if s.err == nil && s.options.Watch {
		s.boards = append(s.boards, s.BoardURL(s.event))
		s.Note("\n» Open the web board: %s\n» Add /tv to the address for the hall's screen.", s.BoardURL(s.event))
		s.linger(4)
	}
	return s.display(league.Post)
}

func (s *show) display(which league.Display) (message discordsim.Message) {
	s.step(func() (err error) {
		message, err = s.Display(s.ctx, s.event, which)
		return err
	})
	return message
}

func (s *show) quote(heading string, which league.Display) {
	if message := s.display(which); s.err == nil {
		s.Quote(heading, message)
	}
}

// quietly does steps that would only repeat what has been shown.
func (s *show) quietly(steps func()) {
	s.Mute(true)
	defer s.Mute(false)
	steps()
}

// playOn reports whether there is more to play.
func (s *show) playOn() bool { return s.err == nil && s.event.Live() }

// nextEnding moves the clock to the end of the next game.
func (s *show) nextEnding() (end rehearsal.Ending) {
	s.step(func() error {
		var ok bool
		if end, ok = s.NextEnding(s.event); !ok {
			return fmt.Errorf("%w: %s has not ended, and no game is called", rehearsal.ErrFault, s.event.Settings.Name)
		}
		return s.Pass(s.ctx, end.At)
	})
	return end
}

// report taps a result, and returns the call as it is afterwards.
func (s *show) report(g *engine.Game, outcome rules.Outcome) (call discordsim.Message) {
	s.step(func() error {
		if s.options.StopAfter > 0 && s.results >= s.options.StopAfter {
			return errStopped
		}
		answer, err := s.Report(s.ctx, s.event, g, outcome)
		if call = answer.Message; err == nil && !answer.Updated {
			return fmt.Errorf("%w: the result of game %d was not taken", rehearsal.ErrFault, g.ID)
		}
		return err
	})
	s.results++
	s.linger(1)
	return call
}

func (s *show) playOut() {
	for s.playOn() {
		end := s.nextEnding()
		s.report(&end.Game, end.Outcome)
	}
}

// someone returns the first of these players who has an account, or else the director.
func (s *show) someone(players ...rules.Number) *discordsim.Member {
	for _, n := range players {
		if m := s.Account(s.event, n); m != nil {
			return m
		}
	}
	return s.Director
}

// idle returns the players who are not at a table, and then the others.
func (s *show) idle() []rules.Number {
	var players []rules.Number
	for _, entrant := range s.event.Field() {
		if _, busy := s.event.Playing(entrant.Number); busy {
			players = append(players, entrant.Number)
		} else {
			players = slices.Insert(players, 0, entrant.Number)
		}
	}
	return players
}

// The surnames all mean "sample", so that nobody takes the players for real ones.
var surnames = []string{"Malli", "Muster", "Sample", "Esimerkki", "Beispiel"}

func playerName(i int) string {
	first, lap := rehearsal.SampleName(i)
	return first + " " + surnames[(i%26+lap)%len(surnames)]
}
