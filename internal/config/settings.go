package config

import (
	"log/slog"
	"strings"
)

const (
	keyToken              = "discord.token"
	keyStorageURL         = "storage.url"
	keyInteractions       = "discord.interactions"
	keyInteractionsListen = "discord.interactions_listen"
	keyShard              = "discord.shard"
	keyHTTPListen         = "http.listen"
	keyOpsListen          = "ops.listen"
)

// setter checks a value, given as text by the file and the environment alike,
// and stores it. Its error completes a sentence that starts with the key.
type setter func(text string) error

type setting struct {
	key string
	set setter
}

// settings declares every key, bound to its field in c.
func (c *Config) settings() []setting {
	const plenty = 1_000_000_000
	return []setting{
		{keyToken, token(&c.Discord.Token)},
		{"discord.api_url", origin(&c.Discord.APIURL)},
		{"discord.requests_per_second", number(&c.Discord.RequestsPerSecond, 1, plenty)},
		{keyInteractions, choice(&c.Discord.Interactions, map[string]Interactions{
			"gateway": InteractionsGateway, "http": InteractionsHTTP,
		})},
		{"discord.public_key", publicKey(&c.Discord.PublicKey)},
		{keyInteractionsListen, address(&c.Discord.InteractionsListen)},
		{keyShard, number(&c.Discord.Shard, 0, plenty)},
		{"discord.shards", number(&c.Discord.Shards, 1, plenty)},
		{keyStorageURL, storageURL(&c.Storage.URL)},
		{keyHTTPListen, address(&c.HTTP.Listen)},
		{"http.public_url", optional(baseURL(&c.HTTP.PublicURL))},
		{"http.max_streams", number(&c.HTTP.MaxStreams, 1, plenty)},
		{keyOpsListen, optional(address(&c.Ops.Listen))},
		{"ops.public_metrics", boolean(&c.Ops.PublicMetrics)},
		{"log.level", choice(&c.Log.Level, map[string]slog.Level{
			"debug": slog.LevelDebug, "info": slog.LevelInfo, "warn": slog.LevelWarn, "error": slog.LevelError,
		})},
		{"log.format", choice(&c.Log.Format, map[string]LogFormat{"text": LogText, "json": LogJSON})},
		{"limits.user_commands_per_minute", number(&c.Limits.UserCommandsPerMinute, 0, plenty)},
		{"board.edit_interval", interval(&c.Board.EditInterval)},
	}
}

// variable is the environment variable that overrides the key.
func (s setting) variable() string {
	if s.key == keyToken {
		return "DISCORD_TOKEN"
	}
	return "TABLECALL_" + strings.ToUpper(strings.ReplaceAll(s.key, ".", "_"))
}

func (s setting) isSecret() bool { return s.key == keyToken || s.key == keyStorageURL }
