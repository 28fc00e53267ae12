package main

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tablecall/bot"
	"tablecall/internal/config"
	"tablecall/internal/ops/check"
	"tablecall/storage"
	"tablecall/storage/mongo"
	"tablecall/storage/sqlite"
)

func init() { subcommands = append(subcommands, doctorCommand) }

const (
	configCheck check.Subject = "config"
	storeCheck  check.Subject = "store"
	tokenCheck  check.Subject = "token"
	boardCheck  check.Subject = "board"
)

func doctorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Check the settings, the store, the token and the bot's permissions",
		Long: "Check the settings, the store, the token and the bot's permissions, and say what to mend.\n" +
			"It changes nothing, and may run beside the bot. The exit status is 1 if a check fails.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return doctor(cmd) },
	}
	addConfigFlag(cmd)
	return cmd
}

func doctor(cmd *cobra.Command) error {
	report := checkup{out: cmd.OutOrStdout()}
	cfg, err := loadConfig(cmd)
	if err != nil {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			report.add(configCheck.Fail("%s", line))
		}
		return report.result()
	}
	report.add(configCheck.OK("read; this is Tablecall %s", version()))
	report.add(diagnoseStore(cmd.Context(), cfg.Storage))
	report.add(diagnoseDiscord(cmd.Context(), cfg.Discord)...)
	report.add(diagnoseBoard(cmd.Context(), cfg.HTTP))
	return report.result()
}

// checkup prints findings as they come, since a check may wait for a time-out.
type checkup struct {
	out    io.Writer
	failed int
	err    error
}

func (c *checkup) add(findings ...check.Finding) {
	for _, f := range findings {
		if f.Verdict == check.Failed {
			c.failed++
		}
		if c.err == nil {
			_, c.err = fmt.Fprintf(c.out, "%-4s  %-12s  %s\n", f.Verdict, f.Subject, strings.ReplaceAll(f.Text, "\n", "; "))
		}
	}
}

func (c *checkup) result() error {
	switch c.failed {
	case 0:
		return c.err
	case 1:
		return errors.New("1 check failed")
	}
	return fmt.Errorf("%d checks failed", c.failed)
}

func diagnoseStore(ctx context.Context, cfg config.Storage) check.Finding {
	storedFormat, advice := sqlite.StoredFormat, "Check storage.url"
	if cfg.IsMongo() {
		storedFormat, advice = mongo.StoredFormat, "Check storage.url, and that MongoDB is running"
	} else if !isFileStore(cfg.URL.Reveal()) {
		return storeCheck.Fail("storage.url must be the path of a SQLite file, or start with mongodb:// or mongodb+srv://")
	}
	format, err := storedFormat(ctx, cfg.URL.Reveal())
	switch {
	case errors.Is(err, storage.ErrNewerFormat):
		return storeCheck.Fail("%v. Upgrade Tablecall", err)
	case err != nil:
		return storeCheck.Fail("%v. %s", err, advice)
	case format == 0:
		return storeCheck.Warn("%s holds nothing yet; tablecall serve sets it up. If you have events already, check storage.url and the working directory", cfg)
	}
	return storeCheck.OK("%s has format %d; this version reads up to %d", cfg, format, storage.FormatVersion)
}

func diagnoseDiscord(ctx context.Context, cfg config.Discord) []check.Finding {
	if !cfg.Token.IsSet() {
		return []check.Finding{tokenCheck.Fail("there is none. Set DISCORD_TOKEN to the token on the Bot page of Discord's developer portal")}
	}
	publicKey := ""
	if cfg.Interactions == config.InteractionsHTTP {
		publicKey = hex.EncodeToString(cfg.PublicKey)
	}
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	return bot.Diagnose(ctx, bot.Config{Token: cfg.Token.Reveal(), Origin: cfg.APIURL, RequestsPerSecond: cfg.RequestsPerSecond}, publicKey)
}

func diagnoseBoard(ctx context.Context, cfg config.HTTP) check.Finding {
	if cfg.PublicURL == "" {
		return boardCheck.OK("no links are posted; set http.public_url to give players the web board")
	}
	err := reachBoard(ctx, cfg.PublicURL)
	switch {
	case err == nil && isLoopbackURL(cfg.PublicURL):
		return boardCheck.Warn("answers at %s, but players' phones cannot reach that. Set http.public_url to an address that they can", cfg.PublicURL)
	case err == nil:
		return boardCheck.OK("answers at %s", cfg.PublicURL)
	case cfg.Listen != "" && reachBoard(ctx, "http://"+dialAddress(cfg.Listen)) != nil:
		return boardCheck.Warn("is not running on %s, so %s was not proved. Start tablecall serve, and check again", cfg.Listen, cfg.PublicURL)
	}
	return boardCheck.Fail("does not answer at %s (%v). Check http.public_url, and that the reverse proxy passes /e/ on to http.listen", cfg.PublicURL, err)
}

// reachBoard asks for the style sheet: it needs no event, and comes by the same path as the pages.
func reachBoard(ctx context.Context, base string) error {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, base+"/e/assets/board.css", http.NoBody)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	if response.StatusCode != http.StatusOK {
		err = fmt.Errorf("HTTP %d", response.StatusCode)
	} else if !strings.HasPrefix(response.Header.Get("Content-Type"), "text/css") {
		err = errors.New("another site answers")
	}
	return errors.Join(err, response.Body.Close())
}

// dialAddress turns an address that listens on every interface into one to connect to.
func dialAddress(listen string) string {
	if host, port, err := net.SplitHostPort(listen); err == nil && (host == "" || net.ParseIP(host).IsUnspecified()) {
		return net.JoinHostPort("127.0.0.1", port)
	}
	return listen
}

func isLoopbackURL(address string) bool {
	u, err := url.Parse(address)
	return err == nil && (u.Hostname() == "localhost" || net.ParseIP(u.Hostname()).IsLoopback())
}
