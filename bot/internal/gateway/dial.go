package gateway

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/gorilla/websocket"
)

// maxFrameBytes is far above the READY of a full shard.
const maxFrameBytes = 16 << 20

// dial opens the socket: where READY said to resume, or where the API says.
func (s *supervisor) dial(ctx context.Context, deadline time.Time) (*websocket.Conn, error) {
	ctx, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	address := s.session.resumeURL
	if address == "" {
		var err error
		if address, err = s.REST.GatewayURL(ctx); err != nil {
			return nil, err
		}
	}
	u, err := url.Parse(address)
	if err != nil {
		return nil, fmt.Errorf("reading the gateway's address: %w", err)
	}
	u.Path, u.RawQuery = strings.TrimSuffix(u.Path, "/")+"/", "v=9&encoding=json"
	socket, err := dialSocket(ctx, u.String())
	if err != nil {
		return nil, fmt.Errorf("connecting to %s: %w", u.Host, err)
	}
	socket.SetReadLimit(maxFrameBytes)
	return socket, nil
}

// dialSocket ends with ctx even while it waits for the upgrade, during which
// the websocket package heeds only the deadline.
func dialSocket(ctx context.Context, address string) (*websocket.Conn, error) {
	keep := func() bool { return true }
	dialer := websocket.Dialer{
		Proxy: http.ProxyFromEnvironment,
		NetDialContext: func(dialCtx context.Context, network, host string) (net.Conn, error) {
			conn, err := new(net.Dialer).DialContext(dialCtx, network, host)
			if err == nil {
				keep = context.AfterFunc(ctx, func() { discard(conn) })
			}
			return conn, err
		},
	}
	socket, resp, err := dialer.DialContext(ctx, address, nil)
	if resp != nil {
		err = errors.Join(err, resp.Body.Close())
	}
	if !keep() {
		return nil, errors.Join(err, ctx.Err())
	}
	return socket, err
}
