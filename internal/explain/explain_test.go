package explain_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"tablecall/engine/rules"
	"tablecall/internal/explain"
	"tablecall/internal/locale"
)

func byNumber(n rules.Number) string { return fmt.Sprint(n) }
func entrant(i int) string           { return fmt.Sprint("E", i) }
func hall(n int) string              { return fmt.Sprint("Hall ", n) }

// codes reads the constants of a type from the source, so that a new code cannot be forgotten here.
func codes(t *testing.T, typeName string) []string {
	t.Helper()
	files, err := filepath.Glob("../../engine/rules/*.go")
	if err != nil {
		t.Fatal(err)
	}
	var values []string
	for _, name := range files {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.ValueSpec); ok && fmt.Sprint(spec.Type) == typeName {
				values = append(values, strings.Trim(spec.Values[0].(*ast.BasicLit).Value, `"`))
			}
		}
	}
	if len(values) == 0 {
		t.Fatalf("no constants of type %s", typeName)
	}
	return values
}

func TestEveryCodeHasItsOwnSentenceInEachLanguage(t *testing.T) {
	players, games := []rules.Number{3, 4}, []rules.GameID{7, 8}
	for typeName, say := range map[string]func(lang locale.Language, code string, n int) string{
		"ReasonCode": func(lang locale.Language, code string, n int) string {
			r := rules.Reason{Code: rules.ReasonCode(code), Players: players[:n], Others: players, Needs: []int{n, 1}[:2*min(n, 1)]}
			return explain.Reason(lang, rules.Pairing{A: 1, B: 2}, r, byNumber)
		},
		"BreachCode": func(lang locale.Language, code string, n int) string {
			return explain.Breach(lang, rules.Breach{Code: rules.BreachCode(code), Players: players[:n]}, byNumber)
		},
		"WaitCode": func(lang locale.Language, code string, n int) string {
			return explain.Wait(lang, rules.Wait{Code: rules.WaitCode(code), Round: 3, Games: games[:n], AtRisk: players[:n]}, 1, byNumber)
		},
		"ProblemCode": func(lang locale.Language, code string, n int) string {
			return explain.Problem(lang, rules.Problem{Code: rules.ProblemCode(code), Entrants: []int{0, 1}[:n], Have: n, Want: n}, entrant, hall)
		},
	} {
		all := codes(t, typeName)
		if typeName != "WaitCode" { // An unknown wait reads as a wait for results.
			all = append(all, "unknown")
		}
		for n := range 3 {
			said := map[string]string{}
			for _, code := range all {
				for _, lang := range locale.Languages() {
					text, what := say(lang, code, n), fmt.Sprintf("%s %s in %s", typeName, code, lang)
					if !strings.HasSuffix(text, ".") || strings.ContainsAny(text, "{}<>*_") || strings.Count(text, "`")%2 != 0 || said[text] != "" {
						t.Errorf("%s reads %q; said before by %q", what, text, said[text])
					}
					said[text] = what
				}
			}
		}
	}
}

