//go:build unix

package mongotest

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

const childVariable = "TABLECALL_TEST_CHILD"

// child runs the calling test again in a process of its own.
func child(t *testing.T, env ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(append(os.Environ(), childVariable+"=1"), env...)
	return cmd
}

func TestKilledTestLeavesNoServerAndNoFiles(t *testing.T) {
	requireMongod(t)
	if os.Getenv(childVariable) != "" {
		fmt.Println(URL(t))
		_, err := io.ReadAll(os.Stdin)
		t.Fatal("the parent went away: ", err)
	}
	temp := t.TempDir()
	cmd := child(t, "TMPDIR="+temp)
	_, err := cmd.StdinPipe()
	must(t, err)
	out, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	url, err := bufio.NewReader(out).ReadString('\n')
	must(t, err)
	address, _, _ := strings.Cut(strings.TrimPrefix(url, "mongodb://"), "/")

	remains := func() (listening bool, folders int) {
		if conn, err := net.Dial("tcp", address); err == nil {
			listening = true
			must(t, conn.Close())
		}
		files, err := os.ReadDir(temp)
		must(t, err)
		return listening, len(files)
	}
	if listening, folders := remains(); !listening || folders != 1 {
		t.Fatalf("before the kill: listening %v, %d folders", listening, folders)
	}
	must(t, cmd.Process.Kill())
	if cmd.Wait() == nil {
		t.Fatal("the child ended by itself")
	}
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		listening, folders := remains()
		if !listening && folders == 0 {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("after the kill: listening %v, %d folders", listening, folders)
		}
	}
}

func TestMissingMongodSkipsButFailsInCI(t *testing.T) {
	if os.Getenv(childVariable) != "" {
		URL(t)
		return
	}
	for ci, want := range map[string]string{"": "--- SKIP", "true": "--- FAIL"} {
		cmd := child(t, "PATH="+t.TempDir(), "CI="+ci)
		cmd.Args = append(cmd.Args, "-test.v")
		out, err := cmd.CombinedOutput()
		if !strings.Contains(string(out), want) || !strings.Contains(string(out), "mongod is not on PATH") {
			t.Errorf("CI=%s: %v, want %s in:\n%s", ci, err, want, out)
		}
	}
}

func TestReplicaSetSurvivesASecondLossAfterRestore(t *testing.T) {
	if os.Getenv("TABLECALL_LONG") != "1" {
		t.Skip("set TABLECALL_LONG=1")
	}
	set := NewReplicaSet(t)
	for range 2 {
		old := set.primary()
		set.KillPrimary()
		if set.primary() == old {
			t.Fatal("the killed server is still primary")
		}
		set.Restore()
	}
}
