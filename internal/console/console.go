// Package console is a director's rehearsal: lines typed by a person, or read
// from a script, act as any member of a club on the Discord stand-in.
package console

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/locale"
	"tablecall/internal/rehearsal"
)

const longestLine = 1 << 20

// Options describe a console.
type Options struct {
	In  io.Reader
	Out io.Writer
	// Interactive prompts for lines and goes on after a mistake. Otherwise the
	// lines are a script: each is echoed, and the first that fails ends the run.
	Interactive bool
	Colour      bool

	// Start is where the clock stands at first.
	Start time.Time
	// Seed decides the draws and the winners of games left to chance; by default it is random.
	Seed     uint64
	Language locale.Language
	// Listen is where the web board is served once it is asked for.
	Listen string
}

type console struct {
	*rehearsal.Sandbox
	ctx     context.Context // A console is one call of Run.
	options Options

	// me acts unless a line names someone else.
	me      *discordsim.Member
	channel *discordsim.Channel
	// members are all but the director, in the order in which they were first named.
	members []*discordsim.Member
	roles   map[string]*discordsim.Role
	forms   map[*discordsim.Member]*discordsim.Modal
	// printed is what the last line printed, for expect.
	printed string
}

var errQuit = errors.New("quit")

// Run reads lines until their end, quit or the end of ctx.
func Run(ctx context.Context, o Options) (err error) {
	if err := rehearsal.CheckAddress(o.Listen); err != nil {
		return err
	}
	o.Seed = cmp.Or(o.Seed, 1+rand.Uint64N(99_999))
	box, err := rehearsal.OpenSandbox(ctx, rehearsal.SandboxOptions{Start: o.Start, Seed: o.Seed, Language: o.Language, Out: o.Out, Colour: o.Colour})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, box.Close()) }()
	c := &console{
		Sandbox: box, ctx: ctx, options: o, me: box.Director, channel: box.Channels[0],
		roles: map[string]*discordsim.Role{}, forms: map[*discordsim.Member]*discordsim.Modal{},
	}
	c.greet()
	if err := c.readLines(); err != nil {
		return err
	}
	// A mistake in an edit that is still on its way counts too.
	return errors.Join(c.FlushEdits(ctx), c.Fault())
}

func (c *console) greet() {
	c.Note("Rehearsal on a stand-in for Discord; nothing is kept. It is %s. To repeat the draws: --seed %d", c.timeNow(), c.options.Seed)
	if c.options.Interactive {
		c.Note("You are Director, in #hall. Type help for more, or try these:\n\n%s", firstSteps)
	}
}

func (c *console) readLines() error {
	ctx, stop := context.WithCancel(c.ctx)
	defer stop()
	lines := scan(ctx, c.options.In)
	for number := 1; ; number++ {
		if c.options.Interactive {
			c.Prompt(fmt.Sprintf("\n%s %s #%s> ", c.Now().In(c.Zone).Format("15:04"), c.me.Name, c.channel.Name))
		}
		var next scanned
		select {
		case next = <-lines:
		case <-ctx.Done():
			next.err = ctx.Err()
		}
		if errors.Is(next.err, io.EOF) || ctx.Err() != nil {
			if c.options.Interactive {
				c.Say("")
			}
			return ctx.Err()
		} else if next.err != nil {
			return fmt.Errorf("line %d: %w", number, next.err)
		}
		switch err := c.take(next.text); {
		case err == nil:
		case errors.Is(err, errQuit):
			return nil
		case c.options.Interactive && c.Fault() == nil && ctx.Err() == nil:
			c.Note("! %s", err)
		default:
			return fmt.Errorf("line %d (%s): %w", number, printable(next.text), err)
		}
	}
}

type scanned struct {
	text string
	err  error
}

// scan reads in the background, as a read of the terminal cannot be interrupted.
func scan(ctx context.Context, in io.Reader) <-chan scanned {
	lines := make(chan scanned)
	go func() {
		scanner := bufio.NewScanner(in)
		scanner.Buffer(nil, longestLine)
		for next := (scanned{}); next.err == nil; {
			if scanner.Scan() {
				next.text = strings.TrimSpace(strings.TrimPrefix(scanner.Text(), "\ufeff"))
			} else if next.err = cmp.Or(scanner.Err(), io.EOF); errors.Is(next.err, bufio.ErrTooLong) {
				next.err = errors.New("the line is longer than 1 MiB")
			}
			select {
			case lines <- next:
			case <-ctx.Done():
				return
			}
		}
	}()
	return lines
}

// take echoes and runs one line.
func (c *console) take(line string) error {
	if line == "" {
		return nil
	}
	if strings.HasPrefix(line, "#") {
		if !c.options.Interactive {
			c.Note("%s", printable(line))
		}
		return nil
	}
	word, rest := cutWord(line)
	checks := strings.EqualFold(word, "expect")
	if !c.options.Interactive && checks {
		c.Note("> %s", printable(line))
	} else if !c.options.Interactive {
		c.Prompt("\n> " + printable(line) + "\n")
	}
	if checks {
		return c.expect(rest)
	}
	c.Output()
	defer func() { c.printed = c.Output() }()
	if err := c.run(line); err != nil {
		return err
	}
	return c.Fault()
}
