package discordsim_test

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	dg "github.com/bwmarrin/discordgo"
	"github.com/gorilla/websocket"

	sim "tablecall/bot/discordsim"
)

// club is a small world with the real discordgo as its bot. The test plays the
// bot's part, taking interactions from inbox.
type club struct {
	*sim.Server
	t           testing.TB
	guild       *sim.Guild
	hall        *sim.Channel
	staff       *sim.Role
	aino, bruno *sim.Member // aino is staff
	rest        *dg.Session
	inbox       chan *dg.Interaction
	expected    int // violations
}

func specPath() string {
	if dir := os.Getenv("TABLECALL_REFERENCE_DATA"); dir != "" {
		return filepath.Join(dir, "discord-openapi.json")
	}
	return ""
}

// newClub fails the test at its end for any violation that it did not expect.
func newClub(t testing.TB, opts sim.Options) *club {
	t.Helper()
	if _, ok := t.(*testing.T); ok {
		opts.Spec = specPath()
	}
	s, err := sim.Start(opts)
	check(t, err)
	c := &club{Server: s, t: t, guild: s.AddGuild("Kaisa Club", "fi"), inbox: make(chan *dg.Interaction, 64)}
	c.hall = c.guild.AddChannel("hall")
	c.staff = c.guild.AddRole("Staff", sim.ManageEvents)
	c.aino = c.guild.AddMember(sim.Profile{Name: "aino", Nick: "Aino Ä", Roles: []*sim.Role{c.staff}})
	c.bruno = c.guild.AddMember(sim.Profile{Name: "bruno", Locale: "de"})
	c.rest = c.session()
	t.Cleanup(func() {
		s.Close()
		if extra := s.Violations()[c.expected:]; len(extra) > 0 {
			t.Errorf("unexpected violations: %v", extra)
		}
	})
	return c
}

func (c *club) session() *dg.Session {
	s, err := dg.New("Bot " + c.Token())
	check(c.t, err)
	s.Client, s.Dialer = c.Client(), &websocket.Dialer{}
	s.MaxRestRetries, s.ShouldRetryOnRateLimit, s.ShouldReconnectOnError = 0, false, false
	s.Identify.Intents, s.LogLevel = dg.IntentGuilds, -1
	s.AddHandler(func(_ *dg.Session, i *dg.InteractionCreate) { c.inbox <- i.Interaction })
	return s
}

// online registers the sample commands and connects.
func (c *club) online() *club {
	check(c.t, c.register(sampleCommands()...))
	check(c.t, c.session().Open())
	check(c.t, c.WaitReady(c.t.Context()))
	return c
}

func (c *club) register(commands ...*dg.ApplicationCommand) error {
	_, err := c.rest.ApplicationCommandBulkOverwrite(c.ApplicationID(), "", commands)
	return err
}

type option = dg.ApplicationCommandOption

func sampleCommands() []*dg.ApplicationCommand {
	return []*dg.ApplicationCommand{
		{Name: "next", Description: "d", NameLocalizations: &map[dg.Locale]string{dg.German: "nächstes"}, Options: []*option{
			{Type: 3, Name: "player", Description: "d", Autocomplete: true, NameLocalizations: map[dg.Locale]string{dg.German: "spieler"}},
			{Type: 4, Name: "game", Description: "d", Autocomplete: true},
		}},
		{Name: "event", Description: "d", DefaultMemberPermissions: new(int64(sim.ManageEvents)), DMPermission: new(false), Options: []*option{
			{Type: 1, Name: "create", Description: "d", Options: []*option{
				{Type: 3, Name: "name", Description: "d", Required: true, MaxLength: 30},
				{Type: 3, Name: "format", Description: "d", Choices: []*dg.ApplicationCommandOptionChoice{{Name: "Search chart", Value: "kaisa"}}},
				{Type: 4, Name: "tables", Description: "d", MinValue: new(1.0), MaxValue: 64},
				{Type: 5, Name: "open", Description: "d"},
			}},
			{Type: 2, Name: "set", Description: "d", Options: []*option{{Type: 1, Name: "up", Description: "d", Options: []*option{
				{Type: 6, Name: "user", Description: "d"}, {Type: 7, Name: "channel", Description: "d"},
				{Type: 8, Name: "role", Description: "d"}, {Type: 11, Name: "file", Description: "d"},
			}}}},
		}},
	}
}

