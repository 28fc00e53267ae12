package rest

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/bwmarrin/discordgo"
)

// fivePerFive limits each channel as Discord does, and fails the test on a
// request over the limit. Posts and edits share a bucket if shared is set.
func fivePerFive(t *testing.T, shared bool) http.HandlerFunc {
	var mu sync.Mutex
	used, resetAt := map[string]int{}, map[string]time.Time{}
	return func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(20 * time.Millisecond)
		mu.Lock()
		defer mu.Unlock()
		name := r.Method
		if shared {
			name = "messages"
		}
		key := name + strings.Split(r.URL.Path, "/")[4]
		if !time.Now().Before(resetAt[key]) {
			used[key], resetAt[key] = 0, time.Now().Add(5*time.Second)
		}
		if used[key]++; used[key] > 5 {
			t.Errorf("%s %s is over the limit", r.Method, r.URL.Path)
		}
		respond(200, `{"id":"99"}`, "X-RateLimit-Bucket", name, "X-RateLimit-Limit", "5",
			"X-RateLimit-Remaining", strconv.Itoa(5-used[key]),
			"X-RateLimit-Reset-After", fmt.Sprintf("%.3f", time.Until(resetAt[key]).Seconds()))(w, r)
	}
}

func editBoard(t *testing.T, c *Client, channel string) {
	check(t, c.Edit(t.Context(), channel, "6", Message{}, Low))
}

func TestChannelsArePacedByTheirHeadersEachOnItsOwn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{}, fivePerFive(t, false))
		var all sync.WaitGroup
		for n := range 24 {
			all.Go(func() { check(t, post(t, c, strconv.Itoa(n%2))) })
		}
		all.Wait()
		got := wantArrivals(t, server, 24)
		if got[9].at > 100*time.Millisecond || got[23].at > 11*time.Second {
			t.Errorf("the first ten took %v and all took %v", got[9].at, got[23].at)
		}
	})
}

func TestAnswersOutOfOrderDoNotOverstateABucket(t *testing.T) {
	var b bucket
	now := time.Now()
	for _, step := range []struct {
		remaining  int
		resetAfter time.Duration
		want       int
	}{
		{2, time.Second, 2},
		{3, 1100 * time.Millisecond, 2}, // overtaken
		{4, 6 * time.Second, 4},         // the next period
		{0, time.Second, 4},             // a straggler from the last
	} {
		b.update(limits{size: 5, remaining: step.remaining, resetAfter: step.resetAfter}, now)
		if b.remaining != step.want {
			t.Errorf("%d remain after %+v", b.remaining, step)
		}
	}
}

func TestNoSecondHoldsMoreThanTheLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{}, success)
		var mu sync.Mutex
		delays := rand.New(rand.NewPCG(1, 2))
		c.transport = roundTripFunc(func(r *http.Request) (*http.Response, error) {
			mu.Lock()
			delay := time.Duration(delays.IntN(300)) * time.Millisecond
			mu.Unlock()
			time.Sleep(delay) // an uneven network bunches requests up
			return server.RoundTrip(r)
		})
		var all sync.WaitGroup
		for n := range 400 {
			all.Go(func() { check(t, c.Edit(t.Context(), strconv.Itoa(n), "6", Message{}, Priority(n%2))) })
		}
		all.Wait()
		got := wantArrivals(t, server, 400)
		for n := 50; n < len(got); n++ {
			if span := got[n].at - got[n-50].at; span < time.Second {
				t.Fatalf("51 requests arrived within %v", span)
			}
		}
		if got[399].at > 12*time.Second {
			t.Errorf("400 requests took %v", got[399].at)
		}
	})
}

func TestPostsOvertakeWaitingEditsOfOtherChannels(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{RequestsPerSecond: 5}, success)
		var all sync.WaitGroup
		for n := range 12 {
			all.Go(func() { editBoard(t, c, strconv.Itoa(n)) })
		}
		synctest.Wait()
		for n := range 6 {
			all.Go(func() { check(t, post(t, c, strconv.Itoa(100+n))) })
		}
		all.Wait()
		// Four edits leave room for one post; the next second is all posts.
		for n, got := range wantArrivals(t, server, 18) {
			if isPost := strings.HasPrefix(got.line, "POST"); isPost != (n >= 4 && n < 10) || (n == 4 && got.at != 0) {
				t.Errorf("request %d, at %v, was %s", n, got.at, got.line)
			}
		}
	})
}

