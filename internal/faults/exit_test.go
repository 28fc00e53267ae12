//go:build linux

package faults

import (
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
)

// soon is how long a stop may take that has nothing to wait for. One that waits in vain takes 8 s.
const soon = 6 * time.Second

func (p *process) failsWith(causes ...string) {
	p.t.Helper()
	if status := p.status(patience); status <= 0 {
		p.t.Errorf("exit status %d", status)
	}
	lines := strings.Split(strings.TrimSpace(p.log.String()), "\n")
	for _, cause := range causes {
		if last := lines[len(lines)-1]; !strings.Contains(last, cause) {
			p.t.Errorf("the last line does not name %q: %s", cause, last)
		}
	}
}

func TestFatalCloseCodes(t *testing.T) {
	t.Parallel()
	for code, cause := range map[int]string{4004: "token", 4010: "shard", 4011: "sharding", 4012: "version", 4013: "intents", 4014: "intent"} {
		w := newWorld(t, sqliteURL(t))
		p := w.start()
		w.discord.BreakGateway(discordsim.CloseWith(code))
		p.failsWith("closed with code", cause)
		if connections := w.discord.Stats().Connections; connections != 1 {
			t.Errorf("%d connections after close code %d", connections, code)
		}
	}
}

func TestBadToken(t *testing.T) {
	t.Parallel()
	const token = "not.this.bots-token"
	w := newWorld(t, sqliteURL(t))
	w.excused = []discordsim.Rule{discordsim.RuleToken}
	p := w.launch("DISCORD_TOKEN=" + token)
	p.failsWith("token", "DISCORD_TOKEN")
	if strings.Contains(p.log.String(), token) {
		t.Error("the log holds the token")
	}
}

func TestStopFlushesTheOutbox(t *testing.T) {
	onBothStores(t, func(t *testing.T, w *world) {
		p := w.start("TABLECALL_BOARD_EDIT_INTERVAL=1h")
		c := w.openClub(style{})
		w.discord.SetFaults(discordsim.Faults{Latency: 400 * time.Millisecond, Routes: only(postRoute)})
		c.report(w.ctx, c.calls()[0])
		began := time.Now()
		p.stop(soon)
		t.Logf("stopped in %v", time.Since(began).Round(time.Millisecond))
		if calls := c.calls(); len(calls) != 2 || !c.shows("Table 1: "+calls[1].Buttons[0].Label) || !w.outboxEmpty() {
			t.Errorf("the next call and the board's edit should have gone out:\n%s", c.transcript())
		}
	})
}

func TestStopWhileDiscordIsDown(t *testing.T) {
	t.Parallel()
	w := newWorld(t, sqliteURL(t))
	p := w.start()
	c := w.openClub(style{})
	w.discord.SetFaults(discordsim.Faults{Share: 1, Effect: discordsim.NotApplied, Routes: func(r string) bool { return r == postRoute || r == editRoute }})
	c.report(w.ctx, c.calls()[0])
	p.stop(15 * time.Second)
	if w.outboxEmpty() {
		t.Error("the call that could not be sent has left the outbox")
	}
	w.discord.SetFaults(discordsim.Faults{})
	w.start()
	c.finish()
	w.audit()
}
