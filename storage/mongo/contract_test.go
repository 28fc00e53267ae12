package mongo_test

import (
	"testing"

	"tablecall/internal/mongotest"
	"tablecall/storage"
	"tablecall/storage/mongo"
	"tablecall/storage/storagetest"
)

func newDatabase(t testing.TB) storagetest.Opener {
	url := mongotest.URL(t)
	return func() (storage.Store, error) { return mongo.Open(t.Context(), url) }
}

func TestContract(t *testing.T) { storagetest.Run(t, newDatabase) }

func BenchmarkStore(b *testing.B) { storagetest.Benchmark(b, newDatabase) }
