package sqlite_test

import (
	"path/filepath"
	"testing"

	"tablecall/storage"
	"tablecall/storage/sqlite"
	"tablecall/storage/storagetest"
)

func newDatabase(t testing.TB) storagetest.Opener {
	path := filepath.Join(t.TempDir(), "tablecall.db")
	return func() (storage.Store, error) { return sqlite.Open(t.Context(), path) }
}

func TestContract(t *testing.T) { storagetest.Run(t, newDatabase) }

func BenchmarkStore(b *testing.B) { storagetest.Benchmark(b, newDatabase) }
