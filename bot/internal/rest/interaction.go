package rest

import (
	"cmp"
	"context"
	"net/http"

	"github.com/bwmarrin/discordgo"
)

const (
	originalPath = "/webhooks/{application}/{token}/messages/@original"
	maxChoices   = 25
)

// Answerable reports whether an interaction was decoded whole. discordgo hands
// on a half-filled one when it meets a component type that it does not know.
func Answerable(i *discordgo.Interaction) bool {
	return i != nil && i.ID != "" && i.Token != "" && i.Data != nil
}

// Reply answers an interaction with a new message.
func (c *Client) Reply(ctx context.Context, i *discordgo.Interaction, m Message) error {
	return c.callback(ctx, i, discordgo.InteractionResponseChannelMessageWithSource, m.replyBody(), m.Files)
}

// Update answers a component by replacing the message that it is on.
func (c *Client) Update(ctx context.Context, i *discordgo.Interaction, m Message) error {
	return c.callback(ctx, i, discordgo.InteractionResponseUpdateMessage, m.body(), m.Files)
}

// Defer promises a reply, to be given with EditReply within 15 minutes. Whether
// that reply is ephemeral is settled here.
func (c *Client) Defer(ctx context.Context, i *discordgo.Interaction, ephemeral bool) error {
	data := struct {
		Flags discordgo.MessageFlags `json:"flags,omitempty"`
	}{flags(ephemeral)}
	return c.callback(ctx, i, discordgo.InteractionResponseDeferredChannelMessageWithSource, data, nil)
}

// DeferUpdate acknowledges a component silently. EditReply then changes the
// message that it is on.
func (c *Client) DeferUpdate(ctx context.Context, i *discordgo.Interaction) error {
	return c.callback(ctx, i, discordgo.InteractionResponseDeferredMessageUpdate, nil, nil)
}

// Modal answers with a form, one input a row. It cannot follow a deferral. An
// input without a style is a single line.
func (c *Client) Modal(ctx context.Context, i *discordgo.Interaction, customID, title string, inputs ...discordgo.TextInput) error {
	data := struct {
		CustomID   string                 `json:"custom_id"`
		Title      string                 `json:"title"`
		Components []discordgo.ActionsRow `json:"components"`
	}{CustomID: customID, Title: title}
	for _, input := range inputs {
		input.Style = cmp.Or(input.Style, discordgo.TextInputShort)
		data.Components = append(data.Components, discordgo.ActionsRow{Components: []discordgo.MessageComponent{input}})
	}
	return c.callback(ctx, i, discordgo.InteractionResponseModal, data, nil)
}

// Suggest answers an autocomplete request with the first 25 choices, or with none.
func (c *Client) Suggest(ctx context.Context, i *discordgo.Interaction, choices []*discordgo.ApplicationCommandOptionChoice) error {
	data := struct {
		Choices []*discordgo.ApplicationCommandOptionChoice `json:"choices"`
	}{orEmpty(choices[:min(len(choices), maxChoices)])}
	return c.callback(ctx, i, discordgo.InteractionApplicationCommandAutocompleteResult, data, nil)
}

func (c *Client) callback(ctx context.Context, i *discordgo.Interaction, kind discordgo.InteractionResponseType, data any, files []File) error {
	payload := struct {
		Type discordgo.InteractionResponseType `json:"type"`
		Data any                               `json:"data,omitempty"`
	}{kind, data}
	return c.do(ctx, request{
		method: http.MethodPost, path: "/interactions/{interaction}/{token}/callback", args: []string{i.ID, i.Token},
		token: i.Token, payload: payload, files: files, urgent: true, landedCode: codeAlreadyAcknowledged,
	})
}

// EditReply replaces the reply, or completes a deferral. It pings nobody.
func (c *Client) EditReply(ctx context.Context, i *discordgo.Interaction, m Message) error {
	return c.do(ctx, request{
		method: http.MethodPatch, path: originalPath, args: []string{i.AppID, i.Token},
		token: i.Token, payload: m.body(), files: m.Files,
	})
}

// FollowUp sends a further message after the first answer. The route takes no
// nonce, so a follow-up that may have arrived is not sent again.
func (c *Client) FollowUp(ctx context.Context, i *discordgo.Interaction, m Message) error {
	return c.do(ctx, request{
		method: http.MethodPost, path: "/webhooks/{application}/{token}", args: []string{i.AppID, i.Token},
		token: i.Token, payload: m.replyBody(), files: m.Files, once: true,
	})
}

// DeleteReply deletes the reply, or a deferral's placeholder.
func (c *Client) DeleteReply(ctx context.Context, i *discordgo.Interaction) error {
	return c.do(ctx, request{
		method: http.MethodDelete, path: originalPath, args: []string{i.AppID, i.Token},
		token: i.Token, landedCode: codeUnknownMessage,
	})
}
