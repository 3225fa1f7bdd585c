// Publish draws the docs' tables of speed, and their plot, from the data files in bench/results.
//
// Usage:
//
//	go -C bench run ./publish
//
// In a page, it replaces the table that follows each comment "<!-- bench/publish -->".
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/binpow/binpow/bench/internal/results"
)

func main() {
	log.SetFlags(0)
	outputs, err := publish("..")
	if err != nil {
		log.Fatal(err)
	}
	for path, content := range outputs {
		if err := os.WriteFile(path, content, 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

// publish returns, by path, what each file that shows the results should hold.
func publish(root string) (map[string][]byte, error) {
	paths, _ := filepath.Glob(filepath.Join(root, "bench/results/*.json")) // the pattern is valid
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s/bench/results has no data files; run this in the folder bench", root)
	}
	files := make([]results.File, len(paths))
	for i, path := range paths {
		var err error
		if files[i], err = results.Read(path); err != nil {
			return nil, err
		}
	}
	picture, err := draw(files)
	if err != nil {
		return nil, err
	}
	outputs := map[string][]byte{filepath.Join(root, "docs/speed.svg"): picture}
	for page, tables := range map[string][]string{"README.md": {headline(files)}, "docs/performance.md": {summary(files), losses(files)}} {
		path := filepath.Join(root, page)
		if outputs[path], err = withTables(path, tables); err != nil {
			return nil, err
		}
	}
	return outputs, nil
}

var markedTable = regexp.MustCompile(`<!-- bench/publish -->\n((?:\|.*\n)*)`)

func withTables(path string, tables []string) ([]byte, error) {
	page, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	places := markedTable.FindAllSubmatchIndex(page, -1)
	if len(places) != len(tables) {
		return nil, fmt.Errorf("%s needs %d lines <!-- bench/publish --> to put its tables after", path, len(tables))
	}
	for i, at := range slices.Backward(places) {
		page = slices.Concat(page[:at[2]], []byte(tables[i]), page[at[3]:])
	}
	return page, nil
}
