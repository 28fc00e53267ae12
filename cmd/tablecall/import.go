package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"tablecall/internal/backup"
)

func init() { subcommands = append(subcommands, importCommand) }

func importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Restore an export into the store",
		Long: `Adds the events and records in FILE (- for standard input) to the store. Stop the bot first.
Nothing is changed if FILE is damaged or disagrees with what the store has.
An interrupted import can be run again.`,
		Example: "  tablecall import backup.jsonl\n  gunzip < backup.jsonl.gz | tablecall import -",
		Args:    cobra.ExactArgs(1),
		RunE:    runImport,
	}
	addConfigFlag(cmd)
	return cmd
}

func runImport(cmd *cobra.Command, args []string) (err error) {
	cfg, err := loadConfig(cmd)
	if err != nil {
		return err
	}
	name, source := "standard input", cmd.InOrStdin()
	if args[0] != "-" {
		file, openErr := os.Open(args[0])
		if openErr != nil {
			return openErr
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		name, source = args[0], file
	}
	added, err := importFrom(cmd.Context(), cfg.Storage.URL.Reveal(), source)
	switch {
	case errors.Is(err, backup.ErrDiffers):
		return fmt.Errorf("import %s: %w. To restore this backup, point storage.url at a new, empty store", name, err)
	case err != nil:
		return fmt.Errorf("import %s: %w", name, err)
	case added == backup.Counts{}:
		cmd.PrintErrln("Nothing to import: the store already has everything in the file.")
	default:
		cmd.PrintErrf("Imported %v.\n", added)
	}
	return nil
}

func importFrom(ctx context.Context, url string, source io.Reader) (added backup.Counts, err error) {
	file, ok := source.(*os.File)
	if !ok || !canRewind(file) {
		// An import reads its input twice, so a pipe is saved first.
		if file, err = os.CreateTemp("", "tablecall-import-"); err != nil {
			return backup.Counts{}, err
		}
		defer func() { err = errors.Join(err, file.Close(), os.Remove(file.Name())) }()
		if err := copyUntilDone(ctx, file, source); err != nil {
			return backup.Counts{}, err
		}
	}
	store, err := openStore(ctx, url)
	if err != nil {
		return backup.Counts{}, err
	}
	defer func() { err = errors.Join(err, store.Close()) }()
	return backup.Import(ctx, store, file)
}

func canRewind(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// copyUntilDone lets Ctrl-C end a wait for standard input.
func copyUntilDone(ctx context.Context, to io.Writer, from io.Reader) error {
	copied := make(chan error, 1)
	go func() {
		_, err := io.Copy(to, from)
		copied <- err
	}()
	select {
	case err := <-copied:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
