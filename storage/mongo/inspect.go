package mongo

import (
	"context"
	"errors"

	driver "go.mongodb.org/mongo-driver/v2/mongo"
)

// StoredFormat returns the format version of the database that url names, or 0
// if nothing is stored yet. Unlike Open it writes nothing.
func StoredFormat(ctx context.Context, url string) (version int, err error) {
	name, err := databaseName(url)
	if err != nil {
		return 0, err
	}
	client, err := driver.Connect(clientOptions(url))
	if err != nil {
		return 0, urlError(url, err)
	}
	version, err = readFormat(ctx, client.Database(name).Collection("meta"))
	return version, errors.Join(failed("read database "+name, err), (&Store{client: client}).Close())
}
