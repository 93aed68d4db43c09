package cbc

import "syscall"

// processAttributes makes cbc end with us, even if we are killed. In a group of
// its own it does not get the terminal's Ctrl-C before we know of it.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
