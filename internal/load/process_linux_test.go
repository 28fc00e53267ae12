package load

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"tablecall/bot/discordsim"
)

// patience is how long anything may take before the benchmark gives up.
const patience = time.Minute

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// binary returns the program that TABLECALL_BINARY names, or builds one as a release is built.
func binary(b *testing.B) string {
	b.Helper()
	if path := os.Getenv("TABLECALL_BINARY"); path != "" {
		return path
	}
	path := filepath.Join(b.TempDir(), "tablecall")
	build := exec.Command("go", "build", "-o", path, "tablecall/cmd/tablecall")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return path
}

// process is a running `tablecall serve`.
type process struct {
	b       *testing.B
	cmd     *exec.Cmd
	ops     string
	started time.Time
	// logged is closed when the log has been read to its end.
	logged chan struct{}
}

// serve starts the bot, and returns once it is ready. Settings are given as variables.
func serve(b *testing.B, program string, discord *discordsim.Server, settings ...string) *process {
	b.Helper()
	p := &process{b: b, cmd: exec.Command(program, "serve"), logged: make(chan struct{})}
	p.cmd.Dir, p.cmd.SysProcAttr = b.TempDir(), &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	p.cmd.Env = append([]string{
		"DISCORD_TOKEN=" + discord.Token(), "TABLECALL_DISCORD_API_URL=" + discord.URL(),
		"TABLECALL_HTTP_LISTEN=127.0.0.1:0", "TABLECALL_OPS_LISTEN=127.0.0.1:0", "TABLECALL_LOG_FORMAT=json",
	}, settings...)
	log, err := p.cmd.StderrPipe()
	must(b, err)
	p.started = time.Now()
	must(b, p.cmd.Start())
	b.Cleanup(p.kill)
	address := make(chan string, 1)
	go p.readLog(log, address)
	select {
	case p.ops = <-address:
	case <-p.logged:
		b.Fatal("the bot stopped as it started")
	}
	for _, err := p.get("/readyz"); err != nil; _, err = p.get("/readyz") {
		if time.Since(p.started) > patience {
			b.Fatal(err)
		}
		time.Sleep(5 * time.Millisecond)
	}
	return p
}

func (p *process) readLog(log io.Reader, address chan<- string) {
	defer close(p.logged)
	for lines := bufio.NewScanner(log); lines.Scan(); {
		var record struct{ Level, Msg, Address string }
		switch err := json.Unmarshal(lines.Bytes(), &record); {
		case err != nil || record.Level == "ERROR":
			p.b.Errorf("the bot logged: %s", lines.Text())
		case record.Level == "WARN" && record.Msg != "not ready":
			p.b.Logf("the bot logged: %s", lines.Text())
		case strings.Contains(record.Msg, "metrics"):
			address <- "http://" + record.Address
		}
	}
}

// kill ends the bot without warning, if it still runs.
func (p *process) kill() {
	if p.cmd.ProcessState == nil {
		must(p.b, p.cmd.Process.Kill())
		<-p.logged
		_ = p.cmd.Wait() // It reports the signal.
	}
}

func (p *process) get(path string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 2*patience)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, p.ops+path, http.NoBody)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	body, err := io.ReadAll(response.Body)
	if response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s: %s", path, response.Status, body)
	}
	return body, errors.Join(err, response.Body.Close())
}

// memory returns a figure of /proc/PID/status in MB: VmRSS is now, and VmHWM the peak.
func (p *process) memory(field string) float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.cmd.Process.Pid))
	must(p.b, err)
	_, rest, _ := strings.Cut(string(status), field+":")
	var kibibytes float64
	_, err = fmt.Sscan(rest, &kibibytes)
	must(p.b, err)
	return kibibytes * 1024 / 1e6
}

// storeOperations returns how often the bot has asked each thing of the store.
func (p *process) storeOperations() map[string]float64 {
	text, err := p.get("/metrics")
	must(p.b, err)
	counts := map[string]float64{}
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, `tablecall_store_operation_seconds_count{operation="`); ok {
			operation, count, _ := strings.Cut(strings.TrimSpace(rest), `"} `)
			counts[operation], err = strconv.ParseFloat(count, 64)
			must(p.b, err)
		}
	}
	return counts
}

// profile starts the profiles that TABLECALL_PROFILES asks for, and returns what waits for them.
func (p *process) profile(name string, length time.Duration) (wait func()) {
	folder, done := os.Getenv("TABLECALL_PROFILES"), make(chan error, 1)
	if folder == "" {
		return func() {}
	}
	save := func(kind, path string) error {
		data, err := p.get("/debug/pprof/" + path)
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(folder, name+"-"+kind+".prof"), data, 0o600)
	}
	go func() {
		done <- errors.Join(save("cpu", fmt.Sprint("profile?seconds=", int(length.Seconds()))), save("heap", "heap"))
	}()
	return func() { must(p.b, <-done) }
}

// cpuTime returns the CPU time that a process has used, in the kernel too.
func cpuTime(b *testing.B, pid int) time.Duration {
	b.Helper()
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	must(b, err)
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	var user, system int64
	_, err = fmt.Sscan(fields[11]+" "+fields[12], &user, &system)
	must(b, err)
	const tick = 10 * time.Millisecond // USER_HZ is 100 on every architecture that Go supports.
	return time.Duration(user+system) * tick
}
