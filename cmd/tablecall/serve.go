package main

import (
	"errors"
	"io"
	"log/slog"

	"github.com/spf13/cobra"

	"tablecall/internal/app"
	"tablecall/internal/config"
)

func init() { subcommands = append(subcommands, serveCommand) }

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the bot and the web board",
		Long:  "Run the bot and the web board. With only DISCORD_TOKEN set, events are kept in tablecall.db.",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return serve(cmd) },
	}
	addConfigFlag(cmd)
	return cmd
}

func serve(cmd *cobra.Command) (err error) {
	cfg, err := loadConfig(cmd)
	if err != nil {
		return err
	}
	if !cfg.Discord.Token.IsSet() {
		return errors.New("no bot token: set DISCORD_TOKEN, or discord.token in config.toml. To try Tablecall without one, run: tablecall demo")
	}
	log := newLogger(cmd.ErrOrStderr(), cfg.Log)
	slog.SetDefault(log)
	defer func() {
		// main prints the error as plain text, which a reader of JSON lines would skip.
		if err != nil && cfg.Log.Format == config.LogJSON {
			log.Error("cannot go on", "error", err)
		}
	}()
	store, err := openStore(cmd.Context(), cfg.Storage.URL.Reveal())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, store.Close()) }()
	running, err := app.New(cfg, app.Options{Store: store, Log: log, Version: version()})
	if err != nil {
		return err
	}
	log.Info("starting", "version", version(), "store", cfg.Storage.String(), "board", running.BoardURL)
	defer log.Info("stopped")
	return running.Run(cmd.Context())
}

func newLogger(w io.Writer, cfg config.Log) *slog.Logger {
	options := &slog.HandlerOptions{Level: cfg.Level}
	if cfg.Format == config.LogJSON {
		return slog.New(slog.NewJSONHandler(w, options))
	}
	return slog.New(slog.NewTextHandler(w, options))
}
