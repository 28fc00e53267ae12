package main

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"tablecall/storage"
	"tablecall/storage/mongo"
	"tablecall/storage/sqlite"
)

// openStore opens the store that storage.url names: a MongoDB URL or the path of a SQLite file.
func openStore(ctx context.Context, url string) (storage.Store, error) {
	switch {
	case isFileStore(url):
		return asStore(sqlite.Open(ctx, url))
	case strings.HasPrefix(url, "mongodb://"), strings.HasPrefix(url, "mongodb+srv://"):
		return asStore(mongo.Open(ctx, url))
	}
	// The URL is not quoted, as it may hold a password.
	return nil, errors.New("storage.url must be the path of a SQLite file, or start with mongodb:// or mongodb+srv://")
}

// isFileStore tells a path from a URL, even a mistyped one, whose password must not become a file name.
func isFileStore(url string) bool {
	colon, at := strings.Index(url, ":"), strings.LastIndex(url, "@")
	hasPassword := colon >= 0 && at > colon && !filepath.IsAbs(url)
	return !strings.Contains(url, "://") && !strings.HasPrefix(url, "mongodb:") && !hasPassword
}

// asStore keeps a failed Open's nil pointer from becoming a non-nil interface.
func asStore[S storage.Store](store S, err error) (storage.Store, error) {
	if err != nil {
		return nil, err
	}
	return store, nil
}
