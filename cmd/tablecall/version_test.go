package main

import (
	"fmt"
	"strings"
	"testing"

	"tablecall/storage"
)

func TestVersionAsCommandAndFlag(t *testing.T) {
	defer func(was string) { releaseVersion = was }(releaseVersion)
	releaseVersion = "v1.2.3"
	want := fmt.Sprintf("tablecall version v1.2.3 (stored format %d, go", storage.FormatVersion)
	for _, arg := range []string{"version", "--version"} {
		var out strings.Builder
		root := rootCommand()
		root.SetOut(&out)
		root.SetArgs([]string{arg})
		if err := root.Execute(); err != nil || !strings.HasPrefix(out.String(), want) {
			t.Errorf("%s printed %q, %v; want %q…", arg, &out, err, want)
		}
	}
}
