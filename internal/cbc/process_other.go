//go:build !linux

package cbc

import "syscall"

func processAttributes() *syscall.SysProcAttr { return nil }
