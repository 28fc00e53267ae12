package gateway

import (
	"errors"
	"fmt"

	"github.com/gorilla/websocket"

	"tablecall/bot/internal/rest"
)

// Reasons for a link to end, besides the socket's own errors.
var (
	errReconnect      = errors.New("the gateway asked for a new connection")
	errInvalidSession = errors.New("the gateway ended the session")
	errHandshake      = errors.New("the gateway's handshake took too long")
	errDeadLink       = errors.New("the gateway stopped answering heartbeats")
)

const (
	closeBadToken    = 4004
	closeBadSequence = 4007
	closeTimedOut    = 4009
)

// fatalAdvice holds the close codes after which Discord forbids reconnecting.
var fatalAdvice = map[int]string{
	closeBadToken: "the bot token is wrong or was reset; get a new one on the Bot page of Discord's developer portal and set DISCORD_TOKEN",
	4010:          "the shard is invalid; give every process the same shard count and a shard number of its own below it",
	4011:          "the bot is in too many servers for one connection, so sharding is required; raise the shard count and run a process for each shard",
	4012:          "this gateway API version is no longer served; upgrade Tablecall",
	4013:          "the intents are invalid; upgrade Tablecall",
	4014:          "an intent is not allowed, though Tablecall asks for none; check the Bot page of Discord's developer portal and any proxy in between",
}

// fatalError explains err if connecting again cannot mend it, and is nil otherwise.
func fatalError(err error) error {
	if rest.KindOf(err) == rest.BadToken {
		return fmt.Errorf("%w: %s", err, fatalAdvice[closeBadToken])
	}
	code := closeCode(err)
	if advice, fatal := fatalAdvice[code]; fatal {
		return fmt.Errorf("the Discord gateway closed with code %d: %s", code, advice)
	}
	return nil
}

// endsSession reports whether err rules out a resume.
func endsSession(err error) bool {
	code := closeCode(err)
	return errors.Is(err, errInvalidSession) || code == closeBadSequence || code == closeTimedOut
}

func closeCode(err error) int {
	if closed, ok := errors.AsType[*websocket.CloseError](err); ok {
		return closed.Code
	}
	return 0
}
