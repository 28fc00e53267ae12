package bot

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/internal/names"
)

// Words that an option takes in place of a name. Each is also understood as any language shows it.
const (
	wordDraw     = "draw"
	wordBoth     = "both"
	wordUnplayed = "unplayed"
	wordAll      = "all"
	wordAny      = "any"
	wordOff      = "off"
	wordOn       = "on"
	wordHere     = "here"
)

func isWord(typed, word string) bool {
	for _, lang := range locale.Languages() {
		if strings.EqualFold(typed, lang.T("choice."+word)) {
			return true
		}
	}
	return strings.EqualFold(typed, word)
}

// meansWord is isWord, except for the very name of one of a game's players: Both is a surname.
func meansWord(e *league.Event, g *engine.Game, typed, word string) bool {
	return isWord(typed, word) && typed != e.PlayerName(g.A) && typed != e.PlayerName(g.B)
}

func refuseNaming(key string, typed ...string) error { return &league.Refusal{Key: key, Names: typed} }

// A suggestion's label may come back in place of its value.
var gameNumber = regexp.MustCompile(`(?i)^(?:game |peli |spiel |partie |#)?(\d{1,6})(?:$| · )`)

// findGame returns the game that someone typed: by its number, or by one or both
// of its players. Of a player's games it takes the only one that fits, or the one on a table.
func findGame(e *league.Event, typed string, fits func(*engine.Game) bool) (engine.Game, error) {
	if numbered := gameNumber.FindStringSubmatch(typed); numbered != nil {
		n, _ := strconv.Atoi(numbered[1]) // The pattern allows only digits.
		g, ok := e.Game(rules.GameID(n))
		if !ok {
			return g, &engine.Refusal{Code: engine.NoSuchGame, Game: rules.GameID(n)}
		}
		return g, nil
	}
	players, err := namedPlayers(e, typed)
	if err != nil {
		return engine.Game{}, err
	}
	games := gamesThat(e, func(g *engine.Game) bool { return fits(g) && g.Has(players[0].Number) && g.Has(players[1].Number) })
	switch {
	case len(games) == 0:
		return engine.Game{}, refuseNaming("reply.no_game_of", typed)
	case len(games) == 1 || games[0].Phase == engine.Called:
		return games[0], nil
	}
	var labels []string
	for _, g := range games {
		labels = append(labels, strconv.Itoa(int(g.ID))+" ("+e.PlayerName(g.A)+" – "+e.PlayerName(g.B)+")")
	}
	return engine.Game{}, refuseNaming("reply.which_game", labels...)
}

// namedPlayers reads "Aino" or "Aino – Eero". One name is returned twice.
func namedPlayers(e *league.Event, typed string) ([2]engine.Entrant, error) {
	one, err := e.FindEntrant(typed)
	if err == nil {
		return [2]engine.Entrant{one, one}, nil
	}
	if pair, pairErr := findPair(e, typed); pairErr == nil {
		return pair, nil
	}
	return [2]engine.Entrant{}, err
}

// A hyphen may also be part of a name, so every one is tried, after the surer signs.
var pairSigns = []*regexp.Regexp{regexp.MustCompile(`(?i) (?:-|vs?\.?|gegen) |[–—:]`), regexp.MustCompile(`-`)}

// findPair reads two entrants, as in "Adam – Bea".
func findPair(e *league.Event, typed string) ([2]engine.Entrant, error) {
	failure := refuseNaming("reply.not_a_pair", typed)
	for _, sign := range pairSigns {
		var found [][2]engine.Entrant
		places := sign.FindAllStringIndex(typed, 8)
		for _, at := range places {
			a, errA := e.FindEntrant(typed[:at[0]])
			b, errB := e.FindEntrant(typed[at[1]:])
			switch {
			case errA == nil && errB == nil:
				found = append(found, [2]engine.Entrant{a, b})
			case len(places) == 1 && errA != nil:
				failure = errA
			case len(places) == 1:
				failure = errB
			}
		}
		if len(found) == 1 {
			return found[0], nil
		}
		if len(places) > 0 {
			break
		}
	}
	return [2]engine.Entrant{}, failure
}

// findSide returns which of a game's players someone typed.
func findSide(e *league.Event, g *engine.Game, typed string) (rules.Number, error) {
	sides := []rules.Number{g.A, g.B}
	both := []string{e.PlayerName(g.A), e.PlayerName(g.B)}
	// A name that is someone else's in full is not the start of one of these two.
	if entrant, err := e.FindEntrant(typed); err == nil {
		if g.Has(entrant.Number) {
			return entrant.Number, nil
		}
	} else if found := names.Find(typed, both); len(found) == 1 {
		return sides[found[0]], nil
	}
	return 0, &league.Refusal{Key: "reply.not_in_game", Args: args{"Game": int(g.ID)}, Names: both}
}

var digits = regexp.MustCompile(`\d+`)

func findTable(v say.Voice, typed string) (engine.TableID, error) {
	labels, bare := make([]string, len(v.Tables)), make([]string, len(v.Tables))
	for i, table := range v.Tables {
		labels[i], bare[i] = v.TableLabel(engine.TableID(i+1)), table.Name
	}
	var found []int
	for i := range bare {
		if strings.EqualFold(typed, bare[i]) || strings.EqualFold(typed, labels[i]) {
			found = append(found, i)
		}
	}
	if _, err := strconv.Atoi(typed); len(found) == 0 && err != nil {
		found = slices.DeleteFunc(names.Find(typed, labels), func(i int) bool { // "Table 1" is not the start of "Table 12".
			number := digits.FindString(typed)
			return number != "" && !slices.Contains(digits.FindAllString(labels[i], -1), number)
		})
	}
	index, err := only(found, labels, engine.NoSuchTable)
	return engine.TableID(index + 1), err
}

func hallNames(e *league.Event) []string {
	var all []string
	for _, hall := range e.Halls {
		all = append(all, hall.Name)
	}
	return all
}

// findHall returns the hall that someone typed, or 0 for none.
func findHall(e *league.Event, typed string) (int, error) {
	if typed == "" {
		return 0, nil
	}
	index, err := only(names.Find(typed, hallNames(e)), hallNames(e), engine.NoSuchHall)
	return index + 1, err
}

func only(found []int, labels []string, none engine.RefusalCode) (int, error) {
	switch len(found) {
	case 0:
		return 0, &engine.Refusal{Code: none}
	case 1:
		return found[0], nil
	}
	var fit []string
	for _, i := range found {
		fit = append(fit, labels[i])
	}
	return 0, refuseNaming("reply.which_one", fit...)
}

var scorePattern = regexp.MustCompile(`^(\d{1,4})\s*(?:[-–—:/]|\s)\s*(\d{1,4})$`)

// readScore reads "60-45", in which first has the first number. Nothing reads as no score.
func readScore(typed string, g *engine.Game, first rules.Number) (*rules.Score, error) {
	// In chess the score only repeats the result.
	if typed == "" || strings.ContainsAny(typed, "½") {
		return nil, nil // A score is optional.
	}
	parts := scorePattern.FindStringSubmatch(typed)
	if parts == nil {
		return nil, refuse("reply.bad_score", nil)
	}
	a, _ := strconv.Atoi(parts[1]) // The pattern allows only digits.
	b, _ := strconv.Atoi(parts[2])
	if first == g.B {
		a, b = b, a
	}
	return &rules.Score{A: a, B: b}, nil
}

func winFor(g *engine.Game, winner rules.Number) rules.Outcome {
	if winner == g.A {
		return rules.AWon
	}
	return rules.BWon
}
