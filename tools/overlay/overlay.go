// Package overlay builds a package's tests from changed source, and leaves the files as they are.
package overlay

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// BuildTest returns a test binary of the package in a folder, built with the given text in place of
// each named file. It keeps the binary and its own files in the folder work.
func BuildTest(work, folder string, files map[string]string) (binary string, err error) {
	replace := make(map[string]string)
	for name, text := range files {
		original, err := filepath.Abs(name)
		if err != nil {
			return "", err
		}
		replace[original] = filepath.Join(work, fmt.Sprint(len(replace), filepath.Ext(name)))
		if err := os.WriteFile(replace[original], []byte(text), 0o600); err != nil {
			return "", err
		}
	}
	list, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		return "", err
	}
	listFile, binary := filepath.Join(work, "overlay.json"), filepath.Join(work, "changed.test")
	if err := os.WriteFile(listFile, list, 0o600); err != nil {
		return "", err
	}
	build := exec.Command("go", "-C", folder, "test", "-c", "-vet=off", "-gcflags=-e", "-ldflags=-w", "-overlay", listFile, "-o", binary)
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return binary, nil
}
