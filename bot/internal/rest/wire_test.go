package rest

import (
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
)

func TestEachMethodOnTheWire(t *testing.T) {
	const (
		callback = "POST /api/v9/interactions/11/interaction-secret/callback"
		original = " /api/v9/webhooks/22/interaction-secret/messages/@original"
		whole    = `"content":"@everyone","embeds":[],"components":[],"attachments":[],"allowed_mentions":{"parse":[]}`
	)
	ctx, m := t.Context(), Message{Content: "@everyone", Ephemeral: true}
	tests := map[string]struct {
		call       func(*Client) error
		line, body string
	}{
		"Reply":       {func(c *Client) error { return c.Reply(ctx, press, m) }, callback, `{"type":4,"data":{` + whole + `,"flags":64}}`},
		"Update":      {func(c *Client) error { return c.Update(ctx, press, m) }, callback, `{"type":7,"data":{` + whole + `}}`},
		"Defer":       {func(c *Client) error { return c.Defer(ctx, press, true) }, callback, `{"type":5,"data":{"flags":64}}`},
		"DeferPublic": {func(c *Client) error { return c.Defer(ctx, press, false) }, callback, `{"type":5,"data":{}}`},
		"DeferUpdate": {func(c *Client) error { return c.DeferUpdate(ctx, press) }, callback, `{"type":6}`},
		"Suggest":     {func(c *Client) error { return c.Suggest(ctx, press, nil) }, callback, `{"type":8,"data":{"choices":[]}}`},
		"Modal": {
			func(c *Client) error {
				return c.Modal(ctx, press, "f", "Names", discordgo.TextInput{CustomID: "a", Label: "A"})
			},
			callback, `{"type":9,"data":{"custom_id":"f","title":"Names","components":[{"type":1,"components":[
				{"type":4,"custom_id":"a","label":"A","style":1,"required":false}]}]}}`,
		},
		"EditReply":   {func(c *Client) error { return c.EditReply(ctx, press, m) }, "PATCH" + original, `{` + whole + `}`},
		"DeleteReply": {func(c *Client) error { return c.DeleteReply(ctx, press) }, "DELETE" + original, ""},
		"FollowUp": {
			func(c *Client) error { return c.FollowUp(ctx, press, m) },
			"POST /api/v9/webhooks/22/interaction-secret", `{` + whole + `,"flags":64}`,
		},
		"Post": {
			func(c *Client) error { return is99(c.Post(ctx, "5", "n1", m)) },
			"POST /api/v9/channels/5/messages", `{` + whole + `,"nonce":"n1","enforce_nonce":true}`,
		},
		"Edit":          {func(c *Client) error { return c.Edit(ctx, "5", "6", m, Low) }, "PATCH /api/v9/channels/5/messages/6", `{` + whole + `}`},
		"DeleteMessage": {func(c *Client) error { return c.DeleteMessage(ctx, "5", "6/7") }, "DELETE /api/v9/channels/5/messages/6%2F7", ""},
		"OpenDM":        {func(c *Client) error { return is99(c.OpenDM(ctx, "7")) }, "POST /api/v9/users/@me/channels", `{"recipient_id":"7"}`},
		"Application": {
			func(c *Client) error { app, err := c.Application(ctx); return is99(app.ID, err) },
			"GET /api/v9/oauth2/applications/@me", "",
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			c, server := onLoopback(t, Config{}, success)
			must(t, test.call(c))
			got := wantArrivals(t, server, 1)[0]
			if got.line != test.line {
				t.Errorf("got %s, want %s", got.line, test.line)
			}
			wantJSON(t, got.body, test.body)
			if got.header.Get("Authorization") != "Bot "+botToken || !strings.HasPrefix(got.header.Get("User-Agent"), "DiscordBot (") ||
				(got.header.Get("Content-Type") == "application/json") != (test.body != "") {
				t.Errorf("headers: %v", got.header)
			}
		})
	}
}

func is99(id string, err error) error {
	if err == nil && id != "99" {
		return fmt.Errorf("got id %q, want 99", id)
	}
	return err
}

func TestOnlyListedMentionsAreAllowed(t *testing.T) {
	got := Message{Notify: []string{"2", "", "1", "2"}, NotifyRoles: []string{"3"}}.body().AllowedMentions
	if !slices.Equal(got.Users, []string{"2", "1"}) || !slices.Equal(got.Roles, []string{"3"}) {
		t.Errorf("got %+v", got)
	}
	crowd := Message{Content: "<@1149>"}
	for n := range 150 {
		crowd.Notify = append(crowd.Notify, strconv.Itoa(1000+n))
	}
	if got := crowd.body().AllowedMentions.Users; !slices.Equal(got, []string{"1149"}) {
		t.Errorf("an overlong list became %v, want the one id that is mentioned", got)
	}
}

func TestAnEditReplacesTheFiles(t *testing.T) {
	c, server := onLoopback(t, Config{}, inTurn(respond(500, ""), success))
	file := File{Name: `kaavio "ä".png`, ContentType: "image/png", Data: []byte("\x89PNG")}
	must(t, c.EditReply(t.Context(), press, Message{Files: []File{file}}))
	got := wantArrivals(t, server, 2)[1] // a retry carries the file too
	_, params, err := mime.ParseMediaType(got.header.Get("Content-Type"))
	must(t, err)
	form, err := multipart.NewReader(strings.NewReader(got.body), params["boundary"]).ReadForm(1 << 20)
	must(t, err)
	wantJSON(t, form.Value["payload_json"][0], `{"content":"","embeds":[],"components":[],"allowed_mentions":{"parse":[]},
		"attachments":[{"id":"0","filename":"kaavio \"ä\".png"}]}`)
	part := form.File["files[0]"][0]
	reader, err := part.Open()
	must(t, err)
	data, err := io.ReadAll(reader)
	must(t, err)
	if part.Filename != file.Name || part.Header.Get("Content-Type") != file.ContentType || !slices.Equal(data, file.Data) {
		t.Errorf("got file %q %v %q", part.Filename, part.Header, data)
	}
}