func TestSentences(t *testing.T) {
	en := locale.English
	why := func(reasons ...rules.Reason) string {
		return explain.Pairing(en, rules.Pairing{A: 15, B: 19, Reasons: reasons}, byNumber)
	}
	third := rules.Reason{Code: rules.ReasonThirdColour, Players: []rules.Number{15}}
	many := make([]int, 19)
	for _, c := range []struct{ got, want string }{
		{why(), "It was 15's turn to seek, and 19 was the next free player on the list."},
		{
			why(rules.Reason{Code: rules.ReasonOthersMet, Players: []rules.Number{17}, Others: []rules.Number{19, 20}}),
			"15 passed over 17, because 19 and 20 have already met and would have had to play again.",
		},
		{
			why(
				rules.Reason{Code: rules.ReasonCarry}, rules.Reason{Code: rules.ReasonMet, Players: []rules.Number{2}},
				rules.Reason{Code: rules.ReasonOthersMet, Players: []rules.Number{17}, Others: []rules.Number{19, 20}},
			),
			"15 was left over in the round before, and makes up that game by seeking from the top of the list. " +
				"15 passed over 2 (already met) and 17 (or 19 and 20 would meet again).",
		},
		{why(rules.Reason{Code: rules.ReasonFinal, Needs: []int{2, 1}}), "To take the final, 15 needs 2 wins and 19 needs 1 win."},
		{why(rules.Reason{Code: rules.ReasonReplay}), "The last game was drawn, so it is replayed."},
		{why(third), "Both had the same colour in their last two ties, so the colour rule cannot be kept: 15 has it a third time."},
		{why(rules.Reason{Code: rules.ReasonManual}, third), "Staff paired this game by hand. 15 has the same colour for the third time running."},
		{
			explain.Wait(en, rules.Wait{Code: rules.WaitResults, Games: []rules.GameID{41, 43}, AtRisk: []rules.Number{7}}, 2, byNumber),
			"2's next opponent depends on games 41 and 43. A loss in game 41 puts 7 out.",
		},
		{
			explain.Problem(en, rules.Problem{Code: rules.ProblemLeftOut, Entrants: many, Want: 3}, entrant, nil),
			"The pairs leave out E0, E0, E0, E0, E0, E0, E0 and 12 more, but the draw has only 3 byes. " +
				"Add the missing pairs to `/event draw` (`pairs`) and send it again.",
		},
	} {
		if c.got != c.want {
			t.Errorf("got  %s\nwant %s", c.got, c.want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	const name = `{{.B}} <O'Neil> & \*`
	walkover := rules.Pairing{A: 1, Reasons: []rules.Reason{{Code: rules.ReasonEmptySlot}}}
	for _, lang := range locale.Languages() {
		if got := explain.Pairing(lang, walkover, func(n rules.Number) string { return []string{name}[n-1] }); !strings.Contains(got, name) {
			t.Errorf("%s: %s", lang, got)
		}
	}
}

func TestTableau(t *testing.T) {
	for _, c := range []struct {
		tableau rules.Tableau
		want    string
	}{
		{rules.Tableau{Entrants: 2, Slots: 2, Ties: []int{1}}, "2 entrants fill all 2 slots, so there are no byes.\nThe only tie is the final."},
		{
			rules.Tableau{Entrants: 13, Slots: 16, Byes: 3, Ties: []int{5, 4, 2, 1}},
			"13 entrants + 3 byes = 16 slots.\nThe 4 rounds have 5, 4, 2 and 1 ties, 12 in all.",
		},
		{
			rules.Tableau{Entrants: 8, Slots: 16, Byes: 2, Fictitious: 6, Skips: []int{2, 1, 1, 1}, Raised: 1, Ties: []int{1, 3, 2, 1}},
			`The byes would have left round 1 empty, so 1 pre-qualified entrant skips more than planned and round 1 is a preliminary round.
1 pre-qualified entrant skips 2 rounds, which adds 3 fictitious entrants.
3 pre-qualified entrants skip 1 round, which adds 3 fictitious entrants.
8 entrants + 6 fictitious entrants + 2 byes = 16 slots.
The 4 rounds have 1, 3, 2 and 1 ties, 7 in all.`,
		},
	} {
		if got := explain.Tableau(locale.English, c.tableau); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
		for _, lang := range locale.Languages()[1:] {
			for line := range strings.SplitSeq(explain.Tableau(lang, c.tableau), "\n") {
				if strings.Contains(c.want, line) {
					t.Errorf("%s has no translation of %q", lang, line)
				}
			}
		}
	}
}

func TestRoundNames(t *testing.T) {
	cup := &rules.Tableau{Raised: 6, Ties: []int{5, 10, 8, 4, 2, 1}}
	for lang, want := range map[locale.Language]string{
		locale.English: "Preliminary round, Round 2, Round 3, Quarter-final, Semi-final, Final, Round 6, Final",
		locale.Finnish: "Esikierros, Kierros 2, Kierros 3, Puolivälierä, Välierä, Finaali, Kierros 6, Finaali",
		locale.German:  "Vorrunde, Runde 2, Runde 3, Viertelfinale, Halbfinale, Finale, Runde 6, Finale",
	} {
		var names []string
		for round := range cup.Ties {
			names = append(names, explain.Round(lang, rules.Pairing{Round: round + 1}, cup))
		}
		names = append(names,
			explain.Round(lang, rules.Pairing{Round: 6, Stage: rules.StageOpener}, nil),
			explain.Round(lang, rules.Pairing{Round: 9, Stage: rules.StageFinal}, nil))
		if got := strings.Join(names, ", "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
