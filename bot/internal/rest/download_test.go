package rest

import (
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"testing/synctest"
)

func TestDownloadFollowsRedirectsWithinTheOriginWithoutTheToken(t *testing.T) {
	c, server := onLoopback(t, Config{}, inTurn(respond(302, "", "Location", "/moved.csv"), respond(200, "Aino")))
	got, err := c.Download(t.Context(), c.origin.String()+"/list.csv?hm=1", 4)
	must(t, err)
	if string(got) != "Aino" {
		t.Errorf("got %q", got)
	}
	for _, request := range wantArrivals(t, server, 2) {
		if request.header.Get("Authorization") != "" {
			t.Errorf("%s carried the token", request.line)
		}
	}
}

func TestDownloadAsksNoOtherServer(t *testing.T) {
	other, elsewhere := onLoopback(t, Config{}, success)
	c, _ := onLoopback(t, Config{}, respond(302, "", "Location", other.base))
	for _, address := range []string{other.base, c.base, "", "::"} {
		_, err := c.Download(t.Context(), address, 100)
		wantKind(t, err, Rejected)
	}
	wantArrivals(t, elsewhere, 0)
}

// This only compares strings: nothing is requested.
func TestWhichAddressesServeAttachments(t *testing.T) {
	c := mustNew(t, Config{Origin: "http://127.0.0.1"})
	for address, want := range map[string]bool{
		"https://cdn.discordapp.com/a":         true,
		"https://media.discordapp.net/a":       true,
		"http://cdn.discordapp.com/a":          false,
		"https://cdn.discordapp.com:8443/a":    false,
		"https://cdn.discordapp.com.invalid/a": false,
		"https://me@cdn.discordapp.com/a":      false,
	} {
		u, err := url.Parse(address)
		must(t, err)
		if got := c.servesAttachments(u); got != want {
			t.Errorf("%s: got %v", address, got)
		}
	}
}

func TestFailedDownloads(t *testing.T) {
	endless := func(w http.ResponseWriter, _ *http.Request) {
		for {
			if _, err := io.WriteString(w, strings.Repeat("x", 4096)); err != nil {
				return
			}
		}
	}
	for name, test := range map[string]struct {
		handler http.HandlerFunc
		want    Kind
	}{
		"one byte over": {respond(200, "12345"), TooLarge},
		"endless":       {endless, TooLarge},
		"link expired":  {respond(404, ""), Expired},
		"server error":  {respond(503, ""), Temporary},
		"cut short":     {respond(200, "12", "Content-Length", "4"), Temporary},
		"cut off":       {hangUp, Temporary},
		"redirect loop": {respond(302, "", "Location", "/again"), Rejected},
	} {
		t.Run(name, func(t *testing.T) {
			c, _ := onLoopback(t, Config{}, test.handler)
			data, err := c.Download(t.Context(), c.base+"?hm=secret", 4)
			if got := failureOf(t, err, test.want); data != nil || strings.Contains(got.Error(), "secret") {
				t.Errorf("got %q and %v", data, got)
			}
		})
	}
}

func TestDownloadTimesOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := inMemory(t, Config{}, success)
		c.transport = roundTripFunc(func(r *http.Request) (*http.Response, error) {
			<-r.Context().Done()
			return nil, r.Context().Err()
		})
		_, err := c.Download(t.Context(), c.base, 4)
		wantKind(t, err, Temporary)
	})
}
