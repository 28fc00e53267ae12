// Package mongo is the store on MongoDB 4.4.2 or later. It uses no transactions,
// so a standalone server serves as well as a replica set.
package mongo

import (
	"context"
	"errors"
	"fmt"
	"net"
	"runtime"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
	"go.mongodb.org/mongo-driver/v2/mongo/readconcern"
	"go.mongodb.org/mongo-driver/v2/mongo/readpref"
	"go.mongodb.org/mongo-driver/v2/mongo/writeconcern"

	"tablecall/storage"
)

const (
	// timeout bounds a call, unless the URL sets timeoutMS. The driver would wait for ever.
	timeout = 5 * time.Second
	// bulkTimeout bounds the calls that may touch a great many documents.
	bulkTimeout = 2 * time.Minute
	// batchSize lets most reads finish in one round trip; the default stops at 101 documents.
	batchSize = 10_000
)

// Store is a storage.Store in a MongoDB database.
type Store struct {
	client           *driver.Client
	entries, records *driver.Collection
	// marks is entries without the wait for the disk: a delivery mark that is lost is only made again.
	marks   *driver.Collection
	timeout time.Duration
}

var _ storage.Store = (*Store)(nil)

// Open connects to the database that a mongodb:// or mongodb+srv:// URL names,
// or to "tablecall" if it names none. No error holds the URL's credentials.
func Open(ctx context.Context, url string) (*Store, error) {
	name, err := databaseName(url)
	if err != nil {
		return nil, err
	}
	opts := clientOptions(url)
	client, err := driver.Connect(opts)
	if err != nil {
		return nil, urlError(url, err)
	}
	s := &Store{client: client, timeout: *opts.Timeout}
	concern, err := durableWrites(ctx, client)
	if err != nil {
		return nil, errors.Join(failed("reach the server", err), s.Close())
	}
	db := client.Database(name, options.Database().SetWriteConcern(concern))
	s.entries, s.records = db.Collection("entries"), db.Collection("records")
	if s.marks = s.entries; concern.W != writeconcern.WCMajority { // A replica set would not read its own mark at once.
		s.marks = db.Collection("entries", options.Collection().SetWriteConcern(&writeconcern.WriteConcern{W: 1, Journal: new(false)}))
	}
	if err := s.prepare(ctx, db.Collection("meta")); err != nil {
		return nil, errors.Join(failed("open database "+name, err), s.Close())
	}
	return s, nil
}

// clientOptions lets the URL override timeouts and the pool, but not durability.
// Reads are by majority too: a cached entry that a failover rolled back would never be corrected.
func clientOptions(url string) *options.ClientOptions {
	opts := options.Client().
		SetAppName("tablecall").
		SetTimeout(timeout).SetConnectTimeout(timeout).SetServerSelectionTimeout(timeout).
		SetMaxConnIdleTime(5 * time.Minute).
		ApplyURI(url).
		SetReadConcern(readconcern.Majority()).
		SetReadPreference(readpref.Primary())
	if opts.MaxPoolSize == nil {
		opts.SetMaxPoolSize(poolSize(opts.Hosts))
	}
	return opts
}

// poolSize allows many calls at once to hide a network's delay. A server on this machine gets
// fewer, as each connection is a thread there, but enough that reads do not queue behind writes that wait for the disk.
func poolSize(hosts []string) uint64 {
	const fewest, most = 16, 32
	if len(hosts) == 1 {
		host, _, err := net.SplitHostPort(hosts[0])
		if err != nil {
			host = hosts[0] // It names no port.
		}
		if host == "localhost" || net.ParseIP(host).IsLoopback() {
			return uint64(min(max(2*runtime.GOMAXPROCS(0), fewest), most))
		}
	}
	return most
}

// durableWrites returns the write concern that waits for the disk, on a majority if there are replicas.
// A standalone server must not be asked for a majority: MongoDB 8.3 then answers
// before its journal is flushed, even with j set, and a crash loses the write.
func durableWrites(ctx context.Context, client *driver.Client) (*writeconcern.WriteConcern, error) {
	var server struct {
		ReplicaSet string `bson:"setName"`
		Role       string `bson:"msg"`
	}
	if err := client.Database("admin").RunCommand(ctx, bson.M{"hello": 1}).Decode(&server); err != nil {
		return nil, err
	}
	const router = "isdbgrid"
	if server.ReplicaSet == "" && server.Role != router {
		return &writeconcern.WriteConcern{W: 1, Journal: new(true)}, nil
	}
	return &writeconcern.WriteConcern{W: writeconcern.WCMajority, Journal: new(true)}, nil
}

// bound keeps a call within the timeout. The driver applies that only to a context
// without a deadline, so a frozen server would hold a player up for the handler's whole limit.
func (s *Store) bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, ok := ctx.Deadline(); !ok || s.timeout <= 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, s.timeout)
}

// Ping implements storage.Store.
func (s *Store) Ping(ctx context.Context) error {
	return failed("reach the server", s.client.Ping(ctx, readpref.Primary()))
}

// Close implements storage.Store.
func (s *Store) Close() error {
	// Saying goodbye to a server that is away must not hold up a shutdown.
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	if err := s.client.Disconnect(ctx); !errors.Is(err, driver.ErrClientDisconnected) {
		return failed("disconnect", err)
	}
	return nil
}

// failed says what was being done. It passes nil through.
func failed(action string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("MongoDB: %s: %w", action, err)
}

// find reads every match through one index. Naming it spares the server from
// trying plans, and from caching a bad one while a collection is small.
func find[T any](ctx context.Context, from *driver.Collection, index string, filter bson.M, more ...options.Lister[options.FindOptions]) ([]T, error) {
	cursor, err := from.Find(ctx, filter, append(more, options.Find().SetHint(index).SetBatchSize(batchSize))...)
	if err != nil {
		return nil, err
	}
	var all []T
	if err := cursor.All(ctx, &all); err != nil {
		return nil, err
	}
	return all, nil
}
