package endpoint_test

import (
	"crypto/ed25519"
	"encoding/hex"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/endpoint"
)

const command = `{"id":"1","type":2,"token":"t","data":{"name":"join"}}`

var (
	discordKey = ed25519.NewKeyFromSeed([]byte(strings.Repeat("d", 32)))
	otherKey   = ed25519.NewKeyFromSeed([]byte(strings.Repeat("o", 32)))
	publicKey  = hex.EncodeToString(discordKey[ed25519.SeedSize:])
	noon       = time.Date(2027, 4, 3, 12, 0, 0, 0, time.UTC)
)

func signed(key ed25519.PrivateKey, at time.Time, body string) *http.Request {
	timestamp := strconv.FormatInt(at.Unix(), 10)
	r := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body))
	r.Header.Set("X-Signature-Timestamp", timestamp)
	r.Header.Set("X-Signature-Ed25519", hex.EncodeToString(ed25519.Sign(key, []byte(timestamp+body))))
	return r
}

func serve(t *testing.T, r *http.Request, handle func(*discordgo.Interaction)) *httptest.ResponseRecorder {
	t.Helper()
	h, err := endpoint.Handler(publicKey, func() time.Time { return noon }, handle)
	if err != nil {
		t.Fatal(err)
	}
	w := httptest.NewRecorder()
	h.ServeHTTP(w, r)
	return w
}

func TestASignedCommandIsHandledAndAccepted(t *testing.T) {
	var name string
	w := serve(t, signed(discordKey, noon.Add(-time.Minute), command), func(i *discordgo.Interaction) { name = i.ApplicationCommandData().Name })
	if w.Code != http.StatusAccepted || w.Body.Len() != 0 || name != "join" {
		t.Errorf("got %d %q, and command %q", w.Code, w.Body, name)
	}
}

func TestAPingGetsAPong(t *testing.T) {
	w := serve(t, signed(discordKey, noon, `{"type":1}`), func(*discordgo.Interaction) { t.Error("the ping was passed on") })
	if w.Code != http.StatusOK || w.Body.String() != `{"type":1}` || w.Header().Get("Content-Type") != "application/json" {
		t.Errorf("got %d %q %v", w.Code, w.Body, w.Header())
	}
}

func TestRefusedRequestsAreNotHandled(t *testing.T) {
	with := func(header, value string) *http.Request {
		r := signed(discordKey, noon, command)
		r.Header.Set(header, value)
		return r
	}
	otherBody := signed(discordKey, noon, strings.Replace(command, "join", "leave", 1))
	otherBody.Header = signed(discordKey, noon, command).Header
	for name, test := range map[string]struct {
		request *http.Request
		want    int
	}{
		"wrong key":         {signed(otherKey, noon, command), 401},
		"wrong key on ping": {signed(otherKey, noon, `{"type":1}`), 401},
		"changed body":      {otherBody, 401},
		"changed timestamp": {with("X-Signature-Timestamp", strconv.FormatInt(noon.Unix()+1, 10)), 401},
		"no timestamp":      {with("X-Signature-Timestamp", ""), 401},
		"no signature":      {with("X-Signature-Ed25519", ""), 401},
		"signature not hex": {with("X-Signature-Ed25519", "zz"), 401},
		"old":               {signed(discordKey, noon.Add(-6*time.Minute), command), 401},
		"from the future":   {signed(discordKey, noon.Add(6*time.Minute), command), 401},
		"too large":         {signed(discordKey, noon, command+strings.Repeat(" ", 1<<20)), 413},
		"not JSON":          {signed(discordKey, noon, "{"), 400},
		"null":              {signed(discordKey, noon, "null"), 400},
		"unknown component": {signed(discordKey, noon, `{"id":"1","type":5,"token":"t","data":{"components":[{"type":18}]}}`), 400},
		"GET":               {httptest.NewRequest(http.MethodGet, "/", http.NoBody), 405},
	} {
		if w := serve(t, test.request, func(*discordgo.Interaction) { t.Errorf("%s: handled", name) }); w.Code != test.want {
			t.Errorf("%s: got %d, want %d", name, w.Code, test.want)
		}
	}
}

func TestAPanicGoesNoFurther(t *testing.T) {
	if w := serve(t, signed(discordKey, noon, command), func(*discordgo.Interaction) { panic("bug") }); w.Code != http.StatusAccepted {
		t.Errorf("got %d", w.Code)
	}
}

func TestSlowWorkDoesNotDelayTheAnswer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, release := time.Now(), make(chan struct{})
		defer close(release)
		w := serve(t, signed(discordKey, noon, command), func(*discordgo.Interaction) { <-release })
		if took := time.Since(start); w.Code != http.StatusAccepted || took >= 3*time.Second {
			t.Errorf("got %d after %v", w.Code, took)
		}
	})
}

func TestABadPublicKeyIsRefusedAtOnce(t *testing.T) {
	for _, key := range []string{"", publicKey[2:], strings.Repeat("z", 64)} {
		if _, err := endpoint.Handler(key, nil, func(*discordgo.Interaction) {}); err == nil {
			t.Errorf("accepted %q", key)
		}
	}
}
