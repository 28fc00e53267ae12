// Package demo plays sample events through the real bot, store and cron against
// the Discord stand-in, and prints the channel with remarks for a newcomer.
package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"tablecall/engine"
	"tablecall/internal/locale"
	"tablecall/internal/rehearsal"
)

// The sizes of event that the demo has a story for.
const (
	MinPlayers = 4
	MaxPlayers = 128
)

// Options describe a demo.
type Options struct {
	// Format picks one event. Without it a kaisa evening is followed by a cup.
	Format engine.FormatName
	// Players is the size of each event.
	Players  int
	Language locale.Language
	// Seed decides the draws and the winners; by default 1.
	Seed uint64
	// Save is a folder for the pictures that the bot posts.
	Save string

	// Watch serves the web board at Listen, waits Pace after each result, and at the end waits for ctx.
	Watch  bool
	Listen string
	Pace   time.Duration
	// StopAfter, if positive, ends the demo after that many results.
	StopAfter int

	Out    io.Writer
	Colour bool
}

func (o *Options) check() error {
	switch {
	case o.Format != "" && o.Format != engine.Kaisa && o.Format != engine.Cup:
		return fmt.Errorf("the format must be kaisa or cup, not %q", o.Format)
	case o.Players < MinPlayers || o.Players > MaxPlayers:
		return fmt.Errorf("the demo takes %d to %d players, not %d", MinPlayers, MaxPlayers, o.Players)
	case o.Watch:
		return rehearsal.CheckAddress(o.Listen)
	}
	return nil
}

// opening is a Wednesday, 16:30 in Helsinki. A fixed day makes the same seed print the same demo.
var opening = time.Date(2027, time.March, 3, 14, 30, 0, 0, time.UTC)

// Run plays the demo. It fails if the bot does anything that Discord would refuse, or an event does not end.
func Run(ctx context.Context, o Options) (err error) {
	o.Seed, o.Language = cmp.Or(o.Seed, 1), cmp.Or(o.Language, locale.English)
	if err := o.check(); err != nil {
		return err
	}
	box, err := rehearsal.OpenSandbox(ctx, rehearsal.SandboxOptions{Start: opening, Seed: o.Seed, Language: o.Language, Out: o.Out, Colour: o.Colour})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, box.Close()) }()
	if box.Zone, err = time.LoadLocation(zone); err != nil {
		return err
	}
	if o.Watch {
		if err := box.ServeBoard(ctx, o.Listen); err != nil {
			return err
		}
	}
	s := &show{Sandbox: box, ctx: ctx, options: o, channel: box.Channels[0]}
	s.introduce()
	if o.Format != engine.Cup {
		s.kaisaEvening()
	}
	if o.Format != engine.Kaisa {
		s.cup()
	}
	return s.conclude()
}

const zone = "Europe/Helsinki"

func (s *show) introduce() {
	s.Note("This is the real Tablecall, talking to a stand-in for Discord on this machine.\n" +
		"The club and its players are made up, the clock is sped up, and nothing is kept.\n" +
		"A bar (│) marks what the bot writes, [brackets] are buttons, and » is a remark.")
	s.run(s.Director, "/league setup timezone:%s language:%s", zone, s.options.Language)
}

func (s *show) conclude() error {
	if s.err != nil && !errors.Is(s.err, errStopped) {
		return s.err
	}
	if s.options.Save != "" {
		paths, err := s.SaveFiles(s.options.Save)
		if err != nil {
			return err
		}
		s.Note("\n» Saved %d pictures in %s.", len(paths), s.options.Save)
	}
	s.Note("\n» That is all. To run an event yourself, with no account: tablecall console")
	if !s.options.Watch {
		s.Note("» To follow this on the web board: tablecall demo --watch")
		return s.Fault()
	}
	s.Note("» The web board stays up until you press Ctrl-C:")
	for _, address := range s.boards {
		s.Note("  %s", address)
	}
	if err := s.Fault(); err != nil {
		return err
	}
	<-s.ctx.Done()
	return s.Fault()
}