func receive[T any](t testing.TB, ch <-chan T) T {
	t.Helper()
	select {
	case v := <-ch:
		return v
	case <-time.After(10 * time.Second):
		t.Fatal("nothing arrived")
		panic("unreachable")
	}
}

// take waits for the act to reach the bot.
func (c *club) take(act *sim.Interaction) (*sim.Interaction, *dg.Interaction) {
	c.t.Helper()
	if act.ID() == "" {
		c.answer(act) // Fails with the reason.
	}
	return act, receive(c.t, c.inbox)
}

func (c *club) ask() (*sim.Interaction, *dg.Interaction) {
	c.t.Helper()
	return c.take(c.aino.Run(c.hall, "/next"))
}

func (c *club) respond(i *dg.Interaction, kind dg.InteractionResponseType, data *dg.InteractionResponseData) error {
	return c.rest.InteractionRespond(i, &dg.InteractionResponse{Type: kind, Data: data})
}

func (c *club) answer(act *sim.Interaction) sim.Answer {
	c.t.Helper()
	a, err := act.Wait(c.t.Context())
	check(c.t, err)
	return a
}

func quiet() *dg.MessageAllowedMentions {
	return &dg.MessageAllowedMentions{Parse: []dg.AllowedMentionType{}}
}

func saying(text string) *dg.InteractionResponseData {
	return &dg.InteractionResponseData{Content: text, AllowedMentions: quiet()}
}

func row(components ...dg.MessageComponent) []dg.MessageComponent {
	return []dg.MessageComponent{dg.ActionsRow{Components: components}}
}

func (c *club) send(ch *sim.Channel, m *dg.MessageSend) error {
	if m.AllowedMentions == nil {
		m.AllowedMentions = quiet()
	}
	_, err := c.rest.ChannelMessageSendComplex(ch.ID, m)
	return err
}

func (c *club) post(m *dg.MessageSend) sim.Message {
	c.t.Helper()
	check(c.t, c.send(c.hall, m))
	return last(c.hall)
}

func (c *club) edit(m sim.Message, text string) error {
	_, err := c.rest.ChannelMessageEditComplex(&dg.MessageEdit{Channel: m.ChannelID, ID: m.ID, Content: &text, AllowedMentions: quiet()})
	return err
}

func last(ch *sim.Channel) sim.Message {
	all := ch.Messages()
	return all[len(all)-1]
}

// violated expects the next violation to be of the rule and to hold the text.
func (c *club) violated(rule sim.Rule, text string) {
	c.t.Helper()
	fresh := c.Violations()[c.expected:]
	if len(fresh) == 0 || fresh[0].Rule != rule || !strings.Contains(fresh[0].String(), text) {
		c.t.Fatalf("want a %s violation with %q, got %v", rule, text, fresh)
	}
	c.expected++
}

func refused(t testing.TB, err error, code int) {
	t.Helper()
	if rest, ok := errors.AsType[*dg.RESTError](err); !ok || rest.Message == nil || rest.Message.Code != code {
		t.Fatalf("want code %d, got %v", code, err)
	}
}

func notSent(t *testing.T, act *sim.Interaction, text string) {
	t.Helper()
	if _, err := act.Wait(t.Context()); !errors.Is(err, sim.ErrNotSent) || !strings.Contains(err.Error(), text) {
		t.Errorf("want it not sent because of %q, got %v", text, err)
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}
