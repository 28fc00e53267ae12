package rest

import (
	"context"
	"net/http"
)

// Priority says which request goes first when a rate limit makes some wait.
type Priority int

const (
	// High is for what people are waiting for. Everything but an edit has it.
	High Priority = iota
	// Low yields to High, and leaves part of every limit unused for it.
	Low
)

const messagePath = "/channels/{channel}/messages/{message}"

// created is the part of a new message or channel that the bot keeps.
type created struct {
	ID string `json:"id"`
}

// Post sends a new message and returns its id. For a few minutes Discord answers
// a repeated nonce (up to 25 characters) with the first message. Without a nonce
// a post that may have arrived is not sent again.
func (c *Client) Post(ctx context.Context, channelID, nonce string, m Message) (string, error) {
	body := m.body()
	body.Nonce, body.EnforceNonce = nonce, nonce != ""
	var message created
	err := c.do(ctx, request{
		method: http.MethodPost, path: "/channels/{channel}/messages", args: []string{channelID},
		channel: channelID, payload: body, files: m.Files, once: nonce == "", result: &message,
	})
	return message.ID, err
}

// Edit replaces one of the bot's messages with m. An edit pings nobody.
func (c *Client) Edit(ctx context.Context, channelID, messageID string, m Message, priority Priority) error {
	return c.do(ctx, request{
		method: http.MethodPatch, path: messagePath, args: []string{channelID, messageID},
		channel: channelID, priority: priority, payload: m.body(), files: m.Files,
	})
}

// DeleteMessage deletes one of the bot's messages.
func (c *Client) DeleteMessage(ctx context.Context, channelID, messageID string) error {
	return c.do(ctx, request{
		method: http.MethodDelete, path: messagePath, args: []string{channelID, messageID},
		channel: channelID, landedCode: codeUnknownMessage,
	})
}

// OpenDM returns the id of the bot's private channel with a user. Keep it:
// Discord frowns on opening many. A refusal usually shows only at the Post.
func (c *Client) OpenDM(ctx context.Context, userID string) (string, error) {
	var channel created
	err := c.do(ctx, request{
		method: http.MethodPost, path: "/users/@me/channels",
		payload: map[string]string{"recipient_id": userID}, result: &channel,
	})
	return channel.ID, err
}
