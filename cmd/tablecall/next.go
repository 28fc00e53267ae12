package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"tablecall/engine/kaisa"
	"tablecall/engine/rules"
)

func init() { subcommands = append(subcommands, nextCommand) }

const (
	mostChartPlayers = 4096
	// longestChartLine is over twenty times the longest chart.
	longestChartLine = 8 << 20
)

func nextCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "next [FILE]",
		Short: "Print the kaisa games that can be paired in a position",
		Long: `Reads kaisa positions as JSON Lines, from FILE or standard input, and prints
one line for each: the games that are certain and not yet paired.

"games" lists the games in the order in which they were paired, without "winner"
while undecided. "lookahead" (round, safe or fewest) and "sudden_death_from" are
optional. A faulty line is answered with {"error":"..."}, and the exit status is 1.`,
		Example: `  echo '{"players":4,"games":[{"a":1,"b":2,"winner":1},{"a":3,"b":4}]}' | tablecall next`,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 || args[0] == "-" {
				return answerCharts(cmd.InOrStdin(), cmd.OutOrStdout())
			}
			file, err := os.Open(args[0])
			if err != nil {
				return err
			}
			return errors.Join(answerCharts(file, cmd.OutOrStdout()), file.Close())
		},
	}
}

// answerCharts answers each line as soon as it is read, so that another program
// can hold a dialogue through a pipe.
func answerCharts(in io.Reader, out io.Writer) error {
	lines, answers := bufio.NewReader(in), json.NewEncoder(out)
	answers.SetEscapeHTML(false)
	faults, firstFault := 0, 0
	for number, more := 1, true; more; number++ {
		line, err := readChartLine(lines)
		if more = err == nil; !more && !errors.Is(err, io.EOF) {
			return fmt.Errorf("reading line %d: %w", number, err)
		}
		if len(line) == 0 {
			continue
		}
		var answer chartAnswer
		if answer.Games, err = answerChart(line); err != nil {
			answer = chartAnswer{Error: err.Error()}
			if faults++; faults == 1 {
				firstFault = number
			}
		}
		if err := answers.Encode(answer); err != nil {
			return err
		}
	}
	if faults > 0 {
		return fmt.Errorf("faulty lines: %d, the first is line %d", faults, firstFault)
	}
	return nil
}

// readChartLine returns a line without byte order mark and outer space. Of an
// overlong line it keeps only enough to tell that it was.
func readChartLine(r *bufio.Reader) ([]byte, error) {
	var line []byte
	for {
		part, err := r.ReadSlice('\n')
		if len(line) <= longestChartLine {
			line = append(line, part...)
		}
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		if len(line) > longestChartLine {
			return line, err
		}
		return bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF"))), err
	}
}

type chartPosition struct {
	Players         *int            `json:"players"`
	Lookahead       rules.Lookahead `json:"lookahead"`
	SuddenDeathFrom int             `json:"sudden_death_from"`
	Games           []chartGame     `json:"games"`
}

type chartGame struct {
	A      rules.Number  `json:"a"`
	B      rules.Number  `json:"b"`
	Winner *rules.Number `json:"winner"`
}

type chartAnswer struct {
	Games []chartPairing `json:"games,omitzero"`
	Error string         `json:"error,omitempty"`
}

type chartPairing struct {
	Round int          `json:"round"`
	A     rules.Number `json:"a"`
	B     rules.Number `json:"b"`
}

func answerChart(line []byte) ([]chartPairing, error) {
	if len(line) > longestChartLine {
		return nil, fmt.Errorf("the line is longer than %d MB", longestChartLine>>20)
	}
	var chart chartPosition
	var mistyped *json.UnmarshalTypeError
	switch err := json.Unmarshal(line, &chart); {
	case errors.As(err, &mistyped) && mistyped.Field == "":
		return nil, fmt.Errorf("a position is a JSON object, not a JSON %s", mistyped.Value)
	case mistyped != nil:
		return nil, fmt.Errorf("%q cannot hold a JSON %s", mistyped.Field, mistyped.Value)
	case err != nil:
		return nil, fmt.Errorf("the line is not JSON in UTF-8: %w", err)
	}
	if err := chart.check(); err != nil {
		return nil, err
	}
	return newChartAudit(&chart).run()
}