func TestSuggestKeepsToTheLimit(t *testing.T) {
	c, server := onLoopback(t, Config{}, success)
	must(t, c.Suggest(t.Context(), press, slices.Repeat([]*discordgo.ApplicationCommandOptionChoice{{Name: "a", Value: "a"}}, 30)))
	if got := strings.Count(wantArrivals(t, server, 1)[0].body, `"name"`); got != 25 {
		t.Errorf("sent %d choices", got)
	}
}

func TestRegisterCommandsReturnsTheirIDs(t *testing.T) {
	c, server := onLoopback(t, Config{}, respond(200, `[{"id":"8","name":"join"}]`))
	got, err := c.RegisterCommands(t.Context(), "22", []*discordgo.ApplicationCommand{{Name: "join"}})
	must(t, err)
	sent := wantArrivals(t, server, 1)[0]
	if sent.line != "PUT /api/v9/applications/22/commands" || !strings.Contains(sent.body, `"join"`) || got[0].ID != "8" {
		t.Errorf("sent %s %s, got %+v", sent.line, sent.body, got[0])
	}
}

func TestGuildsReadsEveryPage(t *testing.T) {
	var page []string
	for n := range guildsPerPage {
		page = append(page, fmt.Sprintf(`{"id":"%d","permissions":"0"}`, n+1))
	}
	c, server := onLoopback(t, Config{}, inTurn(
		respond(200, "["+strings.Join(page, ",")+"]"), respond(200, `[{"id":"201","permissions":"2251799813803008"}]`)))
	got, err := c.Guilds(t.Context())
	must(t, err)
	if len(got) != 201 || got[200].Permissions != 2251799813803008 {
		t.Errorf("got %d guilds, the last %+v", len(got), got[len(got)-1])
	}
	if line := wantArrivals(t, server, 2)[1].line; line != "GET /api/v9/users/@me/guilds?after=200&limit=200" {
		t.Errorf("the second request was %s", line)
	}
}

func TestAMissingIDIsNotSent(t *testing.T) {
	c, server := onLoopback(t, Config{}, success)
	wantKind(t, post(t, c, ""), Rejected)
	wantKind(t, c.DeleteMessage(t.Context(), "5", ".."), Rejected)
	wantArrivals(t, server, 0)
}

func TestRedirectsAreNotFollowed(t *testing.T) {
	other, elsewhere := onLoopback(t, Config{}, success)
	c, _ := onLoopback(t, Config{}, respond(307, "", "Location", other.base))
	wantKind(t, post(t, c, "5"), Rejected)
	wantArrivals(t, elsewhere, 0)
}

func TestObserveSeesEveryAttemptWithoutIDs(t *testing.T) {
	var got []string
	observe := func(route string, status int, _ time.Duration) { got = append(got, fmt.Sprint(route, " ", status)) }
	c, _ := onLoopback(t, Config{Observe: observe}, inTurn(respond(502, ""), respond(204, "")))
	must(t, c.DeferUpdate(t.Context(), press))
	const route = "POST /interactions/{interaction}/{token}/callback"
	if !slices.Equal(got, []string{route + " 502", route + " 204"}) {
		t.Errorf("got %q", got)
	}
}

func TestNewRefusesBadSettingsWithoutQuotingSecrets(t *testing.T) {
	const origin = "http://127.0.0.1"
	for name, cfg := range map[string]Config{
		"no token":        {Token: " ", Origin: origin},
		"broken token":    {Token: "secret\nmore", Origin: origin},
		"no scheme":       {Token: "t", Origin: "127.0.0.1:80"},
		"path":            {Token: "t", Origin: origin + "/api/v9"},
		"password":        {Token: "t", Origin: "http://me:secret@127.0.0.1"},
		"negative pacing": {Token: "t", Origin: origin, RequestsPerSecond: -1},
	} {
		if _, err := New(cfg); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	c, err := New(Config{Token: " Bot abc\n", Origin: origin + "/"})
	must(t, err)
	if c.token != "abc" || c.base != origin+"/api/v9" {
		t.Errorf("got token %q and base %q", c.token, c.base)
	}
}

// countingServer answers everything and counts the connections made to it.
func countingServer(t testing.TB) (*Client, *atomic.Int32) {
	connections := new(atomic.Int32)
	server := httptest.NewUnstartedServer(success)
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	server.Start()
	t.Cleanup(server.Close)
	return mustNew(t, Config{Origin: server.URL, RequestsPerSecond: 1 << 30}), connections
}

func TestConnectionsAreReused(t *testing.T) {
	c, connections := countingServer(t)
	for range 20 {
		var burst sync.WaitGroup
		for channel := range 20 {
			burst.Go(func() { check(t, errors.Join(c.DeferUpdate(t.Context(), press), post(t, c, strconv.Itoa(channel)))) })
		}
		burst.Wait()
	}
	if n := connections.Load(); n > 60 {
		t.Errorf("800 requests, 20 at a time, took %d connections", n)
	}
}

// BenchmarkResult is the traffic of one result, a callback and a post, with the
// loopback server's share included.
func BenchmarkResult(b *testing.B) {
	c, _ := countingServer(b)
	b.ReportAllocs()
	for n := 0; b.Loop(); n++ {
		must(b, c.Update(b.Context(), press, Message{Content: "Aino won."}))
		must(b, post(b, c, strconv.Itoa(n%200)))
	}
}
