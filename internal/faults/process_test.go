//go:build linux

package faults

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"
)

// process is one `tablecall serve`.
type process struct {
	*world
	cmd    *exec.Cmd
	log    output
	exited chan struct{}
}

type output struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

// launch starts a process. It inherits no environment, so it knows only this world's addresses.
func (w *world) launch(env ...string) *process {
	w.t.Helper()
	p := &process{world: w, cmd: exec.Command(binary, "serve"), exited: make(chan struct{})}
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = w.folder, &p.log, &p.log
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	p.cmd.Env = slices.Concat([]string{
		"DISCORD_TOKEN=" + w.discord.Token(),
		"TABLECALL_DISCORD_API_URL=" + w.discord.URL(),
		"TABLECALL_DISCORD_INTERACTIONS_LISTEN=127.0.0.1:0",
		"TABLECALL_DISCORD_REQUESTS_PER_SECOND=10000",
		"TABLECALL_STORAGE_URL=" + w.storeURL,
		"TABLECALL_HTTP_LISTEN=127.0.0.1:0",
		"TABLECALL_LIMITS_USER_COMMANDS_PER_MINUTE=0",
		"TABLECALL_BOARD_EDIT_INTERVAL=300ms",
		"TABLECALL_LOG_FORMAT=json",
		"TABLECALL_LOG_LEVEL=debug",
		"GORACE=atexit_sleep_ms=0",
	}, env)
	must(w.t, p.cmd.Start())
	w.processes = append(w.processes, p)
	go func() {
		_ = p.cmd.Wait() // The tests read ProcessState.
		close(p.exited)
	}()
	return p
}

// start launches a process, and waits until it takes interactions from the gateway.
func (w *world) start(env ...string) *process {
	w.t.Helper()
	return w.launch(env...).connected()
}

func (p *process) connected() *process {
	p.t.Helper()
	p.logged("commands registered")
	p.logged("connected to Discord")
	return p
}

// launchForHTTP starts a process that takes interactions at an endpoint.
func (w *world) launchForHTTP() *process {
	w.t.Helper()
	return w.launch("TABLECALL_DISCORD_INTERACTIONS=http", "TABLECALL_DISCORD_PUBLIC_KEY="+w.discord.PublicKey())
}

// balance has Discord send interactions to these processes' endpoints in turn.
func (w *world) balance(processes ...*process) {
	w.t.Helper()
	var urls []string
	for _, p := range processes {
		p.logged("commands registered")
		urls = append(urls, "http://"+p.logged("taking interactions over HTTP").Address)
	}
	must(w.t, w.discord.UseEndpoints(w.ctx, urls...))
}

type logLine struct{ Msg, Address, Board string }

// logged waits for the first log line whose message starts so.
func (p *process) logged(message string) (found logLine) {
	p.t.Helper()
	p.until("the log says "+message, func() bool {
		ended := !p.running()
		for line := range strings.Lines(p.log.String()) {
			if json.Unmarshal([]byte(line), &found) == nil && strings.HasPrefix(found.Msg, message) {
				return true
			}
		}
		if ended {
			p.t.Fatalf("the process ended before it logged %q", message)
		}
		return false
	})
	return found
}

func (p *process) running() bool {
	select {
	case <-p.exited:
		return false
	default:
		return true
	}
}

func (p *process) signal(s syscall.Signal) {
	p.t.Helper()
	must(p.t, p.cmd.Process.Signal(s))
}

// kill fails the test if the process had ended by itself.
func (p *process) kill() {
	p.t.Helper()
	p.signal(syscall.SIGKILL)
	<-p.exited
}

// status waits for the process to end, and returns its exit status.
func (p *process) status(within time.Duration) int {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(within):
		p.t.Fatalf("the process still runs after %v", within)
	}
	return p.cmd.ProcessState.ExitCode()
}

// stop sends SIGTERM, and expects a clean end.
func (p *process) stop(within time.Duration) {
	p.t.Helper()
	p.signal(syscall.SIGTERM)
	if status := p.status(within); status != 0 {
		p.t.Errorf("exit status %d after SIGTERM", status)
	}
}

// end kills what is left, and checks what no log may ever hold.
func (p *process) end() {
	if p.running() {
		p.kill()
	}
	const interactionToken = "aW50ZXJhY3Rpb246" // How each of Discord's begins.
	log := p.log.String()
	for _, forbidden := range []string{p.discord.Token(), interactionToken, "DATA RACE", "panic"} {
		if at := strings.Index(log, forbidden); at >= 0 {
			p.t.Errorf("a log holds %q:\n%s", forbidden, log[max(0, at-200):min(len(log), at+4000)])
		}
	}
}
