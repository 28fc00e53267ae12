//go:build unix

package mongotest

import (
	"os"
	"os/exec"
	"syscall"
)

// detach spares cmd when the test binary's whole process group is killed.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func pause(p *os.Process) error { return p.Signal(syscall.SIGSTOP) }

func resume(p *os.Process) error { return p.Signal(syscall.SIGCONT) }
