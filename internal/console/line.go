package console

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"tablecall/bot/discordsim"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

func cutWord(text string) (word, rest string) {
	i := strings.IndexFunc(text, unicode.IsSpace)
	if i < 0 {
		return text, ""
	}
	return text[:i], strings.TrimSpace(text[i:])
}

// printable keeps a script's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func splitList(text string) []string {
	var items []string
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// run carries out a line: a slash command or a verb, after the names of those who do it, if any.
func (c *console) run(line string) error {
	line, err := c.expand(line)
	if err != nil {
		return err
	}
	who, deed, named := strings.Cut(line, ":")
	if deed = strings.TrimSpace(deed); !named || isDeed(line) {
		return c.do(c.me, line)
	}
	if !isDeed(deed) {
		return unknownVerb(deed)
	}
	actors, err := c.actors(who)
	if err != nil {
		return err
	}
	for _, m := range actors {
		if len(actors) > 1 {
			c.Prompt(m.Name + ": " + printable(deed) + "\n")
		}
		if err := c.do(m, deed); err != nil {
			return err
		}
	}
	return nil
}

// isDeed lets "Will Smith: /join" and "Win: /join" name members, as verbs are in lower case.
func isDeed(text string) bool {
	word, _ := cutWord(text)
	return strings.HasPrefix(text, "/") || findVerb(word) != nil
}

func (c *console) do(m *discordsim.Member, deed string) error {
	if strings.HasPrefix(deed, "/") {
		return c.slash(m, deed)
	}
	word, rest := cutWord(deed)
	v := findVerb(strings.ToLower(word))
	switch {
	case v == nil:
		return unknownVerb(deed)
	case rest == "" && v.needsArguments(), rest != "" && v.arguments == "":
		return fmt.Errorf("write it as: %s", v.usage())
	}
	return v.run(c, m, rest)
}

func unknownVerb(deed string) error {
	word, _ := cutWord(deed)
	return fmt.Errorf("%q is not a console command. A slash command starts with /, a member acts as in \"Aino: /join\", and help lists the rest", word)
}

var placeholder = regexp.MustCompile(`\{(?:(first|second|winner|loser) )?(\d{1,6})\}`)

// expand puts names in the place of {3}, {winner 5} and the like, which a script cannot know before the draw.
func (c *console) expand(line string) (string, error) {
	if !placeholder.MatchString(line) {
		return line, nil
	}
	e, err := c.event()
	if err != nil {
		return "", err
	}
	line = placeholder.ReplaceAllStringFunc(line, func(text string) string {
		parts := placeholder.FindStringSubmatch(text)
		number, _ := strconv.Atoi(parts[2]) // The pattern allows only digits.
		name, failure := nameAt(e, parts[1], number)
		if failure != nil && err == nil {
			err = fmt.Errorf("%s: %w", text, failure)
		}
		return name
	})
	return line, err
}

func nameAt(e *league.Event, role string, number int) (string, error) {
	n := rules.Number(number)
	if role != "" {
		g, ok := e.Game(rules.GameID(number))
		if !ok {
			return "", errors.New("there is no such game")
		}
		if n = map[string]rules.Number{"first": g.A, "second": g.B, "winner": g.Winner(), "loser": g.Winner()}[role]; n == 0 {
			return "", fmt.Errorf("game %d has no %s", number, role)
		}
		if role == "loser" {
			n = g.Opponent(n)
		}
	}
	if e.Player(n).Person == 0 {
		return "", errors.New("nobody has that number; numbers come with the draw")
	}
	return e.PlayerName(n), nil
}

func (c *console) event() (*league.Event, error) { return c.Event(c.ctx, c.channel) }

// expect checks what the last line printed. Spacing does not count, and "..." stands for anything within a line.
func (c *console) expect(text string) error {
	negated := false
	if word, rest := cutWord(text); word == "not" {
		negated, text = true, rest
	}
	if quoted := len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"'; quoted {
		text = text[1 : len(text)-1]
	}
	if strings.Trim(text, ". ") == "" {
		return errors.New("write it as: expect [not] TEXT")
	}
	text, err := c.expand(text)
	if err != nil {
		return err
	}
	var pattern []string
	for part := range strings.SplitSeq(text, "...") {
		pattern = append(pattern, regexp.QuoteMeta(strings.Join(strings.Fields(part), " ")))
	}
	wanted, err := regexp.Compile(strings.Join(pattern, ".*"))
	if err != nil {
		return fmt.Errorf("the text cannot be searched for: %w", err)
	}
	for line := range strings.SplitSeq(c.printed, "\n") {
		if line = strings.Join(strings.Fields(line), " "); !wanted.MatchString(line) {
			continue
		} else if negated {
			return fmt.Errorf("%q was printed, in: %s", text, line)
		}
		return nil
	}
	if negated {
		return nil
	}
	return fmt.Errorf("%q was not printed", text)
}
