//go:build unix

package sqlite

import "syscall"

// mayWrite does not open the file: closing it would drop SQLite's locks on it.
func mayWrite(path string) error {
	const writable = 2 // W_OK
	return syscall.Access(path, writable)
}
