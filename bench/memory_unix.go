//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakMegabytes is never below the memory of this program, which a new process starts with.
func peakMegabytes(state *os.ProcessState) float64 {
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak / (1 << 20)
	}
	return peak / (1 << 10)
}
