package mongotest

import (
	"context"
	"errors"
	"strings"
	"testing"

	"go.mongodb.org/mongo-driver/v2/bson"
	"golang.org/x/sync/errgroup"
)

// ReplicaSet is three servers that belong to one test. They elect a new
// primary within a few seconds of losing one.
type ReplicaSet struct {
	// URL is the address of an empty database.
	URL string

	t     testing.TB
	nodes [3]*node
}

// NewReplicaSet starts a set that is removed after the test, and waits for its primary.
func NewReplicaSet(t testing.TB) *ReplicaSet {
	t.Helper()
	requireMongod(t)
	const name = "test"
	r := &ReplicaSet{t: t}
	var starting errgroup.Group
	for i := range r.nodes {
		starting.Go(func() (err error) {
			r.nodes[i], err = newNode("--replSet", name, "--oplogSize", "64")
			return err
		})
		t.Cleanup(func() {
			if r.nodes[i] != nil {
				must(t, r.nodes[i].remove())
			}
		})
	}
	must(t, starting.Wait())

	var members bson.A
	var addresses []string
	for i, n := range r.nodes {
		members = append(members, bson.M{"_id": i, "host": n.address})
		addresses = append(addresses, n.address)
	}
	must(t, r.nodes[0].admin(t.Context(), "replSetInitiate", bson.M{
		"_id": name, "members": members,
		"settings": bson.M{"electionTimeoutMillis": 2000, "heartbeatIntervalMillis": 250},
	}).Err())
	r.URL = "mongodb://" + strings.Join(addresses, ",") + "/tablecall?replicaSet=" + name
	r.primary()
	return r
}

// KillPrimary ends the primary without warning, and does not wait for the
// election. The set survives one such loss until Restore is called.
func (r *ReplicaSet) KillPrimary() {
	r.t.Helper()
	must(r.t, r.primary().kill())
}

// Restore starts the killed servers again.
func (r *ReplicaSet) Restore() {
	r.t.Helper()
	for _, n := range r.nodes {
		if n.process == nil {
			must(r.t, n.start())
		}
	}
}

// primary waits until one running node is primary and the others can stand in for it.
func (r *ReplicaSet) primary() (primary *node) {
	r.t.Helper()
	var running []*node
	for _, n := range r.nodes {
		if n.process != nil {
			running = append(running, n)
		}
	}
	must(r.t, running[0].await(func(ctx context.Context) error {
		primary = nil
		for _, n := range running {
			var role struct {
				Primary   bool `bson:"isWritablePrimary"`
				Secondary bool `bson:"secondary"`
			}
			switch err := n.admin(ctx, "hello", 1).Decode(&role); {
			case err != nil:
				return err
			case role.Primary:
				primary = n
			case !role.Secondary:
				return errors.New("a member is still catching up")
			}
		}
		if primary == nil {
			return errors.New("no primary was elected")
		}
		return nil
	}))
	return primary
}
