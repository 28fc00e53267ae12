package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"tablecall/storage"
)

func init() { subcommands = append(subcommands, versionCommand) }

// releaseVersion is set by scripts/release, through the linker.
var releaseVersion string

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version, and that of the stored format",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "tablecall version", versionLine())
			return err
		},
	}
}

// version is the release's, or else the one that Go derived from the commit.
func version() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

func versionLine() string {
	return fmt.Sprintf("%s (stored format %d, %s, %s/%s)", version(), storage.FormatVersion, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