func TestEditsLeaveRoomForAPostInASharedBucket(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := inMemory(t, Config{}, fivePerFive(t, true))
		must(t, post(t, c, "5"))
		var all sync.WaitGroup
		for range 10 {
			all.Go(func() { editBoard(t, c, "5") })
		}
		time.Sleep(time.Second)
		start := time.Now()
		must(t, post(t, c, "5"))
		if took := time.Since(start); took > 50*time.Millisecond {
			t.Errorf("the post waited %v", took)
		}
		all.Wait()
	})
}

func TestAnEditWaitsForItsChannelsPosts(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{}, fivePerFive(t, false))
		var all sync.WaitGroup
		for range 6 {
			all.Go(func() { check(t, post(t, c, "5")) })
		}
		time.Sleep(time.Second)
		editBoard(t, c, "7")
		editBoard(t, c, "5")
		all.Wait()
		if got := wantArrivals(t, server, 8); got[5].at != time.Second || got[6].at < 5*time.Second {
			t.Errorf("the other channel's edit came at %v, this channel's next request at %v", got[5].at, got[6].at)
		}
	})
}

func TestA429HoldsUpOnlyWhatItCovers(t *testing.T) {
	for name, test := range map[string]struct {
		refusal   http.HandlerFunc
		holdsPost bool
	}{
		"old-message edits": {tooMany(2, `,"code":30046`), false},
		"global":            {tooMany(2, `,"global":true`), true},
		"not JSON":          {respond(429, "<html>", "Retry-After", "2"), true},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c, server := inMemory(t, Config{}, inTurn(test.refusal, success))
				var edit sync.WaitGroup
				edit.Go(func() { editBoard(t, c, "5") })
				synctest.Wait()
				must(t, c.DeferUpdate(t.Context(), press))
				must(t, post(t, c, "5"))
				edit.Wait()
				got := wantArrivals(t, server, 4)
				if got[1].at != 0 || (got[2].at >= 2*time.Second) != test.holdsPost || got[3].at < 2*time.Second {
					t.Errorf("the callback came at %v, the others at %v and %v", got[1].at, got[2].at, got[3].at)
				}
			})
		})
	}
}

func TestALongBanIsReportedAndKept(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{}, inTurn(tooMany(3600, `,"global":true`), success))
		for _, channel := range []string{"5", "7"} {
			if got := failureOf(t, post(t, c, channel), Temporary); got.RetryAfter < time.Hour || time.Since(server.start) != 0 {
				t.Errorf("got %v after %v", got, time.Since(server.start))
			}
		}
		wantArrivals(t, server, 1)
		time.Sleep(time.Hour)
		must(t, post(t, c, "5"))
	})
}

func TestInteractionsWaitForNothingAndLeaveNoBuckets(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{RequestsPerSecond: 1}, func(w http.ResponseWriter, r *http.Request) {
			time.Sleep(200 * time.Millisecond)
			success(w, r)
		})
		var all sync.WaitGroup
		for n := range 100 {
			i := &discordgo.Interaction{ID: "11", AppID: "22", Token: fmt.Sprint("token", n)}
			all.Go(func() {
				check(t, c.Defer(t.Context(), i, true))
				check(t, c.EditReply(t.Context(), i, Message{}))
			})
		}
		all.Wait()
		if took := time.Since(server.start); took != 400*time.Millisecond || len(c.pacer.buckets) != 0 {
			t.Errorf("took %v and left %d buckets", took, len(c.pacer.buckets))
		}
	})
}

func TestIdleBucketsAreFreed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := inMemory(t, Config{}, fivePerFive(t, false))
		for n := range 100 {
			must(t, post(t, c, strconv.Itoa(n)))
		}
		time.Sleep(time.Minute)
		must(t, post(t, c, "5"))
		if n := len(c.pacer.buckets); n != 1 {
			t.Errorf("%d buckets are kept for one busy channel", n)
		}
	})
}
