package textfile

import "path/filepath"

// Beside returns a path as seen from the folder of another file, with forward slashes. That is the same on every machine.
func Beside(other, path string) string {
	folder, _ := filepath.Abs(filepath.Dir(other))
	absolute, _ := filepath.Abs(path)
	if relative, err := filepath.Rel(folder, absolute); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}
