package discordsim_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	dg "github.com/bwmarrin/discordgo"

	sim "tablecall/bot/discordsim"
)

func TestReplyAndFollowUp(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	before := c.Stats()
	act, i := c.ask()
	both := &dg.MessageAllowedMentions{Users: []string{c.aino.ID, c.bruno.ID}}
	text := "<@" + c.aino.ID + "> <@" + c.bruno.ID + ">"
	check(t, c.respond(i, 4, &dg.InteractionResponseData{Content: text, Flags: dg.MessageFlagsEphemeral, AllowedMentions: both}))
	a := c.answer(act)
	equal(t, "ephemeral, deferred, public", fmt.Sprint(a.Ephemeral, a.Deferred, len(c.hall.Messages())), "true false 0")
	equal(t, "an ephemeral reply notifies", a.Message.Notified, both.Users[:1])

	sent, err := c.rest.FollowupMessageCreate(i, true, &dg.WebhookParams{Content: text, AllowedMentions: both})
	check(t, err)
	_, err = c.rest.FollowupMessageEdit(i, sent.ID, &dg.WebhookEdit{Content: new("later"), AllowedMentions: quiet()})
	check(t, err)
	m, err := act.FollowUp(t.Context(), 0)
	check(t, err)
	equal(t, "follow-up", m.Content, "later")
	equal(t, "a follow-up notifies", m.Notified, both.Users)
	equal(t, "exempt and limited requests", []int{c.Stats().InteractionRequests, c.Stats().Requests - before.Requests}, []int{3, 0})
}

func TestDeferral(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	text, allowed := "<@"+c.bruno.ID+">", &dg.MessageAllowedMentions{Users: []string{c.bruno.ID}}
	for name, complete := range map[string]func(*dg.Interaction) (*dg.Message, error){
		"edit": func(i *dg.Interaction) (*dg.Message, error) {
			return c.rest.InteractionResponseEdit(i, &dg.WebhookEdit{Content: &text, AllowedMentions: allowed})
		},
		"follow-up": func(i *dg.Interaction) (*dg.Message, error) {
			return c.rest.FollowupMessageCreate(i, true, &dg.WebhookParams{Content: text, AllowedMentions: allowed, Flags: dg.MessageFlagsEphemeral})
		},
	} {
		act, i := c.ask()
		check(t, c.respond(i, 5, nil))
		early, err := act.WaitCallback(t.Context())
		check(t, err)
		equal(t, "placeholder", c.Render(early.Message, sim.View{}), "Tablecall is thinking…")
		_, err = complete(i)
		check(t, err)
		a := c.answer(act)
		equal(t, name, []string{a.Message.ID, a.Message.Content}, []string{early.Message.ID, text})
		equal(t, name+": deferred, ephemeral, notified", fmt.Sprint(a.Deferred, a.Ephemeral, a.Message.Notified), "true false []")
		equal(t, "timings in order", 0 < a.Acknowledged && a.Acknowledged < a.Completed, true)
	}
}

