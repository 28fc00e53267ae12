package bot

import (
	"strings"

	"tablecall/bot/internal/say"
)

// typed is a command as it is typed.
func (c *command) typed() string { return "/" + strings.ReplaceAll(c.path, ".", " ") }

// helpText lists the players' commands, and for staff theirs too.
func helpText(c *call, _ string) (string, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return "", err
	}
	lines, staff := []string{c.t("help.players")}, false
	for _, top := range commands() {
		if top.staff && !c.isStaff(l) {
			break
		}
		if top.staff && !staff {
			lines, staff = append(lines, c.t("help.staff")), true
		}
		for _, leaf := range top.leaves() {
			lines = append(lines, c.linkCommands("`"+leaf.typed()+"`")+" "+leaf.describe(c.lang))
		}
	}
	return say.Lines(lines...), nil
}
