package bot

import (
	"slices"
	"strings"
	"testing"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/rest"
	"tablecall/internal/ops/check"
)

func TestDoctorNamesTheServersThatLackPermissions(t *testing.T) {
	findings := diagnosePermissions([]discordgo.UserGuild{
		{Name: "As invited", Permissions: permissions},
		{Name: "Mute", Permissions: permissions &^ discordgo.PermissionSendMessages},
		{Name: "Trusting", Permissions: discordgo.PermissionAdministrator},
		{Name: "Plain\nclub", Permissions: permissions &^ (discordgo.PermissionAttachFiles | discordgo.PermissionEmbedLinks)},
	})
	want := []check.Finding{
		permissionsCheck.Fail(`"Mute" () the bot's roles lack Send Messages.`),
		permissionsCheck.Warn(`"Plain\nclub" () the bot's roles lack Embed Links, Attach Files.`),
		permissionsCheck.OK("2 of 4"),
	}
	if !slices.EqualFunc(findings, want, func(got, want check.Finding) bool {
		return got.Verdict == want.Verdict && strings.Contains(got.Text, want.Text)
	}) {
		t.Errorf("got %q\nwant %q", findings, want)
	}
}

func TestDoctorSeesTheCommandsOfAnotherVersion(t *testing.T) {
	old := slices.DeleteFunc(registration(), func(c *discordgo.ApplicationCommand) bool { return c.Name == "help" })
	event := old[slices.IndexFunc(old, func(c *discordgo.ApplicationCommand) bool { return c.Name == "event" })]
	event.Options[0].Options = event.Options[0].Options[1:]
	old = append(old, &discordgo.ApplicationCommand{Name: "ping"})
	if got, want := differingCommands(old, registration()), []string{`"/ping"`, "/event", "/help"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDoctorSeesAnEndpointInThePortal(t *testing.T) {
	app := rest.Application{VerifyKey: "ABCD", InteractionsEndpointURL: "https://club.example/discord"}
	for key, want := range map[string]check.Verdict{"": check.Failed, "abcd": check.Passed} {
		if got := diagnoseInteractions(app, key); got.Verdict != want || !strings.Contains(got.Text, app.InteractionsEndpointURL) {
			t.Errorf("with public key %q: %q", key, got)
		}
	}
}
