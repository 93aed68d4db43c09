package experiment

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/study/answer"
)

// The files and folders of an experiment.
const (
	ResultsCSV   = "results.csv"
	ResultsLaTeX = "results.tex"
	resultsJSON  = "results.json"
	Report       = "report.html"
	Figures      = "figures"
	Programs     = "programs"
	Slurm        = "slurm"
	timingsCSV   = "timings.csv"
	pointStore   = "points"
	markerFile   = pointStore + "/.gitignore"
)

// mostResultBytes limits the size of a results.json that is read back.
const mostResultBytes = 4 << 30

// marker is the text of the marker file. It says that the folder is ato's to write in.
const marker = "# Written by ato run. These files only let a run resume.\n*\n"

// Folder is where an experiment's points and results are kept.
type Folder struct{ path string }

// OpenFolder makes a folder ready, unless that would overwrite files that ato did not write.
func OpenFolder(path string) (*Folder, error) {
	f := &Folder{path}
	taken := f.firstExistingFile()
	// Another shard writes the marker before any other file. So if it wrote the file above, the marker is there now.
	text, _ := os.ReadFile(f.Path(markerFile))
	if string(text) == marker {
		return f, nil
	}
	// A Git clone has ato's results without the store and its marker.
	_, err := readResults(path)
	if taken != "" && err != nil {
		return nil, fmt.Errorf(
			"%s was not written by ato run, and would be overwritten; move it, or choose another folder", taken)
	}
	if err := os.MkdirAll(f.Path(pointStore), 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder %s: %w", path, err)
	}
	return f, textfile.ReplaceBytes(f.Path(markerFile), []byte(marker))
}

// firstExistingFile returns the path of a file that a run would overwrite, or "".
func (f *Folder) firstExistingFile() string {
	written := []string{ResultsCSV, resultsJSON, Report, timingsCSV, markerFile, Programs + "/" + ProgramIndex}
	for _, name := range written {
		if _, err := os.Lstat(f.Path(name)); err == nil {
			return f.Path(name)
		}
	}
	return ""
}

// Path returns the path of a file in the folder.
func (f *Folder) Path(elements ...string) string {
	return filepath.Join(append([]string{f.path}, elements...)...)
}

// refresh makes the points that other machines have stored visible. An NFS client remembers that a file was not there
// until it sees that the folder has changed, and opening the folder makes it ask the server.
func (f *Folder) refresh() {
	store, err := os.Open(f.Path(pointStore))
	if err == nil {
		_ = store.Close()
	}
}

// read returns a stored point. One that is missing or damaged is not found.
func (f *Folder) read(key string) (point answer.Point, found bool) {
	data, err := os.ReadFile(f.Path(pointStore, key+".json"))
	if err != nil {
		return point, false
	}
	err = json.Unmarshal(data, &point)
	return point, err == nil && point.Format == answer.Format && point.Status != ""
}

func (f *Folder) write(key string, point answer.Point) error {
	path := f.Path(pointStore, key+".json")
	return textfile.Replace(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(point) })
}

// storedResults is a folder's results.json.
type storedResults struct {
	answer.Results
	// points holds each point with only the fields that the file has. An earlier release wrote fewer.
	points []any
}

func readResults(folder string) (*storedResults, error) {
	path := filepath.Join(folder, resultsJSON)
	data, err := textfile.ReadToReplace(path, mostResultBytes)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	text, _ := textfile.Decode(path, data, "")
	results := &storedResults{}
	var asWritten struct{ Points []any }
	err = cmp.Or(json.Unmarshal([]byte(text), &results.Results), json.Unmarshal([]byte(text), &asWritten))
	if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	results.points = asWritten.Points
	if results.Format < 1 || results.Version == "" || results.Points == nil {
		return nil, fmt.Errorf("%s does not hold the results of ato run", path)
	}
	return results, nil
}
