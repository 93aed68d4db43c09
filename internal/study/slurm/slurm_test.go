package slurm

// These tests replace Slurm's programs by small scripts. Those in cmd/ato use a real Slurm.

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
)

// fakeSlurm is a folder with stand-ins for Slurm's programs. Each records its arguments, one on a line.
type fakeSlurm string

type programs map[string]string

// newFakeSlurm puts the stand-ins first on the PATH. They run the given shell commands, which may be left out.
func newFakeSlurm(t *testing.T, commands programs) fakeSlurm {
	t.Helper()
	sh := testkit.Program(t, "sh")
	folder := t.TempDir()
	for _, name := range []string{"sbatch", "scancel", "squeue", "scontrol"} {
		script := "#!" + sh + "\nprintf '%s\\n' \"$@\" > \"$0.arguments\"\n" + commands[name] + "\n"
		if err := os.WriteFile(filepath.Join(folder, name), []byte(script), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
	return fakeSlurm(folder)
}

// arguments returns those of a program's last call, or nil if it was not called.
func (f fakeSlurm) arguments(program string) []string {
	text, err := os.ReadFile(filepath.Join(string(f), program+".arguments"))
	if err != nil {
		return nil
	}
	return strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
}

func newArray(t *testing.T) *Array {
	return &Array{Command: []string{"ato", "run"}, Shards: []int{1, 2, 4}, Of: 4, Folder: t.TempDir()}
}

func ignoreJob(string) {}

func TestRanges(t *testing.T) {
	for want, numbers := range map[string][]int{
		"5":         {5},
		"1-2":       {1, 2},
		"1-3,7":     {1, 2, 3, 7},
		"1,3,9-11":  {1, 3, 9, 10, 11},
		"2-3,5-6,8": {2, 3, 5, 6, 8},
	} {
		if got := ranges(numbers); got != want {
			t.Errorf("%v: got %q, want %q", numbers, got, want)
		}
	}
}

func TestATaskRunsItsShardWithTheWordsAsTheyAre(t *testing.T) {
	const awkward = `it's $HOME; "a b"`
	for _, c := range []struct {
		threads            int
		cpus, onNode, want string
	}{
		{threads: 0, cpus: "", want: "1"},
		{threads: 0, cpus: "", onNode: "64", want: "64"},
		{threads: 0, cpus: "8", onNode: "64", want: "8"},
		{threads: 2, cpus: "8", want: "2"},
	} {
		a := &Array{Command: []string{"printf", "%s|", awkward}, Of: 5, Threads: c.threads}
		task := exec.Command(testkit.Program(t, "sh"), "-c", a.script(t.TempDir()))
		task.Env = append(os.Environ(),
			"SLURM_ARRAY_TASK_ID=3", "SLURM_CPUS_PER_TASK="+c.cpus, "SLURM_CPUS_ON_NODE="+c.onNode)
		got := string(testkit.Must(task.Output()))
		want := awkward + "|--shard|3/5|--threads|" + c.want + "|"
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRunSubmitsAndWaits(t *testing.T) {
	// With --wait, sbatch fails if a task does, and that is no error of Run.
	slurm := newFakeSlurm(t, programs{"sbatch": "echo 42; exit 1"})
	a := newArray(t)
	parent := a.Folder
	a.Folder = filepath.Join(parent, "95%")
	a.Options = []string{"--quiet", "--time=20", "-Q"}
	var number string
	_, err := a.Run(t.Context(), func(job string) { number = job })
	if err != nil || number != "42" {
		t.Fatalf("job %q: %v", number, err)
	}
	want := []string{
		"--job-name=ato", "--array=1-2,4", "--output=" + filepath.Join(parent, "95%%", "%A_%a.log"),
		"--time=20", "--parsable", "--wait", filepath.Join(a.Folder, "job.sh"),
	}
	if got := slurm.arguments("sbatch"); !slices.Equal(got, want) {
		t.Errorf("sbatch got %q, want %q", got, want)
	}
	if slurm.arguments("scancel") != nil {
		t.Error("a job that had ended was cancelled")
	}
	if _, err := a.Run(t.Context(), ignoreJob); err != nil {
		t.Errorf("a second run does not replace the script of the first: %v", err)
	}
}

func TestTheJobIsCancelledWhenTheContextEnds(t *testing.T) {
	slurm := newFakeSlurm(t, programs{"sbatch": "echo '42;north'; exec sleep 60"})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := newArray(t).Run(ctx, func(string) { cancel() })
	got := slurm.arguments("scancel")
	if err != nil || !slices.Equal(got, []string{"--clusters=north", "42"}) {
		t.Errorf("scancel got %q: %v", got, err)
	}
}

func TestTheJobIsCancelledWhenSbatchIsKilled(t *testing.T) {
	slurm := newFakeSlurm(t, programs{"sbatch": "echo 42; kill $$"})
	_, err := newArray(t).Run(t.Context(), ignoreJob)
	got := slurm.arguments("scancel")
	if err != nil || !slices.Equal(got, []string{"42"}) {
		t.Errorf("scancel got %q: %v", got, err)
	}
}

func TestSlurmsComplaintsArePassedOn(t *testing.T) {
	for _, c := range []struct{ sbatch, scancel, scontrol, want string }{
		{
			sbatch: "echo 'invalid partition' >&2; exit 1",
			want:   "sbatch did not take the job: invalid partition",
		},
		{
			sbatch: "echo 2024; echo 'Batch job submission failed' >&2; exit 1",
			want:   "sbatch did not take the job: 2024\nBatch job submission failed",
		},
		{
			sbatch: "echo 'Invalid job array specification' >&2; exit 1", scontrol: "echo 'MaxArraySize   = 4'",
			want: "sbatch did not take the job: Invalid job array specification; " +
				"this cluster's MaxArraySize is 4, so use --shards 3 or fewer",
		},
		{
			sbatch:   "echo 'Invalid job array specification' >&2; exit 1",
			scontrol: "echo 'MaxArraySize = 1001'; echo 'SchedulerParameters = bf_continue,max_array_tasks=2'",
			want: "sbatch did not take the job: Invalid job array specification; " +
				"this cluster's max_array_tasks is 2, so use --shards 2 or fewer",
		},
		{
			sbatch: "echo 42; kill $$", scancel: "echo denied; exit 1",
			want: "job 42 may still be running, as scancel failed: exit status 1: denied\n",
		},
	} {
		newFakeSlurm(t, programs{"sbatch": c.sbatch, "scancel": c.scancel, "scontrol": c.scontrol})
		_, err := newArray(t).Run(t.Context(), ignoreJob)
		if err == nil || err.Error() != c.want {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestAUsersScriptIsKept(t *testing.T) {
	slurm := newFakeSlurm(t, programs{"sbatch": "echo 42"})
	a := newArray(t)
	script := filepath.Join(a.Folder, "job.sh")
	const own = "#!/bin/sh\necho mine\n"
	if err := os.WriteFile(script, []byte(own), 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := a.Run(t.Context(), ignoreJob)
	if err == nil || !strings.Contains(err.Error(), "would be overwritten") {
		t.Errorf("got %v", err)
	}
	if string(testkit.Must(os.ReadFile(script))) != own || slurm.arguments("sbatch") != nil {
		t.Error("the script was replaced or submitted")
	}
}

func TestWithoutSbatch(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := newArray(t).Run(t.Context(), ignoreJob); !errors.Is(err, errNoSbatch) {
		t.Errorf("got %v", err)
	}
}

func TestTheJobIsFoundWhateverAWrapperPrints(t *testing.T) {
	// Once sbatch has been called, the queue has its job, and one with another experiment's script.
	const queue = `cd "${0%/*}"; echo "7 /other/job.sh"; ` +
		`test -e submitted && echo "42 $(tail -n 1 sbatch.arguments)"; :`
	const submit = `touch "${0%/*}/submitted"; `
	for name, commands := range map[string]programs{
		"a banner":   {"sbatch": "echo Welcome; echo; echo 42; exec sleep 60"},
		"a sentence": {"sbatch": "echo Submitted batch job 42; exec sleep 60"},
		"a banner with a number": {
			"sbatch": "echo 2024; sleep 0.1; " + submit + "echo 42; exec sleep 60", "squeue": queue,
		},
		"nothing": {"sbatch": submit + "exec sleep 60", "squeue": queue},
	} {
		slurm := newFakeSlurm(t, commands)
		ctx, cancel := context.WithCancel(t.Context())
		_, err := newArray(t).Run(ctx, func(string) { cancel() })
		cancel()
		if err != nil || !slices.Equal(slurm.arguments("scancel"), []string{"42"}) {
			t.Errorf("with %s, scancel got %q: %v", name, slurm.arguments("scancel"), err)
		}
	}
}

func TestTheContextEndsAnSbatchThatHasSubmittedNothing(t *testing.T) {
	slurm := newFakeSlurm(t, programs{"sbatch": "exec sleep 600"})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := newArray(t).Run(ctx, ignoreJob)
	if err != nil || slurm.arguments("scancel") != nil {
		t.Errorf("scancel got %q: %v", slurm.arguments("scancel"), err)
	}
}

func TestRunSaysWhetherEveryShardSucceeded(t *testing.T) {
	for _, c := range []struct {
		sbatch  string
		options []string
		want    bool
	}{
		{sbatch: "echo 42", want: true},
		{sbatch: "echo 42; exit 1"},
		{sbatch: "echo 42", options: []string{"--array=1"}},
	} {
		newFakeSlurm(t, programs{"sbatch": c.sbatch})
		a := newArray(t)
		a.Options = c.options
		got, err := a.Run(t.Context(), ignoreJob)
		if err != nil || got != c.want {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}
