// Package load holds the benchmarks of the whole bot; scripts/bench runs them.
//
// The real binary runs as a child process, so that its memory and CPU time are
// measured apart from those of the Discord stand-in, which plays the clubs.
// The benchmarks read /proc, and so run on Linux only. Each prints its figures
// beside their targets, and fails only if the bot misbehaves.
//
// With TABLECALL_PROFILES set to a folder, they leave the bot's CPU and heap profiles there.
package load
