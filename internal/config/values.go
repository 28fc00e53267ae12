package config

import (
	"crypto/ed25519"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

// optional lets an empty value stand for a key whose default is none.
func optional(set setter) setter {
	return func(text string) error {
		if text == "" {
			return nil
		}
		return set(text)
	}
}

func number(field *int, least, most int) setter {
	return func(text string) error {
		n, err := strconv.Atoi(text)
		switch {
		case errors.Is(err, strconv.ErrRange) || n > most:
			return fmt.Errorf("must be from %d to %d", least, most)
		case err != nil || n < least:
			return fmt.Errorf("must be a whole number, %d or more", least)
		}
		*field = n
		return nil
	}
}

func boolean(field *bool) setter {
	return func(text string) error {
		switch strings.ToLower(text) {
		case "true", "yes", "on", "1":
			*field = true
		case "false", "no", "off", "0":
			*field = false
		default:
			return errors.New("must be true or false")
		}
		return nil
	}
}

func choice[T comparable](field *T, choices map[string]T) setter {
	return func(text string) error {
		value, ok := choices[strings.ToLower(text)]
		if !ok {
			return fmt.Errorf(`must be one of "%s"`, strings.Join(slices.Sorted(maps.Keys(choices)), `", "`))
		}
		*field = value
		return nil
	}
}

func interval(field *time.Duration) setter {
	return func(text string) error {
		d, err := time.ParseDuration(strings.ReplaceAll(text, " ", ""))
		if err != nil || d <= 0 {
			return errors.New(`must be a length of time above zero, with its unit, such as "3s" or "500ms"`)
		}
		*field = d
		return nil
	}
}

func address(field *string) setter {
	return func(text string) error {
		host, port, err := net.SplitHostPort(text)
		if err == nil {
			_, err = strconv.ParseUint(port, 10, 16)
		}
		if err != nil || strings.ContainsAny(host, "/@ ") {
			return errors.New(`must be a host and a port, such as "127.0.0.1:8080", or ":8080" for every interface`)
		}
		*field = text
		return nil
	}
}

func webURL(text string) (*url.URL, bool) {
	u, err := url.Parse(strings.TrimRight(text, "/"))
	return u, err == nil && (u.Scheme == "http" || u.Scheme == "https") &&
		u.Hostname() != "" && u.User == nil && !strings.ContainsAny(text, "?# ")
}

func origin(field *string) setter {
	return func(text string) error {
		u, ok := webURL(text)
		if !ok || u.Path != "" {
			return errors.New(`must be an http or https address with no path or password, such as "https://discord.com"`)
		}
		*field = u.String()
		return nil
	}
}

func baseURL(field *string) setter {
	return func(text string) error {
		u, ok := webURL(text)
		if !ok {
			return errors.New(`must be an http or https address with no query or password, such as "https://board.example.org"`)
		}
		*field = u.String()
		return nil
	}
}

func token(field *Secret) setter {
	return func(text string) error {
		text = strings.TrimPrefix(text, "Bot ")
		if strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' || r == '"' || r == '\'' }) {
			return errors.New("holds a space, a quote or another character that no token has; copy it again")
		}
		*field = NewSecret(text)
		return nil
	}
}

func storageURL(field *Secret) setter {
	return func(text string) error {
		// A mistyped scheme must not become a file named after the password.
		mistyped := strings.Contains(text, "://") || strings.HasPrefix(text, "mongodb") && strings.Contains(text, ":")
		if text == "" || mistyped && !isMongoURL(text) {
			return errors.New(`must be the path of a SQLite file, or start with "mongodb://" or "mongodb+srv://"`)
		}
		*field = NewSecret(text)
		return nil
	}
}

func publicKey(field *ed25519.PublicKey) setter {
	return optional(func(text string) error {
		key, err := hex.DecodeString(text)
		if err != nil || len(key) != ed25519.PublicKeySize {
			return errors.New("must be the 64 hexadecimal digits shown as Public Key in Discord's developer portal")
		}
		*field = key
		return nil
	})
}
