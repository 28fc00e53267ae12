// Package faults holds only tests. They run the real binary against the Discord
// stand-in and real stores, break something, and check that nothing was lost or
// doubled. TABLECALL_LONG=1 runs the full sizes; see docs/reliability.md.
package faults