func TestButtons(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	buttons := row(dg.Button{Label: "Aino", CustomID: "win:1"}, dg.Button{Label: "Off", CustomID: "off", Disabled: true},
		dg.Button{Label: "Web", Style: dg.LinkButton, URL: c.URL()})
	call := c.post(&dg.MessageSend{Content: "call", Components: buttons})
	notSent(t, c.aino.Press(call, "Off"), "disabled")
	notSent(t, c.aino.Press(call, "Web"), "link")
	notSent(t, c.aino.Press(call, "Nope"), `"Aino" "Off"`)
	notSent(t, c.aino.Press(sim.Message{}, "Aino"), "no such")

	act, i := c.take(c.aino.Press(call, "aino"))
	equal(t, "pressed", []string{i.MessageComponentData().CustomID, i.Message.ID}, []string{"win:1", call.ID})
	check(t, c.respond(i, 7, saying("decided")))
	equal(t, "updated", c.answer(act).Updated, true)
	equal(t, "null components clear", len(last(c.hall).Buttons), 0)

	act, i = c.take(c.bruno.Press(call, "Aino")) // An old copy.
	check(t, c.respond(i, 6, nil))
	_, err := c.rest.FollowupMessageCreate(i, true, &dg.WebhookParams{Components: buttons, Flags: dg.MessageFlagsEphemeral, AllowedMentions: quiet()})
	check(t, err)
	private := c.answer(act)
	equal(t, "ephemeral, updated", fmt.Sprint(private.Ephemeral, private.Updated), "true false")

	notSent(t, c.aino.Press(private.Message, "Aino"), "ephemeral")
	act, i = c.take(c.bruno.PressID(private.Message, "made:up"))
	check(t, c.respond(i, 7, saying(i.MessageComponentData().CustomID)))
	equal(t, "raw id", c.answer(act).Message.Content, "made:up")

	check(t, c.send(c.bruno.DM(), &dg.MessageSend{Components: buttons}))
	_, i = c.take(c.bruno.Press(last(c.bruno.DM()), "Aino"))
	check(t, c.respond(i, 4, saying("ok")))
	equal(t, "in a DM", i.GuildID+i.User.ID, c.bruno.ID)
}

func form() *dg.InteractionResponseData {
	return &dg.InteractionResponseData{CustomID: "score", Title: "Score", Components: row(
		dg.TextInput{CustomID: "points", Label: "Points", Style: dg.TextInputShort, Required: true, MaxLength: 5})}
}

func TestSelectThenModal(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	m := c.post(&dg.MessageSend{Components: row(dg.SelectMenu{CustomID: "game", Options: []dg.SelectMenuOption{{Label: "Game 7", Value: "7"}}})})
	notSent(t, c.aino.Pick(m, "game", "8"), "not one of 7")
	notSent(t, c.aino.Pick(m, "game"), "pick 1 to 1")
	act, i := c.take(c.aino.Pick(m, "", "Game 7"))
	equal(t, "picked", i.MessageComponentData().Values, []string{"7"})
	check(t, c.respond(i, 9, form()))
	modal := c.answer(act).Modal

	notSent(t, c.aino.Submit(modal, nil), "not 0")
	notSent(t, c.aino.Submit(modal, map[string]string{"points": "123456"}), "not 6")
	notSent(t, c.aino.Submit(modal, map[string]string{"points": "1", "x": "1"}), "no input")
	notSent(t, c.bruno.Submit(modal, nil), "not opened for")
	act, i = c.take(c.aino.Submit(modal, map[string]string{"Points": "60-31"}))
	refused(t, c.respond(i, 9, form()), 50035)
	c.violated(sim.RuleCallback, "9 cannot answer")
	input := i.ModalSubmitData().Components[0].(*dg.ActionsRow).Components[0].(*dg.TextInput)
	check(t, c.respond(i, 7, saying(input.CustomID+" "+input.Value)))
	equal(t, "the select's message", []string{c.answer(act).Message.ID, last(c.hall).Content}, []string{m.ID, "points 60-31"})
}

func TestAutocomplete(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	notSent(t, c.aino.Suggest(c.hall, "/event create name:"), "no autocomplete")
	act, i := c.take(c.aino.Suggest(c.hall, "/next player:a game:"))
	options := i.ApplicationCommandData().Options
	equal(t, "raw text", fmt.Sprint(flatten(options), options[0].Focused, options[1].Focused), ` player="a" game=""false true`)
	offer := func(value any, n int) error {
		return c.respond(i, 8, &dg.InteractionResponseData{Choices: slices.Repeat([]*dg.ApplicationCommandOptionChoice{{Name: "Game", Value: value}}, n)})
	}
	refused(t, c.respond(i, 5, nil), 50035)
	c.violated(sim.RuleCallback, "5 cannot answer autocomplete")
	refused(t, offer(7, 26), 50035)
	c.violated(sim.RuleBody, "0 to 25")
	refused(t, offer("7", 1), 50035)
	c.violated(sim.RuleBody, "does not fit")
	check(t, offer(7, 1))
	equal(t, "choices", c.answer(act).Choices, []sim.Choice{{Name: "Game", Value: "7"}})

	act, i = c.take(c.aino.Suggest(c.hall, "/next player:zz"))
	check(t, offer("", 0))
	equal(t, "no choices", c.answer(act).Choices, nil)
}

