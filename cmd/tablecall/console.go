package main

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"tablecall/internal/console"
	"tablecall/internal/when"
)

func init() { subcommands = append(subcommands, consoleCommand) }

func consoleCommand() *cobra.Command {
	var (
		o               console.Options
		language, clock string
	)
	cmd := &cobra.Command{
		Use:   "console [SCRIPT]",
		Short: "Rehearse an event: type the commands and press the buttons yourself",
		Long: "Runs the real bot against a stand-in for Discord. You type slash commands and press buttons as\n" +
			"any member, and move the clock. No configuration is read, and nothing is kept. Type help inside.\n\n" +
			"Lines from a file or a pipe are a script: the first that fails ends it, with exit status 1.",
		Example: "  tablecall console\n  tablecall console --seed 7 < evening.txt\n  echo help | tablecall console",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if o.Language, err = rehearsalLanguage(language); err != nil {
				return err
			}
			if o.Start, err = consoleStart(clock, time.Now()); err != nil {
				return err
			}
			if o.In = cmd.InOrStdin(); len(args) == 1 && args[0] != "-" {
				script, openErr := os.Open(args[0])
				if openErr != nil {
					return openErr
				}
				defer func() { err = errors.Join(err, script.Close()) }()
				o.In = script
			}
			file, isFile := o.In.(*os.File)
			o.Interactive = isFile && isTerminal(file)
			o.Out, o.Colour = cmd.OutOrStdout(), wantsColour(cmd.OutOrStdout())
			return rehearse(cmd.Context(), !o.Interactive, func() error { return console.Run(cmd.Context(), o) })
		},
	}
	flags := cmd.Flags()
	flags.Uint64Var(&o.Seed, "seed", 0, "repeat the draws and winners of an earlier rehearsal (default random)")
	flags.StringVar(&clock, "clock", "", "the `time` at the start, in UTC, such as \"2027-03-03 17:00\" (default today at 08:00)")
	flags.StringVar(&language, "language", "en", "the server's language: en, fi or de")
	flags.StringVar(&o.Listen, "listen", rehearsalAddress, "the web board's loopback `address`; a free port is used if it is taken")
	return cmd
}

// consoleStart is a morning by default, so that a script's "18:00" lies ahead whenever it is run.
func consoleStart(typed string, now time.Time) (time.Time, error) {
	if typed == "" {
		return time.Date(now.Year(), now.Month(), now.Day(), 8, 0, 0, 0, time.UTC), nil
	}
	// A saved script must outlive its date, and the bot's own grammar refuses the past.
	if at, err := time.Parse("2006-01-02 15:04", typed); err == nil && at.Year() >= 2020 && at.Year() < 2100 {
		return at, nil
	}
	at, err := when.Parse(typed, now, time.UTC)
	if err != nil {
		return at, fmt.Errorf("--clock: %w", err)
	}
	return at, nil
}
