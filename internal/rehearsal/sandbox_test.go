package rehearsal_test

import (
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"tablecall/internal/rehearsal"
)

func TestAViolationEndsARehearsal(t *testing.T) {
	box, err := rehearsal.OpenSandbox(t.Context(), rehearsal.SandboxOptions{Start: time.Now(), Seed: 1, Out: io.Discard})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := box.Close(); err != nil {
			t.Error(err)
		}
	})
	if err := box.CatchUp(t.Context()); err != nil {
		t.Fatal(err)
	}
	response, err := http.Get(box.Discord.URL() + "/api/v9/no-such-route")
	if err != nil {
		t.Fatal(err)
	}
	if err := response.Body.Close(); err != nil {
		t.Fatal(err)
	}
	if err := box.CatchUp(t.Context()); !errors.Is(err, rehearsal.ErrFault) || !strings.Contains(err.Error(), "Discord would refuse") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyLoopbackAddressesPass(t *testing.T) {
	for address, want := range map[string]bool{
		"127.0.0.1:8080": true, "localhost:0": true, "[::1]:80": true,
		":8080": false, "0.0.0.0:8080": false, "127.0.0.1": false, "127.0.0.1:http": false, "": false,
	} {
		if err := rehearsal.CheckAddress(address); (err == nil) != want {
			t.Errorf("%q: %v", address, err)
		}
	}
}
