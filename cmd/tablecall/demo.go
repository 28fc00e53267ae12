package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"tablecall/internal/demo"
	"tablecall/internal/locale"
	"tablecall/internal/rehearsal"
)

func init() { subcommands = append(subcommands, demoCommand) }

const rehearsalAddress = "127.0.0.1:8080"

func demoCommand() *cobra.Command {
	var (
		o        demo.Options
		language string
	)
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Watch the bot run a sample club evening; no account needed",
		Long: "The real bot, store and clock play a kaisa evening and a short cup against a stand-in for\n" +
			"Discord, and print the channel. No configuration is read, and nothing is kept.",
		Example: "  tablecall demo\n  tablecall demo --watch --format kaisa --players 16",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if o.Language, err = rehearsalLanguage(language); err != nil {
				return err
			}
			if !o.Watch && (cmd.Flags().Changed("listen") || cmd.Flags().Changed("pace")) {
				return errors.New("--listen and --pace go with --watch")
			}
			o.Out, o.Colour = cmd.OutOrStdout(), wantsColour(cmd.OutOrStdout())
			return rehearse(cmd.Context(), false, func() error { return demo.Run(cmd.Context(), o) })
		},
	}
	flags := cmd.Flags()
	flags.StringVar((*string)(&o.Format), "format", "", "kaisa or cup (default: one of each)")
	flags.IntVar(&o.Players, "players", 6, fmt.Sprintf("how many play, %d to %d", demo.MinPlayers, demo.MaxPlayers))
	flags.StringVar(&language, "language", "en", "the bot's language: en, fi or de")
	flags.Uint64Var(&o.Seed, "seed", 1, "another seed gives another draw and other winners")
	flags.StringVar(&o.Save, "save", "", "save the posted pictures in this `folder`")
	flags.BoolVar(&o.Watch, "watch", false, "play slowly, and serve the web board until Ctrl-C")
	flags.StringVar(&o.Listen, "listen", rehearsalAddress, "the web board's loopback `address`; a free port is used if it is taken")
	flags.DurationVar(&o.Pace, "pace", 3*time.Second, "the wait after each result, with --watch")
	flags.IntVar(&o.StopAfter, "stop-after", 0, "stop after this many `results`, to look at an event under way")
	return cmd
}

func rehearsalLanguage(tag string) (locale.Language, error) {
	language, ok := locale.Match(tag)
	if !ok {
		return language, fmt.Errorf("the language must be en, fi or de, not %q", tag)
	}
	return language, nil
}

// rehearse runs a demo or a console, for which Ctrl-C and a closed pipe are
// ordinary ways to end, except that a script has not passed until it has finished.
func rehearse(ctx context.Context, mustFinish bool, play func() error) error {
	signal.Ignore(syscall.SIGPIPE) // It would end the process before the temporary store is removed.
	err := play()
	switch stopped := ctx.Err() != nil || errors.Is(err, syscall.EPIPE); {
	case err == nil || !stopped || errors.Is(err, rehearsal.ErrFault):
		return err
	case mustFinish:
		return errors.New("stopped before the end of the script")
	}
	return nil
}

func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

func wantsColour(out io.Writer) bool {
	file, ok := out.(*os.File)
	return ok && isTerminal(file) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}
