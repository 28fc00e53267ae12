package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"tablecall/internal/locale"
	"tablecall/internal/roster"
)

func init() { subcommands = append(subcommands, rosterCommand) }

func rosterCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "roster FILE",
		Short: "Show how an entry or ranking list will be read",
		Long: "Show how an entry or ranking list will be read: plain or numbered lines, CSV, TSV or xlsx.\n" +
			"A FILE of - is standard input. What was skipped or assumed goes to standard error.",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			list, err := readRosterFile(args[0], cmd.InOrStdin())
			if err != nil {
				return err
			}
			for _, note := range list.Notes {
				cmd.PrintErrln(note.Text(locale.English))
			}
			if asJSON {
				return printRosterJSON(cmd.OutOrStdout(), list.Entries)
			}
			return printRosterTable(cmd.OutOrStdout(), list.Entries)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON list of {name, club, rating, rank}")
	return cmd
}

func readRosterFile(path string, stdin io.Reader) (roster.List, error) {
	if path == "-" {
		return roster.Read("", stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return roster.List{}, err
	}
	list, err := roster.Read(path, file)
	if err := errors.Join(err, file.Close()); err != nil {
		return roster.List{}, fmt.Errorf("%s: %w", path, err)
	}
	return list, nil
}

func printRosterJSON(out io.Writer, entries []roster.Entry) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(entries)
}

func printRosterTable(out io.Writer, entries []roster.Entry) error {
	orDash := func(n int) string {
		if n == 0 {
			return "-"
		}
		return strconv.Itoa(n)
	}
	lines := []string{"Line\tRank\tName\tClub\tRating"}
	for _, e := range entries {
		lines = append(lines, fmt.Sprintf("%d\t%s\t%s\t%s\t%s", e.Line, orDash(e.Rank), e.Name, e.Club, orDash(e.Rating)))
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if _, err := fmt.Fprintf(table, "%s\n\nEntrants: %d\n", strings.Join(lines, "\n"), len(entries)); err != nil {
		return err
	}
	return table.Flush()
}
