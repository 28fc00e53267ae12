package bot

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/rest"
	"tablecall/internal/ops/check"
)

const (
	tokenCheck        check.Subject = "token"
	commandsCheck     check.Subject = "commands"
	interactionsCheck check.Subject = "interactions"
	permissionsCheck  check.Subject = "permissions"
)

// Diagnose asks Discord how the bot is set up, and changes nothing. Of cfg it
// needs Token and Origin. publicKey is in hex, or empty if interactions come by the gateway.
func Diagnose(ctx context.Context, cfg Config, publicKey string) []check.Finding {
	client, err := rest.New(rest.Config{Token: cfg.Token, Origin: cfg.Origin, RequestsPerSecond: cfg.RequestsPerSecond})
	if err != nil {
		return []check.Finding{tokenCheck.Fail("%v", err)}
	}
	app, err := client.Application(ctx)
	if rest.KindOf(err) == rest.BadToken {
		return []check.Finding{tokenCheck.Fail("Discord refused it. Press Reset Token on the developer portal's Bot page, and put the new one in DISCORD_TOKEN")}
	}
	if err != nil {
		return []check.Finding{tokenCheck.Fail("Discord could not be asked (%v). Check the network and discord.api_url", err)}
	}
	return append([]check.Finding{
		tokenCheck.OK("belongs to the application %q", app.Name),
		diagnoseCommands(ctx, client, app.ID),
		diagnoseInteractions(app, publicKey),
	}, diagnoseServers(ctx, client, app.ID)...)
}

func diagnoseCommands(ctx context.Context, client *rest.Client, application string) check.Finding {
	registered, err := client.Commands(ctx, application)
	switch {
	case err != nil:
		return commandsCheck.Fail("Discord did not list them (%v). Try again in a minute", err)
	case len(registered) == 0:
		return commandsCheck.Warn("none are registered yet. Run tablecall serve, which registers them")
	}
	if differing := differingCommands(registered, registration()); len(differing) > 0 {
		return commandsCheck.Warn("Discord's differ from this version's: %s. Restart tablecall serve, and see that no other program uses the token",
			strings.Join(differing, " "))
	}
	return commandsCheck.OK("all %d are registered", len(registered))
}

// differingCommands names the commands that only one list has, or whose options differ.
func differingCommands(registered, wanted []*discordgo.ApplicationCommand) []string {
	shapes := map[string]string{}
	for _, c := range registered {
		shapes[c.Name] = shapeOf(c.Options)
	}
	var names []string
	for _, c := range wanted {
		if shape, ok := shapes[c.Name]; !ok || shape != shapeOf(c.Options) {
			names = append(names, "/"+c.Name)
		}
		delete(shapes, c.Name)
	}
	for name := range shapes {
		names = append(names, fmt.Sprintf("%q", "/"+name))
	}
	slices.Sort(names)
	return names
}

// shapeOf leaves out wording and the defaults that Discord fills in.
func shapeOf(options []*discordgo.ApplicationCommandOption) string {
	var shape strings.Builder
	for _, o := range options {
		fmt.Fprintf(&shape, "(%s %d %t %t %d %s)", o.Name, o.Type, o.Required, o.Autocomplete, len(o.Choices), shapeOf(o.Options))
	}
	return shape.String()
}

func diagnoseInteractions(app rest.Application, publicKey string) check.Finding {
	endpoint := app.InteractionsEndpointURL
	switch {
	case publicKey == "" && endpoint == "":
		return interactionsCheck.OK("come by the gateway")
	case publicKey == "":
		return interactionsCheck.Fail("Discord sends them to %s, but this bot waits on the gateway. "+
			`Clear the developer portal's Interactions Endpoint URL, or set discord.interactions = "http"`, endpoint)
	case !strings.EqualFold(publicKey, app.VerifyKey):
		return interactionsCheck.Fail("discord.public_key is not this application's. Set it to %s", app.VerifyKey)
	case endpoint == "":
		return interactionsCheck.Fail("Discord sends them by the gateway, but this bot waits for HTTP. Start the bot, " +
			"and give the developer portal an Interactions Endpoint URL that leads to discord.interactions_listen")
	}
	return interactionsCheck.OK("come over HTTP, to %s", endpoint)
}

func diagnoseServers(ctx context.Context, client *rest.Client, application string) []check.Finding {
	guilds, err := client.Guilds(ctx)
	switch {
	case err != nil:
		return []check.Finding{permissionsCheck.Fail("Discord did not list the bot's servers (%v). Try again in a minute", err)}
	case len(guilds) == 0:
		return []check.Finding{permissionsCheck.Warn("the bot is on no server yet. Invite it: %s", inviteLink(application))}
	}
	return diagnosePermissions(guilds)
}

// namedPermissions are those of the invite link, as Discord's settings call them.
var namedPermissions = []struct {
	bit  int64
	name string
}{
	{discordgo.PermissionViewChannel, "View Channels"},
	{discordgo.PermissionSendMessages, "Send Messages"},
	{discordgo.PermissionEmbedLinks, "Embed Links"},
	{discordgo.PermissionAttachFiles, "Attach Files"},
	{discordgo.PermissionReadMessageHistory, "Read Message History"},
}

// diagnosePermissions gives a line to each server that lacks something, and one to all the rest.
func diagnosePermissions(guilds []discordgo.UserGuild) []check.Finding {
	var findings []check.Finding
	for _, g := range guilds {
		var missing []string
		for _, p := range namedPermissions {
			if g.Permissions&(p.bit|discordgo.PermissionAdministrator) == 0 {
				missing = append(missing, p.name)
			}
		}
		if len(missing) == 0 {
			continue
		}
		// Without these two no table is called; without the others a message looks poorer or is not sent.
		const essential = discordgo.PermissionViewChannel | discordgo.PermissionSendMessages
		report := permissionsCheck.Warn
		if g.Permissions&essential != essential {
			report = permissionsCheck.Fail
		}
		findings = append(findings, report("on %q (%s) the bot's roles lack %s. Grant them under Server Settings → Roles, unless the event's channel does",
			g.Name, g.ID, strings.Join(missing, ", ")))
	}
	if sound := len(guilds) - len(findings); sound > 0 {
		findings = append(findings, permissionsCheck.OK("complete on %d of %d servers, before any channel's own settings", sound, len(guilds)))
	}
	return findings
}
