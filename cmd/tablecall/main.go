// Tablecall is a Discord bot that runs a club's tournaments.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	_ "time/tzdata" // A league's zone must not depend on the host having a zone database.

	"github.com/spf13/cobra"
)

// subcommands is filled by the file of each subcommand.
var subcommands []func() *cobra.Command

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := rootCommand().ExecuteContext(ctx); err != nil {
		fmt.Fprintln(os.Stderr, "tablecall:", err)
		return 1
	}
	return 0
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "tablecall",
		Short:         "A Discord bot that runs a club's tournaments",
		Version:       versionLine(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.CompletionOptions.DisableDefaultCmd = true
	for _, subcommand := range subcommands {
		root.AddCommand(subcommand())
	}
	return root
}
