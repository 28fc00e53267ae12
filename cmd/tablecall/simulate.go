package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/simulate"
)

func init() { subcommands = append(subcommands, simulateCommand) }

func simulateCommand() *cobra.Command {
	var (
		config simulate.Config
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "simulate --players N --tables T",
		Short: "Play many events, to see how long they take and how often players meet twice",
		Long: "Plays whole events through the engine, one result at a time. Every game is an even chance,\n" +
			"and lasts 45 minutes on average (log-normal, sigma 0.3).",
		Example: "  tablecall simulate --format kaisa --players 40 --tables 4 --runs 2000 --seed 1",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !cmd.Flags().Changed("players") || !cmd.Flags().Changed("tables") {
				return errors.New("give the size of the event, as in --players 40 --tables 4")
			}
			summary, err := simulate.Run(cmd.Context(), config)
			if err != nil {
				return err
			}
			if asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(summary)
			}
			_, err = io.WriteString(cmd.OutOrStdout(), simulationText(config, summary))
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVar((*string)(&config.Format), "format", string(engine.Kaisa), "kaisa or cup")
	flags.IntVar(&config.Players, "players", 0, "how many play")
	flags.IntVar(&config.Tables, "tables", 0, "how many tables there are")
	flags.IntVar(&config.Runs, "runs", 1000, "how many events to play")
	flags.Uint64Var(&config.Seed, "seed", 1, "the same seed plays the same events")
	flags.StringVar((*string)(&config.Lookahead), "lookahead", "", "for kaisa: round, safe or fewest (default safe)")
	flags.BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func simulationText(c simulate.Config, s simulate.Summary) string {
	format := string(c.Format)
	if c.Format == engine.Kaisa {
		format += ", look-ahead " + string(cmp.Or(c.Lookahead, rules.LookaheadSafe))
	}
	hours := func(minutes float64) string {
		whole := int(math.Round(minutes))
		return fmt.Sprintf("%d h %02d min", whole/60, whole%60)
	}
	var text strings.Builder
	for _, row := range [][2]string{
		{"Format", format},
		{"Players", fmt.Sprint(c.Players)},
		{"Tables", fmt.Sprint(c.Tables)},
		{"Events played", fmt.Sprintf("%d, from seed %d", c.Runs, c.Seed)},
		{"Games", fmt.Sprintf("%.1f on average", s.Games)},
		{"Length", fmt.Sprintf("%s on average (%.0f minutes)", hours(s.Minutes), s.Minutes)},
		{"8 events in 10", hours(s.MinutesP10) + " to " + hours(s.MinutesP90)},
		{"Rematches", fmt.Sprintf("in %.1f%% of events, before the final", 100*s.RematchShare)},
		{"Slowest decision", fmt.Sprintf("%.1f ms", s.SlowestDecision)},
	} {
		fmt.Fprintf(&text, "%-18s%s\n", row[0], row[1])
	}
	return text.String()
}
