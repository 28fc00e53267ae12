package rest

import (
	"context"
	"net/http"
	"net/url"
	"strconv"

	"github.com/bwmarrin/discordgo"
)

const guildsPerPage = 200

// Application is the Discord application that the token belongs to.
type Application struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// VerifyKey is the public key, in hex, that HTTP interactions are signed for.
	VerifyKey string `json:"verify_key"`
	// InteractionsEndpointURL, when set, gets the interactions instead of the gateway.
	InteractionsEndpointURL string `json:"interactions_endpoint_url"`
}

// Application asks who the bot is, which also proves the token.
func (c *Client) Application(ctx context.Context) (Application, error) {
	var app Application
	err := c.do(ctx, request{method: http.MethodGet, path: "/oauth2/applications/@me", result: &app})
	return app, err
}

// RegisterCommands replaces all the application's global commands, and returns
// them with the ids that a mention of a command needs.
func (c *Client) RegisterCommands(ctx context.Context, appID string, commands []*discordgo.ApplicationCommand) ([]*discordgo.ApplicationCommand, error) {
	var registered []*discordgo.ApplicationCommand
	err := c.do(ctx, request{
		method: http.MethodPut, path: "/applications/{application}/commands", args: []string{appID},
		payload: orEmpty(commands), result: &registered,
	})
	return registered, err
}

// Commands returns the application's global commands, without their translations.
func (c *Client) Commands(ctx context.Context, appID string) ([]*discordgo.ApplicationCommand, error) {
	var registered []*discordgo.ApplicationCommand
	err := c.do(ctx, request{method: http.MethodGet, path: "/applications/{application}/commands", args: []string{appID}, result: &registered})
	return registered, err
}

// Guilds lists every server that the bot is in, with its permissions there
// before any channel's overwrites.
func (c *Client) Guilds(ctx context.Context) ([]discordgo.UserGuild, error) {
	var all []discordgo.UserGuild
	query := url.Values{"limit": {strconv.Itoa(guildsPerPage)}}
	for {
		var page []discordgo.UserGuild
		if err := c.do(ctx, request{method: http.MethodGet, path: "/users/@me/guilds", query: query, result: &page}); err != nil {
			return nil, err
		}
		if len(page) == 0 || page[len(page)-1].ID == query.Get("after") {
			return all, nil
		}
		all = append(all, page...)
		if len(page) < guildsPerPage {
			return all, nil
		}
		query.Set("after", page[len(page)-1].ID)
	}
}

// GatewayURL asks where the gateway's websocket is.
func (c *Client) GatewayURL(ctx context.Context) (string, error) {
	var gateway struct {
		URL string `json:"url"`
	}
	err := c.do(ctx, request{method: http.MethodGet, path: "/gateway", result: &gateway})
	return gateway.URL, err
}
