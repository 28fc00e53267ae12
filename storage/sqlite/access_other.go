//go:build !unix

package sqlite

import (
	"io/fs"
	"os"
)

// mayWrite sees only a file's read-only attribute, not its access control list.
func mayWrite(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() && info.Mode().Perm()&0o200 == 0 {
		return fs.ErrPermission
	}
	return err
}
