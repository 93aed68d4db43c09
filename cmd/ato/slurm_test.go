//go:build linux

package main

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
)

const slurmConf = `ClusterName=test
SlurmctldHost=%[1]s(127.0.0.1)
SlurmctldPort=%[3]d
SlurmdPort=%[4]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=%[2]s/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MaxArraySize=18
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=%[2]s
SlurmdSpoolDir=%[2]s/spool
SlurmctldPidFile=%[2]s/slurmctld.pid
SlurmdPidFile=%[2]s/slurmd.pid
NodeName=node NodeHostname=%[1]s NodeAddr=127.0.0.1 CPUs=4
PartitionName=short Nodes=node Default=YES State=UP
`

func freePort() int {
	listener := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { _ = listener.Close() }()
	return listener.Addr().(*net.TCPAddr).Port
}

// startSlurm starts a private cluster of one node, and returns the environment that reaches it.
func startSlurm(t *testing.T) []string {
	testkit.Program(t, "sbatch")
	if os.Getuid() != 0 {
		testkit.Missing(t, "starting Slurm takes root")
	}
	home := t.TempDir()
	host, _, _ := strings.Cut(testkit.Must(os.Hostname()), ".")
	environment := append(os.Environ(), "SLURM_CONF="+filepath.Join(home, "slurm.conf"))
	files := map[string]string{
		"slurm.conf": fmt.Sprintf(slurmConf, host, home, freePort(), freePort()),
		"munge.key":  rand.Text() + rand.Text(),
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(home, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	start := func(name string, args ...string) {
		daemon := exec.Command(testkit.Program(t, name), args...)
		log := testkit.Must(os.Create(filepath.Join(home, name+".log")))
		daemon.Dir, daemon.Env, daemon.Stderr = home, environment, log
		daemon.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
		if err := daemon.Start(); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() {
			_, _, _ = daemon.Process.Kill(), daemon.Wait(), log.Close()
			if t.Failed() {
				t.Logf("%s:\n%s", name, testkit.Must(os.ReadFile(log.Name())))
			}
		})
	}
	start("munged", "-F", "-f", "--socket="+home+"/munge.socket", "--key-file="+home+"/munge.key",
		"--pid-file="+home+"/munge.pid", "--seed-file="+home+"/munge.seed")
	waitFor(t, "munged", func() bool { _, err := os.Stat(home + "/munge.socket"); return err == nil })
	start("slurmctld", "-D")
	start("slurmd", "-D", "-N", "node")
	waitFor(t, "an idle node", func() bool {
		sinfo := exec.Command("sinfo", "-h", "-o", "%T")
		sinfo.Env = environment
		state, _ := sinfo.Output()
		return string(state) == "idle\n"
	})
	return environment
}

func TestSlurm(t *testing.T) {
	t.Parallel()
	environment, folder := startSlurm(t), project(t)
	submit := func(sbatchOptions ...string) *exec.Cmd {
		args := []string{"run", "model.ato", "-o", "on 'slurm'", "--slurm", "--shards", "3", "--"}
		cmd := atoIn(folder, append(args, sbatchOptions...)...)
		cmd.Env = environment
		return cmd
	}
	output, err := submit("--partition=long").CombinedOutput()
	if err == nil || !strings.Contains(string(output), "invalid partition") {
		t.Errorf("a wrong option: %v\n%s", err, output)
	}
	// A time limit cancels the job, which is held here so that it cannot end by itself.
	paused := atoIn(folder, "run", "model.ato", "-o", "on 'slurm'", "--slurm", "--time-limit", "1s", "--", "--hold")
	squeue := exec.Command("squeue", "-h")
	paused.Env, squeue.Env = environment, environment
	printed, queued := succeed(t, paused), succeed(t, squeue)
	if !strings.Contains(printed, "0 of 20 points are known to be done") || queued != "" {
		t.Errorf("a time limit: %s\nin the queue: %s", printed, queued)
	}
	tooMany := atoIn(folder, "run", "model.ato", "-o", "on 'slurm'", "--slurm", "--shards", "18")
	tooMany.Env = environment
	output, err = tooMany.CombinedOutput()
	if err == nil || !strings.Contains(string(output), "MaxArraySize is 18, so use --shards 17 or fewer") {
		t.Errorf("too many shards: %v\n%s", err, output)
	}
	// Overriding the array loses the second task.
	output, err = submit("--array=1,3").CombinedOutput()
	if err == nil || !strings.Contains(string(output), "7 of 20 points not done") {
		t.Errorf("a lost task: %v\n%s", err, output)
	}
	if output := succeed(t, submit("--partition=short")); !strings.Contains(output, "with 1 of 3 shards") {
		t.Errorf("more than the lost task was done again:\n%s", output)
	}
	succeed(t, atoIn(folder, "run", "model.ato", "-o", "here"))
	sameResults(t, folder, "here", "on 'slurm'")
	if files := testkit.Must(os.ReadDir(filepath.Join(folder, "on 'slurm'", "slurm"))); len(files) != 4 {
		t.Errorf("want a script and three logs, got %v", files)
	}
	if files := testkit.Must(os.ReadDir(folder)); len(files) != 3 {
		t.Errorf("the script has made files of its own: %v", files)
	}
}

// cluster runs commands in a project's folder, against a private Slurm.
type cluster struct {
	t           *testing.T
	folder      string
	environment []string
}

func (c *cluster) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = c.folder, c.environment
	return cmd
}