func TestIllegalCallbacks(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	_, i := c.ask()
	for _, kind := range []dg.InteractionResponseType{1, 6, 7, 8} {
		refused(t, c.respond(i, kind, saying("x")), 50035)
		c.violated(sim.RuleCallback, "cannot answer")
	}
	_, err := c.rest.InteractionResponseEdit(i, &dg.WebhookEdit{Content: new("x"), AllowedMentions: quiet()})
	refused(t, err, 10015)
	c.violated(sim.RuleCallback, "without a callback")
	long := form()
	long.Title = strings.Repeat("x", 46)
	refused(t, c.respond(i, 9, long), 50035)
	c.violated(sim.RuleBody, "title")
	refused(t, c.respond(i, 5, &dg.InteractionResponseData{Flags: 4096}), 50035)
	c.violated(sim.RuleBody, "only be ephemeral")

	check(t, c.respond(i, 4, &dg.InteractionResponseData{Content: "@everyone <@" + c.bruno.ID + ">"}))
	c.violated(sim.RuleMentions, "callback")
	equal(t, "a reply's default", last(c.hall).Notified, []string{c.bruno.ID})
	refused(t, c.respond(i, 9, form()), 40060)
	c.violated(sim.RuleCallback, "second callback")
}

func TestRedeliveryExcusesTheSecondCallback(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	act, i := c.ask()
	act.Redeliver()
	again := receive(t, c.inbox)
	equal(t, "the same id", again.ID, i.ID)
	check(t, c.respond(i, 4, saying("a")))
	refused(t, c.respond(again, 4, saying("b")), 40060)
	equal(t, "answer", c.answer(act).Message.Content, "a")
}

func unanswered(t *testing.T, act *sim.Interaction) {
	t.Helper()
	if _, err := act.Wait(t.Context()); !errors.Is(err, sim.ErrUnanswered) {
		t.Fatalf("want no answer, got %v", err)
	}
}

func TestDeadlines(t *testing.T) {
	t.Run("callback", func(t *testing.T) {
		c := newClub(t, sim.Options{Deadline: time.Millisecond}).online()
		act, i := c.ask()
		unanswered(t, act)
		c.violated(sim.RuleUnanswered, "/next")
		refused(t, c.respond(i, 4, saying("x")), 10062)
		c.violated(sim.RuleLate, "/next")
	})
	t.Run("token", func(t *testing.T) {
		c := newClub(t, sim.Options{TokenLifetime: time.Millisecond}).online()
		_, i := c.ask()
		check(t, c.respond(i, 4, saying("x")))
		c.SetFaults(sim.Faults{Latency: 2 * time.Millisecond})
		refused(t, c.rest.InteractionResponseDelete(i), 50027)
		c.violated(sim.RuleLate, "expired")
	})
	t.Run("left thinking", func(t *testing.T) {
		c := newClub(t, sim.Options{Timeout: 20 * time.Millisecond}).online()
		act, i := c.ask()
		check(t, c.respond(i, 5, nil))
		unanswered(t, act)
		c.violated(sim.RuleUnanswered, "still thinking")

		act, i = c.take(c.aino.PressID(last(c.hall), "x"))
		check(t, c.respond(i, 6, nil))
		equal(t, "a deferred update may be left", c.answer(act).Updated, true)
	})
	t.Run("offline is no violation", func(t *testing.T) {
		c := newClub(t, sim.Options{})
		check(t, c.register(sampleCommands()...))
		unanswered(t, c.aino.Run(c.hall, "/next"))
	})
}
