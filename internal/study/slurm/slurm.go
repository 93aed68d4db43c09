// Package slurm runs the shards of a command as a job array, and waits for them.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/base/shell"
	"github.com/ato-lang/ato/internal/base/textfile"
)

// Array is a job array that runs a command once for each of some shards. Each task adds --shard and --threads to it.
type Array struct {
	Command []string
	// Shards lists the shards to run, in rising order. They are numbered from 1 to Of.
	Shards []int
	Of     int
	// Threads is the number of threads of each task, or 0 for as many as it has CPUs.
	Threads int
	// Folder is where the script and the logs are written.
	Folder string
	// Options are the user's own options for sbatch. They override the job's name, tasks and logs.
	Options []string
}

const scriptName = "job.sh"

// scriptStart begins every script. A file that begins otherwise is the user's, and is never overwritten.
const scriptStart = "#!/bin/sh\n# Written by ato run --slurm. Each task of the array runs one shard.\n"

var errNoSbatch = errors.New(
	"there is no sbatch on the PATH; run this on a node of the cluster that submits jobs, or leave out --slurm")

// Run submits the array, calls submitted with the job's number, and waits for the job to end. If the context ends
// first, it cancels the job. It reports whether every shard is known to have run and succeeded. A task that fails is
// not an error here, because the caller sees which points are missing.
func (a *Array) Run(ctx context.Context, submitted func(job string)) (allSucceeded bool, err error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return false, errNoSbatch
	}
	script, err := a.writeScript()
	if err != nil {
		return false, err
	}
	s, err := startSbatch(script, a.sbatchArguments(script))
	if err != nil {
		return false, err
	}
	j := s.identify(ctx)
	if j == nil {
		// If sbatch has no complaint, the job has come and gone without showing its number.
		if ctx.Err() != nil || s.cmd.ProcessState.Success() && s.stderr.String() == "" {
			return false, nil
		}
		return false, a.refusal(s.complaint())
	}
	submitted(j.number)
	select {
	case <-s.ended:
	case <-ctx.Done():
		s.stop()
	}
	// Ctrl-C reaches sbatch too, and may kill it before the context has ended. The job is then still running.
	killed := !s.cmd.ProcessState.Exited()
	if killed || ctx.Err() != nil {
		return false, j.cancel()
	}
	return s.cmd.ProcessState.Success() && !slices.ContainsFunc(a.Options, choosesTasks), nil
}

// LacksLogs reports whether a job has left none of the logs that Slurm opens as each task starts. It reports false if
// the user's options send the logs elsewhere.
func (a *Array) LacksLogs(job string) bool {
	choosesLogs := func(o string) bool { return strings.HasPrefix(o, "--out") || strings.HasPrefix(o, "-o") }
	// Listing the folder makes an NFS client ask the server, where a look for one file might not.
	entries, err := os.ReadDir(a.Folder)
	isLog := func(entry os.DirEntry) bool { return strings.HasPrefix(entry.Name(), job+"_") }
	return err == nil && !slices.ContainsFunc(a.Options, choosesLogs) && !slices.ContainsFunc(entries, isLog)
}

// choosesTasks reports whether an option of sbatch replaces the list of shards.
func choosesTasks(option string) bool {
	return strings.HasPrefix(option, "--array") || strings.HasPrefix(option, "-a")
}

// writeScript writes the script that each task runs, and returns its absolute path.
func (a *Array) writeScript() (string, error) {
	workingFolder, err := os.Getwd()
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(a.Folder, 0o777); err != nil {
		return "", err
	}
	path, err := filepath.Abs(filepath.Join(a.Folder, scriptName))
	if err != nil {
		return "", err
	}
	old, err := os.ReadFile(path)
	if err == nil && !bytes.HasPrefix(old, []byte(scriptStart)) {
		return "", fmt.Errorf(
			"%s was not written by ato run, and would be overwritten; move it, or choose another folder", path)
	}
	return path, textfile.ReplaceBytes(path, []byte(a.script(workingFolder)))
}

func (a *Array) script(workingFolder string) string {
	// Slurm sets the first variable only with --cpus-per-task. Without it, a task may still have a whole node.
	threads := `"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`
	if a.Threads > 0 {
		threads = strconv.Itoa(a.Threads)
	}
	return fmt.Sprintf(scriptStart+"cd %s || exit 1\nexec %s --shard \"$SLURM_ARRAY_TASK_ID\"/%d --threads %s\n",
		shell.Quote(workingFolder), shell.Join(a.Command), a.Of, threads)
}

// sbatchArguments puts the user's options between our defaults and the options that we rely on, because sbatch
// lets a later option override an earlier one.
func (a *Array) sbatchArguments(script string) []string {
	// In the path of a log, %A is the job and %a the task, so a percent sign in the folder's name must be doubled.
	logs := filepath.Join(strings.ReplaceAll(filepath.Dir(script), "%", "%%"), "%A_%a.log")
	defaults := []string{"--job-name=ato", "--array=" + ranges(a.Shards), "--output=" + logs}
	// With --quiet, sbatch would not print the job's number. What else it prints is not shown anyway.
	options := slices.DeleteFunc(slices.Clone(a.Options), func(o string) bool { return o == "--quiet" || o == "-Q" })
	return slices.Concat(defaults, options, []string{"--parsable", "--wait", script})
}

// refusal passes on why sbatch took no job. Slurm does not say that an array is too large, but only that it is invalid.
func (a *Array) refusal(complaint string) error {
	if !strings.Contains(complaint, "Invalid job array specification") {
		return fmt.Errorf("sbatch did not take the job: %s", complaint)
	}
	return fmt.Errorf("sbatch did not take the job: %s; %s", complaint, a.sizeHint())
}

// sizeHint names the limit that the array has passed. MaxArraySize is above every task's number, and the scheduler's
// parameter max_array_tasks is the most tasks in one array.
func (a *Array) sizeHint() string {
	configuration, _ := exec.Command("scontrol", "show", "config").Output()
	setting := func(pattern string) (value int, found bool) {
		match := regexp.MustCompile(pattern).FindSubmatch(configuration)
		if match == nil {
			return 0, false
		}
		value, err := strconv.Atoi(string(match[1]))
		return value, err == nil
	}
	size, hasSize := setting(`(?m)^MaxArraySize\s*= (\d+)`)
	tasks, hasTasks := setting(`(?mi)^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)`)
	name, value, most := "MaxArraySize", size, size-1
	if hasTasks && (tasks < most || !hasSize) {
		name, value, most = "max_array_tasks", tasks, tasks
	}
	switch {
	case !hasSize && !hasTasks:
		return "the number of shards must be below this cluster's MaxArraySize, and at most its max_array_tasks; " +
			"scontrol show config prints them"
	case most < 1:
		return fmt.Sprintf("this cluster's %s is %d, so it takes no job arrays; "+
			"submit each --shard I/N as a job of its own", name, value)
	case most < slices.Max(a.Shards):
		return fmt.Sprintf("this cluster's %s is %d, so use --shards %d or fewer", name, value, most)
	}
	return "check any --array among your options, or try fewer --shards"
}

// ranges abbreviates a list of rising numbers: 1, 2, 3 and 7 become "1-3,7".
func ranges(numbers []int) string {
	var parts []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		part := strconv.Itoa(numbers[first])
		if last > first {
			part += "-" + strconv.Itoa(numbers[last])
		}
		parts = append(parts, part)
		first = last + 1
	}
	return strings.Join(parts, ",")
}
