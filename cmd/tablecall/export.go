package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"tablecall/internal/backup"
	"tablecall/storage"
)

func init() { subcommands = append(subcommands, exportCommand) }

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export [FILE]",
		Short: "Back up the whole store, even while the bot runs",
		Long: `Writes every server's events and records to FILE, or to standard output.
FILE is replaced only once the new export is complete, and only if it is an export itself.`,
		Example: "  tablecall export backup.jsonl\n  tablecall export | gzip > backup.jsonl.gz",
		Args:    cobra.MaximumNArgs(1),
		RunE:    runExport,
	}
	addConfigFlag(cmd)
	return cmd
}

func runExport(cmd *cobra.Command, args []string) (err error) {
	cfg, err := loadConfig(cmd)
	if err != nil {
		return err
	}
	url := cfg.Storage.URL.Reveal()
	// Opening would create the file, and a job run from the wrong folder would back up nothing.
	if _, err := os.Stat(url); isFileStore(url) && errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no store at %s; run this in the bot's folder, or set storage.url", url)
	}
	toFile := len(args) == 1 && args[0] != "-"
	if toFile {
		// Before the store is open: closing any handle on a SQLite file would drop its locks.
		if err := checkReplaceable(args[0]); err != nil {
			return fmt.Errorf("export to %s: %w", args[0], err)
		}
	}
	store, err := openStore(cmd.Context(), url)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, store.Close()) }()

	var counts backup.Counts
	if !toFile {
		counts, err = backup.Export(cmd.Context(), store, cmd.OutOrStdout(), time.Now())
	} else if counts, err = exportToFile(cmd.Context(), store, args[0]); err != nil {
		err = fmt.Errorf("export to %s: %w", args[0], err)
	}
	if err != nil {
		return err
	}
	cmd.PrintErrf("Exported %v.\n", counts)
	return nil
}

// exportToFile writes beside path and then renames, so that a failure keeps the last backup.
func exportToFile(ctx context.Context, store storage.Store, path string) (backup.Counts, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	draft, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*.part")
	if errors.Is(err, fs.ErrNotExist) {
		return backup.Counts{}, fmt.Errorf("the folder %s does not exist", filepath.Dir(path))
	}
	if err != nil {
		return backup.Counts{}, err
	}
	counts, err := backup.Export(ctx, store, draft, time.Now())
	if err = errors.Join(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		return backup.Counts{}, errors.Join(err, os.Remove(draft.Name()))
	}
	return counts, nil
}

// checkReplaceable keeps a slip such as "export tablecall.db" from destroying the store.
func checkReplaceable(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("that is not a file; name a file, or none for standard output")
	case info.Size() == 0:
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	if !backup.IsExport(file) {
		err = errors.New("that file exists and is not an export; choose another name")
	}
	return errors.Join(err, file.Close())
}
