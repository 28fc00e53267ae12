package app

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"tablecall/internal/config"
	"tablecall/internal/ops"
	"tablecall/storage"
)

// newReadiness says what this process needs in order to answer.
func (a *App) newReadiness(store storage.Store) *ops.Readiness {
	probes := []ops.Probe{
		{Name: "store", Check: store.Ping},
		{Name: "commands", Check: unless(func() bool { return a.Bot.Registered() }, "the commands are not registered yet")},
	}
	if a.cfg.Discord.Interactions == config.InteractionsGateway {
		probes = append(probes, ops.Probe{
			Name: "gateway", Check: unless(func() bool { return a.Bot.Connected() }, "not connected to Discord"),
		})
	}
	return ops.NewReadiness(a.log, probes...)
}

func unless(holds func() bool, failure string) func(context.Context) error {
	return func(context.Context) error {
		if holds() {
			return nil
		}
		return errors.New(failure)
	}
}

// public adds the health checks to a site that anyone may reach.
func (a *App) public(site http.Handler, withMetrics bool) http.Handler {
	if withMetrics {
		return ops.Public(site, a.readiness, a.metrics)
	}
	return ops.Public(site, a.readiness, nil)
}

func (a *App) listenForOps() error {
	a.metrics.Gauge("events_in_memory", "Events that this process holds in memory.", a.League.Cached)
	a.metrics.Gauge("board_streams", "Browsers that follow a board live.", a.board.Streams)
	a.metrics.Gauge("gateway_connected", "1 while the gateway is up.", func() int {
		if a.Bot.Connected() {
			return 1
		}
		return 0
	})
	if a.cfg.Ops.Listen == "" {
		return nil
	}
	listener, err := net.Listen("tcp", a.cfg.Ops.Listen)
	if err != nil {
		return fmt.Errorf("ops.listen: %w", err)
	}
	a.OpsURL = "http://" + listener.Addr().String()
	a.log.Info("serving health checks and metrics", "address", listener.Addr().String())
	a.serve(listener, ops.Private(a.readiness, a.metrics))
	return nil
}

func (a *App) answered(name, outcome string, took time.Duration) {
	a.metrics.Interaction(name, outcome, took)
	a.log.Debug("answered", "interaction", name, "outcome", outcome, "took", took)
}
