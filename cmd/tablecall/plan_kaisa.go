package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/engine/timetable"
)

func init() { planSubcommands = append(planSubcommands, planKaisaCommand) }

// A kaisaPlan is a timetable with its days' starts, as lengths of time from midnight.
type kaisaPlan struct {
	event            timetable.Event
	games            []timetable.Game
	start, nextStart time.Duration
}

func planKaisaCommand() *cobra.Command {
	var (
		event             timetable.Event
		start, nextStart  string
		minutes, dayHours int
		asJSON            bool
	)
	cmd := &cobra.Command{
		Use:     "kaisa --players N --tables T",
		Short:   "Print the ready times of a kaisa event",
		Example: "  tablecall plan kaisa --players 40 --tables 4 --start 10:00",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !cmd.Flags().Changed("players") || !cmd.Flags().Changed("tables") {
				return errors.New("give the size of the event, as in --players 40 --tables 4")
			}
			if dayHours < 0 || dayHours > 24 {
				return fmt.Errorf("--day-hours must be from 0 to 24, not %d", dayHours)
			}
			event.GameLength, event.DayLength = engine.Minutes(minutes), engine.Minutes(dayHours*60)
			plan, err := newKaisaPlan(event, start, nextStart)
			if err != nil {
				return err
			}
			if asJSON {
				return plan.writeJSON(cmd.OutOrStdout())
			}
			_, err = io.WriteString(cmd.OutOrStdout(), plan.text())
			return err
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&event.Players, "players", 0, "how many play")
	flags.IntVar(&event.Tables, "tables", 0, "how many tables there are")
	flags.StringVar(&start, "start", "10:00", "when the first games begin")
	flags.StringVar(&nextStart, "next-start", "", "when later days begin (default: as --start)")
	flags.IntVar(&dayHours, "day-hours", 14, "the longest day; a round that would end later moves to the next (0: no limit)")
	flags.IntVar(&minutes, "game-minutes", 45, "the mean length of a game; the plan allows a third more")
	flags.IntVar(&event.SuddenDeathFrom, "sudden-death", 0, "the round from which any loss puts a player out")
	flags.BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func newKaisaPlan(event timetable.Event, start, nextStart string) (plan kaisaPlan, err error) {
	plan.event = event
	if plan.start, err = parseTimeOfDay("--start", start); err != nil {
		return plan, err
	}
	plan.nextStart = plan.start
	if nextStart != "" {
		if plan.nextStart, err = parseTimeOfDay("--next-start", nextStart); err != nil {
			return plan, err
		}
	}
	plan.games, err = timetable.Plan(event)
	return plan, err
}

func parseTimeOfDay(flag, text string) (time.Duration, error) {
	t, err := time.Parse("15:04", strings.Replace(text, ".", ":", 1))
	if err != nil {
		return 0, fmt.Errorf("%s must be a time of day such as 10:00 or 18.30, not %q", flag, text)
	}
	return time.Duration(t.Hour())*time.Hour + time.Duration(t.Minute())*time.Minute, nil
}

// clock returns the time of day that long after a day's start.
func (p kaisaPlan) clock(day int, after time.Duration) string {
	start := p.start
	if day > 1 {
		start = p.nextStart
	}
	return time.Time{}.Add(start + after).Format("15:04")
}

// days returns the games of each day.
func (p kaisaPlan) days() [][]timetable.Game {
	days := make([][]timetable.Game, p.games[len(p.games)-1].Day)
	for _, g := range p.games {
		days[g.Day-1] = append(days[g.Day-1], g)
	}
	return days
}

func (p kaisaPlan) dayEnd(games []timetable.Game) string {
	var end time.Duration
	for _, g := range games {
		end = max(end, g.End)
	}
	return p.clock(games[0].Day, end)
}

func (p kaisaPlan) writeJSON(w io.Writer) error {
	type game struct {
		Number  int            `json:"number"`
		Round   int            `json:"round"`
		Ready   string         `json:"ready"`
		Day     int            `json:"day"`
		Stage   rules.Stage    `json:"stage,omitempty"`
		Players []rules.Number `json:"players,omitempty"`
	}
	type day struct {
		Day   int    `json:"day"`
		Start string `json:"start"`
		End   string `json:"end"`
	}
	var doc struct {
		Games []game `json:"games"`
		Days  []day  `json:"days"`
	}
	for _, g := range p.games {
		line := game{Number: g.Number, Round: g.Round, Ready: p.clock(g.Day, g.Ready), Day: g.Day, Stage: g.Stage}
		if g.A != rules.Nobody {
			line.Players = []rules.Number{g.A, g.B}
		}
		doc.Games = append(doc.Games, line)
	}
	for i, games := range p.days() {
		doc.Days = append(doc.Days, day{i + 1, p.clock(i+1, 0), p.dayEnd(games)})
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(doc)
}

func (p kaisaPlan) text() string {
	tables := fmt.Sprintf("%d tables", p.event.Tables)
	if p.event.Tables == 1 {
		tables = "1 table"
	}
	lines := []string{
		fmt.Sprintf("Kaisa: %d players on %s, about %d games", p.event.Players, tables, len(p.games)),
		"Be ready by the time of your game. The times are estimates: play can run ahead of them.",
	}
	days := p.days()
	for _, games := range days {
		day := games[0].Day
		heading := fmt.Sprintf("%s to about %s", p.clock(day, 0), p.dayEnd(games))
		if len(days) > 1 {
			heading = fmt.Sprintf("Day %d: %s", day, heading)
		}
		lines = append(lines, "", heading, "", "Round  Game  Ready by  Players")
		for i, g := range games {
			round := ""
			if i == 0 || games[i-1].Round != g.Round {
				round = fmt.Sprint(g.Round)
			}
			line := fmt.Sprintf("%5s  %4d  %8s  %s", round, g.Number, p.clock(day, g.Ready), plannedPlayers(g))
			lines = append(lines, strings.TrimRight(line, " "))
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// plannedPlayers leaves room for a pen where the players depend on results.
func plannedPlayers(g timetable.Game) string {
	switch {
	case g.A != rules.Nobody:
		return fmt.Sprintf("%d–%d", g.A, g.B)
	case g.Stage == rules.StageFinal:
		return "final"
	}
	return ""
}