// queue returns the number of each array that waits or runs.
func (c *cluster) queue() []string {
	return strings.Fields(succeed(c.t, c.command("squeue", "--noheader", "--format=%F")))
}

// start runs an experiment of one shard, and returns when ato has printed a line that starts with some words.
func (c *cluster) start(words string, sbatchOptions ...string) *exec.Cmd {
	args := []string{"run", "model.ato", "-o", "out", "--slurm", "--shards", "1", "--"}
	cmd := c.command("ato", append(args, sbatchOptions...)...)
	log := testkit.Must(os.Create(filepath.Join(c.folder, "ato.log")))
	cmd.Stderr, cmd.SysProcAttr = log, &syscall.SysProcAttr{Setpgid: true}
	if err := cmp.Or(cmd.Start(), log.Close()); err != nil {
		c.t.Fatal(err)
	}
	// A run that is killed leaves its sbatch, which would wait for the cluster long after the test.
	c.t.Cleanup(func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) })
	waitFor(c.t, words, func() bool { return strings.Contains(c.log(), "\n"+words) })
	return cmd
}

func (c *cluster) log() string {
	return "\n" + string(testkit.Must(os.ReadFile(filepath.Join(c.folder, "ato.log"))))
}

func TestSlurmJobsAreNeitherLostNorDoubled(t *testing.T) {
	t.Parallel()
	c := &cluster{t: t, folder: project(t), environment: startSlurm(t)}
	// In -QH, which holds the job, ato does not spot the --quiet that hides the job's number.
	run := c.start("Submitted job", "-QH")
	if err := run.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	err := run.Wait()
	if err == nil || !strings.Contains(c.log(), "hung up") || len(c.queue()) > 0 {
		t.Fatalf("after a hang-up: %v, with %v in the queue%s", err, c.queue(), c.log())
	}

	// A run that is killed leaves its job, and the next one waits for that.
	run = c.start("Submitted job", "--hold")
	_, _ = run.Process.Kill(), run.Wait()
	left := c.queue()
	run = c.start("Job " + left[0] + " of an earlier run")
	succeed(t, c.command("scontrol", "release", left[0]))
	err = run.Wait()
	if err != nil || strings.Contains(c.log(), "Submitted") {
		t.Errorf("after a kill: %v%s", err, c.log())
	}
	if _, err := os.Stat(filepath.Join(c.folder, "out", "results.csv")); err != nil {
		t.Error(err)
	}

	// A task that has a whole node uses all its CPUs. With echo in place of ato, the script prints the arguments.
	script := string(testkit.Must(os.ReadFile(filepath.Join(c.folder, "out", "slurm", "job.sh"))))
	log := filepath.Join(t.TempDir(), "task.log")
	task := c.command("sbatch", "--wait", "--exclusive", "--array=1", "--output="+log)
	task.Stdin = strings.NewReader(strings.Replace(script, "\nexec ", "\nexec echo ", 1))
	succeed(t, task)
	printed := string(testkit.Must(os.ReadFile(log)))
	if !strings.HasSuffix(printed, " --threads 4\n") {
		t.Errorf("a task with a whole node ran %s", printed)
	}
}

// runOnMockSlurm returns a run whose sbatch is a shell script, and whose queue is always empty.
func runOnMockSlurm(t *testing.T, folder, sbatch string) *exec.Cmd {
	programs := t.TempDir()
	for name, commands := range map[string]string{"sbatch": sbatch, "squeue": ""} {
		if err := os.WriteFile(filepath.Join(programs, name), []byte("#!/bin/sh\n"+commands+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	run := atoIn(folder, "run", "model.ato", "-o", "out", "--slurm")
	run.Env = append(os.Environ(), "PATH="+programs+":"+os.Getenv("PATH"))
	return run
}

// On NFS, a file that a node has written can stay invisible for a while. This sbatch imitates that.
func TestPointsThatShowLateAreNotLost(t *testing.T) {
	t.Parallel()
	folder := project(t)
	succeed(t, atoIn(folder, "run", "model.ato", "-o", "hidden"))
	succeed(t, runOnMockSlurm(t, folder,
		"echo 42; touch out/slurm/42_1.log; (sleep 1; cp hidden/points/*.json out/points) >/dev/null 2>&1 &"))
	sameResults(t, folder, "hidden", "out")
}

// If an array is cancelled before any task starts, sbatch --wait ends as if all had gone well.
func TestAJobThatWasCancelledInTheQueueIsNotWaitedFor(t *testing.T) {
	t.Parallel()
	output, err := runOnMockSlurm(t, project(t), "echo 77").CombinedOutput()
	if err == nil || !strings.Contains(string(output), "may have been cancelled") {
		t.Errorf("%v: %s", err, output)
	}
}