func (c *chartPosition) check() error {
	known := []rules.Lookahead{"", rules.LookaheadRound, rules.LookaheadSafe, rules.LookaheadFewest}
	switch {
	case c.Players == nil:
		return errors.New(`"players" is missing`)
	case *c.Players < 2 || *c.Players > mostChartPlayers:
		return fmt.Errorf(`"players" must be from 2 to %d, not %d`, mostChartPlayers, *c.Players)
	case !slices.Contains(known, c.Lookahead):
		return fmt.Errorf(`"lookahead" must be round, safe or fewest, not %.40q`, c.Lookahead)
	case c.SuddenDeathFrom != 0 && (c.SuddenDeathFrom < 3 || c.SuddenDeathFrom > mostChartPlayers):
		return fmt.Errorf(`"sudden_death_from" must be a round from 3 to %d, not %d`, mostChartPlayers, c.SuddenDeathFrom)
	}
	for i, g := range c.Games {
		switch {
		case min(g.A, g.B) < 1 || int(max(g.A, g.B)) > *c.Players:
			return c.fault(i, `"a" and "b" must be players from 1 to %d`, *c.Players)
		case g.A == g.B:
			return c.fault(i, "a player cannot play against themselves")
		case g.Winner != nil && *g.Winner != g.A && *g.Winner != g.B:
			return c.fault(i, "the winner, %d, is not one of its players", *g.Winner)
		}
	}
	return nil
}

func (c *chartPosition) fault(game int, format string, args ...any) error {
	return fmt.Errorf("game %d (%d-%d): %s", game+1, c.Games[game].A, c.Games[game].B, fmt.Sprintf(format, args...))
}

// A chartAudit pairs an event afresh with a chart's results, and ticks off the
// chart's games as they come up. Only each player's own games must be in order.
type chartAudit struct {
	chart    *chartPosition
	position rules.Position
	// unticked has, by player, the indexes of the games that have not come up.
	unticked [][]int
	// due has, by player, the opponent in the first game that the chart lacks.
	due    []rules.Number
	answer []chartPairing
}

func newChartAudit(chart *chartPosition) *chartAudit {
	a := &chartAudit{
		chart: chart,
		position: rules.Position{
			Options: rules.Options{Lookahead: chart.Lookahead, SuddenDeathFrom: chart.SuddenDeathFrom},
			Players: make([]rules.Player, *chart.Players),
		},
		unticked: make([][]int, *chart.Players+1),
		due:      make([]rules.Number, *chart.Players+1),
		answer:   []chartPairing{},
	}
	for i, g := range chart.Games {
		a.unticked[g.A], a.unticked[g.B] = append(a.unticked[g.A], i), append(a.unticked[g.B], i)
	}
	return a
}

func (a *chartAudit) run() ([]chartPairing, error) {
	for {
		next := kaisa.Format{}.Next(a.position, nil)
		if len(next.Pairings) == 0 {
			return a.answer, a.leftOver(next)
		}
		for _, pairing := range next.Pairings {
			a.enter(pairing)
		}
	}
}

func (a *chartAudit) enter(p rules.Pairing) {
	game := rules.Game{Pairing: p}
	ofA, ofB := a.unticked[p.A], a.unticked[p.B]
	if len(ofA) == 0 || len(ofB) == 0 || ofA[0] != ofB[0] || a.due[p.A] != rules.Nobody || a.due[p.B] != rules.Nobody {
		a.answer = append(a.answer, chartPairing{p.Round, p.A, p.B})
		for _, n := range []rules.Number{p.A, p.B} {
			if a.due[n] == rules.Nobody {
				a.due[n] = p.Opponent(n)
			}
		}
	} else {
		a.unticked[p.A], a.unticked[p.B] = ofA[1:], ofB[1:]
		if winner := a.chart.Games[ofA[0]].Winner; winner != nil && *winner == p.A {
			game.Outcome = rules.AWon
		} else if winner != nil {
			game.Outcome = rules.BWon
		}
	}
	a.position.Games = append(a.position.Games, game)
}

// leftOver says why the first game that never came up is wrong.
func (a *chartAudit) leftOver(next rules.Next) error {
	for i, g := range a.chart.Games {
		if !slices.Contains(a.unticked[g.A], i) {
			continue
		}
		if next.Over {
			return a.chart.fault(i, "the event is already over")
		}
		for _, n := range []rules.Number{g.A, g.B} {
			if slices.Contains(next.Out, n) {
				return a.chart.fault(i, "player %d is already out", n)
			}
		}
		for _, n := range []rules.Number{g.A, g.B} {
			if a.due[n] != rules.Nobody {
				return a.chart.fault(i, "the rules pair %d with %d here", n, a.due[n])
			}
		}
		return a.chart.fault(i, "the rules do not pair it while earlier games are undecided")
	}
	return nil
}
