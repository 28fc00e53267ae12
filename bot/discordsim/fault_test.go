package discordsim_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	dg "github.com/bwmarrin/discordgo"

	sim "tablecall/bot/discordsim"
)

// bare posts past discordgo's own pacing.
func (c *club) bare(ch *sim.Channel) (status int, header http.Header) {
	req, err := http.NewRequestWithContext(c.t.Context(), http.MethodPost, dg.EndpointChannelMessages(ch.ID),
		strings.NewReader(`{"content":"x","allowed_mentions":{"parse":[]}}`))
	check(c.t, err)
	req.Header = http.Header{"Authorization": {c.rest.Token}, "User-Agent": {c.rest.UserAgent}, "Content-Type": {"application/json"}}
	resp, err := c.Client().Do(req)
	check(c.t, err)
	check(c.t, resp.Body.Close())
	return resp.StatusCode, resp.Header
}

func TestRateLimits(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	c.SetRateLimits(sim.RateLimits{Global: sim.Rate{Requests: 4, Per: time.Hour}, Channel: sim.Rate{Requests: 2, Per: time.Hour}})
	other := c.guild.AddChannel("other")
	var got []string
	for _, ch := range []*sim.Channel{c.hall, c.hall, c.hall, other, other} {
		status, h := c.bare(ch)
		got = append(got, fmt.Sprint(status, " ", h.Get("X-RateLimit-Remaining"), h.Get("X-RateLimit-Scope")))
	}
	equal(t, "answers", got, []string{"200 1", "200 0", "429 0user", "200 1", "429 global"})
	equal(t, "429s and messages", []int{c.Stats().RateLimited, len(c.hall.Messages())}, []int{2, 2})
	limited, ok := errors.AsType[*dg.RateLimitError](c.send(other, &dg.MessageSend{Content: "x"}))
	equal(t, "discordgo reads retry_after", ok && limited.RetryAfter > time.Minute, true)
	_, i := c.ask()
	check(t, c.respond(i, 4, saying("exempt")))
}

func TestDiscordgoPacesItselfByTheHeaders(t *testing.T) {
	c := newClub(t, sim.Options{})
	c.SetRateLimits(sim.RateLimits{Channel: sim.Rate{Requests: 2, Per: 100 * time.Millisecond}})
	for range 3 {
		c.post(&dg.MessageSend{Content: "x"})
	}
	equal(t, "429s", c.Stats().RateLimited, 0)
}

func TestOldMessagesHaveTheirOwnEditLimit(t *testing.T) {
	var hours atomic.Int64
	c := newClub(t, sim.Options{Now: func() time.Time { return time.Date(2027, 1, 1, int(hours.Load()), 0, 0, 0, time.UTC) }})
	c.SetRateLimits(sim.RateLimits{OldEdits: sim.Rate{Requests: 1, Per: time.Hour}})
	m := c.post(&dg.MessageSend{Content: "x"})
	check(t, errors.Join(c.edit(m, "a"), c.edit(m, "b")))
	hours.Store(2)
	check(t, c.edit(m, "c"))
	_, limited := errors.AsType[*dg.RateLimitError](c.edit(m, "d"))
	equal(t, "limited", limited, true)
}

func TestFaultsFollowTheSeed(t *testing.T) {
	run := func(seed uint64) (statuses []int) {
		c := newClub(t, sim.Options{})
		c.SetFaults(sim.Faults{Share: 0.2, Seed: seed})
		count := map[int]int{}
		for range 200 {
			status, _ := c.bare(c.hall)
			statuses = append(statuses, status)
			count[status]++
		}
		applied := len(c.hall.Messages()) - count[200]
		if count[200] < 140 || count[429] == 0 || count[500] == 0 || count[502] == 0 || applied <= 0 || applied >= count[500]+count[502] {
			t.Errorf("statuses %v, of which %d failures took effect", count, applied)
		}
		equal(t, "faults", c.Stats().Faults, 200-count[200])
		return statuses
	}
	equal(t, "a second run", run(1), run(1))
}

func TestFailureBeforeOrAfterTakingEffect(t *testing.T) {
	for effect, want := range map[sim.Effect]int{sim.Applied: 3, sim.NotApplied: 1} {
		c := newClub(t, sim.Options{})
		c.SetFaults(sim.Faults{Share: 1, Limit: 2, Statuses: []int{502}, Effect: effect,
			Routes: func(pattern string) bool { return strings.HasPrefix(pattern, "POST") }})
		_, err := c.rest.User("@me")
		check(t, err)
		c.rest.MaxRestRetries = 3
		c.post(&dg.MessageSend{Content: "x"})
		equal(t, "posts", len(c.hall.Messages()), want)
	}
}

func TestRetryingALostCallbackIsNoViolation(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	c.SetFaults(sim.Faults{Share: 1, Limit: 1, Statuses: []int{502}, Effect: sim.Applied})
	c.rest.MaxRestRetries = 1
	act, i := c.ask()
	refused(t, c.respond(i, 4, saying("x")), 40060)
	equal(t, "answer", c.answer(act).Message.Content, "x")
}
