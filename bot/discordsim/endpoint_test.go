package discordsim_test

import (
	"encoding/hex"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	dg "github.com/bwmarrin/discordgo"

	sim "tablecall/bot/discordsim"
)

func (c *club) inline(w http.ResponseWriter, response dg.InteractionResponse) {
	w.Header().Set("Content-Type", "application/json")
	if err := json.NewEncoder(w).Encode(response); err != nil {
		c.t.Error(err)
	}
}

func (c *club) endpoint(handle func(http.ResponseWriter, *dg.Interaction)) *httptest.Server {
	key, err := hex.DecodeString(c.PublicKey())
	check(c.t, err)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var i dg.Interaction
		switch {
		case !dg.VerifyInteraction(r, key) || json.NewDecoder(r.Body).Decode(&i) != nil:
			w.WriteHeader(http.StatusUnauthorized)
		case i.Type == dg.InteractionPing:
			c.inline(w, dg.InteractionResponse{Type: 1})
		default:
			handle(w, &i)
		}
	}))
	c.t.Cleanup(server.Close)
	return server
}

func TestEndpointsTakeTurns(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	inline := c.endpoint(func(w http.ResponseWriter, _ *dg.Interaction) {
		c.inline(w, dg.InteractionResponse{Type: 4, Data: saying("inline")})
	})
	accepted := c.endpoint(func(w http.ResponseWriter, i *dg.Interaction) {
		if err := c.respond(i, 4, saying("callback")); err != nil {
			t.Error(err)
		}
		w.WriteHeader(http.StatusAccepted)
	})
	deferred := c.endpoint(func(w http.ResponseWriter, i *dg.Interaction) {
		c.inline(w, dg.InteractionResponse{Type: 5})
		w.(http.Flusher).Flush()
		if _, err := c.rest.InteractionResponseEdit(i, &dg.WebhookEdit{Content: new("deferred"), AllowedMentions: quiet()}); err != nil {
			t.Error(err)
		}
	})
	check(t, c.UseEndpoints(t.Context(), inline.URL, accepted.URL, deferred.URL))
	answers := func() (texts []string) {
		for range 3 {
			texts = append(texts, c.answer(c.aino.Run(c.hall, "/next")).Message.Content)
		}
		return texts
	}
	equal(t, "in turn", answers(), []string{"inline", "callback", "deferred"})
	inline.Close()
	equal(t, "with one down", answers(), []string{"callback", "callback", "deferred"})
	equal(t, "on the gateway", len(c.inbox), 0)
	accepted.Close()
	deferred.Close()
	unanswered(t, c.aino.Run(c.hall, "/next"))
}

func TestBadEndpoints(t *testing.T) {
	c := newClub(t, sim.Options{Deadline: 500 * time.Millisecond})
	check(t, c.register(sampleCommands()...))
	trusting := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		c.inline(w, dg.InteractionResponse{Type: 1})
	}))
	defer trusting.Close()
	if err := c.UseEndpoints(t.Context(), trusting.URL); err == nil || !strings.Contains(err.Error(), "bad signature") {
		t.Errorf("an endpoint that checks nothing: %v", err)
	}
	failing := c.endpoint(func(w http.ResponseWriter, _ *dg.Interaction) { w.WriteHeader(http.StatusInternalServerError) })
	check(t, c.UseEndpoints(t.Context(), failing.URL))
	unanswered(t, c.aino.Run(c.hall, "/next"))
	c.violated(sim.RuleEndpoint, "500")
	c.violated(sim.RuleUnanswered, "no callback")
}
