package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"tablecall/engine/cup"
	"tablecall/engine/rules"
	"tablecall/internal/explain"
	"tablecall/internal/locale"
)

func init() { planSubcommands = append(planSubcommands, planCupCommand) }

const mostCupPlayers = 4096

func planCupCommand() *cobra.Command {
	var (
		players int
		skips   []int
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:     "cup",
		Short:   "Work out a cup's slots, byes and ties per round",
		Example: "  tablecall plan cup --players 31 --prequalified 1,1,1,1,1,1",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			tableau, err := cupTableau(players, skips)
			if err != nil {
				return err
			}
			if asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(tableau)
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), explain.Tableau(locale.English, *tableau))
			return err
		},
	}
	cmd.Flags().IntVar(&players, "players", 0, "number of entrants, the pre-qualified included")
	cmd.Flags().IntSliceVar(&skips, "prequalified", nil, "the `rounds` that each pre-qualified entrant skips, such as 2,2,1,1")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func cupTableau(players int, skips []int) (*rules.Tableau, error) {
	if players < 2 || players > mostCupPlayers {
		return nil, fmt.Errorf("--players must be from 2 to %d", mostCupPlayers)
	}
	if len(skips) > players-2 {
		return nil, fmt.Errorf("--prequalified lists %d of the %d players, but round 1 needs at least two who are not pre-qualified",
			len(skips), players)
	}
	field := rules.Field{Entrants: make([]rules.Entrant, players)}
	for i, s := range skips {
		if s < 1 {
			return nil, fmt.Errorf("--prequalified has %d, but a pre-qualified entrant skips at least 1 round", s)
		}
		field.Entrants[i].Skips = s
	}
	// The lot places the entrants, and has no bearing on the arithmetic.
	draw, err := cup.Format{}.Draw(field, rules.Options{}, rand.New(rand.NewPCG(0, 0)))
	if p, ok := errors.AsType[*rules.Problem](err); ok && p.Code == rules.ProblemSkipsTooLarge {
		return nil, fmt.Errorf("the %d players who are not pre-qualified are too few to fill the rounds that the others skip: "+
			"lower each number in --prequalified to at most %d", p.Have, p.Want)
	}
	return draw.Tableau, err
}
