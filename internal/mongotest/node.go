package mongotest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
)

// janitorScript outlives the test binary. It reads the server's current pid
// until its input closes, which happens however the binary ends.
const janitorScript = `
trap '' HUP INT TERM
while read -r line; do pid=$line; done
if [ -n "$pid" ]; then kill -KILL "$pid"; fi
rm -rf "$1" || { sleep 1; rm -rf "$1"; }
`

var errExited = errors.New("mongod exited")

// node is one mongod with its folder and port, which it keeps across restarts.
type node struct {
	dir, address string
	flags        []string
	// client talks to this node alone.
	client *mongo.Client

	janitor   *exec.Cmd
	toJanitor io.WriteCloser

	// process is nil while the node is down.
	process *os.Process
	exited  chan struct{}
}

func newNode(flags ...string) (n *node, err error) {
	// Someone else may take the port between our choosing it and mongod binding it.
	for range 3 {
		n = &node{flags: flags}
		if err = n.prepare(); err == nil {
			err = n.start()
		}
		if err == nil {
			return n, nil
		}
		if err = errors.Join(err, n.remove()); !errors.Is(err, errExited) {
			break
		}
	}
	return nil, err
}

func (n *node) prepare() (err error) {
	if n.dir, err = os.MkdirTemp("", "tablecall-mongod-"); err != nil {
		return err
	}
	janitor := exec.Command("sh", "-c", janitorScript, "janitor", n.dir)
	detach(janitor)
	if n.toJanitor, err = janitor.StdinPipe(); err != nil {
		return err
	}
	if err := janitor.Start(); err != nil {
		return err
	}
	n.janitor = janitor

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	n.address = listener.Addr().String()
	return listener.Close()
}

func (n *node) start() error {
	host, port, err := net.SplitHostPort(n.address)
	if err != nil {
		return err
	}
	log := filepath.Join(n.dir, "mongod.log")
	cmd := exec.Command("mongod", append([]string{
		"--dbpath", n.dir, "--logpath", log, "--bind_ip", host, "--port", port, "--nounixsocket", "--quiet",
		"--wiredTigerCacheSizeGB", "0.256", "--setParameter", "diagnosticDataCollectionEnabled=false",
	}, n.flags...)...)
	if err := cmd.Start(); err != nil {
		return err
	}
	exited := make(chan struct{})
	n.process, n.exited = cmd.Process, exited
	go func() {
		_ = cmd.Wait() // It is meant to be killed; await reports an early exit.
		close(exited)
	}()
	if _, err := fmt.Fprintln(n.toJanitor, cmd.Process.Pid); err != nil {
		return err
	}
	if err := n.connect(); err != nil {
		text, readErr := os.ReadFile(log)
		return errors.Join(fmt.Errorf("%w; its log ends:\n%s", err, text[max(0, len(text)-2000):]), readErr)
	}
	return nil
}

func (n *node) connect() error {
	// The driver looks for a missing server only twice a second, so wait for the port first.
	err := n.await(func(ctx context.Context) error {
		conn, err := new(net.Dialer).DialContext(ctx, "tcp", n.address)
		if err != nil {
			return err
		}
		return conn.Close()
	})
	if err != nil {
		return err
	}
	if n.client, err = mongo.Connect(options.Client().SetHosts([]string{n.address}).SetDirect(true)); err != nil {
		return err
	}
	return n.await(func(ctx context.Context) error {
		var status struct{ Pid int }
		if err := n.admin(ctx, "serverStatus", 1).Decode(&status); err != nil {
			return err
		}
		if status.Pid != n.process.Pid {
			return fmt.Errorf("another server has taken %s", n.address)
		}
		return nil
	})
}

func (n *node) admin(ctx context.Context, command string, argument any) *mongo.SingleResult {
	return n.client.Database("admin").RunCommand(ctx, bson.D{{Key: command, Value: argument}})
}

// await repeats check until it passes, the node exits or patience runs out.
func (n *node) await(check func(context.Context) error) error {
	deadline := time.Now().Add(patience)
	for {
		ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
		err := check(ctx)
		cancel()
		if err == nil || time.Now().After(deadline) {
			return err
		}
		select {
		case <-n.exited:
			return errExited
		case <-time.After(20 * time.Millisecond):
		}
	}
}

func (n *node) kill() error {
	if n.process == nil {
		return nil
	}
	if err := n.process.Kill(); err != nil && !errors.Is(err, os.ErrProcessDone) {
		return err
	}
	<-n.exited
	n.process = nil
	// The pid is free for reuse, so the janitor must forget it.
	_, err := fmt.Fprintln(n.toJanitor)
	if n.client != nil {
		ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
		defer cancel()
		err = errors.Join(err, n.client.Disconnect(ctx))
		n.client = nil
	}
	return err
}

func (n *node) remove() error {
	if n.janitor == nil {
		return os.RemoveAll(n.dir)
	}
	return errors.Join(n.kill(), n.toJanitor.Close(), n.janitor.Wait())
}
