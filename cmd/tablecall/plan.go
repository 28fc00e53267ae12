package main

import "github.com/spf13/cobra"

// planSubcommands is filled by the file of each format's plan.
var planSubcommands []func() *cobra.Command

func init() { subcommands = append(subcommands, planCommand) }

func planCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan",
		Short: "Work out an event's size or timetable in advance",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	for _, subcommand := range planSubcommands {
		cmd.AddCommand(subcommand())
	}
	return cmd
}
