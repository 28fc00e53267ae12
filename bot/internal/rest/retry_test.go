package rest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

func TestPermanentFailuresAreSortedAndNotRetried(t *testing.T) {
	for _, test := range []struct {
		status, code int
		want         Kind
	}{
		{404, 10003, ChannelGone}, {404, 10004, ChannelGone}, {404, 10008, MessageGone},
		{403, 50001, Forbidden}, {403, 50013, Forbidden}, {400, 50083, Forbidden}, {403, 0, Forbidden},
		{403, 50007, DMRefused}, {400, 50007, DMRefused}, {403, 50278, DMRefused},
		{400, 50035, Rejected}, {403, 200000, Rejected}, {404, 0, Rejected}, {429, 30034, Rejected},
		{401, 0, BadToken}, {401, 50027, Expired}, {404, 10015, Expired}, {404, 10062, Expired},
		{413, 0, TooLarge}, {400, 50045, TooLarge},
	} {
		t.Run(fmt.Sprint(test.status, " ", test.code), func(t *testing.T) {
			c, server := onLoopback(t, Config{}, respond(test.status, fmt.Sprintf(`{"code":%d,"message":"No."}`, test.code)))
			got := failureOf(t, post(t, c, "5"), test.want)
			if got.Status != test.status || got.Code != test.code || got.Message != "No." {
				t.Errorf("got %#v", got)
			}
			wantArrivals(t, server, 1)
		})
	}
}

func TestA401OnAnInteractionDoesNotBlameTheBotToken(t *testing.T) {
	c, _ := onLoopback(t, Config{}, respond(401, "{}"))
	wantKind(t, c.EditReply(t.Context(), press, Message{}), Expired)
}

func TestNestedErrorsNameTheField(t *testing.T) {
	c, _ := onLoopback(t, Config{}, respond(400, `{"code":50035,"message":"Invalid Form Body","errors":{
		"embeds":{"0":{"title":{"_errors":[{"code":"MAX","message":"Too long."}]}}},"_errors":[{"code":"ALL","message":"Too big."}]}}`))
	got := failureOf(t, post(t, c, "5"), Rejected)
	if !slices.Equal(got.Fields, []FieldError{{"", "ALL", "Too big."}, {"embeds.0.title", "MAX", "Too long."}}) ||
		!strings.Contains(got.Error(), "embeds.0.title: Too long.") {
		t.Errorf("got %v with %v", got, got.Fields)
	}
}

func TestAPostIsRetriedSoonWithItsNonceAndThenGivenUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{}, respond(502, "<html>"))
		wantKind(t, post(t, c, "5"), Temporary)
		got := wantArrivals(t, server, maxAttempts)
		if got[1].at == 0 || got[1].at > time.Second || got[1].body != got[0].body {
			t.Errorf("the first retry came after %v with %s", got[1].at, got[1].body)
		}
	})
}

func TestWhatMayHaveArrivedIsSentAgainOnlyWithANonce(t *testing.T) {
	for name, fault := range map[string]http.HandlerFunc{"502": respond(502, ""), "500": respond(500, ""), "cut off": hangUp} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c, server := onLoopback(t, Config{}, inTurn(fault, fault, fault, success))
			_, err := c.Post(t.Context(), "5", "", Message{Content: "call"})
			wantKind(t, err, Temporary)
			wantKind(t, c.FollowUp(t.Context(), press, Message{Content: "more"}), Temporary)
			wantArrivals(t, server, 2)
			must(t, post(t, c, "5"))
			wantArrivals(t, server, 4)
		})
	}
}

type roundTripFunc func(*http.Request) (*http.Response, error)

func (f roundTripFunc) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

func TestWhatCannotHaveArrivedIsSentAgainWithoutANonce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{}, inTurn(tooMany(0.3, ""), success))
		c.transport = roundTripFunc(func(*http.Request) (*http.Response, error) {
			c.transport = server
			return nil, &net.OpError{Op: "dial", Err: errors.New("connection refused")}
		})
		must(t, c.FollowUp(t.Context(), press, Message{Content: "more"}))
		if got := wantArrivals(t, server, 2); got[1].at-got[0].at < 300*time.Millisecond {
			t.Errorf("sent again after %v", got[1].at-got[0].at)
		}
	})
}

func TestARepeatThatFindsTheWorkDoneIsASuccess(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		acknowledged, gone := respond(400, `{"code":40060}`), respond(404, `{"code":10008}`)
		c, _ := inMemory(t, Config{}, inTurn(respond(502, ""), acknowledged, acknowledged, respond(502, ""), gone))
		must(t, c.Reply(t.Context(), press, Message{}))
		wantKind(t, c.Reply(t.Context(), press, Message{}), Rejected)
		must(t, c.DeleteMessage(t.Context(), "5", "6"))
		wantKind(t, c.DeleteMessage(t.Context(), "5", "6"), MessageGone)
	})
}

func TestACallbackIsRetriedOnlyWithinThreeSeconds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{}, tooMany(1.2, ""))
		wantKind(t, c.DeferUpdate(t.Context(), press), Temporary)
		if last := wantArrivals(t, server, 3)[2].at; last > 3*time.Second {
			t.Errorf("the last attempt came after %v", last)
		}
	})
}

func TestASilentServerIsGivenUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, server := inMemory(t, Config{}, success)
		c.transport = roundTripFunc(func(r *http.Request) (*http.Response, error) {
			<-r.Context().Done()
			return nil, r.Context().Err()
		})
		wantKind(t, post(t, c, "5"), Temporary)
		if took := time.Since(server.start); took > patience+attemptTimeout {
			t.Errorf("gave up after %v", took)
		}
	})
}

func TestWaitsEndWithTheContext(t *testing.T) {
	for name, first := range map[string]http.HandlerFunc{"429": tooMany(10, ""), "500": respond(500, "")} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c, server := inMemory(t, Config{}, inTurn(first, success))
				ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
				defer cancel()
				_, err := c.Post(ctx, "5", "n", Message{})
				wantKind(t, err, Temporary)
				if took := time.Since(server.start); took != 100*time.Millisecond || !errors.Is(err, context.DeadlineExceeded) {
					t.Errorf("got %v after %v", err, took)
				}
				must(t, post(t, c, "5")) // the abandoned turn blocks nobody
			})
		})
	}
}

func TestTokensStayOutOfErrorsAndLogs(t *testing.T) {
	echo := func(w http.ResponseWriter, r *http.Request) {
		quoted := r.URL.Path + " " + r.Header.Get("Authorization")
		respond(500, fmt.Sprintf(`{"message":%q,"errors":{"_errors":[{"message":%[1]q}]}}`, quoted))(w, r)
	}
	for name, handler := range map[string]http.HandlerFunc{"cut off": hangUp, "429": tooMany(0.001, ""), "quoted back": echo} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var logged bytes.Buffer
			log := slog.New(slog.NewTextHandler(&logged, &slog.HandlerOptions{Level: slog.LevelDebug}))
			c, _ := onLoopback(t, Config{Log: log}, handler)
			got := failureOf(t, c.DeferUpdate(t.Context(), press), Temporary)
			if text := fmt.Sprintf("%v %#v %s", got, got, &logged); logged.Len() == 0 || strings.Contains(text, "secret") {
				t.Errorf("want retries logged and no token, got %s", text)
			}
		})
	}
}
