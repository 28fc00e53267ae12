package rest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/url"
	"strings"
	"time"
)

const (
	downloadRoute   = "GET attachment"
	downloadTimeout = 20 * time.Second
	maxRedirects    = 5
)

// Download fetches an attachment of at most maxBytes. It asks only Discord's
// attachment hosts or the configured origin, redirects included, and sends no token.
func (c *Client) Download(ctx context.Context, address string, maxBytes int64) ([]byte, error) {
	limited, cancel := context.WithTimeout(ctx, downloadTimeout)
	defer cancel()
	req, err := http.NewRequestWithContext(limited, http.MethodGet, address, http.NoBody)
	if err != nil || !c.servesAttachments(req.URL) {
		return nil, downloadError(Rejected, 0, "the address is not one of Discord's attachment hosts")
	}
	req.Header.Set("User-Agent", userAgent)
	start := time.Now()
	data, status, err := c.fetch(req, maxBytes)
	c.observe(downloadRoute, status, time.Since(start))
	if err == nil {
		return data, nil
	}
	if failure, ok := errors.AsType[*Error](err); ok {
		return nil, failure
	}
	if quoting, ok := errors.AsType[*url.Error](err); ok {
		err = quoting.Err // the address is signed, so it stays out of logs
	}
	return nil, &Error{Kind: Temporary, Route: downloadRoute, Status: status, Message: err.Error(), cause: ctx.Err()}
}

func (c *Client) fetch(req *http.Request, maxBytes int64) (data []byte, status int, err error) {
	client := http.Client{Transport: c.transport, CheckRedirect: c.checkRedirect}
	resp, err := client.Do(req)
	if err != nil {
		return nil, 0, err
	}
	data, err = readAttachment(resp, maxBytes)
	return data, resp.StatusCode, errors.Join(err, resp.Body.Close())
}

func readAttachment(resp *http.Response, maxBytes int64) ([]byte, error) {
	switch status := resp.StatusCode; status {
	case http.StatusOK:
	case http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound, http.StatusGone:
		return nil, downloadError(Expired, status, "the attachment is no longer there")
	default:
		return nil, downloadError(classify(status, 0, false), status, http.StatusText(status))
	}
	if resp.ContentLength <= maxBytes {
		data, err := io.ReadAll(io.LimitReader(resp.Body, min(maxBytes, math.MaxInt64-1)+1))
		if err != nil || int64(len(data)) <= maxBytes {
			return data, err
		}
	}
	return nil, downloadError(TooLarge, 0, fmt.Sprintf("the attachment is over %d bytes", maxBytes))
}

func (c *Client) checkRedirect(next *http.Request, via []*http.Request) error {
	if !c.servesAttachments(next.URL) {
		return downloadError(Rejected, 0, "redirected away from Discord's attachment hosts")
	}
	if len(via) > maxRedirects {
		return downloadError(Rejected, 0, "too many redirects")
	}
	return nil
}

func (c *Client) servesAttachments(u *url.URL) bool {
	if u.User != nil {
		return false
	}
	if u.Scheme == c.origin.Scheme && strings.EqualFold(u.Host, c.origin.Host) {
		return true
	}
	return u.Scheme == "https" && (u.Host == "cdn.discordapp.com" || u.Host == "media.discordapp.net")
}

func downloadError(kind Kind, status int, message string) *Error {
	return &Error{Kind: kind, Route: downloadRoute, Status: status, Message: message}
}
