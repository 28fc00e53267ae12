package sqlite

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"golang.org/x/sync/errgroup"

	"tablecall/storage"
)

const writerPathVariable = "TABLECALL_TEST_WRITER_PATH"

// Pairs of processes race on one journal, and are killed in the middle of writing.
func TestKilledProcessesLoseNothingAcknowledged(t *testing.T) {
	if path := os.Getenv(writerPathVariable); path != "" {
		appendForEver(t, mustOpen(t, path))
	}
	path := newPath(t)
	for round := range 4 {
		var acknowledged [2]int64
		var writers errgroup.Group
		for i := range acknowledged {
			writers.Go(func() (err error) {
				acknowledged[i], err = killWriterAfter(t, path, 3+round*4)
				return err
			})
		}
		must(t, writers.Wait())

		s := mustOpen(t, path)
		entries, err := s.Entries(t.Context(), "spring", 0)
		must(t, err)
		heads, err := s.Heads(t.Context(), storage.HeadFilter{})
		must(t, errors.Join(err, s.Close()))
		stored := int64(len(entries))
		if stored < max(acknowledged[0], acknowledged[1]) {
			t.Fatalf("%d entries are stored, but %v were acknowledged", stored, acknowledged)
		}
		if len(heads) != 1 || heads[0].Seq != stored || string(heads[0].Digest) != fmt.Sprint(stored) {
			t.Fatalf("heads %+v do not describe entry %d", heads, stored)
		}
	}
}

// appendForEver prints each seq that it wins. Losing its reader ends it too, by SIGPIPE.
func appendForEver(t *testing.T, s *Store) {
	for seq := int64(1); ; seq++ {
		err := s.Append(t.Context(), storage.Entry{Event: "spring", Guild: "club", Seq: seq, Digest: json.RawMessage(fmt.Sprint(seq))})
		if !errors.Is(err, storage.ErrConflict) {
			must(t, err)
			fmt.Println(seq)
		}
	}
}

func killWriterAfter(t *testing.T, path string, appends int) (acknowledged int64, err error) {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), writerPathVariable+"="+path)
	out, err := cmd.StdoutPipe()
	if err != nil {
		return 0, err
	}
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	var problems []error
	for lines := bufio.NewScanner(out); lines.Scan(); {
		acknowledged, err = strconv.ParseInt(lines.Text(), 10, 64)
		problems = append(problems, err)
		if appends--; appends == 0 {
			problems = append(problems, cmd.Process.Kill())
		}
	}
	if exit := cmd.Wait(); appends > 0 {
		problems = append(problems, errors.New("the writer ended early"), exit)
	}
	return acknowledged, errors.Join(problems...)
}
