// Package mongotest runs real MongoDB servers on 127.0.0.1 for tests. It needs
// mongod on PATH: without it a test is skipped, or fails if CI=true. Servers
// and their files go when the test binary ends, even if it is killed.
package mongotest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// patience is how long a server gets to start or to hold an election on a busy machine.
const patience = time.Minute

var (
	shared    = sync.OnceValues(func() (*node, error) { return newNode() })
	databases atomic.Int64
)

// URL returns the address of an empty database, which is dropped after the
// test, on a server that all the tests of this binary share.
func URL(t testing.TB) string {
	t.Helper()
	requireMongod(t)
	n, err := shared()
	must(t, err)
	name := fmt.Sprint("test", databases.Add(1))
	t.Cleanup(func() {
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		defer cancel()
		if err := n.client.Database(name).Drop(ctx); err != nil {
			t.Errorf("drop the test database: %v", err)
		}
	})
	return "mongodb://" + n.address + "/" + name
}

// Server is a standalone server that belongs to one test, which may break it.
type Server struct {
	// URL is the address of an empty database. It stays valid across a restart.
	URL string

	t    testing.TB
	node *node
}

// NewServer starts a server that is removed after the test.
func NewServer(t testing.TB) *Server {
	t.Helper()
	requireMongod(t)
	n, err := newNode()
	must(t, err)
	t.Cleanup(func() { must(t, n.remove()) })
	return &Server{URL: "mongodb://" + n.address + "/tablecall", t: t, node: n}
}

// PID returns the id of the running server's process.
func (s *Server) PID() int { return s.node.process.Pid }

// Kill ends the server without warning. Connections are then refused.
func (s *Server) Kill() { must(s.t, s.node.kill()) }

// Restart kills the server if it runs, and returns once it answers again with the same data.
func (s *Server) Restart() {
	s.Kill()
	must(s.t, s.node.start())
}

// Pause freezes the server: connections stay open and nothing is answered.
func (s *Server) Pause() { must(s.t, pause(s.node.process)) }

// Resume undoes Pause.
func (s *Server) Resume() { must(s.t, resume(s.node.process)) }

func requireMongod(t testing.TB) {
	t.Helper()
	for _, program := range []string{"mongod", "sh"} {
		if _, err := exec.LookPath(program); err == nil {
			continue
		}
		if os.Getenv("CI") == "true" {
			t.Fatalf("%s is not on PATH, and CI must test MongoDB", program)
		}
		t.Skipf("MONGODB NOT TESTED: %s is not on PATH", program)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("mongotest: %v", err)
	}
}
