package bot

import (
	"strconv"
	"strings"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine/rules"
	"tablecall/storage"
)

// A button's custom id is a route: "verb:event:argument…". It holds all that its
// handler needs, so it works after a restart and in any process. Posted buttons
// outlive releases: a verb keeps its meaning and its arguments for good.
const (
	verbJoin    = "join"    // event
	verbLeave   = "leave"   // event
	verbCheckIn = "checkin" // event
	verbWin     = "win"     // event, game, outcome, and onlyConfirm if it answers a report
	verbRule    = "rule"    // event, game, outcome
	verbDispute = "dispute" // event, game
	verbScore   = "score"   // event, game
	verbScored  = "scored"  // event, game
	verbAgree   = "agree"   // event, game, Unix time
	verbPage    = "page"    // subject, list, page
	verbAnswer  = "ok"      // event, dialog, fingerprint, answer, the dialog's arguments
	verbSure    = "sure"    // question, fingerprint, the question's arguments
	verbDismiss = "dismiss"
)

const onlyConfirm = "confirm"

// route is a custom id's parts after the verb. One that is missing reads as empty.
type route []string

func (r route) at(i int) string {
	if i >= len(r) {
		return ""
	}
	return r[i]
}

func (r route) number(i int) int {
	n, _ := strconv.Atoi(r.at(i)) // What is no number is 0, which names no game, person or page.
	return n
}

func (r route) event() storage.EventID { return storage.EventID(r.at(0)) }

func (r route) game() rules.GameID { return rules.GameID(r.number(1)) }

func customID(verb string, parts ...string) string {
	return strings.Join(append([]string{verb}, parts...), ":")
}

func gameRoute(verb string, event storage.EventID, game rules.GameID, more ...string) string {
	return customID(verb, append([]string{string(event), strconv.Itoa(int(game))}, more...)...)
}

func routeButton(id string) (string, handler) {
	parts := strings.Split(id, ":")
	press, ok := map[string]func(*call, route) (reply, error){
		verbJoin: pressJoin, verbLeave: pressLeave, verbCheckIn: pressCheckIn,
		verbWin: pressWinner, verbRule: pressRuling, verbDispute: pressDispute,
		verbScore: pressScore, verbScored: submitScore, verbAgree: pressAgree,
		verbPage: pressPage, verbAnswer: pressAnswer, verbSure: pressSure, verbDismiss: pressDismiss,
	}[parts[0]]
	if !ok {
		return "unknown", unknown
	}
	return "button." + parts[0], func(c *call) (reply, error) { return press(c, parts[1:]) }
}

func button(style discordgo.ButtonStyle, label, id string) discordgo.Button {
	return discordgo.Button{Style: style, Label: say.Clip(label, 80), CustomID: id}
}

func row(buttons ...discordgo.Button) []discordgo.MessageComponent {
	if len(buttons) == 0 {
		return nil
	}
	var all discordgo.ActionsRow
	for _, b := range buttons {
		all.Components = append(all.Components, b)
	}
	return []discordgo.MessageComponent{all}
}
